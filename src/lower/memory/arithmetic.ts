/** Taking addresses, moving pointers and converting them. */
import {
  add,
  and,
  any,
  div,
  equal,
  FALSE,
  implies,
  int,
  mod,
  multiply,
  not,
  splitMultiples,
  TRUE,
  ZERO,
} from '../../ir';
import type { Term } from '../../ir';
import {
  byteSize,
  fieldsOf,
  innermost,
  isByte,
  pointerTo,
  qualified,
  refuse,
  sameForAliasing,
  sameShape,
} from '../../typing';
import type { PointerType, Type } from '../../typing';
import { isAbsent } from '../emit/approximate';
import type { Context } from '../emit/context';
import { check, refuseUnless } from '../emit/emit';
import { note } from '../model/facts';
import { bytesInto, declaredElement, elementOf, isOpaque, isRaw } from '../model/geometry';
import { holdsPointer } from '../model/scalars';
import { isBlock, isBorrowed } from '../model/storage';
import {
  mapAddresses,
  mergedCases,
  type Address,
  type Case,
  type Place,
  type Pointer,
  type Target,
  type Value,
} from '../model/values';

export function pointerOf(cx: Context, value: Value): Pointer {
  return value.kind === 'pointer' ? value : refuse(cx, `a ${value.type.kind} where a pointer is needed`);
}

export function addressOf(cx: Context, place: Place, type: PointerType = pointerTo(place.type)): Pointer {
  if (place.window) return { ...place.window, type };
  const cases = place.locations.flatMap((location): Case[] => {
    const { guard, storage, path, point, stray = FALSE } = location;
    if (location.byte || location.bitField) refuse(cx, 'the address of a byte inside an integer');
    check(cx, 'bounds', implies(guard, not(stray)), place.source?.text ?? storage.name, undefined, { kind: 'other' });
    const last = path.at(-1);
    const isElement = typeof last === 'object' && (place.type.kind !== 'array' || type.to === place.type);
    const base = isElement ? path.slice(0, -1) : path;
    const target = widened({ kind: 'data', storage, path: base, offset: isElement ? last : ZERO, point });
    return unlessAbsent(cx, storage.declaration, { guard, target });
  });
  return { kind: 'pointer', type, cases: mergedCases(cases) };
}

/** The address of a declared function or object, which is null if it is weak and nothing defines it. */
export function unlessAbsent(
  cx: Context,
  declaration: Parameters<typeof isAbsent>[1],
  { guard, target }: Case,
): Case[] {
  const absent = isAbsent(cx, declaration);
  if (absent === FALSE) return [{ guard, target }];
  return [
    { guard: and(guard, absent), target: { kind: 'null' } },
    { guard: and(guard, not(absent)), target },
  ];
}

/** A pointer to the very first cell of an array of arrays is commonly walked over all of it. */
function widened(address: Address): Address {
  const { storage, path, offset } = address;
  const isFirst = offset === ZERO && path.length > storage.instances && path.at(-1) === ZERO;
  return isFirst ? widened({ ...address, path: path.slice(0, -1) }) : address;
}

export function decayed(cx: Context, place: Place): Pointer {
  return addressOf(cx, place, pointerTo(place.type.kind === 'array' ? place.type.of : place.type));
}

export function advanced(cx: Context, pointer: Pointer, count: Term): Pointer {
  return count === ZERO ? pointer : mapAddresses(pointer, (address) => moved(cx, address, pointer.type.to, count));
}

/** By `count` objects of the type `step`. */
export function moved(cx: Context, address: Address, step: Type, count: Term): Address {
  if (count === ZERO) return address;
  const element = elementOf(cx, address);
  if (!address.grain && sameShape(element, step)) return { ...address, offset: add(address.offset, count) };
  const [stride, unit] = [byteSize(cx, step), address.grain ? int(address.grain) : byteSize(cx, element)];
  const { quotient, remainder } = splitMultiples(stride, unit);
  if (remainder === ZERO) return { ...address, offset: add(address.offset, multiply(count, quotient)) };
  const finest = byteSize(cx, innermost(step));
  const grain = finest.kind === 'int' && mod(unit, finest) === ZERO ? finest.value : 1n;
  return { ...address, grain, offset: div(add(bytesInto(cx, address), multiply(count, stride)), int(grain)) };
}

