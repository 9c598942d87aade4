/** Which part of an object each value of an initialiser sets, with designators and with braces left out. */
import { int } from '../ir';
import type { Designator, Expression, Initialiser } from '../syntax';
import { constantOf } from './constants';
import { typeOf } from './expressions';
import { fieldsOf, fieldsTo } from './fields';
import { typeAlong, type Step } from './paths';
import { refuse, type Dynamic, type TypeScope } from './scope';
import { isByte, sameShape, type Type } from './types';

const MOST_ENTRIES = 40_000;

/** What one part is set to: an expression, or a byte of a string. */
export interface InitialiserEntry {
  readonly path: readonly Step[];
  readonly value: Expression | number;
}

/** The value of a whole part, or the plans of its parts. A later value takes the place of an earlier one. */
type Plan = Expression | number | Map<Step, Plan>;

interface Planning {
  readonly scope: TypeScope;
  readonly dynamic?: Dynamic;
  entries: number;
}

/**
 * Each part is set at most once, and those that are left out are zero. The parts of a range share one expression.
 * They come in the order of their addresses, in which GCC and Clang evaluate them whatever the designators say.
 */
export function planInitialiser(
  scope: TypeScope,
  type: Type,
  initialiser: Initialiser,
  dynamic?: Dynamic,
): readonly InitialiserEntry[] {
  const entriesOf = (part: Plan, path: readonly Step[]): InitialiserEntry[] => {
    if (!(part instanceof Map)) return [{ path, value: part }];
    const outer = typeAlong(scope, type, path);
    return [...part]
      .sort(([a], [b]) => placeIn(scope, outer, a) - placeIn(scope, outer, b))
      .flatMap(([step, inner]) => entriesOf(inner, [...path, step]));
  };
  return entriesOf(plan({ scope, dynamic, entries: 0 }, type, initialiser), []);
}

function placeIn(scope: TypeScope, type: Type, step: Step): number {
  if (type.kind === 'record') return fieldsOf(scope, type).findIndex(({ name }) => name === step);
  return typeof step === 'object' && step.kind === 'int' ? Number(step.value) : 0;
}

export function withLengthFrom(scope: TypeScope, type: Type, initialiser: Initialiser): Type {
  if (type.kind !== 'array' || type.length || type.isVariable) return type;
  const parts = plan({ scope, entries: 0 }, type, initialiser);
  let length = 0n;
  for (const step of parts instanceof Map ? parts.keys() : [])
    if (typeof step !== 'string' && step.kind === 'int' && step.value >= length) length = step.value + 1n;
  return { ...type, length: int(length) };
}

function plan(planning: Planning, type: Type, initialiser: Initialiser): Plan {
  const { scope } = planning;
  if (initialiser.kind === 'list') {
    const first = initialiser.items[0];
    const isBracedString = type.kind === 'array' && isByte(type.of) && first?.value.kind === 'string';
    const isSingle = !isAggregate(type) || (isBracedString && first.designators.length === 0);
    return first && isSingle ? plan(planning, type, first.value) : planList(planning, type, initialiser);
  }
  if (++planning.entries > MOST_ENTRIES) refuse(scope, `an initialiser of more than ${MOST_ENTRIES} values`);
  if (type.kind !== 'array') return initialiser;
  if (initialiser.kind === 'unsupported') return refuse(scope, initialiser.construct);
  if (initialiser.kind !== 'string' || !isByte(type.of)) return refuse(scope, `\`${initialiser.text}\` for an array`);
  const room = type.length?.kind === 'int' ? Number(type.length.value) : Infinity;
  return new Map([...initialiser.bytes, 0].slice(0, room).map((byte, index) => [int(index), byte]));
}

