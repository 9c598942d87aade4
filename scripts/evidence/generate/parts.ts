/** What a generated program is made of: inputs, arrays and claims. */
import type { Element, Integer } from './types';

export type Spelling = 'loop' | 'acsl assert' | 'acsl ensures' | 'cbmc assert' | 'cbmc ensures';

export interface Input {
  readonly name: string;
  readonly element: Element;
  /** A `size` is a parameter that the oracle keeps small. One that is `built` has its value from the draft's `setup`. */
  readonly kind: 'size' | 'value' | 'pointer' | 'global' | 'built';
  /** Of a global array. */
  readonly length?: number;
  /** Of a pointer: it is `restrict`. */
  readonly isApart?: boolean;
  /** Of a pointer: how many elements the contract promises. */
  readonly extent?: string;
  readonly declaration: string;
}

/** Elements that the code reaches through `start`, from statement `since` of the body on. */
export interface Buffer {
  readonly start: string;
  readonly element: Element;
  readonly since: number;
}

export interface Cells {
  readonly type: Integer;
  readonly at: (index: string) => string;
  /** Present when the cells are adjacent. */
  readonly start?: string;
  /** They are bit-fields or are packed. */
  readonly hasNoAddress?: boolean;
}

/** `holds` for every value of the ranges' variables. Each range is [variable, from, end]. */
export interface Claim {
  readonly ranges: readonly (readonly [string, string, string])[];
  readonly holds: string;
  /** For some value instead. */
  readonly exists?: boolean;
  /** Where ACSL has its own way to say it. */
  readonly acsl?: string;
}

export const forAll = (holds: string, from = '0', end = 'n'): Claim => ({ ranges: [['j', from, end]], holds });
export const fact = (holds: string): Claim => ({ ranges: [], holds });

/** Text for the oracle alone. */
export const forOracle = (text: string): string => `‹${text}›`;

/** The length of arrays of fixed size. */
export const CAPACITY = 24;

export function adjacent(type: Integer, start: string): Cells {
  return { type, start, at: (index) => `${start}[${index}]` };
}

export function countOf(scale: number): string {
  return scale === 1 ? 'n' : `${scale} * n`;
}
