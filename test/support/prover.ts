/** C source through the prover, in this process. */
import { join } from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import { findTargets, readUnit } from '../../src/c';
import { forgetTerms } from '../../src/ir';
import { lowerFunction } from '../../src/lower';
import { Ledger, Prover } from '../../src/proof';
import { openSolver } from '../../src/tools';
import { verifyFunction } from '../../src/verify/function';
import { folderWith } from './cli';
import { tools } from './tools';

const SETTINGS = {
  dataModel: 'LP64',
  checks: ['assertions', 'bounds'],
  overlap: 'any',
  assertNames: [],
  timeoutSeconds: 100,
  crossCheck: false,
};

const HEADERS = '#include <assert.h>\n#include <stddef.h>\n#include <stdint.h>\n';

// Not at import: in a file whose tests are all skipped no hook runs, and Z3 would keep Jest alive.
export let solver;
beforeAll(() => void (solver = openSolver(tools)));
afterAll(() => solver.close());

/** The target of that name, or else the last. */
async function targetOf(source, name = undefined) {
  const file = join(folderWith({ 'sample.c': HEADERS + source }), 'sample.c');
  const { unit, errors } = await readUnit(file, { ...SETTINGS, includeDirs: [], defines: [] });
  const fn = unit && findTargets(unit, { assertNames: [], functionNames: name ? [name] : [] }).at(-1);
  if (!fn || errors.length > 0) throw new Error(`no target: ${JSON.stringify(errors)}`);
  return { unit, fn };
}

/** With Z3 alone, unless other tools are given. */
export async function outcomeOf(source, settings = {}, extraTools = {}, dump = undefined) {
  const { unit, fn } = await targetOf(source, settings.functionName);
  solver.forget();
  return verifyFunction(unit, fn, { ...SETTINGS, ...settings }, { tools: extraTools, solver, dump });
}

/** A checker that has been offered nothing yet. */
export async function checkerOf(source) {
  const { unit, fn } = await targetOf(source);
  forgetTerms();
  const { program } = lowerFunction(unit, fn, SETTINGS);
  const prover = new Prover({ solver, secondsLeft: () => 100, lastResort: async () => false });
  return new Ledger(program).newChecker(prover, { relyOn: new Set(['assertion', 'overflow', 'undefined']) });
}
