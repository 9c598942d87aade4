/** Following a pointer: which cells lie at an address. */
import {
  add,
  and,
  atMost,
  between,
  div,
  FALSE,
  implies,
  int,
  isZero,
  mod,
  not,
  or,
  scale,
  subtract,
  TRUE,
  ZERO,
} from '../../ir';
import type { Term } from '../../ir';
import type { Expression } from '../../syntax';
import { byteSize, fieldsOf, hasFlexibleMember, holdsUnion, isByte, layoutOf, pointerTo, refuse } from '../../typing';
import { holdsMayAlias, sameShape, withWidth, type Field, type RecordType, type Step, type Type } from '../../typing';
import { assumeOf, type Context } from '../emit/context';
import { check, refuseUnless } from '../emit/emit';
import { note } from '../model/facts';
import {
  bytesInto,
  declaredElement,
  elementOf,
  holdsOneElement,
  isRaw,
  rebased,
  typeAt,
  withinMember,
} from '../model/geometry';
import { hasPlainBytes, holdsPointer, storedFields } from '../model/scalars';
import { isBlock, type Storage } from '../model/storage';
import {
  placeAt,
  pointer,
  startOf,
  type Address,
  type Case,
  type Location,
  type Place,
  type Pointer,
} from '../model/values';
import { guardOfKinds } from './arithmetic';

/** The location of an object, which is right wherever `isAligned` holds. */
interface Fit {
  readonly location: Location;
  readonly isAligned: Term;
}

/** The struct followed by a flexible array of bytes. */
function withTail({ record }: RecordType): RecordType {
  const tail = { kind: 'array', of: { kind: 'integer', rank: 'char', signed: false } } as const;
  const members = [{ type: { kind: 'record', record } as const }, { name: 'tail', type: tail }];
  return { kind: 'record', record: { keyword: 'struct', members } };
}

/** Bytes cannot hold a header's pointers, so it is worth a round to try whether only what follows it is bytes. */
export function possibleHeader(cx: Context, storage: Storage): RecordType | undefined {
  const element = declaredElement(cx, storage);
  if (storage.kind !== 'heap' || element.kind !== 'record') return undefined;
  return holdsPointer(cx, element) && !hasFlexibleMember(cx, element) ? element : undefined;
}

/** Ends the statement at hand. The next round keeps the object as an array of bytes, in which anything can be found. */
export function keepAsBytes(cx: Context, storage: Storage): never {
  const header = possibleHeader(cx, storage);
  if (header) cx.usage.elementTypes.set(storage.key, withTail(header));
  else note(cx, storage, 'raw');
  return refuse(cx, `a pointer among the bytes of \`${storage.name}\`, which is also used as another type`);
}

/** The objects that the pointer may point to, in the runs where it points to one. */
export function addressesOf(cx: Context, pointer: Pointer, text: string): Case<Address>[] {
  refuseUnless(
    cx,
    not(guardOfKinds(pointer, 'function', 'unknown function')),
    `\`${text}\`, which points to a function`,
  );
  check(cx, 'undefined', not(guardOfKinds(pointer, 'null', 'invalid')), `${text} points to an object`);
  check(cx, 'bounds', not(guardOfKinds(pointer, 'dangling')), `*${text}`, undefined, { kind: 'other' });
  return pointer.cases.filter((each): each is Case<Address> => each.target.kind === 'data');
}

export function dereferenced(cx: Context, pointer: Pointer, source: Expression | undefined, text: string): Place {
  const type = pointer.type.to;
  const addresses = addressesOf(cx, pointer, text);
  // Whatever type the pointer had before, what it leads to may be an object of any other.
  if (holdsMayAlias(cx, type)) for (const { target } of addresses) note(cx, target.storage, 'reinterpreted');
  const isView = addresses.some(({ target }) => !isOfType(cx, target, type));
  const view: Place = { kind: 'place', type, locations: [], window: pointer, source };
  if (isView && type.kind === 'array') return view;
  if (isView && type.kind === 'record') {
    const found = addresses.flatMap(({ guard, target }) => wholeRecordAt(cx, target, type, guard) ?? []);
    return found.length === addresses.length ? { kind: 'place', type, locations: found, source } : view;
  }
  const locations = addresses.map(({ guard, target }) => {
    const location = locate(cx, target, type, guard);
    if (!target.member || type.kind === 'void') return location;
    const isInside = withinMember(cx, { address: target, bytes: byteSize(cx, type) });
    return { ...location, member: target.member, stray: or(location.stray ?? FALSE, not(isInside)) };
  });
  const nowhere = cx.spec ? guardOfKinds(pointer, 'null', 'invalid', 'dangling') : FALSE;
  if (nowhere !== FALSE && locations.length === 0) refuse(cx, `\`${text}\`, which points to no object`);
  const marked = locations.map((location) => ({ ...location, stray: or(location.stray ?? FALSE, nowhere) }));
  return { kind: 'place', type, locations: marked, window: isView ? pointer : undefined, source };
}

