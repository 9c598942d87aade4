/** A check as disjunctions, each for all values of some variables: the raw material of most candidates. */
import {
  any,
  conjuncts,
  FALSE,
  freeVariables,
  linearIn,
  mentions,
  nonNegative,
  ONE,
  readsIn,
  substitute,
  subtract,
  not,
  operand,
  read,
  rewriter,
  subterms,
  TRUE,
  type Term,
  type Variable,
} from '../ir';
import { nestOf, type Obligation } from '../proof';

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

/**
 * The same clause with variables that are indices themselves: `a[j] <= a[j + k + 1]` becomes `a[j] <= a[k]`, which a
 * query can use for any two cells that it reads.
 */
export function overCells(clause: Clause): Clause {
  return clause.variables.reduce((current, variable, at) => {
    const later = current.variables.slice(at + 1);
    const indices = readsIn(formulaOf(current)).flatMap(({ args }) => args.filter((index) => !mentions(index, later)));
    const lines = indices.flatMap((index) => linearIn(index, variable) ?? []).filter(({ slope }) => slope === ONE);
    const [line] = lines;
    if (!line || lines.some(({ offset }) => !mentions(offset, current.variables))) return current;
    return mapped(current, (term) => substitute(term, [variable], [subtract(read(variable), line.offset)]));
  }, clause);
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
