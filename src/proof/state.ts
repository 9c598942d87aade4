/** The symbolic state at one point of a program. */
import {
  all,
  and,
  apply,
  conjuncts,
  ite,
  or,
  read,
  rewriter,
  scalars,
  type Lambda,
  type Term,
  type Variable,
} from '../ir';
import type { Place } from './trace';

export interface State extends Place {
  readonly values: Map<Variable, Lambda>;
}

/** A term of the program in a state. Bound variables have no value there and stay as they are. */
export function evaluate(term: Term, values: ReadonlyMap<Variable, Lambda>): Term {
  return rewriter((part, rewrite) => {
    const value = part.kind === 'read' ? values.get(part.variable) : undefined;
    return value && apply(value, part.args.map(rewrite));
  })(term);
}

/** A variable that was never set holds something arbitrary, which its own name stands for. */
export function contents(state: State, variable: Variable, cell: readonly Variable[]): Term {
  return state.values.get(variable)?.body ?? read(variable, scalars(cell));
}

export function branch(state: State, condition: Term): State {
  return {
    values: new Map(state.values),
    path: and(state.path, condition),
    decisions: and(state.decisions, condition),
  };
}

/** Two states that parted at a branch, so their decisions exclude each other. `isFirst` tells them apart, if known. */
export function merge(first: State | undefined, second: State | undefined, isFirst?: Term): State | undefined {
  if (!first || !second) return first ?? second;
  const selector = isFirst ?? beyond(first.decisions, second.decisions);
  const values = new Map(second.values);
  for (const [variable, { parameters }] of new Map([...first.values, ...second.values])) {
    const [a, b] = [contents(first, variable, parameters), contents(second, variable, parameters)];
    values.set(variable, { parameters, body: ite(selector, a, b) });
  }
  return { values, path: either(first.path, second.path), decisions: either(first.decisions, second.decisions) };
}

/** The conjuncts of one formula that the other lacks. */
export function beyond(formula: Term, known: Term): Term {
  const shared = new Set(conjuncts(known));
  return all(conjuncts(formula).filter((part) => !shared.has(part)));
}

export function commonConjuncts(a: Term, b: Term): Term {
  return beyond(a, beyond(a, b));
}

/** The disjunction, with the shared conjuncts kept outside it. */
function either(a: Term, b: Term): Term {
  return and(commonConjuncts(a, b), or(beyond(a, b), beyond(b, a)));
}
