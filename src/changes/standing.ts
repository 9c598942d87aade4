/** What is known of a target on the base. */
import type { Attempt, Target } from '../verify';
import type { BaseStanding } from './run';
import type { WhyNotKnown } from './untracked';

/** What only the head reads takes nothing from the base's verdict. */
export function whyBaseIsNotKnown(base: Target, whyNotKnown: WhyNotKnown): string | undefined {
  const files = base.variants.flatMap(({ includedFiles, linkedFiles }) => [...includedFiles, ...linkedFiles]);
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
