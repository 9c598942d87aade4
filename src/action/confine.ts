/** A pull request can `#include` any file on the runner. What lies outside its workspace must not reach a report. */
import { relative, resolve } from 'node:path';
import type { CheckedFunction, ClauseChanges } from '../changes';
import { basicCredentials } from '../github';
import { isInsideWorkspace, type Report } from '../report';
import type { Diagnostic } from '../syntax';
import { canonical } from '../verify';
import { outsideNames } from './outside-names';

const WITHHELD =
  'The message is not shown, since it may quote a file outside the workspace. Run tilecheck locally to see it.';
const FOREIGN = 'holds a target, but is outside the workspace. Copy it into the workspace to check it.';
/** Shorter ones are placeholders, and would match ordinary words. */
const SHORTEST_TOKEN = 12;

export function withoutToken(text: string, token: string): string {
  if (token.length < SHORTEST_TOKEN) return text;
  return text.replaceAll(token, '***').replaceAll(basicCredentials(token).replace(/=+$/, ''), '***');
}

/** `includeDirs` are those that the workflow names. Their files may be read, though not quoted. */
export function confine(report: Report, workspace: string, includeDirs: readonly string[] = []): Report {
  const names = outsideNames(workspace, includeDirs);
  const isOutside = (file: string): boolean => {
    if (file === '') return false;
    const path = relative(workspace, canonical(resolve(workspace, file)));
    return path !== '' && (!isInsideWorkspace(path) || path.split('/').includes('.git'));
  };
  const confined = (diagnostic: Diagnostic): Diagnostic => {
    const { file, line, message } = diagnostic;
    const mayQuote = line !== undefined && (isOutside(file) || names.lenderOf(message, file) !== undefined);
    return mayQuote ? { ...diagnostic, message: WITHHELD } : diagnostic;
  };
  const confinedFunction = (checked: CheckedFunction): CheckedFunction => {
    // A reproducer copies the declarations and the inline functions that it needs.
    const counterexample = checked.counterexample && { ...checked.counterexample, reproducer: undefined };
    const fn = names.exist ? { ...checked, counterexample } : checked;
    const place = fn.counterexample?.position ?? fn.explanation?.position;
    const places = [fn, place ?? fn, ...[...fn.tiles, ...(fn.facts ?? [])].map(({ loop }) => loop)];
    const outside = fn.outsideFile ?? places.find(({ file }) => isOutside(file))?.file ?? names.lenderOf(fn, fn.file);
    if (outside === undefined) return { ...fn, warnings: fn.warnings?.map(confined) };
    const explanation = {
      message: `The details are not shown, since they may quote \`${outside}\`, which is outside the workspace.`,
      position: place && !isOutside(place.file) ? place : undefined,
      hint: 'Copy that file into the workspace, or run tilecheck locally.',
    };
    return { ...withoutDetails(fn), explanation };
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

/** What the gate and the reviewer need. */
function withoutDetails(fn: CheckedFunction): CheckedFunction {
  const { file, name, line, seconds, verdict, reason, checks, isNew, notReached } = fn;
  const { baseVerdict, baseReason, baseChecks, baseNotReached, baseNotKnown } = fn;
  const standing = { verdict, reason, checks, isNew, notReached };
  const onBase = { baseVerdict, baseReason, baseChecks, baseNotReached, baseNotKnown };
  const edits = {
    assertions: withheld(fn.assertions),
    preconditions: withheld(fn.preconditions),
    demoted: fn.demoted?.map(() => '…'),
  };
  return { file, name, line, seconds, ...standing, ...onBase, ...edits, assumptions: [], tiles: [] };
}

/** That a clause was edited must still reach the reviewer. */
function withheld(changes: ClauseChanges | undefined): ClauseChanges | undefined {
  return changes && { removed: changes.removed.map(() => '…'), added: changes.added.map(() => '…') };
}
