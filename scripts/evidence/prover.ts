/** tilecheck in this process, whole and with its refuter taken away. */
import { writeFileSync } from 'node:fs';
import { readUnit } from '../../src/c';
import { forgetTerms, type Program } from '../../src/ir';
import { lowerFunction, type Lowered } from '../../src/lower';
import type { FunctionDeclaration, Unit } from '../../src/syntax';
import type { Solver } from '../../src/tools';
import { verifyFunction } from '../../src/verify/function';
import type { Outcome } from '../../src/verify/result';
import { prove } from '../../src/verify/function/decide';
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
      const lowered: Lowered = {
        kind: 'lowered',
        program,
        warnings: [],
        reproduce: () => undefined,
        overlapping: () => [],
      };
      const settings = { ...SETTINGS, checks: ['assertions'], timeoutSeconds: seconds } as const;
      const { verdict, reason } = await prove(lowered, settings, { tools: {}, solver }, deadline);
      if (verdict === 'proved' || reason === 'vacuous') return 'concluded';
      return reason === 'timeout' ? 'timeout' : 'gave up';
    },
  };
}
