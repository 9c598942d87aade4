/** Initialisers, with designators and with braces left out. */
import { int, wrap, ZERO } from '../ir';
import type { Designator, Expression, Initialiser } from '../syntax';
import { refuse, type Context } from './context';
import { convert } from './conversions';
import { evaluate } from './expressions';
import { store } from './memory/bulk';
import { shapeOf, typeAlong, type Step } from './memory/layout';
import { advanced, decayed, dereferenced } from './memory/pointers';
import type { Storage } from './memory/storage';
import { fieldOf } from './memory/unions';
import { typeOfExpression } from './places';
import { constantOf, fieldsOf, findMember } from './resolve';
import { isByte, sameShape, type Type } from './types';
import { integer, partOf, placeAt, type Place } from './values';

const MOST_ENTRIES = 40_000;

/** What one part is set to: an expression, or a character of a string. */
interface Entry {
  readonly path: readonly Step[];
  readonly value: Expression | number;
}

interface Plan {
  readonly entries: Entry[];
  /** The length that the initialiser gives to an array without one. */
  length: bigint;
}

function isAggregate(type: Type): boolean {
  return type.kind === 'array' || type.kind === 'record';
}

function isUnion(type: Type): boolean {
  return type.kind === 'record' && type.record.keyword === 'union';
}

/** The part that follows a given one, or the first. */
function partAfter(cx: Context, type: Type, step?: Step): Step | undefined {
  if (type.kind === 'array') {
    const next = typeof step === 'object' && step.kind === 'int' ? step.value + 1n : 0n;
    return type.length?.kind === 'int' && next >= type.length.value ? undefined : int(next);
  }
  if (type.kind !== 'record' || (isUnion(type) && step !== undefined)) return undefined;
  const fields = fieldsOf(cx, type).filter((field) => !field.isPadding);
  return fields[fields.findIndex(({ name }) => name === step) + 1]?.name;
}

function pathAfter(cx: Context, type: Type, path: readonly Step[]): Step[] | undefined {
  if (path.length === 0) return undefined;
  const outer = path.slice(0, -1);
  const next = partAfter(cx, typeAlong(cx, type, outer), path.at(-1));
  return next === undefined ? pathAfter(cx, type, outer) : [...outer, next];
}

function designatedPaths(cx: Context, type: Type, designators: readonly Designator[]): Step[][] {
  const extended = (path: Step[], designator: Designator): Step[][] => {
    const outer = typeAlong(cx, type, path);
    if ('member' in designator) {
      const fields = outer.kind === 'record' ? findMember(cx, outer, designator.member) : undefined;
      return [[...path, ...(fields ?? refuse(cx, `the designator .${designator.member}`)).map(({ name }) => name)]];
    }
    const first = constantOf(cx, designator.index);
    const count = Number((designator.last ? constantOf(cx, designator.last) : first) - first) + 1;
    if (count > MOST_ENTRIES) refuse(cx, `an initialiser of more than ${MOST_ENTRIES} values`);
    return Array.from({ length: count }, (_, at) => [...path, int(first + BigInt(at))]);
  };
  return designators.reduce((paths: Step[][], each) => paths.flatMap((path) => extended(path, each)), [[]]);
}

function setsWhole(cx: Context, type: Type, value: Initialiser): boolean {
  if (value.kind === 'list' || !isAggregate(type)) return true;
  if (type.kind === 'array') return value.kind === 'string' && isByte(type.of);
  return value.kind !== 'number' && value.kind !== 'string' && sameShape(typeOfExpression(cx, value), type);
}

