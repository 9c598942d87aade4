/** Induction on an integer that is no loop's counter: a place in a sum, or a quantified index. */
import {
  add,
  all,
  and,
  any,
  atMost,
  between,
  forall,
  implies,
  int,
  less,
  newVariable,
  not,
  ONE,
  operand,
  read,
  scalars,
  substitute,
  type Read,
  type Term,
  type Variable,
} from '../ir';
import type { Fact } from './matching';

/** Any claim will do: a false one only makes a useless fact. */
export interface InductionScheme {
  readonly claim: Term;
  readonly position: Variable;
  readonly from: Term;
  readonly to: Term;
  /** Scalars without a range, for all of whose values the fact is given. */
  readonly parameters: readonly Variable[];
  /** A query that has a read like this gets the fact. */
  readonly trigger: Read;
}

/** Beyond every index that C can form. */
const FAR = 1n << 80n;

/**
 * A claim that holds at one place and not at a later one stops holding somewhere between. The new symbol w names where:
 *
 *     P(from) && from <= to && !P(to)  ==>  from <= w < to && P(w) && !P(w + 1)
 */
export function inductionFact({ claim, position, from, to, parameters, trigger }: InductionScheme): Fact {
  if (parameters.some(({ range, rank }) => range || rank > 0) || position.range) throw new Error('cannot bind that');
  const at = (place: Term): Term => substitute(claim, [position], [place]);
  const where = read(newVariable('w', parameters.length), scalars(parameters));
  const stops = and(at(from), atMost(from, to), not(at(to)));
  const body = implies(stops, and(between(from, where, to), at(where), not(at(add(where, ONE)))));
  return { bound: parameters, body, patterns: [trigger], round: 1 };
}

/**
 * A formula that implies the goal, in which each quantifier to be proved has the neighbouring case as a premise.
 * With `step` 1 or -1, and k the last variable that it binds:
 *
 *     (for all k: step*k < -FAR ==> P(k)) && (for all k: P(k - step) ==> P(k))  ==>  for all k: P(k)
 */
export function byInduction(goal: Term, step: 1n | -1n): Term {
  if (goal.kind === 'and') return all(goal.args.map((part) => byInduction(part, step)));
  if (goal.kind === 'not' && operand(goal).kind === 'and')
    return any(operand(goal).args.map((denied) => byInduction(not(denied), step)));
  if (goal.kind !== 'forall') return goal;
  const [body, variable] = [operand(goal), goal.bound.at(-1) as Variable];
  const isFar = step > 0n ? less(read(variable), int(-FAR)) : less(int(FAR), read(variable));
  const neighbour = substitute(body, [variable], [add(read(variable), int(-step))]);
  return forall(goal.bound, implies(any([isFar, neighbour]), body));
}
