/** Questions about terms. */
import type { Read, Term, Variable } from './term';

const NONE: ReadonlySet<Variable> = new Set();
const knownVariables = new WeakMap<Term, ReadonlySet<Variable>>();

/** The scalars and regions that a term reads. */
export function freeVariables(term: Term): ReadonlySet<Variable> {
  let found = knownVariables.get(term);
  if (found) return found;
  const parts = term.args.map(freeVariables);
  found = union(term.kind === 'read' ? [...parts, new Set([term.variable])] : parts);
  if (term.kind === 'forall') found = new Set([...found].filter((variable) => !term.bound.includes(variable)));
  knownVariables.set(term, found);
  return found;
}

/** Shares the largest set when it holds the others, as it mostly does. */
function union(sets: readonly ReadonlySet<Variable>[]): ReadonlySet<Variable> {
  const largest = sets.reduce((most, set) => (set.size > most.size ? set : most), NONE);
  let grown: Set<Variable> | undefined;
  for (const set of sets) {
    if (set === largest) continue;
    for (const variable of set) if (!largest.has(variable)) (grown ??= new Set(largest)).add(variable);
  }
  return grown ?? largest;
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

export function isNonlinear(term: Term): boolean {
  return term.kind === 'product' || ((term.kind === 'div' || term.kind === 'mod') && term.args[1]?.kind !== 'int');
}

export function isBitOperation(term: Term): term is Term & { kind: 'bitAnd' | 'bitOr' | 'bitXor' } {
  return term.kind === 'bitAnd' || term.kind === 'bitOr' || term.kind === 'bitXor';
}

export function readsIn(...roots: Term[]): Read[] {
  return subterms(roots).filter((term) => term.kind === 'read');
}
