/** `mode: publish`: from the reports that other jobs saved to one report. A fork's job may have written them. */
import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { headOf } from '../github';
import { buildReport, MAX_SAVED_BYTES, mergeReports, parseReport, type Report } from '../report';
import type { Result } from './deliver';
import type { Job } from './job';
import { reportStem } from './report-file';

const MAX_FILES = 1000;
const MAX_DEPTH = 4;

interface SavedFile {
  readonly path: string;
  readonly size: number;
}

export function publish(job: Job): Result {
  const { inputs, event, environment } = job;
  const reports: Report[] = [];
  const problems: string[] = [];
  const files = findReports(job);
  const isTooMuch = files.length > MAX_FILES || files.reduce((sum, { size }) => sum + size, 0) > MAX_SAVED_BYTES;
  if (isTooMuch) problems.push('The saved reports are too large to read. Download only those of tilecheck.');

  const ownHead = headOf(event);
  for (const { path } of isTooMuch ? [] : files) {
    const saved = parseReport(readFileSync(path, 'utf8'));
    const named = `The saved report \`${basename(path)}\``;
    if (saved.kind === 'invalid')
      problems.push(`${named} cannot be used: ${saved.why}. Run the job that made it again.`);
    else if (ownHead !== undefined && saved.report.head !== ownHead) {
      problems.push(`${named} is not about the commit ${ownHead.slice(0, 7)}. Download those of this run only.`);
    } else reports.push(saved.report);
  }

  // No `tilecheck.yml` is read: this job needs no checkout, and an artifact could pose as one.
  const failOn = inputs.given['fail-on'] ?? 'regression';
  const merged = mergeReports(reports, failOn);
  const explained = reports.length === 0 && problems.length > 0 ? [] : merged.errors;
  const errors = [...problems.map((message) => ({ file: '', message })), ...explained];
  const report = buildReport({ ...merged, errors }, failOn, merged.flags);
  const head = ownHead ?? reports[0]?.head ?? environment.GITHUB_SHA;
  return { report: { ...report, head, pullRequest: reports[0]?.pullRequest }, settings: inputs.given, project: '.' };
}

/** Without `reports`, those with the default name, where actions/download-artifact or an earlier step leaves them. */
function findReports({ inputs, workspace, temporary }: Job): SavedFile[] {
  if (inputs.reports !== undefined) return reportFiles(resolve(workspace, inputs.reports), MAX_DEPTH);
  const namedIn = (folder: string): SavedFile[] =>
    reportFiles(folder, MAX_DEPTH).filter(({ path }) => basename(path).startsWith(reportStem(inputs.name)));
  const downloaded = namedIn(workspace);
  return downloaded.length > 0 ? downloaded : namedIn(temporary);
}

/** Links are not followed: an artifact could point one at any file on the runner. */
function reportFiles(path: string, depth: number): SavedFile[] {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  if (entry?.isFile()) return path.endsWith('.json') ? [{ path, size: entry.size }] : [];
  if (!entry?.isDirectory() || depth === 0) return [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => reportFiles(join(path, name), depth - 1));
}
