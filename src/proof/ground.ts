/** Turns quantified formulas into quantifier-free consequences, by instantiating them at the cells that a query reads. */
import {
  all,
  any,
  bool,
  conjuncts,
  implies,
  newVariable,
  nonNegative,
  not,
  operand,
  or,
  overIndices,
  read,
  rewriter,
  scalars,
  substitute,
  substitution,
  TRUE,
  ZERO,
  type Quantifier,
  type Read,
  type Term,
  type Variable,
} from '../ir';
import { Matcher, patternsIn, type Fact } from './matching';

export type FactsAbout = (symbol: Variable) => readonly Fact[];

/** Instances can breed without end. A query that needs more than this is too large for Z3 anyway. */
const MOST_FORMULAS = { base: 300, perFact: 40 };

export class Grounding {
  /** Every quantifier-free formula so far. */
  readonly formulas: Term[] = [];
  readonly selectors = new Set<Term>();
  private readonly emitted = new Set<Term>();
  private readonly reads = new Map<Variable, Read[]>();
  private readonly pending = new Map<Fact, Matcher>();
  private readonly substitutions = new Map<string, (term: Term) => Term>();
  private readonly atoms = new Map<Term, Term>();
  private readonly visited = { positive: new Set<Term>(), negative: new Set<Term>() };
  private readonly witnesses: Term[];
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
    // It stops at quantifiers, where a name may mean something else.
    this.simplify = rewriter((term) => {
      if (known.has(term) || denied.has(term)) return bool(known.has(term));
      return term.kind === 'forall' ? term : undefined;
    });
    known.forEach((part) => this.assert(part));
  }

  /** A quantifier-free stand-in for a formula that the query will deny. */
  goal(formula: Term): Term {
    const simpler = this.simplify(this.opened(this.simplify(formula)));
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
    if (!this.hasBegun) this.places.push(...this.witnesses);
    this.hasBegun = true;
    const material = { reads: new Map(this.reads), witnesses: this.witnesses, places: this.places };
    for (const fact of [...material.reads.keys()].flatMap(this.factsAbout).filter((each) => each.round <= round)) {
      if (fact.selector) this.selectors.add(fact.selector);
      this.enlist(fact);
    }
    // Quantifiers inside new instances are enlisted on the way, and get their turn in the same round.
    for (const matcher of this.pending.values()) {
      if (this.formulas.length >= MOST_FORMULAS.base + MOST_FORMULAS.perFact * this.pending.size) return;
      const { bound, body, selector } = matcher.fact;
      for (const values of matcher.next(material))
        this.assert(this.simplify(implies(selector ?? TRUE, this.substitutionFor(bound, values)(body))));
    }
  }

  /** Many facts are variations on one formula, so they share the work of substituting. */
  private substitutionFor(bound: readonly Variable[], values: readonly Term[]): (term: Term) => Term {
    const key = `${bound.map(({ id }) => id).join()} ${values.map(({ id }) => id).join()}`;
    let found = this.substitutions.get(key);
    if (!found) this.substitutions.set(key, (found = substitution(bound, values)));
    return found;
  }

  private enlist(fact: Fact): void {
    if (!this.pending.has(fact)) this.pending.set(fact, new Matcher(matchable(fact)));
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
      return isPositive ? this.enlist(factOf(term, this.atomFor(term))) : this.skolemise(term);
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

function factOf(term: Quantifier, atom: Term): Fact {
  const body = operand(term);
  return { bound: term.bound, body, patterns: patternsIn(body, term.bound), round: 0, selector: atom };
}

const matchableFacts = new WeakMap<Fact, Fact>();

/** The same fact after a change of variables. */
function matchable(fact: Fact): Fact {
  if (fact.bound.length < 2) return fact;
  let changed = matchableFacts.get(fact);
  if (!changed) {
    const [body, ...patterns] = overIndices([fact.body, ...fact.patterns], fact.bound) as [Term, ...Read[]];
    matchableFacts.set(fact, (changed = { ...fact, body, patterns }));
  }
  return changed;
}
