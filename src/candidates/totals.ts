/** A sum or count of cells that stays known while an earlier loop updates cells in any order, as in a histogram. */
import {
  add,
  all,
  between,
  equal,
  ite,
  mentions,
  multiply,
  newVariable,
  not,
  ONE,
  operand,
  read,
  readsIn,
  rewriter,
  rootsIn,
  subterms,
  subtract,
  substitute,
  summands,
  weightedSum,
  ZERO,
  apply,
  type Read,
  type Term,
  type Variable,
} from '../ir';
import { isCurrent, type CarriedVariable, type Checker, type InductionScheme, type LoopTrace } from '../proof';
import { atIteration, type Sequence } from '../tiling';
import type { Candidate } from './candidate';

/** A swap writes two cells. Each further one multiplies the cases. */
const MOST_WRITES = 4;

/** The reads, in the goals, of sums over a region as the loop leaves it. */
export function totalsOver(checker: Checker, loop: LoopTrace, goals: readonly Term[]): Read[] {
  return readsIn(...goals).filter(({ variable }) => {
    const fold = checker.folds.meaningOf(variable);
    return (
      fold?.operator === 'sum' &&
      fold.parameters.length === 1 &&
      fold.parameters[0] === loop.counter &&
      mentions(
        fold.element,
        loop.carriedVariables.map(({ symbol }) => symbol),
      )
    );
  });
}

/** The total stays as it was, or moves with the counter or with a scalar that the loop keeps. */
export function totalCandidates(
  loop: LoopTrace,
  totals: readonly Read[],
  goals: readonly Term[],
  sequences: readonly Sequence[],
): Candidate[] {
  const counter = read(loop.counter);
  const now = (total: Term): Term => read((total as Read).variable, total.args.with(0, counter));
  const combinations = [...subterms(goals).filter(({ kind }) => kind === 'sum'), ...totals].map((term) =>
    weightedSum(
      summands(term).flatMap(([part, weight]) => (totals.includes(part as Read) ? [[now(part), weight] as const] : [])),
    ),
  );
  const moves = [ZERO, counter, ...sequences.map(({ current, entry }) => subtract(current, entry))];
  return [...new Set(combinations)]
    .filter((total) => total !== ZERO)
    .flatMap((total) => {
      const growth = subtract(total, atIteration(total, loop.counter, 0));
      return moves.flatMap((move) => [equal(growth, move), equal(add(growth, move), ZERO)]);
    })
    .filter((holds, at, claims) => claims.indexOf(holds) === at)
    .map((holds) => ({ loop, indices: [], holds, source: 'total' }));
}

/** How the sum relates to the one an iteration before, and to the cells on entry. Each needs induction on its end. */
export function totalSchemes(checker: Checker, loop: LoopTrace, total: Read): InductionScheme[] {
  const { folds } = checker;
  const symbol = total.variable;
  const element = folds.meaningOf(symbol)?.element ?? ZERO;
  const parameter = newVariable('l');
  const [iteration, from, to] = [read(parameter), operand(total, 1), operand(total, 2)];
  const [previous, end] = [subtract(iteration, ONE), read(folds.position)];
  const sumAt = (when: Term): Term => read(symbol, [when, from, end]);
  const updated = withContents(checker, loop, element, ({ next }) => next);
  const written = rootsIn(updated, folds.position, MOST_WRITES).map((place) =>
    atIteration(place, loop.counter, previous),
  );
  const change = subtract(atIteration(element, loop.counter, iteration), atIteration(element, loop.counter, previous));
  const changes = sumAtPlaces(written, from, end, (place) => substitute(change, [folds.position], [place]));
  const initial = insideRanges(
    withContents(checker, loop, element, ({ entry }) => entry),
    folds.position,
  );
  const onEntry = mentions(initial, [folds.position])
    ? (folds.of('sum', initial, [])?.(from, end) ?? ZERO)
    : multiply(initial, subtract(end, from));
  const range = { position: folds.position, from, to, trigger: read(symbol, [iteration, from, to]) as Read };
  return [
    { ...range, parameters: [parameter], claim: equal(sumAt(iteration), add(sumAt(previous), changes)) },
    { ...range, parameters: [], claim: equal(sumAt(ZERO), onEntry) },
  ];
}

/** The sum of the values at those of the places that lie in the range. Places that coincide count once. */
export function sumAtPlaces(places: readonly Term[], from: Term, to: Term, valueAt: (place: Term) => Term): Term {
  const distinct = [...new Set(places)];
  const values = distinct.map((place, at) => {
    const isFirst = all(distinct.slice(0, at).map((earlier) => not(equal(earlier, place))));
    return ite(all([between(from, place, to), isFirst]), valueAt(place), ZERO);
  });
  return add(...values);
}

/** The element with other contents in the regions that the loop changes. */
function withContents(
  checker: Checker,
  loop: LoopTrace,
  element: Term,
  contentsOf: (carried: CarriedVariable) => Term,
): Term {
  return rewriter((term) => {
    const carried = term.kind === 'read' ? checker.trace.carriedVariables.get(term.variable) : undefined;
    if (carried?.loop !== loop || !isCurrent(term, carried)) return undefined;
    return apply({ parameters: carried.cell, body: checker.resolve(contentsOf(carried)) }, term.args.slice(1));
  })(element);
}

/** Supposes that the cells which are added up are among those that were initialised. */
function insideRanges(element: Term, position: Variable): Term {
  const isRange = (test: Term): boolean =>
    test.kind === 'and' &&
    mentions(test, [position]) &&
    readsIn(test).every(({ args }) => !args.some((index) => mentions(index, [position])));
  return rewriter((term, rewrite) =>
    term.kind === 'ite' && isRange(operand(term)) ? rewrite(operand(term, 1)) : undefined,
  )(element);
}
