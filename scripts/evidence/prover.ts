/** tilecheck in this process, whole and with its refuter taken away. */
import { writeFileSync } from 'node:fs';
import { readUnit } from '../../src/c';
import { forgetTerms, type CheckKind, type Program } from '../../src/ir';
import { lowerFunction, type Lowered } from '../../src/lower';
import { Oracle } from '../../src/proof';
import { createRefuter } from '../../src/refute';
import type { FunctionDeclaration, Unit } from '../../src/syntax';
import type { Solver } from '../../src/tools';
import { bitLevelProver } from '../../src/verify/function/back-ends';
import { verifyFunction } from '../../src/verify/function';
import type { Outcome } from '../../src/verify/result';
import { search } from '../../src/verify/function/search';
import type { VerifySettings } from '../../src/verify/settings';

export interface Target {
  readonly unit: Unit;
  readonly fn: FunctionDeclaration;
  readonly checks: VerifySettings['checks'];
}

/** `gave up` means that it went through every stage. */
export type LoneResult = 'concluded' | 'gave up' | 'timeout';

export interface Prover {
  verify(target: Target): Promise<Outcome>;
  proveAlone(program: Program): Promise<LoneResult>;
}

const SETTINGS = {
  dataModel: 'LP64',
  overlap: 'any',
  assumeNoAlias: false,
  assertNames: [],
  crossCheck: false,
} as const;

export async function read(file: string, source: string): Promise<Unit> {
  writeFileSync(file, source);
  const { unit, errors } = await readUnit(file, { dataModel: 'LP64', assertNames: [], includeDirs: [], defines: [] });
  if (!unit || errors.length > 0) throw new Error(`tilecheck could not read the programs: ${JSON.stringify(errors)}`);
  return unit;
}

export function targetNamed(unit: Unit, name: string, checks: Target['checks']): Target {
  const fn = unit.functions.find((each) => each.name === name);
  if (!fn) throw new Error(`tilecheck did not find ${name}`);
  return { unit, fn, checks };
}

/** It replaces the terms of any earlier program. */
export function lower({ unit, fn }: Target): Program | undefined {
  forgetTerms();
  const lowered = lowerFunction(unit, fn, SETTINGS);
  return lowered.kind === 'lowered' ? lowered.program : undefined;
}

/** Models are only ever replayed, so without a refuter they are wasted time. */
class OracleWithoutModels extends Oracle {
  override model(): Promise<undefined> {
    return Promise.resolve(undefined);
  }
}

/** With Z3 alone, and `seconds` for each call. */
export function createProver(solver: Solver, seconds: number): Prover {
  return {
    verify: ({ unit, fn, checks }) => {
      solver.forget();
      return verifyFunction(unit, fn, { ...SETTINGS, checks, timeoutSeconds: seconds }, { tools: {}, solver });
    },
    proveAlone: async (program) => {
      solver.forget();
      const deadline = performance.now() + 1000 * seconds;
      const secondsLeft = (): number => (deadline - performance.now()) / 1000;
      const chosen = new Set<CheckKind>(['assertion']);
      const oracle = new OracleWithoutModels({
        solver,
        secondsLeft,
        lastResort: bitLevelProver(solver, {}, secondsLeft),
      });
      const nothing = (): undefined => undefined;
      const refuter = { ...createRefuter(program, chosen), quickSearch: nothing, deepSearch: nothing, replay: nothing };
      const lowered: Lowered = { kind: 'lowered', program, warnings: [], reproduce: nothing, overlapping: () => [] };
      const finding = await search({ lowered, program, chosen, oracle, refuter, tools: {}, secondsLeft });
      if (finding.kind === 'failure')
        throw new Error('the prover was meant to run alone, but something refuted the program');
      return finding.attempt.checker.conclude(chosen) ? 'concluded' : finding.ranOutOfTime ? 'timeout' : 'gave up';
    },
  };
}
