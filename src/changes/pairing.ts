/** Which target of the base became which target of the working tree, and how the two differ. */
import { basename } from 'node:path';
import { keyOf, type Target } from '../verify';
import type { CheckedFunction, ClauseChanges } from './run';

export interface Pair {
  readonly head: Target;
  readonly base?: Target;
}

/** From the surest to the loosest. All but the first find a function that moved, or whose file was renamed. */
const LIKENESSES: readonly ((target: Target) => string)[] = [
  keyOf,
  ({ name, variants }) => `${name} ${variants[0]?.fingerprint}`,
  ({ name, file }) => `${name} ${basename(file)}`,
  ({ name }) => name,
];

export function pairTargets(heads: readonly Target[], bases: readonly Target[]): { pairs: Pair[]; gone: Target[] } {
  const partners = new Map<Target, Target>();
  const unpaired = new Set(bases);
  for (const likeness of LIKENESSES) {
    const waiting = new Map<string, Target[]>();
    for (const base of unpaired) waiting.set(likeness(base), [...(waiting.get(likeness(base)) ?? []), base]);
    for (const head of heads.filter((target) => !partners.has(target))) {
      const base = waiting.get(likeness(head))?.shift();
      if (base && unpaired.delete(base)) partners.set(head, base);
    }
  }
  return { pairs: heads.map((head) => ({ head, base: partners.get(head) })), gone: [...unpaired] };
}

export function hasChanged({ head, base }: Pair): boolean {
  if (!base || (head.skipReason === undefined) !== (base.skipReason === undefined)) return true;
  const before = new Set(base.variants.map(({ fingerprint }) => fingerprint));
  return head.variants.some(({ fingerprint }) => !before.has(fingerprint));
}

/** The edits that could turn the gate green without fixing anything. */
export function specificationChanges(
  head: Target,
  base: Target,
): Pick<CheckedFunction, 'assertions' | 'preconditions'> {
  const assertions = clauseChanges(head, base, 'assertions');
  const preconditions = clauseChanges(head, base, 'preconditions');
  return {
    assertions: assertions.removed.length > 0 ? assertions : undefined,
    preconditions: preconditions.removed.length + preconditions.added.length > 0 ? preconditions : undefined,
  };
}

function clauseChanges(head: Target, base: Target, kind: 'assertions' | 'preconditions'): ClauseChanges {
  const clausesOf = ({ variants }: Target): string[] =>
    variants.reduce<string[]>((all, variant) => [...all, ...without(variant[kind], all)], []);
  return { removed: without(clausesOf(base), clausesOf(head)), added: without(clausesOf(head), clausesOf(base)) };
}

/** Each of `others` cancels one clause that differs from it only in spacing. */
function without(clauses: readonly string[], others: readonly string[]): string[] {
  const squeeze = (clause: string): string => clause.replace(/\s+/g, '');
  const left = others.map(squeeze);
  return clauses.filter((clause) => {
    const position = left.indexOf(squeeze(clause));
    if (position >= 0) left.splice(position, 1);
    return position < 0;
  });
}
