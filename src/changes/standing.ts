/** What is known of a target on the base. */
import type { Attempt, Target } from '../verify';
import type { BaseStanding } from './run';
import type { WhyNotKnown } from './untracked';

export function whyBaseIsNotKnown(
  targets: readonly (Target | undefined)[],
  whyNotKnown: WhyNotKnown,
): string | undefined {
  const variants = targets.flatMap((target) => target?.variants ?? []);
  const files = variants.flatMap(({ includedFiles, linkedFiles }) => [...includedFiles, ...linkedFiles]);
  return files.map(whyNotKnown).find(Boolean);
}

export function standingFrom(before: Attempt | undefined): BaseStanding {
  if (!before) return {};
  const { verdict, reason, checks } = before.result;
  return {
    baseVerdict: verdict,
    baseReason: reason,
    baseChecks: checks,
    baseNotReached: before.notReached || undefined,
  };
}
