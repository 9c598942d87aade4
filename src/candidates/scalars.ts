/** Bounds and relations of the scalars, and fixed cells, that have no closed form. */
import {
  add,
  all,
  and,
  atMost,
  between,
  conjuncts,
  equal,
  implies,
  int,
  isUnit,
  less,
  linearIn,
  mentions,
  multiply,
  not,
  ONE,
  operand,
  or,
  read,
  readsIn,
  rewriter,
  scale,
  sizeOf,
  substitute,
  subterms,
  subtract,
  summands,
  unwrapped,
  ZERO,
  type Term,
} from '../ir';
import { currentValue, nestOf, type Checker, type LoopTrace } from '../proof';
import { increment, replaced, slackOf, testsOf, type Sequence } from '../tiling';

/** Each makes four candidates for every variable. */
const MOST_LANDMARKS = 10;
/** Three readings of each of two lower and two upper bounds. */
const MOST_LIMITS = 12;

/** One way for an iteration to change a sequence. */
export interface Update {
  readonly when: Term;
  readonly value: Term;
}

export function updatesOf({ next, current }: Sequence): Update[] {
  const of = (term: Term, when: Term, depth: number): Update[] => {
    if (term === current) return [];
    if (term.kind !== 'ite' || depth === 0) return [{ when, value: term }];
    return [
      ...of(operand(term, 1), and(when, operand(term)), depth - 1),
      ...of(operand(term, 2), and(when, not(operand(term))), depth - 1),
    ];
  };
  return of(next, all([]), 4);
}

export function boundsOf(checker: Checker, sequence: Sequence, others: readonly Sequence[]): Term[] {
  const { loop, current, entry, next } = sequence;
  const counter = read(loop.counter);
  const step = increment(unwrapped(next), current).range;
  // A step as wide as the variable's type says nothing.
  const isTelling = step && !(current.range && sizeOf(step) > sizeOf(current.range));
  const paced = isTelling
    ? [atMost(add(entry, scale(counter, step.low)), current), atMost(current, add(entry, scale(counter, step.high)))]
    : [];
  const marks = [...new Set([...landmarksOf(checker, loop), ...others.map((other) => other.current)])].filter(
    (mark) => mark !== current,
  );
  const ordered = marks
    .slice(0, MOST_LANDMARKS)
    .flatMap((mark) => [atMost(current, mark), less(current, mark), atMost(mark, current), less(mark, current)]);
  return [
    atMost(entry, current),
    atMost(current, entry),
    atMost(ZERO, current),
    ...paced,
    ...pacedByCells(checker, sequence),
    ...ordered,
  ];
}

/** A total grows no faster than the bounds that preconditions or earlier loops put on its cells. */
function pacedByCells(checker: Checker, { loop, current, entry, next }: Sequence): Term[] {
  const step = increment(unwrapped(next), current);
  const cells = readsIn(step).filter(({ args }) => args.some((index) => mentions(index, [loop.counter])));
  const [cell] = cells;
  if (!cell || cells.length > 1 || cell === current) return [];
  const earlier = checker.trace.loops.filter(({ order }) => order < loop.order).map(({ continued }) => continued.path);
  const tests = subterms([loop.entered.path, ...earlier].map((path) => checker.resolve(path)));
  const limits = tests.flatMap((test) => {
    const [other, weight] =
      summands(slackOf(test) ?? ZERO).find(([part]) => part.kind === 'read' && part.variable === cell.variable) ?? [];
    const limit = other && weight ? subtract(other, scale(slackOf(test) as Term, weight)) : undefined;
    return limit && readsIn(limit).every(({ variable }) => variable.rank === 0 && checker.trace.inputs.has(variable))
      ? [add(limit, int(-1)), limit, add(limit, ONE)]
      : [];
  });
  return [...new Set(limits)].slice(0, MOST_LIMITS).flatMap((limit) => {
    const line = add(entry, multiply(read(loop.counter), replaced(step, cell, limit)));
    return [atMost(current, line), atMost(line, current)];
  });
}

