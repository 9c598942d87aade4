/** Variables that add up cells: as ghost folds, and as totals that an earlier loop keeps. */
import { foldOf, isAccumulator, totalCandidates, totalSchemes, totalsOver, sequencesOf } from '../../candidates';
import { subterms } from '../../ir';
import { type LoopTrace } from '../../proof';
import type { ProofAttempt } from './attempt';
import { tryTemplates } from './templates';

/** Whether some loop has a variable that a fold could stand for. */
export function hasAccumulators(attempt: ProofAttempt): boolean {
  return attempt.openSequences().some(isAccumulator);
}

export function accumulatesMasks(attempt: ProofAttempt): boolean {
  return attempt
    .openSequences()
    .some(({ next }) => subterms([next]).some(({ kind }) => kind === 'bitOr' || kind === 'bitAnd'));
}

/** Inner loops first, as an outer sum adds up inner ones. Returns whether any was admitted. */
export async function offerFolds(attempt: ProofAttempt): Promise<boolean> {
  let count = 0;
  const visit = async (parent: LoopTrace | undefined): Promise<void> => {
    for (const loop of attempt.checker.trace.loops.filter((each) => each.parent === parent)) {
      await visit(loop);
      for (const carried of attempt.summariser.openVariables(loop)) {
        const guess = await foldOf(attempt.checker, carried);
        if (guess) count += (await attempt.checker.houdini([guess], { rounds: 2, exact: true })).admitted.length;
      }
    }
  };
  await visit(undefined);
  if (count > 0) await attempt.summarise();
  return count > 0;
}

export function hasTotalsOfEarlierLoops(attempt: ProofAttempt): boolean {
  const goals = attempt.remaining().map(({ condition }) => attempt.checker.resolve(condition));
  return attempt.checker.trace.loops.some((loop) => totalsOver(attempt.checker, loop, goals).length > 0);
}

/** For the folds that add up what an earlier loop left: how that loop changes the total. */
export async function tryTotals(attempt: ProofAttempt): Promise<void> {
  const { checker } = attempt;
  const goals = attempt.remaining().map(({ condition }) => checker.resolve(condition));
  for (const loop of checker.trace.loops) {
    const totals = totalsOver(checker, loop, goals);
    if (totals.length === 0) continue;
    for (const scheme of totals.flatMap((total) => totalSchemes(checker, loop, total)))
      checker.folds.addInduction(scheme);
    const sequences = sequencesOf(checker, attempt.summariser.openVariables(loop));
    const candidates = totalCandidates(loop, totals, goals, sequences);
    if ((await attempt.offer(candidates, { rounds: 3 })).size === candidates.length) continue;
    await attempt.discharge();
    if (attempt.needsInvariants()) await tryTemplates(attempt, 'plain');
  }
}
