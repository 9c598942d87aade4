/** The edits that can turn the gate green without making the code right. */
import type { CheckedFunction, ClauseChanges } from '../changes';
import type { Report } from './report';

export interface ReviewFlag {
  readonly name: string;
  readonly file: string;
  /** Absent for what exists only on the base. */
  readonly line?: number;
  /** In our own words; follows the function's name. */
  readonly what: string;
  /** In the author's words. */
  readonly quotes: readonly { readonly label: string; readonly text: string }[];
}

export function reviewFlags(report: Report): ReviewFlag[] {
  const removed = report.removed.map(({ name, file, what }) => ({
    name,
    file,
    what:
      what === 'function'
        ? 'was a target, and is removed'
        : 'is no longer checked: its quantified assertions are removed',
    quotes: [],
  }));
  const skipped = report.skipped
    .filter((fn) => fn.isNew)
    .map(({ name, file, line, reason }) => ({
      name,
      file,
      line,
      what: 'has a new skip comment, and is not checked',
      quotes: reason ? [{ label: 'reason', text: reason }] : [],
    }));
  const edited = report.functions.flatMap((fn) => [
    ...clauseFlag(fn, 'an assertion', fn.assertions),
    ...clauseFlag(fn, 'a precondition', fn.preconditions),
  ]);
  const uncompared = report.functions
    .filter((fn) => report.command === 'diff' && fn.verdict === 'unknown' && !fn.isNew && !fn.baseVerdict)
    .map(({ name, file, line }) => ({
      name,
      file,
      line,
      what: 'is not proved, and could not be read on the base, so it may have lost a proof',
      quotes: [],
    }));
  return [...removed, ...skipped, ...edited, ...uncompared];
}

function clauseFlag(fn: CheckedFunction, clause: string, changes: ClauseChanges | undefined): ReviewFlag[] {
  if (!changes || changes.removed.length + changes.added.length === 0) return [];
  const verb = changes.added.length === 0 ? 'removed' : changes.removed.length === 0 ? 'added' : 'edited';
  const quotes = [
    ...changes.removed.map((text) => ({ label: 'was', text })),
    ...changes.added.map((text) => ({ label: 'now', text })),
  ];
  return [{ name: fn.name, file: fn.file, line: fn.line, what: `has ${clause} ${verb}`, quotes }];
}
