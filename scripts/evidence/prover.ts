/** tilecheck in this process, whole and with its refuter taken away. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findTargets, readUnit, type ReadSettings } from '../../src/c';
import { forgetTerms, type Program } from '../../src/ir';
import { link, Project } from '../../src/link';
import { lowerFunction, type Lowering } from '../../src/lower';
import type { FunctionDeclaration, Unit } from '../../src/syntax';
import type { Solver } from '../../src/tools';
import { verifyFunction } from '../../src/verify/function';
import { prove } from '../../src/verify/function/decide';
import type { Outcome } from '../../src/verify/result';
import type { VerifySettings } from '../../src/verify/settings';
import type { Files } from './generate/text';

type Choices = Pick<VerifySettings, 'checks' | 'overlap'>;

export interface Target extends Choices {
  readonly unit: Unit;
  readonly fn: FunctionDeclaration;
  /** tilecheck would check it without being told to. */
  readonly isFound: boolean;
}

export type Reading = { targetNamed(name: string, choices: Choices): Promise<Target> } | { readonly error: string };

export interface Prover {
  verify(target: Target): Promise<Outcome>;
  proveAlone(target: Target): Promise<Outcome>;
}

/** `flags` are the compiler's. */
export async function read(folder: string, files: Files, flags: readonly string[]): Promise<Reading> {
  const [main, second] = [join(folder, 'main.c'), join(folder, 'second.c')];
  writeFileSync(main, files.main);
  writeFileSync(second, files.second);
  const settings: ReadSettings = { compiler: { program: 'gcc', flags }, assertNames: [], includeDirs: [], defines: [] };
  const { unit, errors } = await readUnit(main, settings);
  if (!unit || errors.length > 0) return { error: errors.map(({ message }) => message).join('; ') };
  const project = new Project([main, second], () => [settings]);
  const found = new Set(findTargets(unit, settings));
  return {
    targetNamed: async (name, { checks, overlap }) => {
      const fn = unit.functions.find((each) => each.name === name);
      if (!fn) throw new Error(`tilecheck did not find ${name}`);
      const linked = (await link(unit, fn, project)).merge();
      return { unit: linked.unit, fn: linked.target, isFound: found.has(fn), checks, overlap };
    },
  };
}

function settingsOf({ checks, overlap }: Target, timeoutSeconds = 0): VerifySettings {
  return { checks, overlap, assertNames: [], crossCheck: false, timeoutSeconds };
}

/** It replaces the terms of any earlier program. */
function lower(target: Target): Lowering {
  forgetTerms();
  return lowerFunction(target.unit, target.fn, settingsOf(target));
}

export function programOf(target: Target): Program | undefined {
  const lowered = lower(target);
  return lowered.kind === 'lowered' ? lowered.program : undefined;
}

export function labelOf({ verdict, reason }: Outcome): string {
  return reason ? `${verdict} (${reason})` : verdict;
}

/** With Z3 alone. */
export function createProver(solver: Solver, seconds: number, secondsAlone = seconds): Prover {
  const context = { tools: {}, solver };
  return {
    verify: (target) => {
      solver.forget();
      return verifyFunction(target.unit, target.fn, settingsOf(target, seconds), context);
    },
    proveAlone: async (target) => {
      solver.forget();
      const lowered = lower(target);
      if (lowered.kind !== 'lowered') return { verdict: 'unknown', reason: 'unsupported', assumptions: [], tiles: [] };
      return prove(lowered, settingsOf(target, secondsAlone), context, performance.now() + 1000 * secondsAlone);
    },
  };
}
