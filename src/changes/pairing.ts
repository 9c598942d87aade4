/** Which target of the base became which target of the working tree, and how the two differ. */
import { basename } from 'node:path';
import type { Specification } from '../c';
import { groupBy, keyOf, type Target } from '../verify';
import type { CheckedFunction, ClauseChanges } from './run';

export interface Pair {
  readonly head: Target;
  readonly base?: Target;
}

/** From the surest to the loosest. All but the first find a function that moved, or whose file was renamed. */
const LIKENESSES: readonly ((target: Target) => string)[] = [
  keyOf,
  ({ name, variants }) => `${name} ${variants[0]?.digest}`,
  ({ name, file }) => `${name} ${basename(file)}`,
  ({ name }) => name,
];

export function pairTargets(heads: readonly Target[], bases: readonly Target[]): { pairs: Pair[]; gone: Target[] } {
  const partners = new Map<Target, Target>();
  const unpaired = new Set(bases);
  for (const likeness of LIKENESSES) {
    const waiting = groupBy(unpaired, likeness);
    for (const head of heads.filter((target) => !partners.has(target))) {
      const base = waiting.get(likeness(head))?.shift();
      if (base && unpaired.delete(base)) partners.set(head, base);
    }
  }
  return { pairs: heads.map((head) => ({ head, base: partners.get(head) })), gone: [...unpaired] };
}

export function hasChanged({ head, base }: Pair): boolean {
  if (!base || (head.skipReason === undefined) !== (base.skipReason === undefined)) return true;
  const before = new Set(base.variants.map(({ digest }) => digest));
  return head.variants.some(({ digest }) => !before.has(digest));
}

/** The edits that could turn the gate green without fixing anything. */
export function specificationChanges(
  head: Target,
  base: Target,
): Pick<CheckedFunction, 'assertions' | 'preconditions' | 'demoted'> {
  const [was, now] = [specificationOf(base), specificationOf(head)];
  const assertions = clauseChanges(was.assertions, now.assertions);
  const preconditions = clauseChanges(was.preconditions, now.preconditions);
  return {
    assertions: assertions.removed.length > 0 ? assertions : undefined,
    preconditions: preconditions.removed.length + preconditions.added.length > 0 ? preconditions : undefined,
    demoted: demotedAssertions(base, now),
  };
}

/** The assertions of the base that are now assumed instead, with their text unchanged. Undefined if there are none. */
export function demotedAssertions(base: Target, now: Clauses): string[] | undefined {
  const was = specificationOf(base);
  const lost = without(was.assertions, now.assertions);
  const demoted = without(lost, without(lost, without(now.preconditions, was.preconditions)));
  return demoted.length > 0 ? demoted : undefined;
}

type Clauses = Record<keyof Specification, readonly string[]>;

/** Each clause as often as the variant that has it most. */
function specificationOf({ variants }: Target): Clauses {
  const clausesOf = (kind: keyof Clauses): string[] =>
    variants.reduce<string[]>((all, variant) => [...all, ...without(variant[kind], all)], []);
  return { assertions: clausesOf('assertions'), preconditions: clausesOf('preconditions') };
}

function clauseChanges(was: readonly string[], now: readonly string[]): ClauseChanges {
  return { removed: without(was, now), added: without(now, was) };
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
