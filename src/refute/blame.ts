/** Which comparisons made a condition false. */
import { allStatements, bind, childrenOf, evaluate, FALSE, mentions, not, operand, substitute, witnessOf } from '../ir';
import type { Assume, Check, State, Statement, Term, Variable } from '../ir';
import type { Profile } from './profile';

export interface Culprit {
  /** A comparison, or a quantifier that has no witness to show. */
  readonly atom: Term;
  /** It binds `witnesses` too. */
  readonly state: State;
  /** The quantified variables around the atom. */
  readonly witnesses: readonly Variable[];
}

const conditions = new WeakMap<Statement, Term>();

/** The atoms that have the wrong value in the state where the statement stopped a run. */
export function culpritsOf(profile: Profile, statement: Assume | Check, state: State): Culprit[] {
  let condition = conditions.get(statement);
  if (!condition) conditions.set(statement, (condition = spelledOut(profile, statement)));
  return blame(condition, true, state, []);
}

function blame(atom: Term, wanted: boolean, state: State, witnesses: readonly Variable[]): Culprit[] {
  const within = (part: Term, as = wanted): Culprit[] => blame(part, as, state, witnesses);
  if (atom.kind === 'not') return within(operand(atom), !wanted);
  if (atom.kind === 'forall' && wanted) {
    const values = witnessOf(atom, state);
    return values ? blame(operand(atom), true, bind(state, atom.bound, values), [...witnesses, ...atom.bound]) : [];
  }
  if (atom.kind === 'and' && wanted) {
    for (const part of atom.args) {
      const found = within(part);
      if (found.length > 0) return found;
    }
    return [];
  }
  if (atom.kind === 'ite') {
    const taken = evaluate(operand(atom), state) === 1;
    const found = within(operand(atom, taken ? 1 : 2));
    return found.length > 0 ? [...found, ...within(operand(atom), !taken)] : [];
  }
  if (evaluate(atom, state) === Number(wanted)) return [];
  return atom.kind === 'and' ? atom.args.flatMap((part) => within(part)) : [{ atom, state, witnesses }];
}

/** The condition with temporaries replaced by what they were given, and for `if (c) abort();` the negation of `c`. */
function spelledOut({ parents, program }: Profile, statement: Assume | Check): Term {
  let { condition } = statement;
  const changed = new Set<Variable>();
  const noteChanges = (within: Statement): void => {
    for (const each of allStatements([within])) if ('target' in each) changed.add(each.target);
  };
  for (let current: Statement | undefined = statement; current; current = parents.get(current)) {
    const parent = parents.get(current);
    let siblings = parent ? childrenOf(parent) : program.body;
    if (parent?.kind === 'if') siblings = parent.then.includes(current) ? parent.then : parent.otherwise;
    for (const earlier of siblings.slice(0, siblings.indexOf(current)).reverse()) {
      const isLatest = earlier.kind === 'assign' && earlier.target.rank === 0 && !changed.has(earlier.target);
      noteChanges(earlier);
      if (isLatest && mentions(condition, [earlier.target]) && !mentions(earlier.value, changed))
        condition = substitute(condition, [earlier.target], [earlier.value]);
    }
    if (parent?.kind === 'loop') noteChanges(parent);
    if (parent?.kind === 'if' && condition === FALSE)
      condition = siblings === parent.then ? not(parent.condition) : parent.condition;
  }
  return condition;
}
