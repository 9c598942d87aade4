/** Reading and writing the scalar at one location. */
import { add, asBoolean, asInteger, equal, FALSE, int, isZero, ite, newVariable, not, or, read } from '../../ir';
import { TRUE, unsignedRange, wrap, ZERO, type Term, type Variable } from '../../ir';
import { indicesOf, refuse, type IntegerType, type Type } from '../../typing';
import { undetermined } from '../emit/approximate';
import { targetFrame, type Context } from '../emit/context';
import { assign, fill, held } from '../emit/emit';
import { note } from '../model/facts';
import { holdsOneElement, leafAt, regionIndices, regionOf } from '../model/geometry';
import type { Leaf, Storage } from '../model/storage';
import { integer, select, type Case, type Location, type ProgramPoint, type Value } from '../model/values';
import { bitsOf, convertedTerm, joined, withBits } from './bits';
import { isAlive } from './bounds';
import { checkWritable } from './writable';
import { interfere, refuseIfClobbered } from './interference';
import { addFirstTargets, pointerOnEntry } from './pointees';
import { unitOfBytes } from './pointers';
import { decodePointer, encodePointer } from './slots';

const TWO_TYPES = 'memory that is used as two different types';

export function use(cx: Context, { storage, path }: Pick<Location, 'storage' | 'path'>): Leaf {
  if (storage.kind === 'device') refuse(cx, `memory at the address ${storage.name} that is not volatile`);
  note(cx, storage, 'accessed');
  const leaf = leafAt(cx, storage, path);
  if (leaf.type.kind === 'pointer') addFirstTargets(cx, { storage, leaf });
  return leaf;
}

function cellReader(cx: Context, { storage, path, point = cx.spec?.point }: Location): (variable: Variable) => Term {
  const indices = regionIndices(cx, storage, path);
  if (point && (cx.output.births.get(storage.key) ?? -1) > point.time)
    refuse(cx, `\`${storage.name}\` at ${point.name}, before it exists`);
  return (variable) => read(point ? variableAt(cx, point, variable) : variable, indices);
}

/** The variable as it was at that point of the run. */
export function variableAt(cx: Context, point: ProgramPoint, variable: Variable): Variable {
  if (!cx.pointsTo.changed.has(variable)) return variable;
  let copy = point.copies.get(variable);
  if (!copy) {
    const name = point.name === 'Pre' ? `\\old(${variable.name})` : `\\at(${variable.name}, ${point.name})`;
    point.copies.set(variable, (copy = newVariable(name, variable.rank, variable.range)));
    fill({ ...cx, out: point.out }, copy, (indices) => read(variable, indices));
  }
  return copy;
}

export function loadPointer(cx: Context, location: Location): readonly Case[] {
  const cell = cellReader(cx, location);
  const leaf = use(cx, location);
  if (leaf.type.kind !== 'pointer')
    refuse(cx, `a pointer among the bytes of \`${location.storage.name}\`, which is also used as another type`);
  const point = location.point ?? cx.spec?.point;
  const isOnEntry = cx.spec?.describesMemory || (point !== undefined && point === targetFrame(cx).points.get('Pre'));
  const first = isOnEntry && pointerOnEntry(cx, location, leaf);
  if (first) return first;
  refuseIfClobbered(cx, leaf);
  return decodePointer(cx, { storage: location.storage, leaf }, cell);
}

/** The cells of an array that a wider integer is laid over. */
export function cellsOf(location: Location): Location[] {
  const { path, cells } = location;
  const first = path.at(-1);
  if (!cells || typeof first !== 'object') return [location];
  return Array.from({ length: cells }, (_, at) => ({
    ...location,
    cells: undefined,
    path: path.with(-1, add(first, int(at))),
  }));
}

export function loadInteger(cx: Context, location: Location, type: IntegerType): Term {
  const { storage, path, bitField } = location;
  const bits = bitField
    ? bitsOf(loadBits(cx, location, bitField.unit), bitField.first, type.bits)
    : loadBits(cx, location, type);
  const value =
    type.rank === 'bool' && location.byte ? asInteger(asBoolean(bits)) : wrap(bits, type.range ?? unsignedRange(8));
  if (!cx.spec) return value;
  if (storage.start === 'zero' || storage.start === 'given') note(cx, storage, 'specified');
  const element = holdsOneElement(cx, storage) ? (indicesOf(path)[storage.instances] ?? ZERO) : ZERO;
  const alive = (location.point ?? cx.spec.point) ? TRUE : isAlive(cx, storage, path);
  const stray = or(location.stray ?? FALSE, not(isZero(element)), not(alive));
  if (stray === FALSE) return value;
  return ite(stray, undetermined(cx, `outside ${storage.name}`, type.range), value);
}

