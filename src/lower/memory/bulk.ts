/** Writing many cells at once: struct copies, and arbitrary contents. */
import { all, and, between, equal, FALSE, ite, mentions, newVariable, nonNegative, read, scalars } from '../../ir';
import { isZero, not, substitute, TRUE, ZERO, type Term, type Variable } from '../../ir';
import { knows, refuse, type Context } from '../context';
import { assign, captured, fill, havoc, indexVariables, inEachCase } from '../emit';
import { heldTerm, writtenBy } from '../order';
import type { Cause } from '../sites';
import type { PointerType } from '../types';
import { integer, mapTerms, partOf, type Case, type Place, type Target, type Value } from '../values';
import { load, noteWrite, storeScalar, updatesFor, use } from './access';
import { dimensionsAlong, indicesOf, scalarPaths, typeAlong, withIndices, type Step } from './layout';
import { pathIndices, regionIndices, wholeType, type Leaf, type Storage } from './storage';

/** The cells `base` + `inner` of an object, for any indices in `inner`. */
export interface Cells {
  readonly storage: Storage;
  readonly base: readonly Step[];
  readonly inner: readonly Step[];
}

/** Gives the new value of the cell at a path below the base, and whether it gets it. `cell` indexes the region. */
export type CellWriter = (inner: Step[], leaf: Leaf, cell: Term[]) => { readonly when: Term; readonly value: Value };

export function writeCells(
  cx: Context,
  { storage, base, inner }: Cells,
  writer: CellWriter,
  initialises = false,
): void {
  const first = [...base, ...inner];
  const fixed = regionIndices(cx, storage, first);
  const leaf = use(cx, { storage, path: first });
  const bound = indexVariables(leaf.rank);
  const free = withIndices(inner, pathIndices(cx, storage, scalars(bound)).slice(indicesOf(base).length));
  const isOneCell = !indicesOf(free).some((index) => mentions(index, bound));
  const cell = isOneCell ? fixed : scalars(bound);
  const belongs = all(
    regionIndices(cx, storage, [...base, ...free]).map((index, at) => equal(index, cell[at] ?? index)),
  );
  const { when, value } = writer(free, leaf, cell);
  if (when === FALSE) return;
  const updates = updatesFor(cx, storage, leaf, value);
  const set = (variable: Variable, term: Term): void => {
    const next = ite(and(belongs, when), term, read(variable, cell));
    if (isOneCell) assign(cx, variable, next, cell);
    else fill(cx, variable, (indices) => substitute(next, bound, indices));
  };
  // The tag comes last, and no other variable of a pointer is read by the rest.
  for (const [variable, term] of updates) set(variable, term);
  const variables = updates.map(([variable]) => variable);
  if (!initialises) noteWrite(cx, storage, leaf.type, variables);
}

/** Whether the indices below the base lie within their declared lengths. */
export function withinDeclared(cx: Context, { storage, base }: Cells, inner: readonly Step[], skipped = 0): Term {
  const dimensions = dimensionsAlong(cx, wholeType(storage), [...base, ...inner]).slice(
    indicesOf(base).length + skipped,
  );
  return all(dimensions.map(({ index, length }) => (length ? between(ZERO, index, length) : nonNegative(index))));
}

/** The place has been checked, and the value has its type. */
export function store(cx: Context, place: Place, value: Value, initialises = false): void {
  if (value.kind !== 'place') return storeScalar(cx, place, value, initialises);
  if (value.type.isVolatile) refuse(cx, 'a copy of a volatile struct');
  if (place.window || value.window) refuse(cx, 'a copy of a struct that shares a union with other members');
  // Members are copied one after another, so `q[0] = q[q[0].next]` must not look again at where it is.
  const writes = writtenBy(captured(cx, (trial) => copyMembers(trial, place, value, initialises)).statements);
  const fixed = (each: Place): Place =>
    mapTerms(each, (term) => (mentions(term, writes) ? heldTerm(cx, term, 'index') : term));
  copyMembers(cx, fixed(place), fixed(value), initialises);
}

function copyMembers(cx: Context, place: Place, value: Place, initialises: boolean): void {
  inEachCase(cx, place.locations, (inner, { storage, path: base }) => {
    for (const path of scalarPaths(cx, place.type)) {
      if (dimensionsAlong(cx, place.type, path).some(({ length }) => !length)) continue;
      const cells = { storage, base, inner: path };
      const type = typeAlong(cx, value.type, path);
      if (type.isVolatile) refuse(cx, 'a copy of a struct with a volatile member');
      const copy: CellWriter = (steps) => ({
        when: knows(cx, `specified ${storage.key}`) ? withinDeclared(cx, cells, steps) : TRUE,
        value: load(inner, partOf(value, type, steps)),
      });
      writeCells(inner, cells, copy, initialises);
    }
  });
}

/** Gives arbitrary values to the cells for which `when` holds. A pointer among them may then point anywhere. */
export function havocCells(
  cx: Context,
  cells: Cells,
  when: (inner: Step[]) => Term,
  cause: (leaf: Leaf) => Cause,
): void {
  writeCells(cx, cells, (inner, leaf, cell) => {
    const { type } = leaf;
    const condition = when(inner);
    if (type.kind !== 'integer' && type.kind !== 'pointer') return { when: condition, value: { kind: 'opaque', type } };
    if (condition === FALSE) return { when: FALSE, value: { kind: 'opaque', type } };

    const range = type.kind === 'integer' ? type.range : { low: 0n, high: 1n };
    const fresh = newVariable(type.kind === 'integer' ? leaf.name : `${leaf.name} == NULL`, leaf.rank, range);
    havoc(cx, fresh, cause(leaf));
    const term = read(fresh, cell);
    return { when: condition, value: type.kind === 'integer' ? integer(type, term) : unknownPointer(type, term) };
  });
}

/** Null, or else the target. */
export function unknownPointer(type: PointerType, isNull: Term, target: Target = { kind: 'unknown' }): Value {
  const cases: Case[] = [
    { guard: not(isZero(isNull)), target: { kind: 'null' } },
    { guard: isZero(isNull), target },
  ];
  return { kind: 'pointer', type, cases };
}
