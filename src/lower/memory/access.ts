/** Checking, reading and writing the scalar that an lvalue names. */
import { all, and, any, FALSE, implies, isZero, not, or, TRUE, unsignedRange, ZERO } from '../../ir';
import type { NamedValue, Term } from '../../ir';
import { nodesIn, type Expression } from '../../syntax';
import { byteSize, indicesOf, refuse, Unsupported, type Type } from '../../typing';
import { approximateValue } from '../emit/approximate';
import { assumeOf, attempt, isInScope, keyOf, now, type Context } from '../emit/context';
import { arbitrary, assume, check, inEachCase, inexact, when } from '../emit/emit';
import { has } from '../model/facts';
import { declaredElement, isRaw, leavesOf, typeAt } from '../model/geometry';
import type { Subject } from '../model/provenance';
import { holdsScalar, isFunctionPointer } from '../model/scalars';
import type { Storage } from '../model/storage';
import { guardedCases, integer, mergedCases, select } from '../model/values';
import type { Case, Location, Place, Pointer, Span, Value } from '../model/values';
import { addressAsNumber } from './addresses';
import { inBounds, isAlive, noteIfUnbounded, respectsGlobals, spanInBounds, spanRespectsGlobals } from './bounds';
import { cellsOf, loadInteger, loadPointer, storeAt } from './cells';
import { scramble } from './interference';
import { orNull, outsideOffset, outsideTarget } from './pointees';
import { enclosing, unitOfBytes, wholeObject } from './pointers';

/** The integer variables that an expression names, for the report. */
export function namedValues(cx: Context, source: Expression): NamedValue[] {
  const found = new Map<string, NamedValue>();
  for (const node of nodesIn(source)) {
    if (node.kind !== 'name' || node.declaration.kind !== 'object') continue;
    const { declaration } = node;
    const storage =
      cx.frame.objects.get(declaration) ?? cx.pointsTo.objects.get(`global ${cx.names.numberOf(declaration)}`);
    if (storage?.type.kind !== 'integer' || storage.type.isVolatile || isRaw(cx, storage)) continue;
    const point = declaration.storage === 'parameter' ? cx.spec?.parametersAt : undefined;
    const { type } = storage;
    const value = attempt(() => loadInteger(cx, { guard: TRUE, storage, path: [], point }, type));
    if (!(value instanceof Unsupported)) found.set(declaration.name, { name: declaration.name, value });
  }
  return [...found.values()];
}

/** The length of the declared array that an element is taken from, for the report. */
function lengthOfArray(cx: Context, { locations: [only, ...others] }: Place): NamedValue[] {
  if (!only || others.length > 0 || typeof only.path.at(-1) !== 'object' || isRaw(cx, only.storage)) return [];
  const [{ storage }, path] = [only, only.path.slice(0, -1)];
  const array = storage.kind === 'device' ? undefined : typeAt(cx, storage, path);
  if (array?.kind !== 'array' || !array.length || typeof path.at(-1) === 'object') return [];
  return [
    { name: `length of ${path.findLast((step) => typeof step === 'string') ?? storage.name}`, value: array.length },
  ];
}

/** No input of the target says what such memory holds, or what else lies there. */
function noteOutside(cx: Context, guard: Term, { kind, name }: Storage): void {
  if (kind === 'outside' && !cx.spec)
    when(cx, guard, (inner) => inexact(inner, `where \`${name}\` points is not known`));
}

/** Drivers and DSP code often reach several members from the address of the first. That is not modelled, but is no fault. */
function notePastMember(cx: Context, isPast: Term, { name }: Storage): void {
  const reason = `an access that runs from one member of \`${name}\` into the next: start from the struct's own address`;
  if (!cx.spec) when(cx, isPast, (inner) => inexact(inner, reason));
}

