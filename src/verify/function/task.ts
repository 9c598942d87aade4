/** One function to decide, and its program under each setting that is tried. */
import { printProgram } from '../../ir';
import { lowerFunction, type Lowered, type Lowering, type LowerSettings } from '../../lower';
import type { FunctionDeclaration, Overlap, Unit } from '../../syntax';
import type { Outcome } from '../result';
import type { VerifySettings } from '../settings';
import { withChoices } from './choices';
import type { Context } from './context';
import { decide } from './decide';
import { unknown } from './outcomes';

export interface Task extends Pick<LowerSettings, 'byContract' | 'isCallee' | 'focus'> {
  readonly unit: Unit;
  readonly fn: FunctionDeclaration;
  readonly settings: VerifySettings;
  readonly context: Context;
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  /** Gets the callees whose contracts any program of this task used in place of their bodies. */
  readonly reliedOn?: Set<FunctionDeclaration>;
}

export function lower({ unit, fn, settings, focus, byContract, isCallee, deadline }: Task, overlap: Overlap): Lowering {
  return lowerFunction(unit, fn, { ...settings, overlap, focus, byContract, isCallee, deadline });
}

export async function decideLowering(task: Task, lowering: Lowering, deadline = task.deadline): Promise<Outcome> {
  const { settings, context } = task;
  if (lowering.kind === 'unsupported' && performance.now() > task.deadline) return outOfTime(task);
  if (lowering.kind === 'unsupported') {
    const { construct, position } = lowering;
    return unknown('unsupported', { message: `Not supported: ${construct}.`, position }, settings);
  }
  for (const callee of lowering.reliedOn) task.reliedOn?.add(callee);
  context.dumpIr?.(printProgram(lowering.program));
  return withChoices(withUnbounded(await decide(lowering, settings, context, deadline), lowering), lowering);
}

export function outOfTime({ settings }: Task): Outcome {
  return unknown('timeout', { message: `No verdict within ${settings.timeoutSeconds} s.` }, settings);
}

function withUnbounded(outcome: Outcome, { unboundedPointers }: Lowered): Outcome {
  return outcome.verdict === 'proved' && unboundedPointers.length > 0 ? { ...outcome, unboundedPointers } : outcome;
}

/** The time by which that part of what is left has been used. */
export function after({ deadline }: Task, share: number): number {
  const now = performance.now();
  return now + share * (deadline - now);
}

/** One proof of them all, shown as the first. */
export function together([first, ...rest]: readonly [Outcome, ...Outcome[]]): Outcome {
  const all = [first, ...rest];
  const assumptions = [...new Set(all.flatMap((each) => each.assumptions))];
  const unboundedPointers = [...new Set(all.flatMap((each) => each.unboundedPointers ?? []))];
  return { ...first, assumptions, ...(unboundedPointers.length > 0 && { unboundedPointers }) };
}
