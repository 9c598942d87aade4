/** Writing many cells of one leaf at once. */
import {
  all,
  and,
  between,
  equal,
  FALSE,
  isZero,
  ite,
  mentions,
  newVariable,
  nonNegative,
  not,
  read,
  scalars,
} from '../../ir';
import { signedRange, substitute, TRUE, unsignedRange, ZERO, type Range, type Term, type Variable } from '../../ir';
import { dimensionsAlong, indicesOf, withIndices, type Step } from '../../typing';
import type { Context } from '../emit/context';
import { assign, fill, havoc, indexVariables } from '../emit/emit';
import type { Cells } from '../model/cells';
import { pathIndices, regionIndices, wholeType } from '../model/geometry';
import { MODEL, type Cause } from '../model/provenance';
import type { Leaf } from '../model/storage';
import { integer, type Value } from '../model/values';
import { noteWrite, updatesFor, use } from './cells';
import { checkWritable } from './writable';
import { orNull, outsideTarget } from './pointees';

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
  if (!initialises) checkWritable(cx, storage, [...base, ...free], and(belongs, when), bound);
  const updates = updatesFor(cx, storage, leaf, value);
  const set = (variable: Variable, term: Term): void => {
    const next = ite(and(belongs, when), term, read(variable, cell));
    if (isOneCell) assign(cx, variable, next, cell);
    else fill(cx, variable, (indices) => substitute(next, bound, indices));
  };
  // The tag comes last, and no other variable of a pointer is read by the rest.
  for (const [variable, term] of updates) set(variable, term);
  if (!initialises)
    noteWrite(
      cx,
      storage,
      leaf.type,
      updates.map(([variable]) => variable),
    );
}

/** Whether the indices below the base, but for the first few, lie within their declared lengths. */
export function withinDeclared(cx: Context, { storage, base }: Cells, inner: readonly Step[], skipped = 0): Term {
  const dimensions = dimensionsAlong(cx, wholeType(cx, storage), [...base, ...inner]).slice(
    indicesOf(base).length + skipped,
  );
  return all(dimensions.map(({ index, length }) => (length ? between(ZERO, index, length) : nonNegative(index))));
}

/** Gives arbitrary values to the cells for which `when` holds. A pointer among them may then point anywhere. */
export function havocCells(
  cx: Context,
  cells: Cells,
  when: (inner: Step[]) => Term,
  cause: (leaf: Leaf) => Cause,
): void {
  writeCells(cx, cells, (inner, leaf, cell) => {
    const { type, key, name } = leaf;
    const chosen = (label: string, range: Range | undefined, why: Cause): Term => {
      const variable = newVariable(label, leaf.rank, range);
      havoc(cx, variable, why);
      return read(variable, cell);
    };
    const condition = when(inner);
    if (condition !== FALSE && type.kind === 'integer')
      return { when: condition, value: integer(type, chosen(name, type.range, cause(leaf))) };
    if (condition === FALSE || type.kind !== 'pointer') return { when: condition, value: { kind: 'opaque', type } };
    const isNull = not(isZero(chosen(`${name} == NULL`, unsignedRange(1), cause(leaf))));
    const target = outsideTarget(
      cx,
      key,
      name,
      type,
      chosen(`&${name}`, signedRange(8 * cx.machine.pointerBytes), MODEL),
    );
    return { when: condition, value: { kind: 'pointer', type, cases: orNull(isNull, [{ guard: TRUE, target }]) } };
  });
}
