/** What every format says, as plain text. */
import type { CheckedFunction } from '../changes';
import type { Counterexample, ShownValue } from '../refute';
import type { Reason, TileCondition, Verdict } from '../verify';
import { counted, shellWord } from './plain-text';
import { gateFailures } from './gate';
import type { Report } from './report';

export function countOf(report: Report, verdict: Verdict): number {
  return report.functions.filter((fn) => fn.verdict === verdict).length;
}

/** `1 violated, 2 proved`. */
export function headline(report: Report): string {
  const counts = (['violated', 'unknown', 'proved'] as const)
    .filter((verdict) => countOf(report, verdict) > 0)
    .map((verdict) => `${countOf(report, verdict)} ${verdict}`);
  if (report.errors.length > 0) counts.unshift(counted(report.errors.length, 'error'));
  if (report.skipped.length > 0) counts.push(`${report.skipped.length} skipped`);
  if (report.removed.length > 0) counts.push(`${report.removed.length} removed`);
  if (counts.length > 0) return counts.join(', ');
  return report.command === 'diff' ? 'no target changed' : 'no target found';
}

export function gateSentence(report: Report): string {
  if (report.errors.length > 0) return 'The check fails: some of the work could not be done.';
  const failing = gateFailures(report, report.failOn).length;
  if (failing > 0) return `The check fails on ${counted(failing, 'function')} (fail-on: ${report.failOn}).`;
  const open = report.functions.length - countOf(report, 'proved');
  if (open === 0) return 'The check passes.';
  return `The check passes: fail-on: ${report.failOn} allows ${counted(open, 'unproved function')}.`;
}

export function place(where: { readonly file: string; readonly line?: number }): string {
  return where.line === undefined ? where.file : `${where.file}:${where.line}`;
}

export function assignments(values: readonly ShownValue[]): string {
  return values.map(({ name, value }) => `${name} = ${value}`).join(', ');
}

/** Follows the text of the check. */
export const FAILURES: Readonly<Record<Counterexample['check'], string>> = {
  assertion: 'fails',
  bounds: 'is out of bounds',
  overflow: 'overflows or is undefined',
};

/** `j = 3`. An input that still has its value is not repeated. */
export function failurePoint({ at, inputs }: Counterexample): string {
  const given = new Map(inputs.map(({ name, value }) => [name, value]));
  return assignments(at.filter(({ name, value }) => given.get(name) !== value));
}

export function failureSentence(counterexample: Counterexample): string {
  const point = failurePoint(counterexample);
  return `${counterexample.text} ${FAILURES[counterexample.check]}${point && ` at ${point}`}`;
}

const REASONS: Readonly<Record<Reason, string>> = {
  'no-proof': 'no proof found',
  timeout: 'ran out of time',
  unsupported: 'unsupported construct',
  vacuous: 'no run reaches an assertion',
};

export function whyUnknown(fn: CheckedFunction): string {
  return fn.notReached ? 'not reached within the total timeout' : REASONS[fn.reason ?? 'no-proof'];
}

/** What the change did to a function, if the base is known. */
export function effectOfChange(fn: CheckedFunction): string | undefined {
  if (fn.isNew) {
    return { proved: 'adds a proof', violated: 'adds a failure', unknown: 'adds an unproved target' }[fn.verdict];
  }
  if (fn.baseNotReached) return fn.verdict === 'unknown' ? 'may lose a proof' : undefined;
  if (fn.baseVerdict === undefined) return undefined;
  return {
    proved: { proved: 'keeps the proof', violated: 'breaks a proof', unknown: 'loses a proof' },
    violated: { proved: 'fixes it', violated: 'fails as the base did', unknown: 'leaves it unproved' },
    unknown: { proved: 'gains a proof', violated: 'shows a failure', unknown: 'unproved as the base was' },
  }[fn.baseVerdict][fn.verdict];
}

const CONDITIONS: Readonly<Record<TileCondition['name'], string>> = {
  T1: 'covers the range',
  'T2*': 'each iteration establishes its tile',
  'T3*': 'leaves earlier tiles alone',
};

export function conditionPhrase(condition: TileCondition, verdict: Verdict): string {
  if (condition.holds) return `${CONDITIONS[condition.name]} ✓`;
  if (verdict === 'proved' && condition.name === 'T1') return 'covers part of the range';
  return `${CONDITIONS[condition.name]} ✗`;
}

export function localCommand(fn: CheckedFunction, flags: readonly string[]): string {
  const file = fn.file.startsWith('-') ? `./${fn.file}` : fn.file;
  return ['tilecheck', 'verify', file, '--function', fn.name, ...flags].map(shellWord).join(' ');
}
