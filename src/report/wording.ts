/** What every format says, as plain text. */
import type { CheckedFunction } from '../changes';
import type { Counterexample, ShownValue } from '../refute';
import type { ChosenCheck, Reason, TileCondition, Verdict } from '../verify';
import { byCause } from './causes';
import { failedDemotions, gateFailures, lostChecks, type Judged } from './gate';
import { counted, listed, shellWord } from './plain-text';
import { hasReadLittle, type Report } from './report';

export function countOf(report: Report, verdict: Verdict): number {
  return report.functions.filter((fn) => fn.verdict === verdict).length;
}

/** `1 violated, 2 proved`. */
export function headline(report: Report): string {
  const { errors, skipped, removed, settingChanges = [], files } = report;
  const demotions = new Set(failedDemotions(report, report.failOn));
  const counts: [number, (count: number) => string][] = [
    [byCause(errors).length, (count) => counted(count, 'error')],
    [countOf(report, 'violated'), (count) => `${count} violated`],
    [demotions.size, (count) => `${count} no longer checked`],
    [countOf(report, 'unknown'), (count) => `${count} unknown`],
    [countOf(report, 'proved'), (count) => `${count} proved`],
    [skipped.length, (count) => `${count} skipped`],
    [removed.filter((fn) => !demotions.has(fn)).length, (count) => `${count} removed`],
    [settingChanges.length, (count) => counted(count, 'changed setting')],
  ];
  const found = counts.filter(([count]) => count > 0).map(([count, phrase]) => phrase(count));
  const results =
    found.join(', ') || (report.command === 'diff' && report.scope !== 'all' ? 'no target changed' : 'no target found');
  if (!files || !hasReadLittle(report)) return results;
  return `${files.unread} of ${counted(files.read + files.unread, 'file')} not read; ${results}`;
}

export function gateSentence(report: Report): string {
  const { read = 0, unread = 0 } = report.files ?? {};
  if (unread === 0 || report.errors.length > 0) return `${gateClause(report)}.`;
  const share = `${unread} of ${counted(read + unread, 'file')}`;
  return `${gateClause(report)}, ${report.gate === 'pass' ? 'but' : 'and'} it says nothing about the ${share} that could not be read.`;
}

function gateClause(report: Report): string {
  if (report.errors.length > 0) return 'The check fails: some of the work could not be done';
  const failing = gateFailures(report, report.failOn).length;
  if (failing > 0) return `The check fails on ${counted(failing, 'function')} (fail-on: ${report.failOn})`;
  const open = report.functions.length - countOf(report, 'proved');
  if (open === 0) return 'The check passes';
  return `The check passes: fail-on: ${report.failOn} allows ${counted(open, 'unproved function')}`;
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

export function statusOf(fn: CheckedFunction): string {
  if (fn.verdict === 'proved') return 'proved for every size';
  if (fn.withoutOverlap) return `${fn.verdict}, but only if its pointers overlap`;
  return fn.verdict === 'violated' ? 'violated' : `unknown: ${whyUnknown(fn)}`;
}

/** The explanation of an `unknown`, after what was proved in spite of it. */
export function explanationSentence({ verdict, checks = {}, explanation }: CheckedFunction): string | undefined {
  if (verdict !== 'unknown' || checks.assertions !== 'proved') return explanation?.message;
  const kindsWith = (wanted: Verdict): string =>
    listed(Object.entries(checks).flatMap(([kind, found]) => (found === wanted ? [kind] : [])));
  const rest = explanation?.message.replace(/^[A-Z](?=[a-z ])/, (capital) => capital.toLowerCase());
  return `${kindsWith('proved')} proved; ${rest ?? `${kindsWith('unknown')} not.`}`;
}

/** How to use the line that settles a failure through overlap. */
export function overlapAdvice({ provedWith, fix }: NonNullable<CheckedFunction['withoutOverlap']>): string {
  const callers =
    provedWith === 'same' ? 'only pass pointers that are apart or equal' : 'never pass pointers that overlap';
  return `If callers ${callers}, put ${quoted(fix)} above the function.`;
}

/** What went wrong where an assertion has turned into a precondition, and the ways out. */
export function demotionSentences({ demoted = [] }: Judged): { message: string; hint: string } {
  const assertions = listed(demoted.map(quoted), 3);
  return {
    message:
      `The base checked ${assertions}. Now no work comes before it, ` +
      'so it counts as a precondition: it is assumed, and nothing checks it.',
    hint: 'Restore the work. If callers are meant to ensure it, write it as a `requires` or remove it.',
  };
}

/** Marks code inside a sentence. */
export function quoted(code: string): string {
  return `\`${code.replaceAll('`', "'")}\``;
}

/** What the change did to a function, if the base is known. */
export function effectOfChange(fn: CheckedFunction): string | undefined {
  if (fn.isNew) {
    return { proved: 'adds a proof', violated: 'adds a failure', unknown: 'adds an unproved target' }[fn.verdict];
  }
  if (fn.baseNotReached) return fn.verdict === 'unknown' ? 'may lose a proof' : undefined;
  if (fn.baseVerdict === undefined) return undefined;
  if (fn.verdict === 'proved' && fn.demoted?.length) return 'leaves less to prove';
  const lost = fn.baseVerdict === 'proved' ? [] : lostChecks(fn);
  const broken = lost.filter((kind) => fn.checks?.[kind] === 'violated');
  if (broken.length > 0) return `breaks the proof of ${namesOf(broken)}`;
  if (lost.length > 0 && fn.verdict === 'unknown') return `loses the proof of ${namesOf(lost)}`;
  return {
    proved: { proved: 'keeps the proof', violated: 'breaks a proof', unknown: 'loses a proof' },
    violated: { proved: 'fixes it', violated: 'fails as the base did', unknown: 'leaves it unproved' },
    unknown: { proved: 'gains a proof', violated: 'shows a failure', unknown: 'unproved as the base was' },
  }[fn.baseVerdict][fn.verdict];
}

function namesOf(kinds: readonly ChosenCheck[]): string {
  return listed(kinds.map((kind) => (kind === 'assertions' ? 'its assertions' : `its ${kind} checks`)));
}

const CONDITIONS: Readonly<Record<TileCondition['name'], string>> = {
  T1: 'the loop covers the range',
  'T2*': 'each iteration gets its tile right',
  'T3*': 'it leaves earlier tiles alone',
};

export function conditionPhrase(condition: TileCondition, verdict: Verdict): string {
  if (condition.holds) return `${CONDITIONS[condition.name]} ✓`;
  if (verdict === 'proved' && condition.name === 'T1') return 'the loop covers part of the range';
  return `${CONDITIONS[condition.name]} ✗`;
}

export function localCommand(fn: CheckedFunction, flags: readonly string[]): string {
  const file = fn.file.startsWith('-') ? `./${fn.file}` : fn.file;
  return ['tilecheck', 'verify', file, '--function', fn.name, ...flags].map(shellWord).join(' ');
}
