/** One function in, one verdict out. */
import { forgetTerms, printProgram } from '../../ir';
import { lowerFunction } from '../../lower';
import type { FunctionDeclaration, Unit } from '../../syntax';
import type { Outcome } from '../result';
import type { VerifySettings } from '../settings';
import type { Context } from './context';
import { decide } from './decide';
import { unknown } from './outcomes';

export type { Context };

export async function verifyFunction(
  unit: Unit,
  fn: FunctionDeclaration,
  settings: VerifySettings,
  context: Context,
): Promise<Outcome> {
  const deadline = performance.now() + 1000 * settings.timeoutSeconds;
  forgetTerms();
  const lowered = lowerFunction(unit, fn, settings);
  if (lowered.kind === 'unsupported') {
    const { construct, position } = lowered;
    return unknown('unsupported', { message: `Not supported: ${construct}.`, position }, settings);
  }
  context.dumpIr?.(printProgram(lowered.program));
  return decide(lowered, settings, context, deadline);
}
