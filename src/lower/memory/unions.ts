/**
 * Of the members of a union that a target uses, one has regions. Any other is a view of that one's bytes, for which
 * that one must be made of the widest integers and be the largest.
 */
import { atMost, int, TRUE, ZERO } from '../../ir';
import type { Expression } from '../../syntax';
import { knows, learnAfresh, numberOf, refuse, type Context } from '../context';
import { fieldsOf, type Field } from '../resolve';
import { BYTE, innermost, pointerTo, withWidth, type RecordType, type Type } from '../types';
import { partOf, type Place, type Pointer } from '../values';
import { hasPlainBytes } from './bytes';
import { byteSize, layoutOf } from './layout';
import { addressOf, advanced, dereferenced } from './pointers';

function useOf(cx: Context, { record }: RecordType, { name }: Field): string {
  return `member ${numberOf(cx, record)} ${name}`;
}

/** The members that have regions. */
export function storedFields(cx: Context, type: RecordType): readonly Field[] {
  const fields = fieldsOf(cx, type).filter((field) => !field.isPadding);
  if (type.record.keyword === 'struct') return fields;
  const used = fields.filter((field) => knows(cx, useOf(cx, type, field)));
  if (used.length < 2) return used;
  // A member that is never named may still be the one that can hold the others.
  const holdsAll = (field: Field): boolean => used.every((other) => canHold(cx, field.type, other.type));
  const holder = used.find(holdsAll) ?? fields.find(holdsAll);
  return [holder ?? refuse(cx, `a union that is used as ${used.map(({ name }) => `\`${name}\``).join(' and as ')}`)];
}

function canHold(cx: Context, holder: Type, other: Type): boolean {
  const cell = innermost(holder);
  const fits = (outer: Type): boolean => {
    const type = innermost(outer);
    if (type.kind === 'record') return fieldsOf(cx, type).every((field) => fits(field.type));
    return (
      type.kind === 'integer' &&
      cell.kind === 'integer' &&
      type.bytes <= cell.bytes &&
      (type.rank !== 'bool' || type.isBitField === true)
    );
  };
  return hasPlainBytes(cell) && fits(other) && atMost(byteSize(cx, other), byteSize(cx, holder)) === TRUE;
}

/** A member of a struct or a union, which may itself be a view. */
export function fieldOf(cx: Context, whole: Place, field: Field, source: Expression): Place {
  const { type } = whole;
  if (type.kind !== 'record') return refuse(cx, `\`${source.text}\``);
  if (whole.window) return viewAt(cx, whole.window, type, field, source);
  if (type.record.keyword === 'union') learnAfresh(cx, useOf(cx, type, field));
  const [stored = field] = type.record.keyword === 'union' ? storedFields(cx, type) : [];
  const place = { ...partOf(whole, stored.type, [stored.name]), source };
  return stored.name === field.name ? place : viewAt(cx, addressOf(cx, place, pointerTo(BYTE)), type, field, source);
}

/** `start` points to the first byte of a record of that type. */
function viewAt(cx: Context, start: Pointer, record: RecordType, { name, type }: Field, source: Expression): Place {
  const { offsets, firstBits } = layoutOf(cx, record);
  const pointerInto = (bytes: number, to: Type): Pointer => ({
    ...advanced(cx, { ...start, type: pointerTo(BYTE) }, int(bytes)),
    type: pointerTo(to),
  });
  const firstBit = firstBits.get(name);
  if (firstBit === undefined || type.kind !== 'integer') {
    const window = pointerInto(offsets.get(name) ?? 0, type);
    return type.kind === 'record'
      ? { kind: 'place', type, locations: [], window, source }
      : dereferenced(cx, window, source, source.text);
  }
  const bit = firstBit % (8 * type.bytes);
  const unit = withWidth(
    { ...type, signed: false, isBitField: false, rank: type.rank === 'bool' ? 'char' : type.rank },
    8 * type.bytes,
  );
  const { locations } = dereferenced(cx, pointerInto((firstBit - bit) / 8, unit), source, source.text);
  return {
    kind: 'place',
    type,
    locations: locations.map((each) => ({ ...each, byte: each.byte ?? ZERO, bit })),
    source,
  };
}
