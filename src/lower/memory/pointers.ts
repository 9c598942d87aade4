/** Taking addresses, moving pointers and following them. */
import { add, and, any, between, div, equal, FALSE, implies, int, isZero, mod, multiply, not, or } from '../../ir';
import { all, scale, subtract, splitMultiples, TRUE, ZERO, type Term } from '../../ir';
import type { Expression } from '../../syntax';
import { learn, refuse, type Context } from '../context';
import { check, refuseUnless } from '../emit';
import { fieldsOf } from '../resolve';
import { innermost, isByte, pointerTo, sameShape, type PointerType, type Type } from '../types';
import { mergedCases, type Address, type Case, type Location, type Place, type Pointer } from '../values';
import { nullTestOf } from './birth';
import { hasPlainBytes } from './bytes';
import { byteSize, holdsUnion, layoutOf, type Step } from './layout';
import { holdsOneElement, isBlock, typeAt, wholeType } from './storage';
import { storedFields } from './unions';

const PADDING = 'an access to the padding of a struct';
const TWO_TYPES = 'memory that is used as two different types';

/** What the pointer steps over: the elements of its array, or its single object. */
export function elementOf(cx: Context, { storage, path }: Address): Type {
  const type = typeAt(cx, storage, path);
  return type.kind === 'array' ? type.of : type;
}

export function bytesInto(cx: Context, address: Address): Term {
  if (address.offset === ZERO) return ZERO;
  return multiply(address.offset, address.grain ? int(address.grain) : byteSize(cx, elementOf(cx, address)));
}

export function addressOf(cx: Context, place: Place, type: PointerType = pointerTo(place.type)): Pointer {
  if (place.window) return { ...place.window, type };
  const cases = place.locations.map((location): Case => {
    const { guard, storage, path, moment, stray = FALSE } = location;
    if (location.byte) refuse(cx, 'the address of a byte inside an integer');
    check(cx, 'bounds', implies(guard, not(stray)), place.source?.text ?? storage.name, undefined, { kind: 'other' });
    const last = path.at(-1);
    const isElement = typeof last === 'object' && (place.type.kind !== 'array' || type.to === place.type);
    const base = isElement ? path.slice(0, -1) : path;
    return { guard, target: widened({ kind: 'data', storage, path: base, offset: isElement ? last : ZERO, moment }) };
  });
  return { kind: 'pointer', type, cases: mergedCases(cases) };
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
  if (count === ZERO) return pointer;
  const cases = pointer.cases.map(({ guard, target }): Case => {
    return { guard, target: target.kind === 'data' ? moved(cx, target, pointer.type.to, count) : target };
  });
  return { ...pointer, cases: mergedCases(cases) };
}

function moved(cx: Context, address: Address, step: Type, count: Term): Address {
  const element = elementOf(cx, address);
  if (!address.grain && sameShape(element, step)) return { ...address, offset: add(address.offset, count) };
  const [stride, unit] = [byteSize(cx, step), address.grain ? int(address.grain) : byteSize(cx, element)];
  const { quotient, remainder } = splitMultiples(stride, unit);
  if (remainder === ZERO) return { ...address, offset: add(address.offset, multiply(count, quotient)) };
  const finest = byteSize(cx, innermost(step));
  const grain = finest.kind === 'int' && mod(unit, finest) === ZERO ? finest.value : 1n;
  return { ...address, grain, offset: div(add(bytesInto(cx, address), multiply(count, stride)), int(grain)) };
}

/** The first conversion from `void *` tells what an allocated block or a parameter holds. */
export function retyped(cx: Context, pointer: Pointer, type: PointerType): Pointer {
  for (const { guard, target } of pointer.cases) {
    if (target.kind !== 'data') continue;
    const { storage } = target;
    const isComplete = type.to.kind !== 'record' || type.to.record.members;
    if (isBlock(storage) && storage.type.kind === 'void' && type.to.kind !== 'void' && isComplete) {
      storage.type = type.to;
      learn(cx, `typed ${storage.key}`);
      cx.pass.reshaped = true;
    }
    const element = elementOf(cx, target);
    if (sameShape(element, type.to))
      refuseUnless(cx, implies(guard, sameLengths(element, type.to)), 'an array that is used with two row lengths');
  }
  return { ...pointer, type };
}

function sameLengths(a: Type, b: Type): Term {
  if (a.kind !== 'array' || b.kind !== 'array') return TRUE;
  return and(equal(a.length ?? b.length ?? ZERO, b.length ?? a.length ?? ZERO), sameLengths(a.of, b.of));
}

function guardOfKinds(pointer: Pointer, ...kinds: Case['target']['kind'][]): Term {
  return any(pointer.cases.filter(({ target }) => kinds.includes(target.kind)).map(({ guard }) => guard));
}

/** Without making an arbitrary pointer null on that account. */
export function isKnownNull(pointer: Pointer): Term {
  return guardOfKinds(pointer, 'null');
}

export function isNull(cx: Context, pointer: Pointer): Term {
  for (const { target } of pointer.cases) {
    const isArbitrary = target.kind === 'data' ? target.storage.kind === 'pointee' : target.kind !== 'null';
    if (isArbitrary) learn(cx, nullTestOf(target));
  }
  return isKnownNull(pointer);
}

/** The objects that the pointer may point to, in the runs where it points to one. */
export function addressesOf(cx: Context, pointer: Pointer, text: string): Case<Address>[] {
  const found = pointer.cases.filter((each): each is Case<Address> => each.target.kind === 'data');
  const unknown = guardOfKinds(pointer, 'unknown', 'function');
  const construct = `\`${text}\`, a pointer to memory that is not known`;
  if (unknown !== FALSE && found.length === 0) refuse(cx, construct);
  refuseUnless(cx, not(unknown), construct);
  check(cx, 'undefined', not(guardOfKinds(pointer, 'null', 'invalid')), `${text} points to an object`);
  return found;
}