export function retyped(cx: Context, pointer: Pointer, type: PointerType): Pointer {
  for (const { guard, target } of pointer.cases) {
    if (target.kind !== 'data') continue;
    learnElementType(cx, target, type.to);
    if (isOpaque(pointer.type.to)) noteSecondType(cx, target, type.to);
    const element = elementOf(cx, target);
    if (sameShape(element, type.to))
      refuseUnless(cx, implies(guard, haveSameLengths(element, type.to)), 'an array that is used with two row lengths');
  }
  // As with `container_of`, the struct may be the one around the member.
  const leavesMember = type.to.kind === 'record' && !sameShape(pointer.type.to, type.to);
  return {
    ...(leavesMember ? mapAddresses(pointer, (address) => ({ ...address, member: undefined })) : pointer),
    type,
  };
}

/** A conversion tells what a block holds: one from `void *`, or one to a struct that starts with what was known. */
function learnElementType(cx: Context, { storage, path, offset }: Address, type: Type): void {
  if (!isBlock(storage) || isOpaque(type) || type.kind === 'function' || path.length > storage.instances) return;
  const isUntyped = isOpaque(storage.type);
  const current = declaredElement(cx, storage);
  const tellsMore =
    (isUntyped && !cx.usage.elementTypes.has(storage.key)) ||
    (offset === ZERO && isUntyped && isByte(current) && holdsPointer(cx, type)) ||
    (offset === ZERO && current.kind === 'record' && startsWith(cx, type, current));
  if (!tellsMore || isRaw(cx, storage)) return;
  // A view through `volatile` does not make the memory volatile.
  const plain = type.kind === 'array' ? type : { ...type, isConst: undefined, isVolatile: undefined };
  cx.usage.elementTypes.set(storage.key, qualified(plain, storage.type));
}

/** An untyped input that is converted to two types may hold either, or what either may lie in. */
function noteSecondType(cx: Context, { storage, path }: Address, type: Type): void {
  if (!isBorrowed(storage) || !isOpaque(storage.type) || isOpaque(type) || path.length > storage.instances) return;
  const [first, second] = [innermost(declaredElement(cx, storage)), innermost(type)];
  if (!sameForAliasing(first, second)) note(cx, storage, 'reinterpreted');
}

function startsWith(cx: Context, outer: Type, inner: Type): boolean {
  const [first] = outer.kind === 'record' && outer.record.keyword === 'struct' ? fieldsOf(cx, outer) : [];
  return first !== undefined && (sameShape(first.type, inner) || startsWith(cx, first.type, inner));
}

function haveSameLengths(a: Type, b: Type): Term {
  if (a.kind !== 'array' || b.kind !== 'array') return TRUE;
  return and(equal(a.length ?? b.length ?? ZERO, b.length ?? a.length ?? ZERO), haveSameLengths(a.of, b.of));
}

export function guardOfKinds(pointer: Pointer, ...kinds: Target['kind'][]): Term {
  return any(pointer.cases.filter(({ target }) => kinds.includes(target.kind)).map(({ guard }) => guard));
}

/** From now on, an arbitrary pointer that gets here may be null. */
export function isNull(cx: Context, pointer: Pointer): Term {
  for (const { target } of pointer.cases) {
    if (target.kind === 'data' && isBorrowed(target.storage)) note(cx, target.storage, 'null-tested');
    if (target.kind === 'invalid') cx.usage.testsUninitialisedPointer = true;
  }
  return guardOfKinds(pointer, 'null');
}
