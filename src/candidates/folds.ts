/** An accumulator as a ghost fold of its elements, so that two loops over the same cells speak of the same term. */
import {
  add,
  allEqual,
  atMost,
  blockOf,
  FALSE,
  isUnit,
  ite,
  less,
  linearIn,
  mentions,
  ONE,
  operand,
  read,
  readsIn,
  rewriter,
  rootOf,
  scalars,
  substitute,
  subterms,
  subtract,
  summands,
  unwrapped,
  weightedSum,
  wrap,
  ZERO,
  multiply,
  type Term,
} from '../ir';
import {
  combine,
  definition,
  isInside,
  type Checker,
  type Fold,
  type Guess,
  type CarriedVariable,
  type LoopTrace,
  type Operator,
} from '../proof';
import {
  atIteration,
  degreeIn,
  during,
  fixedCellOf,
  increment,
  simplified,
  slackOf,
  sumBelow,
  type Sequence,
} from '../tiling';
import { sequencesOf } from './sequences';
import { sumAtPlaces } from './totals';

const MOST_EXCEPTIONS = 4;

/** Whether each iteration may build on the value that the one before left. */
export function isAccumulator({ current, next }: Sequence): boolean {
  const operands = subterms([next]).flatMap((term) =>
    term.kind === 'read' ? [] : term.args.slice(0, term.kind === 'ite' ? 1 : undefined),
  );
  return operands.includes(current);
}

export async function foldOf(checker: Checker, carried: CarriedVariable): Promise<Guess | undefined> {
  const [sequence] = sequencesOf(checker, [carried]);
  if (!sequence) return undefined;
  const next = await simplified(checker, sequence.next, { now: during(carried.loop) });
  const inner = next.kind === 'wrap' ? operand(next) : next;
  const total = accumulated(checker, { ...sequence, next: inner });
  if (!total) return undefined;
  const value = next.kind === 'wrap' ? wrap(total, next.into) : total;
  const indices = carried.cell.length > 0 ? fixedCellOf(checker, carried)?.indices : [];
  return (
    indices && definition(carried, ite(allEqual(scalars(carried.cell), indices), value, checker.resolve(carried.entry)))
  );
}

function accumulated(checker: Checker, { loop, current, entry, next }: Sequence): Term | undefined {
  const isData = (term: Term): boolean =>
    !mentions(
      term,
      loop.carriedVariables.map(({ symbol }) => symbol),
    );
  const step = increment(next, current);
  if (isData(step)) {
    const parts = summands(step);
    const polynomial = parts.filter(([part]) => degreeIn(part, loop.counter) !== undefined);
    const totals = [
      sumBelow(weightedSum(polynomial), loop.counter),
      ...parts
        .filter((part) => !polynomial.includes(part))
        .map(([part, weight]) => {
          const total = folded(checker, loop, 'sum', ZERO, part);
          return total && weightedSum([[total, weight]]);
        }),
    ];
    return totals.every((total) => total !== undefined) ? add(entry, ...totals) : undefined;
  }
  const element = next.args.slice(next.kind === 'ite' ? 1 : 0).find((arg) => arg !== current);
  const operator = element && next.args.includes(current) && isData(element) ? operatorOf(next) : undefined;
  return element && operator && folded(checker, loop, operator, entry, element);
}

function operatorOf(next: Term): Operator | undefined {
  if (next.kind === 'bitAnd' || next.kind === 'bitOr' || next.kind === 'bitXor') return next.kind;
  const slack = next.kind === 'ite' ? slackOf(operand(next)) : undefined;
  if (!slack) return undefined;
  const takesLarger = subtract(slack, subtract(operand(next, 1), operand(next, 2))).kind === 'int';
  return takesLarger ? 'maximum' : 'minimum';
}