function plan(cx: Context, type: Type, initialiser: Initialiser, at: readonly Step[], found: Plan): void {
  const reach = (path: readonly Step[]): void => {
    const [first] = path;
    if (typeof first === 'object' && first.kind === 'int' && first.value >= found.length)
      found.length = first.value + 1n;
  };
  reach(at);
  if (found.entries.length > MOST_ENTRIES) refuse(cx, `an initialiser of more than ${MOST_ENTRIES} values`);
  if (initialiser.kind === 'string' && type.kind === 'array') {
    const room = type.length?.kind === 'int' ? Number(type.length.value) : Infinity;
    for (const [index, value] of [...initialiser.bytes, 0].slice(0, room).entries())
      found.entries.push({ path: [...at, int(index)], value });
    return reach([...at, int(initialiser.bytes.length)]);
  }
  if (initialiser.kind !== 'list') return void found.entries.push({ path: at, value: initialiser });
  const [first] = initialiser.items;
  const isBracedString = type.kind === 'array' && isByte(type.of) && first?.value.kind === 'string';
  if (first && (!isAggregate(type) || isBracedString)) return plan(cx, type, first.value, at, found);
  const firstPart = partAfter(cx, type);
  let next = firstPart === undefined ? undefined : [firstPart];
  for (const { designators, value } of initialiser.items)
    for (const start of designators.length > 0 ? designatedPaths(cx, type, designators) : next ? [next] : []) {
      const path = [...start];
      for (let part = typeAlong(cx, type, path); !setsWhole(cx, part, value); part = typeAlong(cx, type, path))
        path.push(partAfter(cx, part) ?? refuse(cx, 'an initialiser for an empty struct'));
      const whole = [...at, ...path];
      const part = typeAlong(cx, type, path);
      // A second member of a union takes the place of the first.
      const isInUnion = path.some((_, depth) => isUnion(typeAlong(cx, type, path.slice(0, depth))));
      const overrides = ({ path: earlier }: Entry): boolean => {
        const differsAt = whole.findIndex((step, index) => step !== earlier[index]);
        return differsAt < 0
          ? isAggregate(part)
          : differsAt >= at.length && isUnion(typeAlong(cx, type, path.slice(0, differsAt - at.length)));
      };
      if (designators.length > 0 && (isAggregate(part) || isInUnion) && found.entries.some(overrides))
        refuse(cx, `an initialiser that sets ${shapeOf(whole)} twice`);
      plan(cx, part, value, whole, found);
      next = pathAfter(cx, type, path);
    }
}

function planOf(cx: Context, type: Type, initialiser: Initialiser): Plan {
  const found: Plan = { entries: [], length: 0n };
  plan(cx, type, initialiser, [], found);
  return found;
}

export function withLengthFrom(cx: Context, type: Type, initialiser: Initialiser): Type {
  return type.kind === 'array' && !type.length ? { ...type, length: int(planOf(cx, type, initialiser).length) } : type;
}

function placeAlong(cx: Context, storage: Storage, path: readonly Step[]): Place {
  const source: Expression = {
    kind: 'unsupported',
    construct: 'an initialiser',
    text: storage.name,
    position: cx.position,
  };
  return path.reduce(
    (outer, step) => {
      const { type } = outer;
      const field = type.kind === 'record' && fieldsOf(cx, type).find(({ name }) => name === step);
      if (field) return fieldOf(cx, outer, field, source);
      if (type.kind !== 'array' || typeof step === 'string') return refuse(cx, 'this initialiser');
      if (!outer.window) return partOf(outer, type.of, [step]);
      return dereferenced(cx, advanced(cx, decayed(cx, outer), step), source, source.text);
    },
    placeAt(storage.type, storage),
  );
}

export function initialise(cx: Context, storage: Storage, initialiser: Initialiser): void {
  const { entries } = planOf(cx, storage.type, initialiser);
  const setsAll = entries[0]?.path.length === 0;
  if (!setsAll) storage.start = 'zero';
  const set = new Set<string>();
  for (const entry of entries) {
    const { path } = entry;
    const type = typeAlong(cx, storage.type, path);
    const value =
      typeof entry.value !== 'number'
        ? convert(cx, evaluate(cx, entry.value), type)
        : integer(type.kind === 'integer' ? type : refuse(cx, 'a wide string'), int(entry.value));

    const term =
      value.kind === 'integer' && value.type.range && value.term.kind === 'int'
        ? wrap(value.term, value.type.range)
        : undefined;
    const cell = path.map((step) => (typeof step === 'string' ? step : step.id)).join();
    if (term === ZERO && !setsAll && !set.has(cell) && !set.has('a struct')) continue;
    set.add(value.kind === 'place' ? 'a struct' : cell);
    // An initialiser that has read its own object needs the arbitrary value that it found.
    if (setsAll && !cx.pass.accessed.has(storage)) storage.start = 'given';
    if (setsAll && term && type.isConst && !type.isVolatile && storage.start === 'given') storage.constant = term;
    else store(cx, placeAlong(cx, storage, path), value.kind === 'integer' && term ? { ...value, term } : value, true);
  }
}
