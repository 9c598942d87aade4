/** Chooses the values at which to instantiate a fact. Any choice is sound, so nothing here has to be right. */
import {
  add,
  atZero,
  conjuncts,
  isZero,
  ONE,
  operand,
  rootOf,
  ZERO,
  linearIn,
  mentions,
  read,
  readsIn,
  rootsIn,
  solve,
  subterms,
  type Binding,
  type Read,
  type Term,
  type Variable,
} from '../ir';

/** True for all values of `bound`. */
export interface Fact {
  readonly bound: readonly Variable[];
  readonly body: Term;
  /** The reads that, when a query has one like them, make an instance worth adding. */
  readonly patterns: readonly Read[];
  /** The first round in which it is used. Round 0 is for the query's own quantifiers. */
  readonly round: number;
  /** If present, the fact is given only where this holds, so a query can switch it off or ask whether it was needed. */
  readonly selector?: Term;
}

/** What a query offers to match. */
export interface Material {
  readonly reads: ReadonlyMap<Variable, readonly Read[]>;
  /** For a variable that no pattern determines. */
  readonly witnesses: readonly Term[];
  /** Where a window may start: the iterations and witnesses of the query as it was first stated. */
  readonly places: readonly Term[];
}

/** Of one fact in one round: every pair of seven cells. */
const MOST_NEW_INSTANCES = 48;

export class Matcher {
  private readonly bindings = new Map<string, Binding>();
  private readonly matched = new Map<Read, number>();
  private readonly instances = new Set<string>();

  constructor(readonly fact: Fact) {}

  /** Values for the bound variables that it has not given before. */
  next({ reads, witnesses, places }: Material): Term[][] {
    const { bound, patterns, round } = this.fact;
    if (this.instances.size === 0) this.seed(places);
    for (const pattern of patterns) {
      const cells = reads.get(pattern.variable) ?? [];
      for (const cell of cells.slice(this.matched.get(pattern))) this.include(solve(pattern.args, cell.args, bound));
      this.matched.set(pattern, cells.length);
    }
    const partial = [...this.bindings.values()];
    const found: Term[][] = [];
    const complete = (binding: Binding): void => {
      const open = bound.findLast((variable) => !binding.has(variable));
      if (found.length >= MOST_NEW_INSTANCES) return;
      if (open) {
        const matches = partial.filter((other) => other.has(open));
        const choices = matches.length > 0 ? matches : witnesses.map((witness) => new Map([[open, witness]]));
        for (const more of choices) if (agree(binding, more)) complete(new Map([...binding, ...more]));
      } else if (!this.instances.has(this.keyOf(binding))) {
        this.instances.add(this.keyOf(binding));
        found.push(bound.map((variable) => binding.get(variable) as Term));
      }
    };
    if (partial.length > 0 || round === 0 || bound.length === 0) complete(new Map());
    return found;
  }

  /** Values that no read points at: the index of a store that a quantifier reads through, and starts of windows. */
  private seed(places: readonly Term[]): void {
    const { bound, body, round } = this.fact;
    for (const variable of round === 0 ? bound : [])
      for (const root of rootsIn(body, variable)) if (!mentions(root, bound)) this.include(new Map([[variable, root]]));
    const start = bound.at(-1);
    if (start && hasWindows(this.fact, start)) for (const place of places) this.include(new Map([[start, place]]));
  }

  private include(binding: Binding): void {
    if (binding.size > 0) this.bindings.set(this.keyOf(binding), binding);
  }

  private keyOf(binding: Binding): string {
    return this.fact.bound.map((variable) => binding.get(variable)?.id).join();
  }
}

/** The reads in the term that mention the variables, unless an index mixes one with that of an inner quantifier. */
export function patternsIn(term: Term, variables: readonly Variable[]): Read[] {
  const inner = innerVariables(term);
  const isUsable = ({ args }: Read): boolean =>
    args.some((arg) => mentions(arg, variables)) &&
    !args.some((arg) => mentions(arg, variables) && mentions(arg, inner));
  return [
    ...new Set(
      readsIn(term)
        .filter(isUsable)
        .map((cell) => atZero(cell, inner) as Read),
    ),
  ];
}

/**
 * The iterations at which a test such as `i != n`, or `i + 1 < n` where the sum may wrap, would end the loop. Later
 * ones may pass it again, so the loop's history is needed there, and no read points at it.
 */
export function stopsIn(tests: Term, counter: Variable): Term[] {
  const comparisons = conjuncts(tests).map((test) => (test.kind === 'not' ? operand(test) : test));
  const turns = comparisons.flatMap((test) => {
    const gap = test.kind === 'nonNegative' && !linearIn(operand(test), counter) ? operand(test) : ZERO;
    const root = rootOf(isZero(gap), counter);
    return root ? [root, add(root, ONE)] : [];
  });
  return [...rootsIn(tests, counter), ...turns];
}

function innerVariables(term: Term): Variable[] {
  return subterms([term]).flatMap((part) => (part.kind === 'forall' ? part.bound : []));
}

/** Whether it has an index such as `start + k` or `start + length(start)`, which no read can split in two. */
function hasWindows({ body, bound }: Fact, start: Variable): boolean {
  const inner = innerVariables(body);
  const isWindow = (index: Term): boolean =>
    (mentions(index, bound) && mentions(index, inner)) ||
    (index.kind === 'sum' && index.args.includes(read(start)) && !linearIn(index, start));
  return readsIn(body).some(({ args }) => args.some(isWindow));
}

function agree(a: Binding, b: Binding): boolean {
  for (const [variable, value] of b) if ((a.get(variable) ?? value) !== value) return false;
  return true;
}
