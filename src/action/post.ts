/** The check run and the comment. Whatever GitHub answers, the verdict stands. */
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
import { hasNews, type Report } from '../report';
import type { Job } from './job';

export interface Posted {
  /** The check run holds every annotation. */
  readonly isAnnotated: boolean;
  /** What was not posted, and why. */
  readonly notes: readonly LogAnnotation[];
}

export function sourceUrlOf({ repository }: Job, head: string): string {
  return `${repository.serverUrl}/${repository.owner}/${repository.repo}/blob/${head}`;
}

export async function post(job: Job, report: Report, head: string): Promise<Posted> {
  const { inputs, event } = job;
  if (inputs.token === '') {
    return { isAnnotated: false, notes: [{ level: 'notice', message: 'There is no `token`, so nothing is posted.' }] };
  }
  const api = await openApi(job.repository, inputs.token);
  const notes: LogAnnotation[] = [];
  const attempt = async (what: string, permission: string, step: () => Promise<void>): Promise<boolean> => {
    try {
      await step();
      return true;
    } catch (error) {
      const lead = `The ${what} was not posted`;
      if (!isMissingPermission(error)) {
        notes.push({
          level: 'warning',
          message: `${lead}: ${messageOf(error)}. The verdict stands; see the job summary.`,
        });
      } else if (event.kind !== 'pull-request' || !event.isRestricted) {
        notes.push({ level: 'warning', message: `${lead}: the token may not. Give the job \`${permission}: write\`.` });
      } else if (hasNews(report)) {
        const advice = 'See the job summary, or add a `workflow_run` workflow with `mode: publish`.';
        notes.push({ level: 'notice', message: `${lead}: forks and Dependabot get a read-only token. ${advice}` });
      }
      return false;
    }
  };

  const checkRun = { name: inputs.name, head, sourceUrl: sourceUrlOf(job, head) };
  const isAnnotated =
    inputs.checkRun && (await attempt('check run', 'checks', () => postCheckRun(api, report, checkRun)));
  if (inputs.comment) {
    await attempt('comment', 'pull-requests', async () => {
      const note = await comment(api, job, report, head);
      if (note !== undefined) notes.push({ level: 'notice', message: note });
    });
  }
  return { isAnnotated, notes };
}

/** Resolves to the reason for leaving the comment alone, if it needs one. */
async function comment(api: Api, job: Job, report: Report, head: string): Promise<string | undefined> {
  const { event, repository, environment } = job;
  let pullRequest: number | undefined;
  let runId = Number(environment.GITHUB_RUN_ID) || 0;
  if (event.kind === 'pull-request') pullRequest = event.number;
  else if (event.kind === 'workflow-run' && job.inputs.mode === 'publish' && event.isForPullRequest) {
    pullRequest = await findPullRequest(api, event, report.pullRequest === undefined ? [] : [report.pullRequest]);
    if (pullRequest === undefined)
      return `No pull request has ${head.slice(0, 7)} as its head, so there is no comment.`;
    runId = event.runId ?? runId;
  } else return undefined;

  const runUrl = `${repository.serverUrl}/${repository.owner}/${repository.repo}/actions/runs/${runId}`;
  const options = { name: job.inputs.name, pullRequest, head, runId, runUrl, sourceUrl: sourceUrlOf(job, head) };
  const outcome = await postComment(api, report, options);
  return outcome === 'stale' ? 'The pull request has a newer commit, so the comment is left to its run.' : undefined;
}
