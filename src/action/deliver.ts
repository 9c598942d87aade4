/** Hands a report to everyone who waits for it: the log, files, outputs, the job summary and GitHub. */
import { appendFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setOutput } from '@actions/core';
import { failedRun } from '../changes';
import type { Settings } from '../config';
import { headOf, logAnnotations, logUntrusted, readEvent, type Environment, type LogAnnotation } from '../github';
import {
  buildReport,
  countOf,
  exitCodeOf,
  findingsOf,
  gateSentence,
  headline,
  oneLine,
  place,
  renderMarkdown,
  renderSarif,
  renderText,
  type Report,
} from '../report';
import { titleOf } from './identity';
import type { Job } from './job';
import { post, sourceUrlOf } from './post';
import { reportFileOf, save } from './report-file';

/** Past 1 MiB the runner drops the summary whole. */
const MAX_SUMMARY_BYTES = 1_000_000;

export interface Result {
  /** With the line numbers of its head commit. */
  readonly report: Report;
  /** With those of the checkout, which is the commit that code scanning files SARIF under. */
  readonly asChecked?: Report;
  /** The inputs, over `tilecheck.yml`. */
  readonly settings: Settings;
  /** The checked folder, from the repository's root. */
  readonly project: string;
}

/** Resolves to the exit code. */
export async function deliver(job: Job, { report, asChecked = report, settings, project }: Result): Promise<number> {
  const { inputs, workspace, environment } = job;
  const name = titleOf(inputs, project);
  const reportFile = reportFileOf(environment);
  const unsaved = [
    ...save(reportFile, `${JSON.stringify(report)}\n`),
    ...(inputs.sarifFile === undefined
      ? []
      : save(resolve(workspace, inputs.sarifFile), renderSarif(asChecked, { name, workspace: process.cwd() }))),
  ];
  announce(report, environment, { name, sourceUrl: report.head && sourceUrlOf(job, report.head) });

  // A shard knows only its share, so it leaves the posting to the job that merges them all.
  const isShard = inputs.mode === 'check' && inputs.shard !== undefined;
  const posted =
    isShard || report.head === undefined
      ? undefined
      : await post(job, report, { head: report.head, title: name, settings });
  const findings = findingsOf(report).filter((finding) => !posted?.isAnnotated || finding.file === '');
  const isUnexplained = report.gate === 'fail' && !findings.some((finding) => finding.level === 'error');
  const gate: LogAnnotation = { level: 'error', message: `${headline(report)}. ${gateSentence(report)}` };
  logAnnotations([
    ...unsaved,
    ...sarifWarnings(job, report),
    ...(isUnexplained ? [gate] : []),
    ...(posted?.notes ?? []),
    ...findings,
  ]);
  if (unsaved.length === 0) return exitCodeOf(report);
  setOutput('gate', 'fail');
  return 2;
}

/** Code scanning closes an alert that a branch's next upload lacks, and the next push changes other functions. */
function sarifWarnings({ inputs, event }: Job, { command, scope }: Report): LogAnnotation[] {
  if (inputs.sarifFile === undefined || event.kind !== 'push' || command !== 'diff' || scope === 'all') return [];
  const message =
    'The SARIF file holds only the targets that this push changes, so uploading it would close the alerts of earlier ' +
    'pushes. Set `scope: all`.';
  return [{ level: 'warning', message }];
}

/** For a run that could not even start. Later steps still find the outputs, and a report to upload. */
export function deliverFailure(message: string, environment: Environment): void {
  logAnnotations([{ level: 'error', message }]);
  const report = buildReport(failedRun('diff', { file: '', message }), 'regression');
  try {
    save(reportFileOf(environment), `${JSON.stringify({ ...report, head: knownHead(environment) })}\n`);
    announce(report, environment, {});
  } catch {
    // The runner's own files cannot be written. The log and the exit code have said enough.
  }
}

function knownHead(environment: Environment): string | undefined {
  try {
    return headOf(readEvent(environment));
  } catch {
    return undefined;
  }
}

/** The log, the job summary and the outputs. */
function announce(report: Report, environment: Environment, options: { name?: string; sourceUrl?: string }): void {
  const diagnostics = findingsOf({ ...report, functions: [], skipped: [], removed: [] }).map(
    (finding) => `${oneLine(place(finding)) || 'tilecheck'}: ${finding.level}: ${finding.message}\n`,
  );
  logUntrusted(diagnostics.join('') + renderText(report));
  const summary = environment.GITHUB_STEP_SUMMARY;
  if (summary)
    appendFileSync(summary, renderMarkdown(report, { ...options, everyDetail: true, maxBytes: MAX_SUMMARY_BYTES }));
  // The toolkit refuses a file that is not there yet.
  if (environment.GITHUB_OUTPUT) appendFileSync(environment.GITHUB_OUTPUT, '');
  setOutput('gate', report.gate);
  for (const verdict of ['proved', 'violated', 'unknown'] as const) setOutput(verdict, countOf(report, verdict));
  setOutput('errors', report.errors.length);
  setOutput('report-file', reportFileOf(environment));
}