/** A declared object, as its declaration has it. */
export function wholeObject(cx: Context, storage: Storage, source?: Expression): Place {
  if (!isRaw(cx, storage)) return { ...placeAt(storage.type, storage), source };
  return dereferenced(cx, pointer(pointerTo(storage.type), startOf(storage)), source, storage.name);
}

function isOfType(cx: Context, address: Address, type: Type): boolean {
  const element = elementOf(cx, address);
  // What follows a struct with a flexible array member is that member, and no second struct.
  return !address.grain && sameShape(element, type) && (address.offset === ZERO || !hasFlexibleMember(cx, element));
}

/** A struct of that type at the address: inside what the pointer points to or, as for `container_of`, around it. */
function wholeRecordAt(cx: Context, start: Address, wanted: Type, guard: Term): Location | undefined {
  for (let address: Address | undefined = start; address; address = enclosing(cx, address)) {
    const fit = fitAt(cx, address, wanted, guard);
    if (fit?.isAligned === TRUE && fit.location.stray !== TRUE && (address === start || fit.location.stray === FALSE))
      return fit.location;
  }
  return undefined;
}

/** The address as part of the struct, or the array of structs, that it is a member of. */
export function enclosing(cx: Context, address: Address): Address | undefined {
  const { path, storage } = address;
  if (typeof path.at(-1) !== 'string') return undefined;
  const isInElement = typeof path.at(-2) === 'object' && path.length - 2 >= storage.instances;
  return rebased(cx, address, path.slice(0, isInElement ? -2 : -1));
}

/** Bytes that plainly lie outside the member that their address was taken from are bytes of the struct around it. */
export function aroundBytes(cx: Context, address: Address, bytes: Term): Address {
  const type = typeAt(cx, address.storage, address.path);
  if (type.kind === 'array' || hasFlexibleMember(cx, type)) return address;
  const start = bytesInto(cx, address);
  const isInside = and(atMost(ZERO, start), atMost(add(start, bytes), byteSize(cx, type)));
  const outer = isInside === FALSE ? enclosing(cx, address) : undefined;
  return outer ? aroundBytes(cx, outer, bytes) : address;
}

/** The scalar of the wanted type at an address, if the regions have one there. */
export function tryLocate(cx: Context, address: Address, wanted: Type, guard: Term): Location | undefined {
  const fit = fitAt(cx, address, wanted, guard);
  return fit?.isAligned === TRUE ? fit.location : undefined;
}

export function locate(cx: Context, given: Address, wanted: Type, guard: Term): Location {
  if (wanted.kind === 'unreadable') refuse(cx, wanted.construct);
  const isPlain = isOfType(cx, given, wanted) || wanted.kind === 'void';
  const address = isPlain ? given : aroundBytes(cx, given, byteSize(cx, wanted));
  const { storage } = address;
  if (storage.kind === 'device' || wanted.kind === 'void') return { guard, storage, path: [...address.path, ZERO] };
  const fit = fitAt(cx, address, wanted, guard);
  if (!fit || fit.isAligned === FALSE) return keepAsBytes(cx, storage);
  const { location, isAligned } = fit;
  refuseUnless(cx, or(location.stray ?? FALSE, implies(guard, isAligned)), 'an access that is not aligned');
  const isByteView = !isPlain && isByte(wanted);
  if (isByteView || location.byte || location.cells || isRaw(cx, storage)) noteOtherType(cx, storage, wanted);
  return location;
}

function noteOtherType(cx: Context, storage: Storage, wanted: Type): void {
  if (isByte(wanted)) return note(cx, storage, 'bytewise');
  const element = declaredElement(cx, storage);
  if (holdsUnion(cx, element) || (isRaw(cx, storage) && element.kind === 'record') || sameShape(element, wanted))
    return;
  note(cx, storage, 'reinterpreted');
  if (storage.kind !== 'heap' && !wanted.mayAlias) assumeOf(cx, 'other type', storage);
}

function fitAt(cx: Context, address: Address, wanted: Type, guard: Term): Fit | undefined {
  const { storage, path, offset, point } = address;
  const type = typeAt(cx, storage, path);
  const location = { guard, storage, path, point, stray: FALSE };
  if (isOfType(cx, address, wanted)) {
    const found =
      type.kind === 'array' ? { ...location, path: [...path, offset] } : { ...location, stray: not(isZero(offset)) };
    return { location: found, isAligned: TRUE };
  }
  const bytes = bytesInto(cx, address);
  const element = elementOf(cx, address);
  const isWholeBlock = isBlock(storage) && path.length === storage.instances;
  if (isWholeBlock && (hasFlexibleMember(cx, element) || (holdsOneElement(cx, storage) && isAllOneArray(cx, element))))
    return descend(cx, { ...location, path: [...path, ZERO] }, bytes, wanted);
  const isOpenEnded = type.kind === 'array' || hasFlexibleMember(cx, type);
  const stray = isOpenEnded ? FALSE : not(between(ZERO, bytes, byteSize(cx, type)));
  return descend(cx, { ...location, stray }, bytes, wanted);
}

/** Whether the type is all one array, whose own bounds then cover it. */
function isAllOneArray(cx: Context, type: Type): boolean {
  if (type.kind !== 'record') return type.kind === 'array';
  const only = onlyField(cx, type);
  return only !== undefined && isAllOneArray(cx, only.type);
}

