/** A check as disjunctions, each for all values of some variables: the raw material of most candidates. */
import {
  add,
  all,
  any,
  conjuncts,
  FALSE,
  freeVariables,
  nonNegative,
  not,
  operand,
  overIndices,
  read,
  rewriter,
  scale,
  subterms,
  TRUE,
  type Term,
  type Variable,
} from '../ir';
import { nestOf, type Obligation } from '../proof';
import { slackOf } from '../tiling';

const MOST_CLAUSES = 24;
const MOST_CASE_SPLITS = 3;

export interface Clause {
  readonly variables: readonly Variable[];
  /** Any of these may be left out of a candidate. */
  readonly premises: readonly Term[];
  readonly conclusion: Term;
}

export function clausesOf({ condition, decisions, loop }: Obligation): Clause[] {
  const variables = nestOf(loop).map(({ counter }) => counter);
  const premises = [...conjuncts(decisions), ...variables.map((counter) => nonNegative(read(counter)))];
  return split({ variables, premises, conclusion: condition });
}

/** Opens conjunctions and universal quantifiers, also behind premises. */
export function split(clause: Clause): Clause[] {
  const { variables, premises, conclusion } = clause;
  const into = (part: Term, ...given: Term[]): Clause[] =>
    split({ variables, premises: [...premises, ...given.flatMap(conjuncts)], conclusion: part });
  if (conclusion === TRUE) return [];
  if (conclusion.kind === 'and') return conclusion.args.flatMap((part) => into(part)).slice(0, MOST_CLAUSES);
  if (conclusion.kind === 'forall')
    return split({ variables: [...variables, ...conclusion.bound], premises, conclusion: operand(conclusion) });
  if (conclusion.kind === 'ite') {
    const test = operand(conclusion);
    return [...into(operand(conclusion, 1), test), ...into(operand(conclusion, 2), not(test))].slice(0, MOST_CLAUSES);
  }
  const options = conclusion.kind === 'not' ? conjuncts(operand(conclusion)).map(not) : [];
  const compound =
    options.findLast((option) => option.kind === 'forall') ?? options.findLast((option) => option.kind === 'and');
  if (!compound || options.length < 2) return [clause];
  return into(compound, ...options.filter((option) => option !== compound).map(not));
}

export function formulaOf({ premises, conclusion }: Clause): Term {
  return any([...premises.map(not), conclusion]);
}

export function mapped(clause: Clause, change: (term: Term) => Term): Clause {
  const premises = clause.premises.flatMap((premise) => conjuncts(change(premise)));
  return { ...clause, premises, conclusion: change(clause.conclusion) };
}

/** With variables that are indices themselves, where they were distances from each other or from a cursor. */
export function overCells(clause: Clause, cursors: readonly Variable[]): Clause {
  const [conclusion, ...premises] = overIndices([clause.conclusion, ...clause.premises], clause.variables, cursors) as [
    Term,
    ...Term[],
  ];
  return { ...clause, premises, conclusion };
}

/** A disjunction without the comparisons that another one of the same term makes redundant. */
export function tidied(formula: Term): Term {
  const denied = conjuncts(not(formula));
  const slacks = new Map(denied.map((part) => [part, slackOf(part)]));
  const kept = denied.filter(
    (part) => ![...slacks].some(([other, slack]) => other !== part && isNegative(slack, slacks.get(part), -1n)),
  );
  const isEmpty = [...slacks.values()].some((a) => [...slacks.values()].some((b) => isNegative(a, b, 1n)));
  return isEmpty ? TRUE : not(all(kept));
}

function isNegative(a: Term | undefined, b: Term | undefined, sign: bigint): boolean {
  const total = a && b && add(a, scale(b, sign));
  return total?.kind === 'int' && total.value < 0n;
}

/** The clause in each case of the conditionals that choose between values which mention one of the symbols. */
export function casesOf(clause: Clause, symbols: ReadonlySet<Variable>, splits = MOST_CASE_SPLITS): Clause[] {
  const isRelevant = (term: Term): boolean => [...freeVariables(term)].some((variable) => symbols.has(variable));
  const choice = subterms([...clause.premises, clause.conclusion], (term) => term.kind !== 'forall').findLast(
    (term) => term.kind === 'ite' && !term.isBoolean && term.args.slice(1).some(isRelevant),
  );
  if (!choice || splits === 0) return [clause];
  const test = operand(choice);
  return [test, not(test)].flatMap((side) => {
    const decide = rewriter((term) => (term === test ? (side === test ? TRUE : FALSE) : undefined));
    const decided = {
      ...clause,
      premises: [...clause.premises.map(decide), ...conjuncts(side)],
      conclusion: decide(clause.conclusion),
    };
    return formulaOf(decided) === TRUE ? [] : casesOf(decided, symbols, splits - 1);
  });
}