function runsIntoNextMember(cx: Context, span: Span): Term {
  const { address, bytes } = span;
  const outer = enclosing(cx, address);
  if (!outer || typeAt(cx, address.storage, address.path).kind === 'array') return FALSE;
  const around = { address: outer, bytes };
  return and(not(spanInBounds(cx, span)), or(spanInBounds(cx, around), runsIntoNextMember(cx, around)));
}

export function checkAccess(cx: Context, place: Place, subject?: Subject): void {
  const { locations, source, window, type } = place;
  if (!source || (cx.spec && !cx.spec.checksBounds)) return;
  const here = { ...cx, position: source.position };
  if (window && type.kind === 'record') {
    for (const { guard, target } of window.cases)
      if (target.kind === 'data')
        checkSpan(here, guard, { address: target, bytes: byteSize(cx, type) }, source, { kind: 'other' });
    return;
  }
  const inEach = (condition: (location: Location) => Term): Term =>
    all(locations.map((location) => implies(location.guard, all(cellsOf(location).map(condition)))));
  for (const { guard, storage, path, stray = FALSE } of locations) {
    if (typeof path.at(-1) === 'string') notePastMember(here, and(guard, stray), storage);
    if (storage.declaration?.isExtern && path.length === 0 && !cx.spec)
      when(here, and(guard, stray), (inner) =>
        inexact(inner, `\`${storage.name}\` may be a linker's symbol: declare it as an array`),
      );
    noteOutside(here, guard, storage);
    noteIfUnbounded(here, storage, path);
  }
  const isUsable = ({ storage, path, point = cx.spec?.point, stray = FALSE }: Location): Term =>
    and(
      point ? TRUE : isAlive(cx, storage, path),
      not(stray),
      storage.kind === 'device' ? TRUE : inBounds(cx, storage, path),
    );
  const values = (): NamedValue[] => [...namedValues(cx, source), ...lengthOfArray(cx, place)];
  check(here, 'bounds', inEach(isUsable), source.text, values, subject ?? { kind: 'access', source, locations });
  if (!cx.spec)
    assume(
      here,
      inEach(({ storage, path }) => respectsGlobals(cx, storage, indicesOf(path)[0] ?? ZERO)),
    );
}

export function checkSpan(cx: Context, guard: Term, span: Span, source: Expression, subject: Subject): void {
  const { storage, path } = span.address;
  noteOutside(cx, guard, storage);
  noteIfUnbounded(cx, storage, path);
  notePastMember(cx, and(guard, runsIntoNextMember(cx, span)), storage);
  const isUsable = and(any([isZero(span.bytes), isAlive(cx, storage, path)]), spanInBounds(cx, span));
  check(cx, 'bounds', implies(guard, isUsable), source.text, () => namedValues(cx, source), subject);
  cx.provenance.spans.push(span);
  if (!cx.spec) assume(cx, implies(guard, spanRespectsGlobals(cx, span)));
}

/** Nothing else has its address, so it is ordinary memory even if it is volatile. */
export function isPrivateLocal({ escape }: Context, { kind, key }: Storage): boolean {
  return kind === 'local' && !escape.readable.has(key) && !escape.trusted.has(key);
}

/** Whether something other than the program may change what a volatile lvalue names. If not, it is ordinary memory. */
function changesByItself(cx: Context, { storage, path }: Location): boolean {
  if (storage.kind === 'device' || storage.kind === 'outside') return true;
  if (isPrivateLocal(cx, storage)) return false;
  if (has(cx, storage, 'registers')) return true;
  const stored = isRaw(cx, storage) ? declaredElement(cx, storage) : typeAt(cx, storage, path);
  if (!holdsScalar(cx, stored, ({ isVolatile }) => isVolatile)) {
    if (storage.kind === 'pointee') assumeOf(cx, 'not a device', storage);
    return false;
  }
  // Wiping code calls `memset` through a volatile pointer, only so that the compiler cannot drop the call.
  return !(storage.isReadOnly && isFunctionPointer(stored));
}

