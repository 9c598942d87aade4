/** The one report type, which is also what `--format json` prints. */
import type { CheckedFunction, Run } from '../changes';
import { gateFailures, type FailOn } from './gate';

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

/** Violations, those that are news first, then lost proofs, other unknowns and proofs. */
export function failuresFirst(functions: readonly CheckedFunction[]): CheckedFunction[] {
  const rank = (fn: CheckedFunction): number => {
    if (fn.verdict === 'violated') return fn.baseVerdict === 'violated' ? 1 : 0;
    if (fn.verdict === 'unknown') return fn.baseVerdict === 'proved' ? 2 : 3;
    return 4;
  };
  return functions.toSorted((a, b) => rank(a) - rank(b));
}

/** Whether it deserves a comment. Warnings alone do not. */
export function hasNews(report: Report): boolean {
  const { functions, errors, removed, skipped, settingChanges = [] } = report;
  return [functions, errors, removed, skipped, settingChanges].some((list) => list.length > 0);
}
