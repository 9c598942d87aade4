/** The verdict on one lowered function. A deadline is a time on the clock of `performance.now()`. */
import type { Lowered } from '../../lower';
import type { Outcome } from '../result';
import type { VerifySettings } from '../settings';
import type { Context } from './context';
import { concluded, violated } from './outcomes';
import { runStrategies } from './run-strategies';
import { Search } from './search';
import { STRATEGIES } from './strategies';

export async function decide(
  lowered: Lowered,
  settings: VerifySettings,
  context: Context,
  deadline: number,
): Promise<Outcome> {
  const search = new Search(lowered, settings, context, deadline);
  const refutation = await runStrategies(search, STRATEGIES);
  return withNotesOf(lowered, refutation ? violated(search, refutation) : await concluded(search));
}

/** Looks only for a counterexample, so the outcome is `violated` or there is none. */
export async function refute(
  lowered: Lowered,
  settings: VerifySettings,
  context: Context,
  deadline: number,
): Promise<Outcome | undefined> {
  const search = new Search(lowered, settings, context, deadline);
  const strategies = STRATEGIES.filter(({ seeks }) => seeks !== 'proof');
  const refutation = await runStrategies(search, strategies);
  return refutation && withNotesOf(lowered, violated(search, refutation));
}

/** Looks only for a proof, so that a counterexample cannot hide a wrong one from a test. */
export async function prove(
  lowered: Lowered,
  settings: VerifySettings,
  context: Context,
  deadline: number,
): Promise<Outcome> {
  const search = new Search(lowered, settings, context, deadline);
  const strategies = STRATEGIES.filter(({ seeks }) => seeks !== 'counterexample');
  await runStrategies(search, strategies);
  return withNotesOf(lowered, await concluded(search));
}

function withNotesOf({ program, warnings }: Lowered, outcome: Outcome): Outcome {
  return {
    ...outcome,
    assumptions: [...program.assumptions, ...outcome.assumptions],
    unchecked: program.unchecked,
    warnings: [...warnings, ...(outcome.warnings ?? [])],
  };
}
