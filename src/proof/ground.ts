/** Turns quantified formulas into quantifier-free consequences, by instantiating them at the cells that a query reads. */
import {
  all,
  any,
  conjuncts,
  FALSE,
  implies,
  linearIn,
  mentions,
  newVariable,
  nonNegative,
  not,
  operand,
  or,
  overIndices,
  read,
  readsIn,
  rewriter,
  rootsIn,
  scalars,
  solve,
  substitute,
  substitution,
  subterms,
  TRUE,
  ZERO,
  type Binding,
  type Quantifier,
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
  /** The first round in which it is used. */
  readonly round: number;
  /** If present, the fact is given only where this holds, so a query can switch it off or ask whether it was needed. */
  readonly selector?: Term;
}

export type FactsAbout = (symbol: Variable) => readonly Fact[];

const MOST_FORMULAS = { base: 300, perFact: 40 };
const MOST_NEW_INSTANCES_OF_ONE_FACT = 48;

interface Pending {
  readonly fact: Fact;
  readonly isLemma: boolean;
  /** What the patterns have matched so far. */
  readonly bindings: Map<string, Binding>;
  readonly matched: Map<Read, number>;
  readonly instances: Set<string>;
}

export class Grounding {
  /** Every quantifier-free formula so far. */
  readonly formulas: Term[] = [];
  readonly selectors = new Set<Term>();
  private readonly emitted = new Set<Term>();
  private readonly reads = new Map<Variable, Read[]>();
  private readonly pending = new Map<Fact, Pending>();
  private readonly substitutions = new Map<string, (term: Term) => Term>();
  private readonly atoms = new Map<Term, Term>();
  private readonly visited = { positive: new Set<Term>(), negative: new Set<Term>() };
  /** For a variable that no pattern determines. */
  private readonly witnesses: Term[];
  /** Where a window may start: the iterations and witnesses of the query itself. */
  private readonly places: Term[] = [];
  private hasBegun = false;
  private readonly simplify: (term: Term) => Term;
  private readonly abstract = rewriter((term) => (term.kind === 'forall' ? this.atomFor(term) : undefined));

  /** `implied` gives the reads that stand for iterations, which the formulas need not mention. */
  constructor(
    context: Term,
    witnesses: readonly Term[],
    private readonly factsAbout: FactsAbout,
    private readonly implied: (term: Read) => readonly Read[],
  ) {
    this.witnesses = [...witnesses, ZERO];
    const known = new Set(conjuncts(context));
    const denied = new Set([...known].map(not));
    this.simplify = rewriter((term) => (known.has(term) ? TRUE : denied.has(term) ? FALSE : undefined));
    known.forEach((part) => this.assert(part));
  }

  /** A quantifier-free stand-in for a formula that the query will deny. */
  goal(formula: Term): Term {
    const simpler = this.opened(this.simplify(formula));
    this.visit(simpler, false);
    return this.abstract(simpler);
  }

  /** Asks for the facts about an iteration. */
  visitIteration(visit: Read): void {
    if (!this.hasBegun) this.places.push(...visit.args.slice(-1));
    this.notice(visit);
  }

  private notice(term: Read): void {
    const known = this.reads.get(term.variable) ?? [];
    if (known.includes(term)) return;
    this.reads.set(term.variable, [...known, term]);
    this.implied(term).forEach((visit) => this.visitIteration(visit));
  }

  /** Instantiates everything at the reads seen before this round. */
  instantiate(round: number): void {
    const reads = new Map(this.reads);
    if (!this.hasBegun) this.places.push(...this.witnesses);
    this.hasBegun = true;
    for (const symbol of reads.keys())
      for (const fact of this.factsAbout(symbol)) if (fact.round <= round) this.enlist(fact);
    // Quantifiers inside new instances are enlisted on the way, and get their turn in the same round.
    for (const pending of this.pending.values()) {
      if (this.formulas.length >= MOST_FORMULAS.base + MOST_FORMULAS.perFact * this.pending.size) return;
      const { bound, body, selector } = pending.fact;
      for (const values of this.newInstances(pending, reads))
        this.assert(this.simplify(implies(selector ?? TRUE, this.substitutionFor(bound, values)(body))));
    }
  }

  /** Many facts are variations on one formula, so they share the work of substituting. */
  private substitutionFor(bound: readonly Variable[], values: readonly Term[]): (term: Term) => Term {
    const key = `${bound.map(({ id }) => id).join()} ${keyOf(values)}`;
    let found = this.substitutions.get(key);
    if (!found) this.substitutions.set(key, (found = substitution(bound, values)));
    return found;
  }

  private enlist(given: Fact, isLemma = true): void {
    if (this.pending.has(given)) return;
    if (isLemma && given.selector) this.selectors.add(given.selector);
    const fact = matchable(given);
    this.pending.set(given, { fact, isLemma, bindings: new Map(), matched: new Map(), instances: new Set() });
  }

  private newInstances(
    { fact, isLemma, bindings, matched, instances }: Pending,
    reads: ReadonlyMap<Variable, readonly Read[]>,
  ): Term[][] {
    const include = (binding: Binding): unknown =>
      binding.size > 0 && bindings.set(keyOf(fact.bound.map((variable) => binding.get(variable))), binding);
    const start = fact.bound.at(-1);
    if (start && instances.size === 0) {
      if (!isLemma) fact.bound.flatMap((variable) => namedValues(fact, variable)).forEach(include);
      if (hasWindows(fact)) this.places.forEach((place) => include(new Map([[start, place]])));
    }
    for (const pattern of fact.patterns) {
      const cells = reads.get(pattern.variable) ?? [];
      for (const cell of cells.slice(matched.get(pattern))) include(solve(pattern.args, cell.args, fact.bound));
      matched.set(pattern, cells.length);
    }
    const found: Term[][] = [];
    const extend = (binding: Binding): void => {
      if (found.length >= MOST_NEW_INSTANCES_OF_ONE_FACT) return;
      const open = fact.bound.findLast((variable) => !binding.has(variable));
      if (open)
        return this.choicesFor(open, [...bindings.values()]).forEach(
          (more) => agree(binding, more) && extend(new Map([...binding, ...more])),
        );
      const values = fact.bound.map((variable) => binding.get(variable) as Term);
      if (!instances.has(keyOf(values))) found.push(values);
      instances.add(keyOf(values));
    };
    if (bindings.size > 0 || fact.round === 0 || fact.bound.length === 0) extend(new Map());
    return found;
  }

