/** C's types with their sizes and lengths worked out. */
import { signedRange, unsignedRange, type Range, type Term } from '../ir';
import type { DataModel, IntegerRank, Qualifiers, RecordDefinition } from '../syntax';

export interface IntegerType extends Qualifiers {
  readonly kind: 'integer';
  readonly rank: IntegerRank | 'mathematical';
  readonly signed: boolean;
  readonly bytes: number;
  /** Less than the bytes hold, for a bit-field. */
  readonly bits: number;
  readonly range?: Range;
  readonly isBitField?: boolean;
}

export interface PointerType extends Qualifiers {
  readonly kind: 'pointer';
  readonly to: Type;
}

export interface ArrayType extends Qualifiers {
  readonly kind: 'array';
  readonly of: Type;
  readonly length?: Term;
}

export interface RecordType extends Qualifiers {
  readonly kind: 'record';
  readonly record: RecordDefinition;
}

/** The contents of a float are not modelled, nor those of an `unreadable` type. */
export type Type =
  | IntegerType
  | PointerType
  | ArrayType
  | RecordType
  | (Qualifiers &
      (
        | { readonly kind: 'void' | 'function' }
        | { readonly kind: 'float'; readonly bytes: number }
        | { readonly kind: 'unreadable'; readonly construct: string }
      ));

const RANKS: readonly IntegerType['rank'][] = [
  'bool',
  'char',
  'short',
  'int',
  'long',
  'long long',
  'int128',
  'mathematical',
];
const BYTES: Record<Exclude<IntegerRank, 'long'>, number> = {
  bool: 1,
  char: 1,
  short: 2,
  int: 4,
  'long long': 8,
  int128: 16,
};

export function wordBytes(model: DataModel): number {
  return model === 'LP64' ? 8 : 4;
}

export function integerType(rank: IntegerRank, signed: boolean, model: DataModel): IntegerType {
  const bytes = rank === 'long' ? wordBytes(model) : BYTES[rank];
  return withWidth({ kind: 'integer', rank, signed, bytes, bits: 0 }, rank === 'bool' ? 1 : 8 * bytes);
}

export function withWidth(type: IntegerType, bits: number): IntegerType {
  const signed = type.signed && type.rank !== 'bool';
  return { ...type, signed, bits, range: signed && bits > 0 ? signedRange(bits) : unsignedRange(bits) };
}

export const VOID: Type = { kind: 'void' };
export const INT = integerType('int', true, 'LP64');
export const BYTE = integerType('char', false, 'LP64');
export const MATHEMATICAL: IntegerType = { kind: 'integer', rank: 'mathematical', signed: true, bytes: 0, bits: 128 };

export function sizeType(model: DataModel, signed = false): IntegerType {
  return integerType(model === 'LP64' ? 'long' : 'int', signed, model);
}

export function pointerTo(to: Type): PointerType {
  return { kind: 'pointer', to };
}

export function promoted(type: IntegerType): IntegerType {
  if (type.bits < INT.bits) return INT;
  return type.bits === INT.bits && type.isBitField ? integerType('int', type.signed, 'LP64') : type;
}

/** The usual arithmetic conversions. */
export function commonType(left: IntegerType, right: IntegerType): IntegerType {
  const [a, b] = [promoted(left), promoted(right)];
  const [lower, higher] = RANKS.indexOf(a.rank) <= RANKS.indexOf(b.rank) ? [a, b] : [b, a];
  if (!higher.signed || lower.signed || !higher.range || higher.bits > lower.bits) return higher;
  return withWidth({ ...higher, signed: false }, higher.bits);
}

/** An array's qualifiers are its elements'. */
export function qualified(type: Type, { isConst, isVolatile, isRestrict }: Qualifiers): Type {
  if (!isConst && !isVolatile && !isRestrict) return type;
  if (type.kind === 'array') return { ...type, of: qualified(type.of, { isConst, isVolatile }) };
  return {
    ...type,
    isConst: isConst || type.isConst,
    isVolatile: isVolatile || type.isVolatile,
    isRestrict: isRestrict || type.isRestrict,
  };
}

export function innermost(type: Type): Type {
  return type.kind === 'array' ? innermost(type.of) : type;
}

export function isByte(type: Type): boolean {
  return type.kind === 'integer' && type.rank === 'char' && !type.isBitField;
}

/** Whether an object of one type can be used as the other. Lengths that are not constant are taken to agree. */
export function sameShape(a: Type, b: Type): boolean {
  if (a.kind === 'integer' && b.kind === 'integer') return a.bits === b.bits && a.bytes === b.bytes;
  if (a.kind === 'record' && b.kind === 'record') return a.record === b.record;
  if (a.kind === 'float' && b.kind === 'float') return a.bytes === b.bytes;
  if (a.kind !== 'array' || b.kind !== 'array') return a.kind === b.kind;
  const differ = a.length?.kind === 'int' && b.length?.kind === 'int' && a.length !== b.length;
  return !differ && sameShape(a.of, b.of);
}

/** The same type but for signs and qualifiers: C lets such objects overlap. */
export function sameForAliasing(a: Type, b: Type): boolean {
  if (a.kind === 'integer' && b.kind === 'integer') return a.rank === b.rank;
  if (a.kind === 'array' && b.kind === 'array') return a.length === b.length && sameForAliasing(a.of, b.of);
  return sameShape(a, b);
}
