/** Questions about terms. */
import type { Read, Term, Variable } from './term';

const NONE: ReadonlySet<Variable> = new Set();
const knownVariables = new WeakMap<Term, ReadonlySet<Variable>>();

/** The scalars and regions that a term reads. */
export function freeVariables(term: Term): ReadonlySet<Variable> {
  let found = knownVariables.get(term);
  if (found) return found;
  found = term.kind === 'read' ? new Set([term.variable]) : NONE;
  for (const arg of term.args) found = union(found, freeVariables(arg));
  if (term.kind === 'forall') found = new Set([...found].filter((variable) => !term.bound.includes(variable)));
  knownVariables.set(term, found);
  return found;
}

function union(a: ReadonlySet<Variable>, b: ReadonlySet<Variable>): ReadonlySet<Variable> {
  if (a.size < b.size) return union(b, a);
  for (const variable of b) if (!a.has(variable)) return new Set([...a, ...b]);
  return a;
}

export function mentions(term: Term, variables: Iterable<Variable>): boolean {
  const free = freeVariables(term);
  for (const variable of variables) if (free.has(variable)) return true;
  return false;
}

/** Each distinct subterm once, operands first. The operands of a term that `enters` refuses are left out. */
export function subterms(roots: readonly Term[], enters: (term: Term) => boolean = () => true): Term[] {
  const seen = new Set<Term>();
  const found: Term[] = [];
  const visit = (term: Term): void => {
    if (seen.has(term)) return;
    seen.add(term);
    if (enters(term)) term.args.forEach(visit);
    found.push(term);
  };
  roots.forEach(visit);
  return found;
}

export function readsIn(...roots: Term[]): Read[] {
  return subterms(roots).filter((term) => term.kind === 'read');
}