  private choicesFor(variable: Variable, bindings: readonly Binding[]): Binding[] {
    const matches = bindings.filter((binding) => binding.has(variable));
    return matches.length > 0 ? matches : this.witnesses.map((witness) => new Map([[variable, witness]]));
  }

  private assert(formula: Term): void {
    if (formula === TRUE || this.emitted.has(formula)) return;
    this.emitted.add(formula);
    this.formulas.push(this.abstract(formula));
    this.visit(formula, true);
  }

  private visit(term: Term, isPositive: boolean): void {
    const visited = isPositive || !term.isBoolean ? this.visited.positive : this.visited.negative;
    if (visited.has(term)) return;
    visited.add(term);
    if (term.kind === 'forall')
      return isPositive ? this.enlist(factOf(term, this.atomFor(term)), false) : this.skolemise(term);
    if (term.kind === 'ite') this.visit(operand(term), !isPositive);
    for (const arg of term.args) this.visit(arg, term.kind === 'not' ? !isPositive : isPositive);
    if (term.kind === 'read') this.notice(term);
  }

  /** A goal holds for all values if it does for new constants. Its premises then stand openly in the query. */
  private opened(goal: Term): Term {
    if (goal.kind === 'forall') return this.opened(this.atConstants(goal));
    if (goal.kind === 'and') return all(goal.args.map((part) => this.opened(part)));
    const options = goal.kind === 'not' && operand(goal).kind === 'and' ? operand(goal).args.map(not) : undefined;
    return options ? any(options.map((option) => this.opened(option))) : goal;
  }

  /** If the quantifier is false, then it is false at these new constants. */
  private skolemise(term: Quantifier): void {
    this.assert(or(this.atomFor(term), not(this.atConstants(term))));
  }

  private atConstants(term: Quantifier): Term {
    const constants = scalars(term.bound.map((variable) => newVariable(variable.name)));
    this.witnesses.unshift(...constants);
    return substitute(operand(term), term.bound, constants);
  }

  private atomFor(term: Quantifier): Term {
    let atom = this.atoms.get(term);
    if (!atom) this.atoms.set(term, (atom = newFlag()));
    return atom;
  }
}

export function newFlag(): Term {
  return nonNegative(read(newVariable('flag')));
}

/** The reads in the terms that mention the variables, unless an index mixes one with that of an inner quantifier. */
export function patternsIn(terms: readonly Term[], variables: readonly Variable[]): Read[] {
  const inner = innerVariables(terms);
  const usable = readsIn(...terms).filter(
    ({ args }) => args.some((arg) => mentions(arg, variables)) && !args.some((arg) => isMixed(arg, variables, inner)),
  );
  return [
    ...new Set(
      usable.map(
        (term) =>
          substitute(
            term,
            inner,
            inner.map(() => ZERO),
          ) as Read,
      ),
    ),
  ];
}

function innerVariables(terms: readonly Term[]): Variable[] {
  return subterms(terms).flatMap((term) => (term.kind === 'forall' ? term.bound : []));
}

function isMixed(index: Term, variables: readonly Variable[], inner: readonly Variable[]): boolean {
  return mentions(index, variables) && mentions(index, inner);
}

/** Whether it has an index such as `start + k` or `start + length(start)`, which no read can split into its two parts. */
function hasWindows({ body, bound }: Fact): boolean {
  const inner = innerVariables([body]);
  const start = bound.at(-1);
  const isOffsetByItsOwn = (index: Term): boolean =>
    start !== undefined && index.kind === 'sum' && index.args.includes(read(start)) && !linearIn(index, start);
  return readsIn(body).some(({ args }) => args.some((arg) => isMixed(arg, bound, inner) || isOffsetByItsOwn(arg)));
}

function factOf(term: Quantifier, atom: Term): Fact {
  return {
    bound: term.bound,
    body: operand(term),
    patterns: patternsIn(term.args, term.bound),
    round: 0,
    selector: atom,
  };
}

/** The values that the fact itself singles out, such as the index of a store that it reads through. */
function namedValues({ body, bound }: Fact, variable: Variable): Binding[] {
  const values = rootsIn(body, variable).filter((value) => !mentions(value, bound));
  return values.map((value) => new Map([[variable, value]]));
}

const matchableFacts = new WeakMap<Fact, Fact>();

function matchable(fact: Fact): Fact {
  if (fact.bound.length < 2) return fact;
  let changed = matchableFacts.get(fact);
  if (!changed) {
    const [body, ...patterns] = overIndices([fact.body, ...fact.patterns], fact.bound) as [Term, ...Read[]];
    matchableFacts.set(fact, (changed = { ...fact, body, patterns }));
  }
  return changed;
}

function agree(a: Binding, b: Binding): boolean {
  for (const [variable, value] of b) if ((a.get(variable) ?? value) !== value) return false;
  return true;
}

function keyOf(values: readonly (Term | undefined)[]): string {
  return values.map((value) => value?.id).join();
}
