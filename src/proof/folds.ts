/** Ghost folds, such as prefix sums: new symbols, defined by recursion, that a guess can speak of. */
import {
  add,
  and,
  atMost,
  bitwise,
  equal,
  freeVariables,
  hull,
  implies,
  int,
  less,
  maximum,
  minimum,
  newVariable,
  ONE,
  read,
  scalars,
  scale,
  signedRange,
  signedWidth,
  substitute,
  subtract,
  ZERO,
  type Range,
  type Read,
  type Term,
  type Variable,
} from '../ir';
import { inductionFact, type InductionScheme } from './integer-induction';
import type { Fact } from './matching';

/** All are associative, so a fold can be unfolded at either end. */
export type Operator = 'sum' | 'bitAnd' | 'bitOr' | 'bitXor' | 'maximum' | 'minimum';

/** The fold of the elements at `from <= position < to`. */
export type Fold = (from: Term, to: Term) => Term;

export function combine(operator: Operator, a: Term, b: Term): Term {
  if (operator === 'sum') return add(a, b);
  if (operator === 'maximum') return maximum(a, b);
  return operator === 'minimum' ? minimum(a, b) : bitwise(operator, a, b);
}

export interface FoldMeaning {
  readonly operator: Operator;
  readonly element: Term;
  /** The symbol takes these counters, and then the two ends. */
  readonly parameters: readonly Variable[];
}

export class Folds {
  /** The variable in which elements are written. */
  readonly position = newVariable('k');
  private readonly symbols = new Map<string, Variable>();
  private readonly meanings = new Map<Variable, FoldMeaning>();
  private readonly facts = new Map<Variable, readonly Fact[]>();

  /** Undefined if the element's range is needed and unknown. Equal elements share a symbol. */
  of(operator: Operator, element: Term, counters: readonly Variable[]): Fold | undefined {
    const identity = identityOf(operator, element.range);
    if (!identity) return undefined;
    const parameters = counters.filter((counter) => counter !== this.position && freeVariables(element).has(counter));
    const key = `${operator} ${element.id} ${parameters.map(({ id }) => id).join()}`;
    const symbol =
      this.symbols.get(key) ?? newVariable(operator, parameters.length + 2, rangeOf(operator, element.range));
    const fold: Fold = (from, to) => read(symbol, [...scalars(parameters), from, to]);
    if (!this.symbols.has(key)) {
      this.symbols.set(key, symbol);
      this.meanings.set(symbol, { operator, element, parameters });
      this.facts.set(symbol, this.definitionOf(operator, element, identity, fold, parameters));
    }
    return (from, to) => (from === to ? identity : fold(from, to));
  }

  meaningOf(symbol: Variable): FoldMeaning | undefined {
    return this.meanings.get(symbol);
  }

  /** Gives later queries an instance of induction on the integers, to relate one fold to another. */
  addInduction(scheme: InductionScheme): void {
    const { variable } = scheme.trigger;
    this.facts.set(variable, [...this.factsAbout(variable), inductionFact(scheme)]);
  }

  factsAbout(symbol: Variable): readonly Fact[] {
    return this.facts.get(symbol) ?? [];
  }

  /**
   *     to <= from  ==>  F(from, to) == identity
   *     from < to   ==>  F(from, to) == F(from, to - 1) op e(to - 1)
   *     from < to   ==>  F(from, to) == e(from) op F(from + 1, to)
   *     from <= to  ==>  (to - from)*low <= F(from, to) <= (to - from)*high     for a sum of elements in low .. high
   */
  private definitionOf(
    operator: Operator,
    element: Term,
    identity: Term,
    fold: Fold,
    parameters: readonly Variable[],
  ): Fact[] {
    const ends = [newVariable('from'), newVariable('to')];
    const [from, to] = scalars(ends) as [Term, Term];
    const at = (position: Term): Term => substitute(element, [this.position], [position]);
    const [whole, last] = [fold(from, to), subtract(to, ONE)];
    const length = subtract(to, from);
    const { range } = element;
    const bounded =
      operator === 'sum' && range
        ? [
            implies(
              atMost(from, to),
              and(atMost(scale(length, range.low), whole), atMost(whole, scale(length, range.high))),
            ),
          ]
        : [];
    return [
      ...bounded,
      implies(atMost(to, from), equal(whole, identity)),
      implies(less(from, to), equal(whole, combine(operator, fold(from, last), at(last)))),
      implies(less(from, to), equal(whole, combine(operator, at(from), fold(add(from, ONE), to)))),
    ].map((body) => ({ bound: [...parameters, ...ends], body, patterns: [whole as Read], round: 1 }));
  }
}

function identityOf(operator: Operator, range: Range | undefined): Term | undefined {
  if (operator === 'maximum') return range && int(range.low);
  if (operator === 'minimum') return range && int(range.high);
  return operator === 'bitAnd' ? int(-1) : ZERO;
}

function rangeOf(operator: Operator, range: Range | undefined): Range | undefined {
  if (operator === 'sum') return undefined;
  const withIdentity = hull(range, identityOf(operator, range)?.range);
  return operator === 'maximum' || operator === 'minimum'
    ? withIdentity
    : withIdentity && signedRange(signedWidth(withIdentity));
}
