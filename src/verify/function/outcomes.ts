/** From where a search ended to what the report says. */
import { FALSE, type CheckKind, type Hint } from '../../ir';
import { OutOfTime } from '../../proof';
import { writeReproducer } from '../../reproducer';
import type { Diagnostic } from '../../syntax';
import type { Explanation, Outcome, Reason, Verdict } from '../result';
import type { VerifySettings } from '../settings';
import { approximationInTheWay } from './approximations';
import { assumedChecks } from './assumptions';
import type { ProofAttempt } from './attempt';
import { describeTiles } from './describe';
import { describeFacts } from './facts';
import { explainNoProof, explainTimeout } from './explain';
import { kindOf, type Refutation, type Search } from './search';

/** Writing the verdict up takes a few queries too. */
const SECONDS_TO_REPORT = 1;

const VACUOUS: Explanation = {
  message: 'The assumptions let no run reach an assertion, so there is nothing to prove.',
  hint: 'Look for preconditions that contradict each other, or for undefined behaviour on every run.',
};

/** With every chosen kind of check unknown. */
export function unknown(reason: Reason, explanation: Explanation, settings: Pick<VerifySettings, 'checks'>): Outcome {
  const checks = verdictsBy(settings, () => 'unknown');
  return { verdict: 'unknown', reason, explanation, checks, assumptions: [], tiles: [] };
}

/** The search ends at the first failure, so another kind is proved only if the program has no check of it. */
export function violated({ settings, ledger }: Search, { failure, lowered, refuter, overlap }: Refutation): Outcome {
  const { counterexample, choices, failed, areChoicesComplete } = refuter.explain(failure);
  const reproducer = areChoicesComplete ? writeReproducer(lowered, choices, failed) : undefined;
  const checks = verdictsBy(settings, (kind) => {
    if (kind === failed.check) return 'violated';
    return ledger.checks.some(({ check }) => check === kind) ? 'unknown' : 'proved';
  });
  const shown = { overlap, ...counterexample, reproducer };
  return { verdict: 'violated', checks, assumptions: [], tiles: [], counterexample: shown };
}

/** For a search that found no counterexample. */
export async function concluded(search: Search): Promise<Outcome> {
  search.allow(SECONDS_TO_REPORT);
  const warnings = [...search.plain.droppedHints].map(droppedHintWarning);
  const timeout = (): Outcome => unknown('timeout', explainTimeout(search), search.settings);
  const vacuous = await unlessLate(() => isVacuous(search));
  if (vacuous === undefined) return timeout();
  if (vacuous && search.isProved()) return unknown('vacuous', VACUOUS, search.settings);
  if (search.isProved()) return { ...(await proved(search)), warnings };
  const outcome = (search.ranOutOfTime ? undefined : await unlessLate(() => notProved(search))) ?? timeout();
  const checks = verdictsBy(search.settings, (kind) =>
    !vacuous && isProvedAlone(search, kind) ? 'proved' : 'unknown',
  );
  return { ...outcome, checks, warnings };
}

function verdictsBy(
  { checks }: Pick<VerifySettings, 'checks'>,
  verdictOn: (kind: CheckKind) => Verdict,
): Outcome['checks'] {
  return Object.fromEntries(checks.map((check) => [check, verdictOn(kindOf(check))]));
}

/** Whether no run fails that kind of check before it has met undefined behaviour of another kind. */
function isProvedAlone(search: Search, kind: CheckKind): boolean {
  const { ledger, withoutAssertions } = search;
  if (!ledger.checks.some(({ check }) => check === kind)) return true;
  const hasOpenAssertion = search.openChecks().some(({ check }) => check === 'assertion');
  return (hasOpenAssertion ? withoutAssertions : ledger)?.conclude(new Set([kind])) !== undefined;
}

/** Whether the assertions are proved only because no run reaches one. */
async function isVacuous(search: Search): Promise<boolean> {
  const { ledger, refuter } = search;
  const hasAssertion = ledger.checks.some(({ check }) => check === 'assertion');
  const isOpen = search.openChecks().some(({ check }) => check === 'assertion');
  if (!hasAssertion || isOpen || refuter.reachedAssertion) return false;
  const { checker } = furthestAttempt(search);
  for (const obligation of checker.trace.obligations.filter(({ statement }) => statement.check === 'assertion'))
    if (!(await checker.holdsAt(obligation, FALSE, { rounds: 2 }))) return false;
  return true;
}

/** The one whose tiles and facts are shown: the first of those that left the fewest assertions unproved. */
function furthestAttempt({ plain, attempts }: Search): ProofAttempt {
  const openAssertions = ({ checker }: ProofAttempt): number =>
    new Set(checker.unproved().flatMap(({ statement }) => (statement.check === 'assertion' ? [statement] : []))).size;
  return attempts.reduce((best, attempt) => (openAssertions(attempt) < openAssertions(best) ? attempt : best), plain);
}

/** The proof stands even if there is no time left to describe it, or to shorten its list of assumptions. */
async function proved(search: Search): Promise<Outcome> {
  const { program, ledger, chosen, settings, context } = search;
  const attempt = furthestAttempt(search);
  const describe = async (): Promise<Pick<Outcome, 'facts' | 'tiles'>> => {
    const used = await attempt.usedCandidates();
    const facts = await describeFacts(attempt.checker, program, attempt.midConditions(), used);
    return { facts, tiles: await describeTiles(attempt.checker, program, attempt.tilings(used)) };
  };
  const description = context.wantsOnlyVerdict ? undefined : await unlessLate(describe);
  if (!context.wantsOnlyVerdict) await unlessLate(() => attempt.dischargeUnchosen());
  const proof = ledger.conclude(chosen);
  if (!proof) throw new Error('a proof was lost');
  const assumptions = assumedChecks(proof.assumed, program.position.file);
  return { verdict: 'proved', checks: verdictsBy(settings, () => 'proved'), assumptions, tiles: [], ...description };
}

async function notProved(search: Search): Promise<Outcome> {
  const attempt = furthestAttempt(search);
  const tiles = await describeTiles(attempt.checker, search.program, attempt.tilings());
  const approximation = await approximationInTheWay(search, attempt);
  if (!approximation) return { ...unknown('no-proof', explainNoProof(attempt, tiles), search.settings), tiles };
  const { reason, position } = approximation;
  return unknown('unsupported', { message: `Not modelled exactly: ${reason}.`, position }, search.settings);
}

/** Undefined if the time ran out. */
async function unlessLate<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

function droppedHintWarning({ position, text }: Hint): Diagnostic {
  return { ...position, message: `The loop invariant \`${text}\` could not be proved, so it was not used.` };
}