function onlyField(cx: Context, type: RecordType): Field | undefined {
  const [only, ...others] = type.record.keyword === 'struct' ? fieldsOf(cx, type) : storedFields(cx, type);
  const isFlexible = only?.type.kind === 'array' && !only.type.length;
  return only && others.length === 0 && (isFlexible || byteSize(cx, only.type) === byteSize(cx, type))
    ? only
    : undefined;
}

/** Goes down from a part of an object to the part of the wanted type that starts that many bytes into it. */
function descend(cx: Context, location: Location, bytes: Term, wanted: Type): Fit | undefined {
  const type = typeAt(cx, location.storage, location.path);
  const into = (step: Step, rest: Term): Fit | undefined =>
    descend(cx, { ...location, path: [...location.path, step] }, rest, wanted);
  if (sameShape(type, wanted)) return { location, isAligned: isByte(type) ? TRUE : isZero(bytes) };
  if (type.kind === 'array') {
    const [size, unit] = [byteSize(cx, type.of), byteSize(cx, wanted)];
    // Dividing by the wanted size first keeps the index free of byte counts.
    const common = unit.kind === 'int' && mod(size, unit) === ZERO && mod(bytes, unit) === ZERO ? unit.value : 1n;
    const [steps, perElement] = [div(bytes, int(common)), div(size, int(common))];
    return into(div(steps, perElement), scale(mod(steps, perElement), common));
  }
  if (type.kind !== 'record') return overIntegers(location, type, bytes, sizeAsNumber(cx, wanted));
  const field = onlyField(cx, type) ?? fieldAt(cx, type, bytes, byteSize(cx, wanted));
  if (!field) return inTail(cx, location, type, bytes, wanted);
  const isStored = storedFields(cx, type).some(({ name }) => name === field.name);
  return isStored ? into(field.name, subtract(bytes, int(layoutOf(cx, type).offsets.get(field.name) ?? 0))) : undefined;
}

/** A signed index into what follows a header with pointers. The fit holds where it is not negative. */
function inTail(cx: Context, location: Location, record: RecordType, bytes: Term, wanted: Type): Fit | undefined {
  const tail = fieldsOf(cx, record).at(-1);
  if (tail?.type.kind !== 'array' || tail.type.length || !holdsPointer(cx, record)) return undefined;
  const start = BigInt(layoutOf(cx, record).offsets.get(tail.name) ?? 0);
  if (bytes.kind !== 'sum' || bytes.constant < start) return undefined;
  const rest = subtract(bytes, int(start));
  const fit = descend(cx, { ...location, path: [...location.path, tail.name] }, rest, wanted);
  return fit && { ...fit, isAligned: and(fit.isAligned, atMost(ZERO, rest)) };
}

/** The one member that plainly holds all those bytes. */
function fieldAt(cx: Context, record: RecordType, bytes: Term, count: Term): Field | undefined {
  const { offsets } = layoutOf(cx, record);
  return storedFields(cx, record).find(({ name, type }) => {
    const start = int(offsets.get(name) ?? 0);
    const isOpenEnded = (type.kind === 'array' && !type.length) || hasFlexibleMember(cx, type);
    const endsInside = isOpenEnded ? TRUE : atMost(add(bytes, count), add(start, byteSize(cx, type)));
    return !(type.kind === 'integer' && type.isBitField) && and(atMost(start, bytes), endsInside) === TRUE;
  });
}

/** A float or a pointer is taken as the integer of its size. */
function sizeAsNumber({ machine }: Context, type: Type): number | undefined {
  if (type.kind === 'pointer') return machine.pointerBytes;
  return type.kind === 'float' || (type.kind === 'integer' && !type.isBitField) ? type.bytes : undefined;
}

/** A part of one integer, or several integers of an array. */
function overIntegers(location: Location, cell: Type, bytes: Term, size: number | undefined): Fit | undefined {
  if (!hasPlainBytes(cell) || size === undefined) return undefined;
  if (size <= cell.bytes) {
    const isInside = bytes.kind === 'int' ? atMost(add(bytes, int(size)), int(cell.bytes)) : undefined;
    const isEven = cell.bytes % size === 0 ? isZero(mod(bytes, int(size))) : FALSE;
    return { location: { ...location, byte: bytes }, isAligned: isInside ?? isEven };
  }
  // In an array of arrays the cells might lie in two rows.
  const [last, outer] = [location.path.at(-1), location.path.slice(location.storage.instances).at(-2)];
  if (typeof last !== 'object' || typeof outer === 'object' || size % cell.bytes !== 0) return undefined;
  return { location: { ...location, cells: size / cell.bytes }, isAligned: isZero(bytes) };
}

/** The unsigned integer of that many bytes. */
export function unitOfBytes(bytes: number): Extract<Type, { kind: 'integer' }> {
  return withWidth(
    { kind: 'integer', rank: bytes === 1 ? 'char' : 'long long', signed: false, bytes, bits: 0 },
    8 * bytes,
  );
}
