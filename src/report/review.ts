/** The edits that can turn the gate green without making the code right. */
import type { CheckedFunction, ClauseChanges, RemovedTarget, SettingChange } from '../changes';
import { failedDemotions, type Judged } from './gate';
import type { Report } from './report';

const SETTINGS_FILE = 'tilecheck.yml';

export interface ReviewFlag {
  /** Of a function or a setting. */
  readonly name: string;
  readonly file: string;
  /** Absent for a setting, and for what exists only on the base. */
  readonly line?: number;
  /** In our own words; follows the name. */
  readonly what: string;
  /** In the author's words. */
  readonly quotes: readonly { readonly label: string; readonly text: string }[];
}

export function reviewFlags(report: Report): ReviewFlag[] {
  const failed = new Set(failedDemotions(report, report.failOn));
  const skipped = report.skipped
    .filter((fn) => fn.isNew)
    .map((fn) =>
      flag(fn, 'has a new skip comment, and is not checked', quoted('reason', fn.reason ? [fn.reason] : [])),
    );
  const demoted = [...report.functions, ...report.removed]
    .filter((fn) => !failed.has(fn) && isDemoted(fn))
    .map((fn) => flag(fn, 'now assumes what it used to check', quoted('assertion', fn.demoted)));
  const edited = report.functions.flatMap((fn) => [
    ...clauseFlag(fn, 'an assertion', fn.assertions),
    ...clauseFlag(fn, 'a precondition', fn.preconditions),
  ]);
  return [
    ...(report.settingChanges ?? []).map(settingFlag),
    ...demoted,
    ...report.removed.filter((fn) => !isDemoted(fn)).map(removalFlag),
    ...skipped,
    ...edited,
    ...(report.command === 'diff' ? report.functions.flatMap(unknownBaseFlag) : []),
  ];
}

/** Whether a team that wants a quiet thread should still hear of it. */
export function hasFailures(report: Report): boolean {
  const isBroken = (fn: CheckedFunction): boolean => fn.verdict === 'violated' && fn.baseVerdict !== 'violated';
  return report.gate === 'fail' || report.functions.some(isBroken) || reviewFlags(report).length > 0;
}

function isDemoted({ demoted = [] }: Judged): boolean {
  return demoted.length > 0;
}

function flag(
  { name, file, line }: Pick<ReviewFlag, 'name' | 'file' | 'line'>,
  what: string,
  quotes: ReviewFlag['quotes'] = [],
): ReviewFlag {
  return { name, file, line, what, quotes };
}

function quoted(label: string, texts: readonly string[] = []): ReviewFlag['quotes'] {
  return texts.map((text) => ({ label, text }));
}

function settingFlag({ name, before = '(not set)', after = '(not set)' }: SettingChange): ReviewFlag {
  const quotes = [...quoted('was', [before]), ...quoted('now', [after])];
  return flag({ name, file: SETTINGS_FILE }, 'is changed', quotes);
}

function removalFlag({ name, file, what }: RemovedTarget): ReviewFlag {
  return what === 'function'
    ? flag({ name, file }, 'was a target, and is removed')
    : flag({ name, file }, 'is no longer checked: its quantified assertions are removed');
}

function clauseFlag(fn: CheckedFunction, clause: string, changes: ClauseChanges | undefined): ReviewFlag[] {
  const isNoDemotion = (text: string): boolean => !fn.demoted?.includes(text);
  const removed = changes?.removed.filter(isNoDemotion) ?? [];
  const added = changes?.added.filter(isNoDemotion) ?? [];
  if (removed.length + added.length === 0) return [];
  const verb = added.length === 0 ? 'removed' : removed.length === 0 ? 'added' : 'edited';
  return [flag(fn, `has ${clause} ${verb}`, [...quoted('was', removed), ...quoted('now', added)])];
}

function unknownBaseFlag(fn: CheckedFunction): ReviewFlag[] {
  if (fn.verdict !== 'unknown' || fn.isNew || fn.baseVerdict) return [];
  const why = quoted('why', [fn.baseNotKnown ?? 'it could not be read on the base']);
  return [flag(fn, 'is not proved, and may have lost a proof: its verdict on the base is not known', why)];
}