export function dereferenced(cx: Context, pointer: Pointer, source: Expression, text: string): Place {
  const type = pointer.type.to;
  const addresses = addressesOf(cx, pointer, text);
  const isWindow = ({ target }: Case<Address>): boolean => !!target.grain || !sameShape(elementOf(cx, target), type);
  if (type.kind === 'array' && addresses.some(isWindow))
    return { kind: 'place', type, locations: [], window: pointer, source };
  const locations = addresses.flatMap(({ guard, target }) => locate(cx, target, type, guard));
  const nowhere = cx.spec ? guardOfKinds(pointer, 'null', 'invalid') : FALSE;
  if (cx.spec && nowhere !== FALSE && locations.length === 0) refuse(cx, `\`${text}\`, which points to no object`);
  const marked = locations.map((location) => ({ ...location, stray: or(location.stray ?? FALSE, nowhere) }));
  return { kind: 'place', type, locations: marked, source };
}

/** The object of the wanted type at an address. */
export function locate(cx: Context, address: Address, wanted: Type, guard: Term): Location[] {
  const { storage, path, offset, moment } = address;
  const type = typeAt(cx, storage, path);
  const element = elementOf(cx, address);
  const location = { guard, storage, path, moment };
  if (!address.grain && sameShape(element, wanted))
    return [
      type.kind === 'array' ? { ...location, path: [...path, offset] } : { ...location, stray: not(isZero(offset)) },
    ];
  const bytes = bytesInto(cx, address);
  const stray = type.kind === 'array' ? FALSE : not(between(ZERO, bytes, byteSize(cx, type)));
  const isWholeBlock = path.length === storage.instances && holdsOneElement(cx, storage);
  if (isWholeBlock && scalarArrayIn(cx, element))
    return descend(cx, { ...location, path: [...path, ZERO] }, bytes, wanted);
  return descend(cx, { ...location, stray }, bytes, wanted);
}

/** Whether the type is all one array, whose own bounds then cover it. */
function scalarArrayIn(cx: Context, type: Type): boolean {
  if (type.kind !== 'record') return type.kind === 'array';
  const only = onlyField(cx, type);
  return only !== undefined && scalarArrayIn(cx, only.type);
}

function onlyField(cx: Context, type: Type): { name: string; type: Type } | undefined {
  const [only, ...others] = type.kind === 'record' && type.record.keyword === 'struct' ? fieldsOf(cx, type) : [];
  return only && others.length === 0 && byteSize(cx, only.type) === byteSize(cx, type) ? only : undefined;
}

function descend(cx: Context, location: Location, bytes: Term, wanted: Type): Location[] {
  const type = typeAt(cx, location.storage, location.path);
  const into = (step: Step, rest: Term, guard = location.guard): Location[] =>
    descend(cx, { ...location, guard, path: [...location.path, step] }, rest, wanted);
  if (sameShape(type, wanted)) {
    const isAligned = or(not(location.guard), location.stray ?? FALSE, isZero(bytes));
    if (!isByte(type)) refuseUnless(cx, isAligned, 'an access that straddles two objects');
    return [location];
  }
  if (type.kind === 'array') {
    const [size, unit] = [byteSize(cx, type.of), byteSize(cx, wanted)];
    // Dividing by the wanted size first keeps the index free of byte counts.
    const common = unit.kind === 'int' && mod(size, unit) === ZERO && mod(bytes, unit) === ZERO ? unit.value : 1n;
    const [steps, perElement] = [div(bytes, int(common)), div(size, int(common))];
    return into(div(steps, perElement), scale(mod(steps, perElement), common));
  }
  if (hasPlainBytes(type) && hasPlainBytes(wanted) && wanted.bytes < type.bytes) {
    // C lets only characters, and the members of a union, see a part of an integer.
    if (!isByte(wanted) && !holdsUnion(cx, wholeType(location.storage))) refuse(cx, TWO_TYPES);
    refuseUnless(cx, or(not(location.guard), isZero(mod(bytes, int(wanted.bytes)))), 'an access that is not aligned');
    return [{ ...location, byte: bytes }];
  }
  if (type.kind !== 'record' || storedFields(cx, type).length === 0) return refuse(cx, TWO_TYPES);
  const only = onlyField(cx, type);
  if (only) return into(only.name, bytes);
  const { offsets, bytes: size } = layoutOf(cx, type);
  const fields = (type.record.keyword === 'union' ? storedFields(cx, type) : fieldsOf(cx, type)).map((field) => {
    const [start, length] = [int(offsets.get(field.name) ?? 0), byteSize(cx, field.type)];
    return { name: field.name, rest: subtract(bytes, start), length, holds: between(start, bytes, add(start, length)) };
  });
  const isPadded = add(...fields.map(({ length }) => length)) !== int(size);
  const isElsewhere = or(not(location.guard), location.stray ?? FALSE);
  if (isPadded) refuseUnless(cx, any([isElsewhere, ...fields.map(({ holds }) => holds)]), PADDING);
  const possible = fields.filter(({ holds }) => holds !== FALSE);
  // The last case takes whatever is left, so that a stray access is still checked.
  const others = possible.slice(0, -1).map(({ holds }) => not(holds));
  const found = possible.flatMap(({ name, rest, holds }, at) =>
    into(name, rest, and(location.guard, at < others.length ? holds : all(others))),
  );
  return found.length > 0 ? found : refuse(cx, 'a pointer that has left its struct');
}
