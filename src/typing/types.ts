/** C's types with their sizes and lengths worked out, and the conversions between integer types. */
import { signedRange, unsignedRange, type Range, type Term } from '../ir';
import type { MachineModel } from '../machine';
import type { Enumerator, FloatRank, FunctionType, IntegerRank, Qualifiers, RecordDefinition } from '../syntax';

interface Qualified extends Qualifiers {
  /** From a typedef with `aligned`, which may raise or lower it. */
  readonly alignment?: number;
}

export interface IntegerType extends Qualified {
  readonly kind: 'integer';
  readonly rank: IntegerRank | 'mathematical';
  readonly signed: boolean;
  readonly bytes: number;
  /** Less than the bytes hold, for a bit-field. */
  readonly bits: number;
  readonly range?: Range;
  readonly isBitField?: boolean;
  /** `char`, which is neither `signed char` nor `unsigned char`. */
  readonly isPlainChar?: boolean;
  /** Of an enum, whose identity they are. */
  readonly enumerators?: readonly Enumerator[];
}

export interface FloatType extends Qualified {
  readonly kind: 'float';
  readonly rank: FloatRank;
  readonly bytes: number;
}

export interface PointerType extends Qualified {
  readonly kind: 'pointer';
  readonly to: Type;
}

export interface ArrayType extends Qualified {
  readonly kind: 'array';
  readonly of: Type;
  readonly length?: Term;
  /** Its length is not a constant, whether or not it is known here. */
  readonly isVariable?: boolean;
}

export interface RecordType extends Qualified {
  readonly kind: 'record';
  readonly record: RecordDefinition;
}

/** The contents of an `unreadable` type are not modelled. */
export type Type =
  | IntegerType
  | FloatType
  | PointerType
  | ArrayType
  | RecordType
  | (Qualified &
      (
        | { readonly kind: 'void' }
        | { readonly kind: 'function'; readonly signature?: FunctionType }
        | { readonly kind: 'unreadable'; readonly construct: string }
      ));

const RANKS: readonly IntegerType['rank'][] = ['bool', 'char', 'short', 'int', 'long', 'long long', 'int128'];
const FIXED_BYTES = { bool: 1, char: 1, short: 2, 'long long': 8, int128: 16 };
/** Among types of one size, GCC takes the first of these. */
const PREFERRED_RANKS = ['int', 'char', 'short', 'long', 'long long', 'int128'] as const;

function sized(rank: IntegerRank, signed: boolean, bytes: number): IntegerType {
  return withWidth({ kind: 'integer', rank, signed, bytes, bits: 0 }, rank === 'bool' ? 1 : 8 * bytes);
}

export function integerType(rank: IntegerRank, signed: boolean, machine: MachineModel): IntegerType {
  if (rank === 'int') return sized(rank, signed, machine.intBytes);
  return sized(rank, signed, rank === 'long' ? machine.longBytes : FIXED_BYTES[rank]);
}

/** The standard type of exactly this many bits, if the machine has one. */
export function integerOfWidth(bits: number, signed: boolean, machine: MachineModel): IntegerType | undefined {
  const ranks = PREFERRED_RANKS.filter((rank) => rank !== 'int128' || machine.hasInt128);
  return ranks.map((rank) => integerType(rank, signed, machine)).find((type) => type.bits === bits);
}

export function withWidth(type: IntegerType, bits: number): IntegerType {
  const signed = type.signed && type.rank !== 'bool';
  return { ...type, signed, bits, range: signed && bits > 0 ? signedRange(bits) : unsignedRange(bits) };
}

export const VOID: Type = { kind: 'void' };
export const BOOL = sized('bool', false, 1);
export const BYTE = sized('char', false, 1);
export const MATHEMATICAL: IntegerType = { kind: 'integer', rank: 'mathematical', signed: true, bytes: 0, bits: 128 };

export function intType(machine: MachineModel): IntegerType {
  return integerType('int', true, machine);
}

export function charType(machine: MachineModel): IntegerType {
  return { ...integerType('char', machine.isCharSigned, machine), isPlainChar: true };
}

/** `size_t`, or `ptrdiff_t`. */
export function sizeType(machine: MachineModel, signed = false): IntegerType {
  return integerType(machine.pointerBytes === machine.intBytes ? 'int' : 'long', signed, machine);
}

export function floatType(rank: FloatRank, machine: MachineModel): FloatType {
  const bytes = { float: 4, double: machine.doubleBytes, 'long double': machine.longDoubleBytes }[rank];
  return { kind: 'float', rank, bytes };
}

export function pointerTo(to: Type): PointerType {
  return { kind: 'pointer', to };
}

export function canHold({ range }: IntegerType, value: bigint): boolean {
  return !range || (range.low <= value && value <= range.high);
}

/** The integer promotions. In GCC a bit-field wider than `int` keeps its width, and arithmetic on it wraps there. */
export function promoted(type: IntegerType, machine: MachineModel): IntegerType {
  const { rank, signed, bits, bytes } = type;
  if (rank === 'mathematical') return MATHEMATICAL;
  if (bits < 8 * machine.intBytes) return intType(machine);
  const isStandard = bits === 8 * bytes && RANKS.indexOf(rank) >= RANKS.indexOf('int');
  if (isStandard || (machine.isClang && bits > 8 * machine.intBytes)) return integerType(rank, signed, machine);
  // Only on AVR is there a size between those of `int` and `long long` to choose, and it has one of 3 bytes.
  const holding = [3, 4, 8, 16].find((size) => 8 * size >= bits) ?? bytes;
  const narrowed = { ...withWidth(sized(rank, signed, holding), bits), isBitField: true };
  return integerOfWidth(bits, signed, machine) ?? narrowed;
}

/** The usual arithmetic conversions: the wider type wins, and at equal widths the higher rank and `unsigned`. */
export function commonType(left: IntegerType, right: IntegerType, machine: MachineModel): IntegerType {
  if (left.rank === 'mathematical' || right.rank === 'mathematical') return MATHEMATICAL;
  const [a, b] = [promoted(left, machine), promoted(right, machine)];
  if (a.bits !== b.bits) return a.bits > b.bits ? a : b;
  const higher = RANKS.indexOf(a.rank) >= RANKS.indexOf(b.rank) ? a : b;
  return withWidth({ ...higher, signed: a.signed && b.signed }, higher.bits);
}

/** An array's qualifiers are its elements'. */
export function qualified(type: Type, { isConst, isVolatile, isRestrict, mayAlias }: Qualifiers): Type {
  if (!isConst && !isVolatile && !isRestrict && !mayAlias) return type;
  if (type.kind === 'array') return { ...type, of: qualified(type.of, { isConst, isVolatile, mayAlias }) };
  return {
    ...type,
    isConst: isConst || type.isConst,
    isVolatile: isVolatile || type.isVolatile,
    isRestrict: isRestrict || type.isRestrict,
    mayAlias: mayAlias || type.mayAlias,
  };
}

/** The type of the value that an expression of this type gives: arrays and functions decay, and qualifiers go. */
export function valueType(type: Type): Type {
  if (type.kind === 'array') return pointerTo(type.of);
  if (type.kind === 'function') return pointerTo(type);
  const isQualified = type.isConst || type.isVolatile || type.isRestrict;
  return isQualified ? { ...type, isConst: undefined, isVolatile: undefined, isRestrict: undefined } : type;
}

export function innermost(type: Type): Type {
  return type.kind === 'array' ? innermost(type.of) : type;
}

export function hasVariableLength(type: Type): boolean {
  return type.kind === 'array' && (type.isVariable === true || hasVariableLength(type.of));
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
