/** Ways to prove a check that need no new lemma: induction on its indices, and a case for each shift amount. */
import { equal, int, subterms, type Term } from '../../ir';
import { type Obligation } from '../../proof';
import { shiftAmountIn } from '../../tiling';
import type { ProofAttempt } from './attempt';

/** The bits of the widest integer. */
const WIDEST_SHIFT = 64;

/** The open obligations that have a quantifier to prove. */
export function quantified(attempt: ProofAttempt): Obligation[] {
  return attempt.remaining().filter(({ condition }) => subterms([condition]).some(({ kind }) => kind === 'forall'));
}

export async function dischargeByInduction(attempt: ProofAttempt): Promise<void> {
  for (const step of [1n, -1n] as const)
    for (const obligation of quantified(attempt))
      await attempt.checker.discharge([obligation], { rounds: 2, isGlance: true, wantsCore: true }, step);
}

/** The open obligations that shift by an input, each with that input. */
export function shifting(attempt: ProofAttempt): { obligation: Obligation; amount: Term }[] {
  return attempt.remaining().flatMap((obligation) => {
    const amount = shiftAmountIn(attempt.checker, attempt.checker.resolve(obligation.condition));
    return amount ? [{ obligation, amount }] : [];
  });
}

export async function dischargeForEachAmount(attempt: ProofAttempt): Promise<void> {
  for (const { obligation, amount } of shifting(attempt)) {
    const cases = Array.from({ length: WIDEST_SHIFT }, (_, bits) => equal(amount, int(bits)));
    await attempt.checker.dischargeByCases(obligation, cases, { rounds: 2, wantsCore: true });
  }
}