/** An integer that is congruent to the one whose bytes are there. */
function loadBits(cx: Context, location: Location, type: IntegerType): Term {
  const { storage, byte, cells } = location;
  if (cells) {
    const unit = unitOfBytes(type.bytes / cells);
    return joined(
      cellsOf(location).map((each) => bitsOf(loadBits(cx, each, unit), 0, unit.bits)),
      unit.bits,
    );
  }
  const cell = cellReader(cx, location);
  const leaf = use(cx, location);
  if (leaf.type.kind !== 'integer') return refuse(cx, TWO_TYPES);
  const whole = cx.output.constants.get(storage.key) ?? cell(regionOf(cx, storage, leaf));
  return byte ? atStart(byte, leaf.type, type, (first) => bitsOf(whole, first, 8 * type.bytes)) : whole;
}

/** The term for the bit at which a part starts in a wider integer. A part whose place varies is aligned to its size. */
function atStart(byte: Term, whole: IntegerType, part: IntegerType, termFor: (first: number) => Term): Term {
  if (byte.kind === 'int') return termFor(8 * Math.max(0, Math.min(Number(byte.value), whole.bytes - part.bytes)));
  const starts = Array.from({ length: whole.bytes / part.bytes }, (_, at) => at * part.bytes);
  const cases = starts.map((start) => ({ guard: equal(byte, int(start)), start }));
  return select(cases, ({ start }) => termFor(8 * start), ZERO);
}

/** The new value of each variable of a leaf. The value has the type of the place. */
export function updatesFor(cx: Context, storage: Storage, leaf: Leaf, value: Value): [Variable, Term][] {
  if (value.kind === 'pointer' && leaf.type.kind === 'pointer')
    return encodePointer(cx, { storage, leaf }, value.cases);
  if (value.kind === 'integer' && leaf.type.kind === 'integer')
    return [[regionOf(cx, storage, leaf), convertedTerm(value.term, value.type, leaf.type)]];
  const isModelled = leaf.type.kind === 'integer' || leaf.type.kind === 'pointer';
  return isModelled ? refuse(cx, TWO_TYPES) : [];
}

/** A write that is no part of an initialiser. */
export function noteWrite(cx: Context, storage: Storage, type: Type, variables: readonly Variable[]): void {
  if (cx.output.constants.has(storage.key)) refuse(cx, `a write to the constant \`${storage.name}\``);
  for (const variable of variables) cx.pointsTo.changed.add(variable);
  interfere(cx, storage, type);
}

export function storeAt(cx: Context, location: Location, value: Value, initialises: boolean): void {
  const { storage, bitField, cells } = location;
  if (bitField && value.kind === 'integer') {
    const { unit, first } = bitField;
    const merged = withBits(loadBits(cx, location, unit), unit.bits, first, value.type.bits, value.term);
    return storeAt(cx, { ...location, bitField: undefined }, integer(unit, merged), initialises);
  }
  if (cells && value.kind === 'integer') {
    const unit = unitOfBytes(value.type.bytes / cells);
    // The value and the index may read the cells that are written first.
    const term = held(cx, value.term, 'word', value.term.range);
    const path = location.path.map((step) => (typeof step === 'string' ? step : held(cx, step, 'index')));
    return cellsOf({ ...location, path }).forEach((each, at) =>
      storeAt(cx, each, integer(unit, bitsOf(term, at * unit.bits, unit.bits)), initialises),
    );
  }
  const indices = regionIndices(cx, storage, location.path);
  const leaf = use(cx, location);
  if (!initialises) checkWritable(cx, storage, location.path);
  const updates = updatesFor(cx, storage, leaf, location.byte ? withPart(cx, location, leaf, value) : value);
  // Each term may read a variable that an earlier update sets.
  const hold = (term: Term): Term => (updates.length > 1 ? held(cx, term, leaf.name) : term);
  const [cell, terms] = [indices.map(hold), updates.map(([, term]) => hold(term))];
  updates.forEach(([variable, term], at) => assign(cx, variable, terms[at] ?? term, cell));
  if (!initialises)
    noteWrite(
      cx,
      storage,
      leaf.type,
      updates.map(([variable]) => variable),
    );
}

function withPart(cx: Context, location: Location, { type }: Leaf, part: Value): Value {
  if (type.kind !== 'integer' || part.kind !== 'integer') return refuse(cx, TWO_TYPES);
  const old = loadBits(cx, { ...location, byte: undefined }, type);
  const replaced = (first: number): Term => withBits(old, type.bits, first, 8 * part.type.bytes, part.term);
  return integer(
    type,
    wrap(atStart(location.byte ?? ZERO, type, part.type, replaced), type.range ?? unsignedRange(type.bits)),
  );
}
