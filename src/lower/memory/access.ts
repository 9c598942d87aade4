/** Reading and writing one scalar. */
import { add, all, asBoolean, asInteger, div, equal, FALSE, implies, int, isWithin, isZero, ite, mod } from '../../ir';
import { newVariable, not, or, read, scale, unsignedRange, wrap, ZERO, type Term, type Variable } from '../../ir';
import { learn, refuse, targetFrame, variableFor, type Context, type Moment } from '../context';
import { arbitrary, assign, assume, check, fill, havoc, held, inEachCase } from '../emit';
import { namedValues } from '../places';
import type { IntegerType, Type } from '../types';
import { guardedCases, integer, mergedCases, select } from '../values';
import type { Case, Location, Place, Value } from '../values';
import { admitFirstTargets, firstPointer, meet } from './birth';
import { inBounds, isAlive, respectsGlobals } from './bounds';
import { indicesOf } from './layout';
import { interfere } from './overlap';
import { decodePointer, encodePointer } from './slots';
import { holdsOneElement, leafAt, regionIndices, regionOf, type Leaf, type Storage } from './storage';
import { MODEL, type Subject } from '../sites';

export function checkAccess(cx: Context, { locations, source }: Place, subject?: Subject): void {
  if (cx.spec || !source) return;
  const here = { ...cx, position: source.position };
  const inEach = (condition: (location: Location) => Term): Term =>
    all(locations.map((location) => implies(location.guard, condition(location))));
  const alive = inEach(({ storage, path }) => isAlive(cx, storage, path));
  check(here, 'undefined', alive, `${source.text} has not been freed`);
  const inside = inEach(({ storage, path, stray = FALSE }) => all([not(stray), inBounds(cx, storage, path)]));
  check(
    here,
    'bounds',
    inside,
    source.text,
    () => namedValues(cx, source),
    subject ?? { kind: 'access', source, locations },
  );
  assume(
    here,
    inEach(({ storage, path }) => respectsGlobals(cx, storage, indicesOf(path)[0] ?? ZERO)),
  );
}

/** The place has been checked. A struct's value is the place itself. */
export function load(cx: Context, place: Place): Value {
  const { type, locations, source } = place;
  if (type.kind === 'unreadable') refuse(cx, type.construct);
  if (type.kind === 'record' && place.window) refuse(cx, 'a copy of a struct that shares a union with other members');
  if (type.kind === 'record' || type.kind === 'array') return place;
  if (type.kind !== 'integer' && type.kind !== 'pointer') return { kind: 'opaque', type };
  if (type.isVolatile && source) {
    if (cx.spec || type.kind === 'pointer') refuse(cx, `the volatile \`${source.text}\` used like this`);
    cx.pass.outsideEvents++;
    const cause = { origin: 'volatile', site: { kind: 'result', source } } as const;
    return integer(type, arbitrary(cx, source.text, type.range, cause));
  }
  if (type.kind === 'integer')
    return integer(
      type,
      select(locations, (location) => loadInteger(cx, location, type), ZERO),
    );
  const cases = locations.flatMap((location) => guardedCases(location.guard, loadPointer(cx, location)));
  return { kind: 'pointer', type, cases: mergedCases(cases) };
}

export function use(cx: Context, { storage, path }: Pick<Location, 'storage' | 'path'>): Leaf {
  if (storage.kind === 'device') refuse(cx, `memory at the address ${storage.name} that is not volatile`);
  meet(cx, storage);
  cx.pass.accessed.add(storage);
  const leaf = leafAt(cx, storage, path);
  if (leaf.type.kind === 'pointer') admitFirstTargets(cx, storage, leaf);
  return leaf;
}

function cellReader(cx: Context, location: Location): (variable: Variable) => Term {
  const indices = regionIndices(cx, location.storage, location.path);
  const moment = location.moment ?? cx.spec?.moment;
  return (variable) => read(moment ? variableAt(cx, moment, location.storage, variable) : variable, indices);
}

function variableAt(cx: Context, moment: Moment, storage: Storage, variable: Variable): Variable {
  if (storage.born > moment.time) refuse(cx, `\`${storage.name}\` at ${moment.name}, before it exists`);
  if (!cx.pass.known.changed.has(variable)) {
    cx.pass.takenAsUnchanged.add(variable);
    return variable;
  }
  let copy = moment.copies.get(variable);
  if (!copy) {
    const name = moment.name === 'Pre' ? `\\old(${variable.name})` : `\\at(${variable.name}, ${moment.name})`;
    moment.copies.set(variable, (copy = newVariable(name, variable.rank, variable.range)));
    fill({ ...cx, out: moment.out }, copy, (indices) => read(variable, indices));
  }
  return copy;
}

function loadPointer(cx: Context, location: Location): Case[] {
  if (location.byte) refuse(cx, 'the bytes of a pointer');
  const cell = cellReader(cx, location);
  const leaf = use(cx, location);
  const moment = location.moment ?? cx.spec?.moment;
  const isOnEntry =
    cx.spec?.describesMemory || (moment?.name === 'Pre' && moment === targetFrame(cx).moments.get('Pre'));
  return (isOnEntry && firstPointer(cx, location, leaf)) || decodePointer(cx, leaf, cell);
}

function loadInteger(cx: Context, location: Location, type: IntegerType): Term {
  const { storage, path, byte } = location;
  const cell = cellReader(cx, location);
  const leaf = use(cx, location);
  if (leaf.type.kind !== 'integer') return refuse(cx, 'memory that is used as two different types');
  const whole = storage.constant ?? cell(regionOf(cx, storage, leaf));
  const value = byte ? atStart(location, leaf.type, type, (first) => bitsOf(whole, first, type.bits)) : whole;
  const converted = type.range ? wrap(value, type.range) : value;
  if (!cx.spec) return converted;
  if (leaf.rank > 0 && (storage.start === 'zero' || storage.start === 'given')) learn(cx, `specified ${storage.key}`);
  const element = holdsOneElement(cx, storage) ? (indicesOf(path)[storage.instances] ?? ZERO) : ZERO;
  const stray = or(location.stray ?? FALSE, not(isZero(element)));
  return stray === FALSE ? converted : ite(stray, undetermined(cx, `outside ${storage.name}`, type), converted);
}

