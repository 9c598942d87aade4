/** The members of structs and unions, which may be views of memory that has another shape. */
import { int, ONE, ZERO } from '../../ir';
import type { Expression } from '../../syntax';
import { BYTE, byteSize, hasFlexibleMember, innermost, layoutOf, pointerTo, refuse, fieldsOf } from '../../typing';
import type { Field, RecordType, Type } from '../../typing';
import type { Context } from '../emit/context';
import { inexact } from '../emit/emit';
import { note } from '../model/facts';
import { bytesIntoObject, typeAt } from '../model/geometry';
import { storedFields } from '../model/scalars';
import { isBlock } from '../model/storage';
import { mapAddresses, partOf, type Location, type Place, type Pointer } from '../model/values';
import { addressOf, advanced } from './arithmetic';
import { dereferenced, keepAsBytes, unitOfBytes } from './pointers';

export function fieldOf(cx: Context, whole: Place, field: Field, source?: Expression): Place {
  const { type, window, locations } = whole;
  if (type.kind !== 'record') return refuse(cx, `the member \`${field.name}\` of something that is no struct`);
  if (isStructHack(cx, whole, type, field))
    inexact(cx, `\`${field.name}[1]\` may stand for a longer array: declare it \`${field.name}[]\``);
  if (window) return viewAt(cx, window, type, field, source);
  if (field.type.kind === 'array' && !field.type.length)
    for (const location of locations) if (!endsItsObject(cx, location)) keepAsBytes(cx, location.storage);
  const stored = type.record.keyword === 'union' ? storedMember(cx, whole, type, field) : field;
  const place = { ...partOf(whole, stored.type, [stored.name]), source };
  return stored.name === field.name ? place : viewAt(cx, addressOf(cx, place, pointerTo(BYTE)), type, field, source);
}

/** Before C99, a last member of length 1 was the way to write a flexible array member. */
function isStructHack(cx: Context, { window, locations }: Place, record: RecordType, { name, type }: Field): boolean {
  const mayHaveRoom = window !== undefined || locations.some(({ storage }) => isBlock(storage));
  return (
    !cx.spec &&
    mayHaveRoom &&
    type.kind === 'array' &&
    type.length === ONE &&
    fieldsOf(cx, record).at(-1)?.name === name
  );
}

/** Anywhere else, a flexible array member lies over what follows its struct, or past the end of a declared object. */
function endsItsObject(cx: Context, { storage, path }: Location): boolean {
  const inElement = isBlock(storage) ? storage.instances + 1 : 0;
  if (isBlock(storage) ? path[storage.instances] !== ZERO : !storage.declaration?.isExtern) return false;
  return path.slice(inElement).every((step, at) => {
    const outer = typeAt(cx, storage, path.slice(0, inElement + at));
    const isLast =
      outer.kind === 'record' && outer.record.keyword === 'struct' && fieldsOf(cx, outer).at(-1)?.name === step;
    return isLast && hasFlexibleMember(cx, outer);
  });
}

/** The member of the union that has the regions. */
function storedMember(cx: Context, { locations }: Place, type: RecordType, field: Field): Field {
  const { unionMembers } = cx.usage;
  unionMembers.set(type.record, (unionMembers.get(type.record) ?? new Set()).add(field.name));
  const [stored] = storedFields(cx, type);
  const [first] = locations;
  return stored ?? (first ? keepAsBytes(cx, first.storage) : field);
}

/** A pointer to a member array keeps that array's bounds, of which the memory under the view knows nothing. */
function confined(cx: Context, pointer: Pointer): Pointer {
  const { to } = pointer.type;
  const size = to.kind === 'array' && to.length ? byteSize(cx, to) : ZERO;
  if (size.kind !== 'int' || size === ZERO) return pointer;
  return mapAddresses(pointer, (address) => ({
    ...address,
    member: { start: bytesIntoObject(cx, address), bytes: size.value },
  }));
}

/** `start` points to the first byte of a record of that type. */
function viewAt(cx: Context, start: Pointer, record: RecordType, { name, type }: Field, source?: Expression): Place {
  if (innermost(type).isVolatile && !record.isVolatile)
    for (const { target } of start.cases) if (target.kind === 'data') note(cx, target.storage, 'registers');
  const { offsets, firstBits } = layoutOf(cx, record);
  const at = (bytes: number, to: Type): Place => {
    const pointer = { ...advanced(cx, { ...start, type: pointerTo(BYTE) }, int(bytes)), type: pointerTo(to) };
    return dereferenced(cx, confined(cx, pointer), source, source?.text ?? name);
  };
  const firstBit = firstBits.get(name);
  if (firstBit === undefined || type.kind !== 'integer') return at(offsets.get(name) ?? 0, type);
  const first = firstBit % 8;
  const unit = unitOfBytes(Math.ceil((first + type.bits) / 8));
  const locations = at(Math.floor(firstBit / 8), unit).locations.map((each) => ({
    ...each,
    bitField: { unit, first },
  }));
  return { kind: 'place', type, locations, source };
}
