/** The check run and the comment. Whatever GitHub answers, the verdict stands. */
import type { Settings } from '../config';
import {
  findPullRequest,
  isMissingPermission,
  messageOf,
  openApi,
  postCheckRun,
  postComment,
  type Api,
  type LogAnnotation,
} from '../github';
import { hasFailures, hasNews, type Report } from '../report';
import { legOf } from './identity';
import type { Job } from './job';

const PERMISSIONS = { 'check run': 'checks', comment: 'pull-requests' } as const;
type Postable = keyof typeof PERMISSIONS;

export interface Posted {
  /** The check run holds every annotation. */
  readonly isAnnotated: boolean;
  /** What was not posted, and why. */
  readonly notes: readonly LogAnnotation[];
}

interface Posting {
  readonly head: string;
  readonly title: string;
  readonly settings: Settings;
}

export function sourceUrlOf({ repository }: Job, head: string): string {
  return `${repository.serverUrl}/${repository.owner}/${repository.repo}/blob/${head}`;
}

export async function post(job: Job, report: Report, posting: Posting): Promise<Posted> {
  const { inputs } = job;
  const { head, title, settings } = posting;
  if (inputs.token === '') {
    return { isAnnotated: false, notes: [{ level: 'notice', message: 'There is no `token`, so nothing is posted.' }] };
  }
  const api = await openApi(job.repository, inputs.token);
  const notes: LogAnnotation[] = [];
  const attempt = async (what: Postable, step: () => Promise<void>): Promise<boolean> => {
    try {
      await step();
      return true;
    } catch (error) {
      notes.push(...refusalNotes(what, error, job, report));
      return false;
    }
  };

  const checkRun = { name: title, head, sourceUrl: sourceUrlOf(job, head) };
  const isAnnotated =
    (settings['check-run'] ?? true) && (await attempt('check run', () => postCheckRun(api, report, checkRun)));
  if (settings.comment !== 'false') {
    await attempt('comment', async () => {
      const note = await comment(api, job, report, posting);
      if (note !== undefined) notes.push({ level: 'notice', message: note });
    });
  }
  return { isAnnotated, notes };
}

/** Why it was not posted, and what to do. A fork's run is expected to be refused, and says so only if it had news. */
function refusalNotes(what: Postable, error: unknown, { event }: Job, report: Report): LogAnnotation[] {
  const note = (level: LogAnnotation['level'], why: string): LogAnnotation[] => [
    { level, message: `The ${what} was not posted: ${why}` },
  ];
  const cause = messageOf(error);
  if (what === 'check run' && /via a GitHub App|by personal access token/i.test(cause))
    return note('warning', "a personal token cannot create one. Use the workflow's token, or set `check-run: false`.");
  if (/\bis locked\b/i.test(cause)) return note('notice', 'the conversation is locked. See the job summary.');
  if (!isMissingPermission(error)) return note('warning', `${cause}. The verdict stands; see the job summary.`);
  if (event.kind !== 'pull-request' || !event.isRestricted)
    return note('warning', `the token may not. Give the job \`${PERMISSIONS[what]}: write\`.`);
  const advice = 'See the job summary, or add a `workflow_run` workflow with `mode: publish`.';
  return hasNews(report) ? note('notice', `forks get a read-only token. ${advice}`) : [];
}

/** Resolves to the reason for leaving the comment alone, if it needs one. */
async function comment(
  api: Api,
  job: Job,
  report: Report,
  { head, title, settings }: Posting,
): Promise<string | undefined> {
  const { event, repository, environment, inputs } = job;
  let pullRequest: number | undefined;
  let runId = Number(environment.GITHUB_RUN_ID) || 0;
  if (event.kind === 'pull-request') pullRequest = event.number;
  else if (event.kind === 'workflow-run' && inputs.mode === 'publish' && event.isForPullRequest) {
    pullRequest = await findPullRequest(api, event, report.pullRequest === undefined ? [] : [report.pullRequest]);
    if (pullRequest === undefined)
      return `No pull request has ${head.slice(0, 7)} as its head, so there is no comment.`;
    runId = event.runId ?? runId;
  } else return undefined;

  const runUrl = `${repository.serverUrl}/${repository.owner}/${repository.repo}/actions/runs/${runId}`;
  const outcome = await postComment(api, report, {
    name: inputs.name,
    title,
    leg: legOf(inputs, report),
    isInMatrix: inputs.matrix !== undefined,
    isWanted: settings.comment === 'failures' ? hasFailures(report) : hasNews(report),
    pullRequest,
    head,
    runId,
    runUrl,
    sourceUrl: sourceUrlOf(job, head),
  });
  return outcome === 'stale' ? 'The pull request has a newer commit, so the comment is left to its run.' : undefined;
}
