/** The procedures that stand beside Z3's integer reasoning. */
import type { Term } from '../../ir';
import type { ProverOptions } from '../../proof';
import { bitVectorScript, decideWithCbmc, ToolError, type Solver, type Tools } from '../../tools';

const BIT_VECTOR = { resources: 12_000_000, seconds: 10 };
const CBMC_SECONDS = 10;

/** Z3 on bit-vectors, and then CBMC on the query as loop-free C. */
export function bitLevelProver(
  solver: Solver,
  { cbmc }: Tools,
  secondsLeft: () => number,
): ProverOptions['lastResort'] {
  return async (formulas: readonly Term[]) => {
    const script = secondsLeft() > 0 ? bitVectorScript(formulas) : undefined;
    if (!script) return false;
    const milliseconds = Math.max(1, Math.ceil(1000 * Math.min(BIT_VECTOR.seconds, secondsLeft())));
    const status = await solver.checkScript(script, { resources: BIT_VECTOR.resources, milliseconds });
    if (status !== 'unknown' || !cbmc || secondsLeft() <= 0) return status === 'unsat';
    return (await decideWithCbmc(formulas, cbmc, Math.min(CBMC_SECONDS, secondsLeft() / 2))) === 'unsat';
  };
}

/** Has CBMC repeat each query that Z3 found unsatisfiable. */
export function crossChecker({ cbmc }: Tools): ProverOptions['audit'] {
  if (!cbmc) throw new ToolError('--cross-check needs CBMC. Put cbmc on PATH, or set TILECHECK_CBMC.');
  return async (formulas) => {
    if ((await decideWithCbmc(formulas, cbmc, 1)) !== 'sat') return;
    throw new ToolError(
      'Z3 and CBMC disagree on a proof obligation, so one of the tools is wrong. Please report this function.',
    );
  };
}
