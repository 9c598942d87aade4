export type Status = 'sat' | 'unsat' | 'unknown';

/** The older simplex. The default one can work for many seconds without its resource count moving. */
export const ARITHMETIC_SOLVER = 2;

export interface Limits {
  /** Z3's resource count, which is the same on every run. */
  readonly resources: number;
  /** Only a backstop. */
  readonly milliseconds: number;
}

export interface Constant {
  readonly name: string;
  readonly isBoolean: boolean;
}

/** One Z3, holding one set of assertions at a time. Every failure is a `ToolError`. */
export interface Backend {
  /** Drops the assertions. `afresh` lets Z3 choose its tactics for one check, which suits hard queries. */
  begin(afresh: boolean): void;
  /** Makes later answers independent of earlier queries. */
  forget(): void;
  check(commands: string, assumptions: readonly string[], limits: Limits): Promise<Status>;
  /** After `sat`. Booleans are 0 and 1. */
  values(constants: readonly Constant[]): Promise<bigint[]>;
  /** After `unsat`. */
  core(): Promise<string[]>;
  close(): Promise<void>;
}

/** An SMT-LIB boolean or integer literal. */
export function parseValue(text: string): bigint | undefined {
  if (text === 'true' || text === 'false') return text === 'true' ? 1n : 0n;
  if (/^\d+$/.test(text)) return BigInt(text);
  const negative = /^\(-\s+(\d+)\)$/.exec(text)?.[1];
  return negative === undefined ? undefined : -BigInt(negative);
}