/** A device that has been given an object's address may write it whenever the program talks to a device. */
function talkToDevice(cx: Context): void {
  for (const [key, since] of cx.escape.exposed) {
    const storage = cx.pointsTo.objects.get(key);
    if (!storage || since > cx.contacts.time || !isInScope(cx, storage)) continue;
    scramble(cx, storage, leavesOf(cx, storage), `a device may have been given the address of \`${storage.name}\``);
  }
}

/** The address leaves the model as a number. */
export function expose(cx: Context, { cases }: Pointer): void {
  for (const { target } of cases)
    if (target.kind === 'data') cx.contacts.exposed.push({ object: target.storage, isWritable: true, time: now(cx) });
}

function volatileValue(cx: Context, type: Type, source: Expression): Value {
  if (cx.spec) refuse(cx, `the volatile \`${source.text}\` in a specification`);
  talkToDevice(cx);
  if (type.kind === 'integer') {
    cx.provenance.volatileReads.add(source);
    return integer(
      type,
      arbitrary(cx, source.text, type.range, { origin: 'volatile', site: { kind: 'result', source } }),
    );
  }
  if (type.kind !== 'pointer') return { kind: 'opaque', type };
  const reason = `each read of the volatile pointer \`${source.text}\` may give another`;
  const isNull = isZero(approximateValue(cx, `${source.text} != NULL`, unsignedRange(1), reason));
  const target = outsideTarget(cx, keyOf(cx, source), source.text, type, outsideOffset(cx, source.text));
  return { kind: 'pointer', type, cases: orNull(isNull, [{ guard: TRUE, target }]) };
}

/** The place has been checked. A struct's value is the place itself. */
export function load(cx: Context, place: Place): Value {
  const { type, locations, source } = place;
  if (type.kind === 'unreadable') refuse(cx, type.construct);
  if (type.kind === 'record' || type.kind === 'array') return place;
  const changing = type.isVolatile && source ? locations.filter((each) => changesByItself(cx, each)) : [];
  if (source && changing.length > 0) {
    if (changing.length < locations.length) inexact(cx, `\`${source.text}\` is volatile memory on some runs only`);
    return volatileValue(cx, type, source);
  }
  // This is how a buffer that a device fills is polled.
  const isPolled = type.isVolatile && source && locations.some(({ storage }) => cx.escape.exposed.has(storage.key));
  if (isPolled && !cx.spec) talkToDevice(cx);
  if (type.kind === 'integer')
    return integer(
      type,
      select(locations, (each) => loadInteger(cx, each, type), ZERO),
    );
  if (type.kind !== 'pointer') return { kind: 'opaque', type };
  const cases: Case[] = locations.flatMap((location) => guardedCases(location.guard, loadPointer(cx, location)));
  return { kind: 'pointer', type, cases: mergedCases(cases) };
}

export function valueOfObject(cx: Context, storage: Storage): Value {
  return load(cx, wholeObject(cx, storage));
}

/** The place has been checked, and the value has its type. */
export function storeScalar(cx: Context, place: Place, value: Value, initialises = false): void {
  inEachCase(cx, place.locations, (inner, location) => {
    const isToDevice = place.type.isVolatile && !initialises && changesByItself(inner, location);
    if (isToDevice && value.kind === 'pointer') expose(inner, value);
    if (location.storage.kind !== 'device' || !isToDevice)
      storeAt(inner, location, asStored(inner, location, value), initialises);
    if (isToDevice) talkToDevice(inner);
  });
}

/** A float has no contents of its own, but over integers it leaves some bits, and a pointer leaves its address. */
function asStored(cx: Context, { byte, cells }: Location, value: Value): Value {
  if (!byte && !cells) return value;
  if (value.kind === 'pointer') {
    expose(cx, value);
    return integer(unitOfBytes(cx.machine.pointerBytes), addressAsNumber(cx, value));
  }
  if (value.type.kind !== 'float') return value;
  const unit = unitOfBytes(value.type.bytes);
  return integer(unit, approximateValue(cx, 'bits of a float', unit.range, 'the bits of a float are not modelled'));
}
