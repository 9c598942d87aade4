/** What to show Daikon at the head of each loop: the scalars, and the cells in the ranges that the loop sweeps. */
import {
  add,
  all,
  allStatements,
  and,
  atMost,
  freeVariables,
  int,
  isZero,
  less,
  mentions,
  mod,
  newVariable,
} from '../ir';
import { not, operand, read, readsIn, substitute, subtract, TRUE } from '../ir';
import type { Loop, Program, Read, Statement, Term, Variable } from '../ir';

export interface CutPoint {
  readonly loop: Loop;
  readonly columns: readonly Term[];
  /** Each value of `index` that meets the premise gives a sample. Those tried lie near `start` and `cursor`. */
  readonly sweep?: { readonly index: Variable; readonly premise: Term; readonly start: Term; readonly cursor: Term };
}

/** A scalar that starts at a known value and moves by a constant. */
interface Cursor {
  readonly variable: Variable;
  readonly start: Term;
  readonly step: bigint;
}

/** Daikon's time grows with the cube of the number of columns. */
const MOST_SCALARS = 12;
const MOST_CELLS = 6;
const MOST_SCALARS_BESIDE_CELLS = 5;
const MOST_CURSORS = 3;
const MOST_LOOPS = 24;

export function cutPointsOf(program: Program): CutPoint[] {
  const statements = allStatements(program.body);
  const loops = statements.filter((statement) => statement.kind === 'loop');
  return loops.slice(0, MOST_LOOPS).flatMap((loop) => {
    const at = statements.indexOf(loop);
    return pointsAt(program, loop, statements.slice(0, at), statements.slice(at));
  });
}

function pointsAt(program: Program, loop: Loop, before: readonly Statement[], rest: readonly Statement[]): CutPoint[] {
  const inside = allStatements(loop.body);
  const defined = new Set(targetsOf(before));
  const changed = new Set(targetsOf(inside).filter((variable) => defined.has(variable)));
  // A loop that only counts, such as one of assertions, establishes nothing.
  if (changed.size < 2) return [];

  const isDefined = (term: Term): boolean => [...freeVariables(term)].every((variable) => defined.has(variable));
  const accesses = accessesOf(rest).filter(isDefined);
  const isFixed = ({ variable, args }: Read): boolean =>
    args.every((index) => index.kind === 'int') && !program.views.some(({ offset }) => offset === variable);
  const fixed = accesses.filter(isFixed);
  const scalars = [...new Set([...fixed.filter(({ variable }) => changed.has(variable)), ...fixed])];
  const guard = guardOf(loop);

  const sweeps = cursorsOf(before, inside, changed).flatMap(({ variable, start, step }): CutPoint[] => {
    const index = newVariable('j');
    const [j, cursor] = [read(index), read(variable)];
    const atIndex = (term: Term): Term => substitute(term, [variable], [j]);
    const swept = accessesOf(inside).filter(
      (cell) => cell.args.length > 0 && isDefined(cell) && mentions(cell, [variable]),
    );
    if (swept.length === 0) return [];
    const untouched = [...new Set(accesses.map((cell) => cell.variable))]
      .filter((region) => region.rank === 1 && !swept.some((cell) => cell.variable === region))
      .flatMap((region) => cellsAt(program, region, j));
    const cells = [...new Set([...swept.map(atIndex), ...untouched])].slice(0, MOST_CELLS);
    const columns = [...cells, j, ...scalars.filter((each) => each !== cursor).slice(0, MOST_SCALARS_BESIDE_CELLS)];

    const reached = (from: Term): Term => (step > 0n ? atMost(from, j) : atMost(j, from));
    const onPath = and(reached(start), isZero(mod(subtract(j, start), int(step))));
    const visited = and(onPath, step > 0n ? less(j, cursor) : less(cursor, j));
    const isBounded = mentions(guard, [variable]) && isDefined(guard);
    const ahead = isBounded ? [and(onPath, reached(cursor), atIndex(guard)), and(onPath, atIndex(guard))] : [];
    return [visited, ...ahead].map((premise) => ({ loop, columns, sweep: { index, premise, start, cursor } }));
  });
  return [{ loop, columns: scalars.slice(0, MOST_SCALARS) }, ...sweeps];
}

function cellsAt({ views }: Program, region: Variable, index: Term): Term[] {
  const offsets = views.filter((view) => view.region === region).map(({ offset }) => read(offset));
  return offsets.length === 0 ? [read(region, [index])] : offsets.map((offset) => read(region, [add(offset, index)]));
}

function targetsOf(statements: readonly Statement[]): Variable[] {
  return statements.flatMap((statement) => ('target' in statement ? [statement.target] : []));
}

/** The scalars and cells that are read or written. */
function accessesOf(statements: readonly Statement[]): Read[] {
  const terms = statements.flatMap((statement) => {
    if (statement.kind === 'assign') return [read(statement.target, statement.indices), statement.value];
    return 'condition' in statement ? [statement.condition] : [];
  });
  return readsIn(...terms);
}

/** What the first test of the loop asks of the scalars for it to go on. */
function guardOf({ body }: Loop): Term {
  const test = allStatements(body).find((statement) => statement.kind === 'if');
  if (!test) return TRUE;
  const leaves = (branch: readonly Statement[]): boolean => branch.at(-1)?.kind === 'exit';
  if (!leaves(test.then) && !leaves(test.otherwise)) return TRUE;
  const stays = leaves(test.then) ? not(test.condition) : test.condition;
  const parts = stays.kind === 'and' ? stays.args : [stays];
  return all(parts.filter((part) => readsIn(part).every(({ args }) => args.length === 0)));
}

function cursorsOf(
  before: readonly Statement[],
  inside: readonly Statement[],
  changed: ReadonlySet<Variable>,
): Cursor[] {
  const cursors = [...changed].flatMap((variable): Cursor[] => {
    const setsIt = (statement: Statement): boolean => 'target' in statement && statement.target === variable;
    const [first, move] = [before.findLast(setsIt), inside.findLast(setsIt)];
    if (variable.rank > 0 || first?.kind !== 'assign' || move?.kind !== 'assign') return [];
    const step = subtract(move.value.kind === 'wrap' ? operand(move.value) : move.value, read(variable));
    if (step.kind !== 'int' || step.value === 0n || mentions(first.value, changed)) return [];
    return [{ variable, start: first.value, step: step.value }];
  });
  const indices = accessesOf(inside).flatMap(({ args }) => args);
  return cursors.filter(({ variable }) => indices.some((index) => mentions(index, [variable]))).slice(0, MOST_CURSORS);
}
