/** A pull request can `#include` any file on the runner. What lies outside its workspace must not reach a report. */
import { relative, resolve } from 'node:path';
import type { CheckedFunction, ClauseChanges } from '../changes';
import { basicCredentials } from '../github';
import { isInsideWorkspace, type Report } from '../report';
import type { Diagnostic } from '../syntax';
import { canonical } from '../verify';

const WITHHELD = 'The message is not shown, since this file is outside the workspace. Run tilecheck locally to see it.';
const FOREIGN = 'holds a target, but is outside the workspace. Copy it into the workspace to check it.';
/** Shorter ones are placeholders, and would match ordinary words. */
const SHORTEST_TOKEN = 12;

export function withoutToken(text: string, token: string): string {
  if (token.length < SHORTEST_TOKEN) return text;
  return text.replaceAll(token, '***').replaceAll(basicCredentials(token).replace(/=+$/, ''), '***');
}

export function confine(report: Report, workspace: string): Report {
  const isOutside = (file: string): boolean => {
    if (file === '') return false;
    const path = relative(workspace, canonical(resolve(workspace, file)));
    return path !== '' && (!isInsideWorkspace(path) || path.split('/').includes('.git'));
  };
  const confined = (diagnostic: Diagnostic): Diagnostic =>
    diagnostic.line !== undefined && isOutside(diagnostic.file) ? { ...diagnostic, message: WITHHELD } : diagnostic;
  const confinedFunction = (fn: CheckedFunction): CheckedFunction => {
    const place = fn.counterexample?.position ?? fn.explanation?.position;
    const places = [fn, place ?? fn, ...[...fn.tiles, ...(fn.facts ?? [])].map(({ loop }) => loop)];
    const outside = fn.outsideFile ?? places.find(({ file }) => isOutside(file))?.file;
    if (outside === undefined) return { ...fn, warnings: fn.warnings?.map(confined) };
    const { file, name, line, verdict, reason, baseVerdict, baseReason, isNew, notReached, baseNotReached } = fn;
    const explanation = {
      message: `The details are not shown, since they may quote \`${outside}\`, which is outside the workspace.`,
      position: place && !isOutside(place.file) ? place : undefined,
      hint: 'Copy that file into the workspace, or run tilecheck locally.',
    };
    const standing = { verdict, reason, baseVerdict, baseReason, isNew, notReached, baseNotReached };
    const edits = { assertions: withheld(fn.assertions), preconditions: withheld(fn.preconditions) };
    return { file, name, line, ...standing, ...edits, seconds: fn.seconds, assumptions: [], tiles: [], explanation };
  };
  // Their targets are not the repository's, and even a name would quote them.
  const foreign = new Set(report.functions.map(({ file }) => file).filter(isOutside));
  return {
    ...report,
    functions: report.functions.filter(({ file }) => !isOutside(file)).map(confinedFunction),
    skipped: report.skipped.filter(({ file }) => !isOutside(file)),
    errors: report.errors.map(confined),
    warnings: [...report.warnings.map(confined), ...[...foreign].map((file) => ({ file, message: FOREIGN }))],
  };
}

/** That a clause was edited must still reach the reviewer. */
function withheld(changes: ClauseChanges | undefined): ClauseChanges | undefined {
  return changes && { removed: changes.removed.map(() => '…'), added: changes.added.map(() => '…') };
}
