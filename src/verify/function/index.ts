/** One function in, one verdict out. */
import { forgetTerms } from '../../ir';
import type { FunctionDeclaration, Unit } from '../../syntax';
import type { Outcome } from '../result';
import type { VerifySettings } from '../settings';
import { decideStatic } from './callers';
import type { Context } from './context';

export { knownCallersOf, restsOnCallers } from './callers';
export type { Context };

export async function verifyFunction(
  unit: Unit,
  fn: FunctionDeclaration,
  settings: VerifySettings,
  context: Context,
): Promise<Outcome> {
  const deadline = performance.now() + 1000 * settings.timeoutSeconds;
  forgetTerms();
  return decideStatic({ unit, fn, settings, context, deadline });
}