/** The iterations whose element is special, as after a swap, are written out between folds of the ordinary one. */
function folded(checker: Checker, loop: LoopTrace, operator: Operator, entry: Term, element: Term): Term | undefined {
  const counter = read(loop.counter);
  const exceptions = new Map(
    subterms([element]).flatMap((term) => {
      const point = rootOf(term, loop.counter);
      return point ? [[term, point] as const] : [];
    }),
  );
  const points = [...new Set(exceptions.values())].sort(
    (a, b) => Number(a.range?.high ?? Infinity) - Number(b.range?.high ?? Infinity) || 0,
  );
  const ordinary = rewriter((term) => (exceptions.has(term) ? FALSE : undefined))(element);
  const fold = points.length > MOST_EXCEPTIONS ? undefined : foldByCell(checker, loop, operator, ordinary);
  if (!fold) return undefined;
  // A total that an earlier loop keeps is known only as a whole, so it is corrected and not split.
  if (operator === 'sum' && earlierLoopIn(checker, loop, ordinary)) {
    const excess = (point: Term): Term => atIteration(subtract(element, ordinary), loop.counter, point);
    return add(entry, fold(ZERO, counter), sumAtPlaces(points, ZERO, counter, excess));
  }
  const from = (held: Term, start: Term, [point, ...rest]: readonly Term[]): Term => {
    const plain = combine(operator, held, fold(start, counter));
    if (!point) return plain;
    const through = combine(
      operator,
      combine(operator, held, fold(start, point)),
      atIteration(element, loop.counter, point),
    );
    return ite(
      less(point, start),
      from(held, start, rest),
      ite(atMost(counter, point), plain, from(through, add(point, ONE), rest)),
    );
  };
  return from(entry, ZERO, points);
}

/** Takes iterations, but ranges over the cells that they read, wherever the loop starts and whichever way it runs. */
function foldByCell(checker: Checker, loop: LoopTrace, operator: Operator, element: Term): Fold | undefined {
  const lines = readsIn(element).flatMap(({ args }) =>
    args.flatMap((index) => linearIn(unwrapped(index), loop.counter) ?? []),
  );
  const line = lines.find(({ slope }) => isUnit(slope)) ?? { slope: ONE, offset: ZERO };
  const atCell = substitute(element, [loop.counter], [blockOf(read(checker.folds.position), line)]);
  const fold = overIterations(checker, loop, operator, atCell);
  const cell = (iteration: Term): Term => add(line.offset, multiply(line.slope, iteration));
  if (!fold) return undefined;
  return line.slope === ONE
    ? (from, to): Term => fold(cell(from), cell(to))
    : (from, to): Term => fold(add(cell(to), ONE), add(cell(from), ONE));
}

/** A fold over what an earlier loop left is one of a family, with a member for each of that loop's iterations. */
function overIterations(checker: Checker, loop: LoopTrace, operator: Operator, element: Term): Fold | undefined {
  const earlier = earlierLoopIn(checker, loop, element);
  if (!earlier) return checker.folds.of(operator, element, loop.counters);
  const { counter, carriedVariables } = earlier.loop;
  const general = rewriter((term) => {
    const isLeft = term.kind === 'read' && carriedVariables.some(({ symbol }) => symbol === term.variable);
    return isLeft ? read(term.variable, term.args.with(0, read(counter))) : undefined;
  })(element);
  const fold = checker.folds.of(operator, general, [counter, ...loop.counters]);
  return fold && ((from, to): Term => atIteration(fold(from, to), counter, earlier.iteration));
}

/** An outermost loop that is over, and the iteration at which the element reads a region that it changed. */
function earlierLoopIn(
  { trace }: Checker,
  current: LoopTrace,
  element: Term,
): { loop: LoopTrace; iteration: Term } | undefined {
  for (const cell of readsIn(element)) {
    const carried = trace.carriedVariables.get(cell.variable);
    if (carried && carried.cell.length > 0 && !carried.loop.parent && !isInside(current, carried.loop))
      return { loop: carried.loop, iteration: operand(cell) };
  }
  return undefined;
}
