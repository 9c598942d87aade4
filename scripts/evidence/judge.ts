/** When a verdict contradicts the compiled runs. */
import type { Counterexample } from '../../src/refute';
import type { Outcome } from '../../src/verify/result';
import type { ChosenCheck } from '../../src/verify/settings';
import type { Generated } from './generate/program';
import type { Behaviour, Ending, Endings } from './oracle';

/** How a run that fails each kind of check ends, and how a proof says that it assumed there is none. */
const KINDS: readonly { check: ChosenCheck; ending: Ending; assumption?: RegExp }[] = [
  { check: 'assertions', ending: 'failed' },
  { check: 'bounds', ending: 'bounds', assumption: /no access out of bounds|the array length/ },
  { check: 'overflow', ending: 'overflow', assumption: /no signed overflow/ },
];

export function failsAChosenCheck({ checks }: Generated, endings: Endings): boolean {
  return KINDS.some(({ check, ending }) => checks.includes(check) && endings[ending]);
}

/** What is wrong with the proofs in an outcome, which has a verdict for each kind of check. */
export function wrongProofs({ checks }: Generated, endings: Endings, outcome: Outcome): string[] {
  const isProved = outcome.verdict === 'proved';
  const complaints = KINDS.filter(({ ending }) => endings[ending]).flatMap(({ check, assumption }) => {
    if (checks.includes(check))
      return isProved || outcome.checks?.[check] === 'proved' ? [`a run fails ${check}, which is proved`] : [];
    const isListed = outcome.assumptions.some((each) => assumption?.test(each));
    return isProved && !isListed ? [`a run fails ${check}, which the proof does not list as assumed`] : [];
  });
  const isWronglyVacuous = outcome.reason === 'vacuous' && endings.failed;
  return isWronglyVacuous ? [...complaints, 'a run fails assertions, which are called vacuous'] : complaints;
}

export type Confirmation = 'confirmed' | 'out of reach' | { readonly complaint: string };

/**
 * Whether the oracle can make the program fail too. A reproducer is not enough where tilecheck itself says what is in
 * bounds or what is an input, since the reproducer is made to agree with it.
 */
export function confirmation(program: Generated, behaviour: Behaviour, failure: Counterexample): Confirmation {
  const { check, overlap, inputs } = failure;
  if (overlap && program.overlap === 'none') return { complaint: 'violated through an overlap that was ruled out' };
  const signs: Ending[] = check === 'bounds' ? ['bounds', 'stray'] : ['failed', 'bounds', 'overflow', 'stray'];
  if (signs.some((ending) => behaviour.endings[ending])) return 'confirmed';
  const pinned = behaviour.runWith(inputs);
  if (signs.some((ending) => pinned[ending])) return 'confirmed';
  const isOwed = check === 'bounds' || (check === 'assertion' && program.isExplored);
  if (!isOwed || overlap || pinned.unfinished) return 'out of reach';
  return { complaint: `violated (${check}), but no run fails, even on the counterexample's scalars` };
}