/** Values that a cursor may stay on one side of: the loop's other counters, and the ends of its range. */
function landmarksOf(checker: Checker, loop: LoopTrace): Term[] {
  const nest = nestOf(loop);
  const counters = nest.flatMap(({ carriedVariables }) =>
    carriedVariables
      .filter((carried) => carried.cell.length === 0 && checker.isDefined(carried))
      .map((carried) => checker.resolve(currentValue(carried))),
  );
  const ends = nest.flatMap((around) =>
    testsOf(checker, around).flatMap((test) => {
      const slack = slackOf(unwrapped(test));
      if (!slack) return [];
      const moving = summands(slack).filter(([part]) => mentions(part, [around.counter]));
      const [first] = moving;
      const end =
        first && moving.length === 1
          ? scale(subtract(slack, scale(first[0], first[1])), first[1] < 0n ? 1n : -1n)
          : undefined;
      return end ? [end, add(end, ONE), ...readsIn(end).filter(({ args }) => args.length === 0)] : [];
    }),
  );
  const starts = loop.carriedVariables
    .filter((carried) => carried.cell.length === 0 && !checker.isDefined(carried))
    .map((carried) => checker.resolve(carried.entry));
  return [
    ...counters,
    ...ends,
    ...starts.filter((start) =>
      readsIn(start).every(
        ({ variable }) => checker.trace.inputs.has(variable) || checker.trace.carriedVariables.has(variable),
      ),
    ),
  ];
}

/** Two cursors may advance together, or take turns. */
export function pairRelations(first: Sequence, second: Sequence): Term[] {
  const [a, b] = [subtract(first.current, first.entry), subtract(second.current, second.entry)];
  const counter = read(first.loop.counter);
  return [
    equal(a, b),
    equal(add(a, b), ZERO),
    atMost(add(a, b), counter),
    atMost(counter, add(a, b)),
    equal(subtract(a, b), counter),
    equal(subtract(b, a), counter),
  ];
}

/** A variable that notes the counter, such as the place of the minimum, tells where the others got their values. */
export function witnessRelations(witness: Sequence, others: readonly Sequence[]): Term[] {
  const { counter } = witness.loop;
  return updatesOf(witness).flatMap(({ when, value }) => {
    const line = linearIn(unwrapped(value), counter);
    if (!line || !isUnit(line.slope)) return [];
    const noted = multiply(line.slope, subtract(witness.current, line.offset));
    const carriedVariables = witness.loop.carriedVariables.map(({ symbol }) => symbol);
    const then = (terms: readonly Term[]): Term[] =>
      terms.filter((term) => !mentions(term, carriedVariables)).map((term) => substitute(term, [counter], [noted]));
    const copies = others.flatMap((other) =>
      then(updatesOf(other).map((update) => update.value)).map((copied) => equal(other.current, copied)),
    );
    const facts = [...then(conjuncts(when)), atMost(ZERO, noted), less(noted, read(counter)), ...copies];
    const untouched = [witness, ...others].map(({ current, entry }) => equal(current, entry));
    return facts.flatMap((fact) => [fact, ...untouched.map((isUntouched) => or(isUntouched, fact))]);
  });
}

/** A running maximum, minimum or flag settles, for every earlier iteration, the comparisons that update it. */
export function runningComparisons(sequence: Sequence, iteration: Term, sequences: readonly Sequence[]): Term[] {
  const { loop, current, next, entry } = sequence;
  const held = new Set(sequences.map((each) => each.current));
  const earlier = (term: Term): Term => replaceCounterOutside(term, loop, held, iteration);
  const tests = subterms([next]).filter((term) => term.kind === 'nonNegative' && subterms([term]).includes(current));
  const sides = tests.flatMap((test) => [
    test,
    not(test),
    atMost(operand(test), ZERO),
    atMost(ZERO, add(operand(test), ONE)),
  ]);
  const changes = updatesOf(sequence).map(({ when }) => implies(equal(current, entry), not(when)));
  const isEarlier = (first: Term): Term => between(first, iteration, read(loop.counter));
  const past = substitute(current, [loop.counter], [iteration]);
  return [
    ...[...sides, ...changes].map((claim) => implies(isEarlier(ZERO), earlier(claim))),
    // A search that starts from its first cell treats that one as the iteration before the first.
    ...sides.map((claim) => implies(isEarlier(int(-1)), earlier(claim))),
    ...[atMost(past, current), atMost(current, past)].map((claim) => implies(isEarlier(ZERO), claim)),
  ];
}

function replaceCounterOutside(term: Term, { counter }: LoopTrace, kept: ReadonlySet<Term>, iteration: Term): Term {
  return rewriter((part) => (kept.has(part) ? part : part === read(counter) ? iteration : undefined))(term);
}
