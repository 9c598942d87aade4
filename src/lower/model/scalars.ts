/** The scalars of a type that have regions. */
import { all, and, any, atMost, between, FALSE, int, mod, not, or, subtract, TRUE, ZERO, type Term } from '../../ir';
import { byteSize, fieldsOf, innermost, layoutOf } from '../../typing';
import type { Field, IntegerType, RecordType, Step, Type, TypeScope } from '../../typing';
import type { MemoryMap } from './memory-map';

/** Whether every pattern of its bytes is a value. */
export function hasPlainBytes(type: Type): type is IntegerType & { readonly isBitField?: false } {
  return type.kind === 'integer' && !type.isBitField && type.bits === 8 * type.bytes;
}

/**
 * Of the members of a union that the target uses, one has regions, and any other is a view of its bytes. For that it
 * must be the largest, and be made of the widest integers. If there is no such member, none has regions.
 */
export function storedFields(map: MemoryMap, type: RecordType): readonly Field[] {
  const fields = fieldsOf(map, type).filter((field) => !field.isPadding);
  if (type.record.keyword === 'struct') return fields;
  const used = fields.filter(({ name }) => map.usage.unionMembers.get(type.record)?.has(name));
  if (used.length < 2) return used;
  // A member that is never named may still be the one that can hold the others.
  const holder = [...used, ...fields].find((field) => used.every((other) => canHold(map, field.type, other.type)));
  return holder ? [holder] : [];
}

function canHold(scope: TypeScope, holder: Type, other: Type): boolean {
  const cell = innermost(holder);
  if (!hasPlainBytes(cell)) return false;
  const fits = (outer: Type): boolean => {
    const type = innermost(outer);
    if (type.kind === 'record') return fieldsOf(scope, type).every((field) => fits(field.type));
    return type.kind === 'integer' && type.bytes <= cell.bytes;
  };
  return fits(other) && atMost(sizeWithoutFlexible(scope, other), sizeWithoutFlexible(scope, holder)) === TRUE;
}

function sizeWithoutFlexible(scope: TypeScope, type: Type): Term {
  return type.kind === 'array' && !type.length ? ZERO : byteSize(scope, type);
}

/** The way to each scalar inside a type, with 0 for every index. A union without regions counts as one scalar. */
export function scalarPaths(map: MemoryMap, type: Type): Step[][] {
  if (type.kind === 'array') return scalarPaths(map, type.of).map((path) => [ZERO, ...path]);
  if (type.kind !== 'record') return [[]];
  const fields = storedFields(map, type);
  if (type.record.keyword === 'union' && fields.length === 0) return [[]];
  return fields.flatMap((field) => scalarPaths(map, field.type).map((path) => [field.name, ...path]));
}

export function holdsScalar(scope: TypeScope, outer: Type, test: (scalar: Type) => boolean | undefined): boolean {
  const type = innermost(outer);
  if (type.kind !== 'record') return test(type) === true;
  return fieldsOf(scope, type).some((field) => holdsScalar(scope, field.type, test));
}

export function isFunctionPointer(type: Type): boolean {
  return type.kind === 'pointer' && type.to.kind === 'function';
}

export function holdsPointer(scope: TypeScope, type: Type): boolean {
  return holdsScalar(scope, type, ({ kind }) => kind === 'pointer');
}

/** Whether the byte at an offset within the type has bits that belong to no member. */
export function isPaddingAt(scope: TypeScope, type: Type, offset: Term): Term {
  if (type.kind === 'array') return isPaddingAt(scope, type.of, mod(offset, byteSize(scope, type.of)));
  if (type.kind !== 'record') return FALSE;
  const { offsets, firstBits, bytes } = layoutOf(scope, type);
  const fields = fieldsOf(scope, type).filter((field) => !field.isPadding);
  const usedBits = new Set<number>();
  const inMembers: Term[] = [];
  for (const field of fields) {
    const firstBit = firstBits.get(field.name);
    if (firstBit !== undefined && field.type.kind === 'integer')
      for (let bit = 0; bit < field.type.bits; bit++) usedBits.add(firstBit + bit);
    else {
      const inside = subtract(offset, int(offsets.get(field.name) ?? 0));
      const isInside = between(ZERO, inside, sizeWithoutFlexible(scope, field.type));
      inMembers.push(and(isInside, not(isPaddingAt(scope, field.type, inside))));
    }
  }
  const isFull = (byte: number): boolean => [0, 1, 2, 3, 4, 5, 6, 7].every((bit) => usedBits.has(8 * byte + bit));
  const fullBytes = [...new Set([...usedBits].map((bit) => bit >> 3))].filter(isFull);
  const inBitFields = any(fullBytes.map((byte) => between(int(byte), offset, int(byte + 1))));
  return all([between(ZERO, offset, int(bytes)), not(or(inBitFields, ...inMembers))]);
}

export function hasPadding(scope: TypeScope, outer: Type): boolean {
  const type = innermost(outer);
  if (type.kind !== 'record') return false;
  const fields = fieldsOf(scope, type).filter((field) => !field.isPadding);
  const bitsOf = ({ type: member }: Field): bigint => {
    if (member.kind === 'integer' && member.isBitField) return BigInt(member.bits);
    return 8n * (sizeWithoutFlexible(scope, member).range?.low ?? 0n);
  };
  const sizes = fields.map(bitsOf);
  const whole = BigInt(8 * layoutOf(scope, type).bytes);
  const isFull = type.record.keyword === 'union' ? sizes.includes(whole) : sizes.reduce((a, b) => a + b, 0n) === whole;
  return !isFull || fields.some((field) => hasPadding(scope, field.type));
}
