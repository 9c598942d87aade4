/** Hands a report to everyone who waits for it: the log, files, outputs, the job summary and GitHub. */
import { appendFileSync, lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setOutput } from '@actions/core';
import { logAnnotations, logUntrusted, messageOf, type Environment, type LogAnnotation } from '../github';
import {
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
import type { Job } from './job';
import { post, sourceUrlOf } from './post';

/** Past 1 MiB the runner drops the summary whole. */
const MAX_SUMMARY_BYTES = 1_000_000;

export interface Result {
  /** With the line numbers of its head commit. */
  readonly report: Report;
  /** With those of the checkout, which is the commit that code scanning files SARIF under. */
  readonly asChecked?: Report;
}

/** Resolves to the exit code. */
export async function deliver(job: Job, { report, asChecked = report }: Result): Promise<number> {
  const { inputs, workspace, environment } = job;
  const reportFile = resolve(workspace, inputs.reportFile ?? defaultReportFile(job));
  const unsaved = [
    ...save(reportFile, `${JSON.stringify(report)}\n`),
    ...(inputs.sarifFile === undefined ? [] : save(resolve(workspace, inputs.sarifFile), renderSarif(asChecked))),
  ];
  announce(report, environment, report.head && sourceUrlOf(job, report.head));
  setOutput('report-file', reportFile);

  // A shard knows only its share, so it leaves the posting to the job that merges them all.
  const isShard = inputs.mode === 'check' && inputs.shard !== undefined;
  const posted = isShard || report.head === undefined ? undefined : await post(job, report, report.head);
  const findings = findingsOf(report).filter((finding) => !posted?.isAnnotated || finding.file === '');
  const isUnexplained = report.gate === 'fail' && !findings.some((finding) => finding.level === 'error');
  const gate: LogAnnotation = { level: 'error', message: `${headline(report)}. ${gateSentence(report)}` };
  logAnnotations([...unsaved, ...(isUnexplained ? [gate] : []), ...(posted?.notes ?? []), ...findings]);
  if (unsaved.length === 0) return exitCodeOf(report);
  setOutput('gate', 'fail');
  return 2;
}

/** The part of the delivery that needs no settings. */
export function announce(report: Report, environment: Environment, sourceUrl?: string): void {
  const diagnostics = findingsOf({ ...report, functions: [], skipped: [], removed: [] }).map(
    (finding) => `${oneLine(place(finding)) || 'tilecheck'}: ${finding.level}: ${finding.message}\n`,
  );
  logUntrusted(diagnostics.join('') + renderText(report));
  const summary = environment.GITHUB_STEP_SUMMARY;
  if (summary) appendFileSync(summary, renderMarkdown(report, { maxBytes: MAX_SUMMARY_BYTES, sourceUrl }));
  // The toolkit refuses a file that is not there yet.
  if (environment.GITHUB_OUTPUT) appendFileSync(environment.GITHUB_OUTPUT, '');
  setOutput('gate', report.gate);
  for (const verdict of ['proved', 'violated', 'unknown'] as const) setOutput(verdict, countOf(report, verdict));
  setOutput('errors', report.errors.length);
}

function defaultReportFile({ inputs: { name, mode, shard }, temporary }: Job): string {
  // A merged report must not be taken for one of its parts.
  if (mode === 'publish') return join(temporary, `merged-${reportStem(name)}.json`);
  const suffix = shard ? `-${shard.index}-of-${shard.count}` : '';
  return join(temporary, `${reportStem(name)}${suffix}.json`);
}

/** How the name of a report that is saved by default begins. */
export function reportStem(name: string): string {
  return `${name.replaceAll(' ', '-')}-report`;
}

function save(path: string, text: string): LogAnnotation[] {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // The pull request could have put a link there.
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) rmSync(path);
    writeFileSync(path, text);
    return [];
  } catch (error) {
    return [{ level: 'error', message: `${path} could not be written: ${messageOf(error)}. Choose another path.` }];
  }
}