function planList(planning: Planning, type: Type, { items }: Extract<Initialiser, { kind: 'list' }>): Plan {
  const { scope } = planning;
  const parts = new Map<Step, Plan>();
  const firstPart = partAfter(scope, type);
  let next = firstPart === undefined ? undefined : [firstPart];
  for (const { designators, value } of items) {
    // GCC drops the values that there is no room for.
    const starts = designators.length > 0 ? designatedPaths(scope, type, designators) : next ? [next] : [];
    for (const start of starts) {
      const path = [...start];
      for (let part = typeAlong(scope, type, path); !setsWhole(planning, part, value);) {
        path.push(partAfter(scope, part) ?? refuse(scope, 'an initialiser for an empty struct'));
        part = typeAlong(scope, type, path);
      }
      setPart(scope, type, parts, path, plan(planning, typeAlong(scope, type, path), value));
      next = pathAfter(scope, type, path);
    }
  }
  return parts;
}

function setPart(scope: TypeScope, type: Type, parts: Map<Step, Plan>, path: readonly Step[], value: Plan): void {
  const [step, rest] = [path[0]!, path.slice(1)];
  if (isUnion(type) && !parts.has(step)) parts.clear();
  if (rest.length === 0) return void parts.set(step, value);
  const inner = parts.get(step) ?? new Map<Step, Plan>();
  // GCC and Clang differ in whether the rest of the struct is kept.
  if (!(inner instanceof Map)) return refuse(scope, 'an initialiser that sets a struct and then a part of it');
  parts.set(step, inner);
  setPart(scope, typeAlong(scope, type, [step]), inner, rest, value);
}

function isAggregate(type: Type): boolean {
  return type.kind === 'array' || type.kind === 'record';
}

export function isUnion(type: Type): boolean {
  return type.kind === 'record' && type.record.keyword === 'union';
}

function setsWhole({ scope, dynamic }: Planning, type: Type, value: Initialiser): boolean {
  if (value.kind === 'list') return true;
  // It may be an aggregate, which would take the values after this one too.
  if (type.kind === 'unreadable') refuse(scope, type.construct);
  if (!isAggregate(type)) return true;
  if (value.kind === 'unsupported') refuse(scope, value.construct);
  if (type.kind === 'array') return value.kind === 'string' && isByte(type.of);
  return sameShape(typeOf(scope, value, dynamic), type);
}

/** The part that follows a given one, or the first. */
function partAfter(scope: TypeScope, type: Type, step?: Step): Step | undefined {
  if (type.kind === 'array') {
    const next = typeof step === 'object' && step.kind === 'int' ? step.value + 1n : 0n;
    return type.length?.kind === 'int' && next >= type.length.value ? undefined : int(next);
  }
  if (type.kind !== 'record' || (isUnion(type) && step !== undefined)) return undefined;
  const fields = fieldsOf(scope, type).filter((field) => !field.isPadding);
  return fields[fields.findIndex(({ name }) => name === step) + 1]?.name;
}

function pathAfter(scope: TypeScope, type: Type, path: readonly Step[]): Step[] | undefined {
  if (path.length === 0) return undefined;
  const outer = path.slice(0, -1);
  const next = partAfter(scope, typeAlong(scope, type, outer), path.at(-1));
  return next === undefined ? pathAfter(scope, type, outer) : [...outer, next];
}

function designatedPaths(scope: TypeScope, type: Type, designators: readonly Designator[]): Step[][] {
  const extended = (path: Step[], designator: Designator): Step[][] => {
    const outer = typeAlong(scope, type, path);
    if ('member' in designator)
      return [[...path, ...fieldsTo(scope, outer, designator.member).map(({ name }) => name)]];
    const first = constantOf(scope, designator.index);
    const last = designator.last ? constantOf(scope, designator.last) : first;
    const isInside =
      outer.kind === 'array' && first >= 0n && (outer.length?.kind !== 'int' || last < outer.length.value);
    if (!isInside) refuse(scope, `the designator [${designator.index.text}], which is outside its array`);
    if (last - first >= MOST_ENTRIES) refuse(scope, `an initialiser of more than ${MOST_ENTRIES} values`);
    return Array.from({ length: Number(last - first) + 1 }, (_, at) => [...path, int(first + BigInt(at))]);
  };
  return designators.reduce((paths: Step[][], each) => paths.flatMap((path) => extended(path, each)), [[]]);
}
