/** The check run on the head commit, with an annotation at each finding. */
import { randomUUID } from 'node:crypto';
import {
  clip,
  counted,
  findingsOf,
  headline,
  isInsideWorkspace,
  renderMarkdown,
  type Finding,
  type Report,
} from '../report';
import { ignoreRefusal, type Api } from './api';

const BATCH = 50;
/** Twenty requests, well within GitHub's 80 writes a minute. */
const MAX_ANNOTATIONS = 1000;
const MAX_SUMMARY_BYTES = 65_000;
const MAX_MESSAGE_BYTES = 8000;
const LEVELS = { error: 'failure', warning: 'warning', notice: 'notice' } as const;

export interface CheckRunOptions {
  readonly name: string;
  readonly head: string;
  readonly sourceUrl: string;
}

interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  annotation_level: (typeof LEVELS)[Finding['level']];
  title: string;
  message: string;
}

export async function postCheckRun(
  api: Api,
  report: Report,
  { name, head, sourceUrl }: CheckRunOptions,
): Promise<void> {
  const { checks } = api.octokit.rest;
  const findings = findingsOf(report).filter((finding) => isInsideWorkspace(finding.file));
  const annotations = findings.slice(0, MAX_ANNOTATIONS).map(annotationOf);
  const leftOut = findings.length - annotations.length;
  const summary =
    renderMarkdown(report, { name, maxBytes: MAX_SUMMARY_BYTES, sourceUrl }) +
    (leftOut > 0 ? `\n**Also left out:** ${counted(leftOut, 'annotation')}.\n` : '');
  const output = (from: number): { title: string; summary: string; annotations: Annotation[] } => ({
    title: headline(report),
    summary,
    annotations: annotations.slice(from, from + BATCH),
  });

  const externalId = randomUUID();
  const id = await api.retrying(async (mayHaveLanded) => {
    const landed = mayHaveLanded ? await findCheckRun(api, name, head, externalId) : undefined;
    if (landed !== undefined) return landed;
    const created = await checks.create({
      ...api.repository,
      name,
      head_sha: head,
      external_id: externalId,
      // Concluded from the start: the workflow's token may not be allowed to change a status later.
      status: 'completed',
      conclusion: report.gate === 'pass' ? 'success' : 'failure',
      output: output(0),
    });
    return created.data.id;
  });

  for (let from = BATCH; from < annotations.length; from += BATCH) {
    await api.retrying(async (mayHaveLanded) => {
      const run = { ...api.repository, check_run_id: id };
      // An update appends, so a batch that did land must not be sent again.
      const before = mayHaveLanded ? await checks.get(run).catch(ignoreRefusal) : undefined;
      if ((before?.data.output?.annotations_count ?? 0) <= from) await checks.update({ ...run, output: output(from) });
    });
  }
}

async function findCheckRun(api: Api, name: string, head: string, externalId: string): Promise<number | undefined> {
  const listed = await api.octokit.rest.checks
    .listForRef({ ...api.repository, ref: head, check_name: name, filter: 'all', per_page: 100 })
    .catch(ignoreRefusal);
  return listed?.data.check_runs?.find((run) => run.external_id === externalId)?.id;
}

function annotationOf({ file, line, level, title, message }: Finding): Annotation {
  const at = Math.max(1, line ?? 1);
  return {
    path: file,
    start_line: at,
    end_line: at,
    annotation_level: LEVELS[level],
    title: clip(title, 255),
    message: clip(message, MAX_MESSAGE_BYTES),
  };
}
