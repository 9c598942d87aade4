/** The one report type, which is also what `--format json` prints. */
import type { CheckedFunction, Run } from '../changes';
import { failsGate, gateFailures, losesProof, type FailOn } from './gate';

export interface Report extends Run {
  readonly version: 1;
  readonly gate: 'pass' | 'fail';
  readonly failOn: FailOn;
  /** The command-line arguments that bear on a verdict, for repeating one check locally. */
  readonly flags: readonly string[];
  /** From the action: the commit that the result and its line numbers belong to, and its pull request. */
  readonly head?: string;
  readonly pullRequest?: number;
}

/** The gate is always worked out afresh, so that a report can be edited or merged and built again. */
export function buildReport(run: Run, failOn: FailOn, flags: readonly string[] = []): Report {
  const fails = run.errors.length > 0 || gateFailures(run, failOn).length > 0;
  const verdict = { version: 1, gate: fails ? 'fail' : 'pass', failOn } as const;
  // Spread twice: first to lead the JSON, last to win over the fields of an earlier report.
  return { ...verdict, ...run, ...verdict, flags };
}

export function exitCodeOf(report: Report): 0 | 1 | 2 {
  if (report.errors.length > 0) return 2;
  return report.gate === 'pass' ? 0 : 1;
}

/** What fails the gate leads. Then come new violations, lost proofs, old violations, other unknowns and proofs. */
export function failuresFirst({ functions, failOn }: Report): CheckedFunction[] {
  const gravity = (fn: CheckedFunction): number => {
    if (fn.verdict === 'violated') return fn.baseVerdict === 'violated' ? 2 : 4;
    if (fn.verdict === 'unknown') return losesProof(fn) ? 3 : 1;
    return 0;
  };
  const blocks = (fn: CheckedFunction): number => Number(fn.verdict !== 'proved' && failsGate(fn, failOn));
  return functions.toSorted((a, b) => blocks(b) - blocks(a) || gravity(b) - gravity(a));
}

/** Whether it deserves a comment. Warnings alone do not. */
export function hasNews(report: Report): boolean {
  const { functions, errors, removed, skipped, settingChanges = [] } = report;
  return [functions, errors, removed, skipped, settingChanges].some((list) => list.length > 0);
}

/** Whether half of the files or more could not be read, so that a pass says little. */
export function hasReadLittle({ files }: Report): boolean {
  return files !== undefined && files.unread > 0 && files.unread >= files.read;
}
