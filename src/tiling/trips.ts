/** How many iterations a loop makes, from the tests that it must pass to go on. */
import {
  add,
  conjuncts,
  div,
  isDescending,
  ite,
  linearIn,
  maximum,
  mentions,
  minimum,
  negate,
  ONE,
  operand,
  rootOf,
  subtract,
  unwrapped,
  ZERO,
  all,
  TRUE,
  type Term,
  type Variable,
} from '../ir';
import { beyond, type Checker, type LoopTrace } from '../proof';

/** The conditions on which an iteration goes on to the next. */
export function testsOf(checker: Checker, loop: LoopTrace): readonly Term[] {
  return conjuncts(checker.resolve(beyond(loop.continued.decisions, loop.entered.decisions)));
}

/** The first iteration that a test on the counter stops. The loop may end sooner on other tests. */
export function tripBound(checker: Checker, loop: LoopTrace): Term | undefined {
  const tests = testsOf(checker, loop);
  const stops = tests.flatMap((test) => stopOf(unwrappedWhereCounting(test, loop.counter), loop.counter) ?? []);
  if (stops.length === 0) return undefined;
  const fixed = all(tests.filter((test) => !mentions(test, [loop.counter])));
  const first = maximum(stops.reduce(minimum), ZERO);
  return fixed === TRUE ? first : ite(fixed, first, ZERO);
}

/** A test as a term that is not negative exactly where it holds. */
export function slackOf(test: Term): Term | undefined {
  if (test.kind === 'nonNegative') return operand(test);
  const inner = test.kind === 'not' ? operand(test) : undefined;
  return inner?.kind === 'nonNegative' ? subtract(negate(operand(inner)), ONE) : undefined;
}

function stopOf(test: Term, counter: Variable): Term | undefined {
  const slack = slackOf(test);
  const line = slack && linearIn(slack, counter);
  if (line) return isDescending(line.slope) ? add(div(line.offset, negate(line.slope)), ONE) : undefined;
  return test.kind === 'not' ? rootOf(operand(test), counter) : undefined;
}

/** A bound that wraps does so for the whole loop, but a counter seldom wraps. */
export function unwrappedWhereCounting(term: Term, counter: Variable): Term {
  return unwrapped(term, (wrapping) => mentions(wrapping, [counter]));
}