/** A value of which a specification can know nothing. */
export function undetermined(cx: Context, name: string, type: IntegerType): Term {
  const variable = newVariable(name, 0, type.range);
  havoc({ ...cx, out: cx.pass.inputs }, variable, MODEL);
  return read(variable);
}

/** Little-endian. */
export function bytesOf(value: Term, type: IntegerType): Term[] {
  return Array.from({ length: type.bytes }, (_, at) => mod(div(value, int(1n << BigInt(8 * at))), int(256)));
}

export function fromBytes(bytes: readonly Term[], type: IntegerType): Term {
  return wrap(add(...bytes.map((byte, at) => scale(byte, 1n << BigInt(8 * at)))), type.range ?? unsignedRange(8));
}

function bitsOf(value: Term, first: number, count: number): Term {
  return mod(div(value, int(1n << BigInt(first))), int(1n << BigInt(count)));
}

/** The term for the bit at which a part starts in a wider integer. A part is aligned to its own size. */
function atStart(
  { byte = ZERO, bit = 0 }: Location,
  whole: IntegerType,
  part: IntegerType,
  termFor: (first: number) => Term,
): Term {
  const starts = Array.from({ length: whole.bytes / part.bytes }, (_, at) => at * part.bytes);
  const cases = starts.map((start) => ({ guard: equal(byte, int(start)), start }));
  return select(cases, ({ start }) => termFor(8 * start + bit), ZERO);
}

/** A conversion that the types leave exact adds nothing to the term. */
export function convertedTerm(term: Term, from: IntegerType, to: IntegerType): Term {
  if (!to.range || isWithin(from.range, to.range)) return term;
  return to.rank === 'bool' ? asInteger(asBoolean(term)) : wrap(term, to.range);
}

/** The new value of each variable of a leaf. The value has the type of the place. */
export function updatesFor(cx: Context, storage: Storage, leaf: Leaf, value: Value): [Variable, Term][] {
  if (value.kind === 'pointer' && leaf.type.kind === 'pointer') return encodePointer(cx, leaf, value.cases);
  if (value.kind === 'integer' && leaf.type.kind === 'integer')
    return [[regionOf(cx, storage, leaf), convertedTerm(value.term, value.type, leaf.type)]];
  const isModelled = leaf.type.kind === 'integer' || leaf.type.kind === 'pointer';
  return isModelled ? refuse(cx, 'memory that is used as two different types') : [];
}

/** A write that is no part of an initialiser. */
export function noteWrite(cx: Context, storage: Storage, type: Type, variables: readonly Variable[]): void {
  for (const variable of variables) cx.pass.known.changed.add(variable);
  cx.pass.written.add(storage);
  interfere(cx, storage, type);
}

/** The place has been checked, and the value has its type. */
export function storeScalar(cx: Context, place: Place, value: Value, initialises = false): void {
  inEachCase(cx, place.locations, (inner, location) => {
    const { storage, path, byte } = location;
    if (storage.kind === 'device' && place.type.isVolatile && value.kind !== 'pointer') return;
    const indices = regionIndices(inner, storage, path);
    const leaf = use(inner, location);
    if (storage.constant && !initialises) refuse(cx, `a write to the constant \`${storage.name}\``);
    if (storage.kind === 'global' && !initialises && leaf.type.isConst && !cx.pass.known.pools.has(storage))
      check(inner, 'undefined', FALSE, `the const \`${storage.name}\` is not written`);
    const stored = byte ? withPart(inner, location, leaf, value) : value;
    const updates = updatesFor(inner, storage, leaf, stored);
    // Each term may read a variable that an earlier update sets.
    const hold = (term: Term): Term => (updates.length > 1 ? held(inner, term, leaf.name) : term);
    const [cell, terms] = [indices.map(hold), updates.map(([, term]) => hold(term))];
    updates.forEach(([variable, term], at) => assign(inner, variable, terms[at] ?? term, cell));
    const variables = updates.map(([variable]) => variable);
    if (!initialises) noteWrite(inner, storage, leaf.type, variables);
  });
}

function withPart(cx: Context, location: Location, { type }: Leaf, part: Value): Value {
  if (type.kind !== 'integer' || part.kind !== 'integer') return refuse(cx, 'the bytes of something but an integer');
  const old = loadInteger(cx, { ...location, byte: undefined }, type);
  const { bits } = part.type;
  const replaced = (first: number): Term =>
    add(
      bitsOf(old, 0, first),
      scale(bitsOf(part.term, 0, bits), 1n << BigInt(first)),
      scale(bitsOf(old, first + bits, type.bits - first - bits), 1n << BigInt(first + bits)),
    );
  return integer(type, wrap(atStart(location, type, part.type, replaced), type.range ?? unsignedRange(type.bits)));
}

/** One flag for every overlap that regions do not express. While it is 0 the run is exact. */
export function overlapFlag(cx: Context): Term {
  const flag = variableFor(cx, 'overlap', 'pointers overlap', 0, unsignedRange(1));
  const { inputs, interference, steady } = cx.pass;
  if (!steady.has(flag)) {
    havoc({ ...cx, out: inputs }, flag, MODEL);
    for (const statement of inputs.slice(-1)) interference.add(statement);
  }
  steady.add(flag);
  return not(isZero(read(flag)));
}
