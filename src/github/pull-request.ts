/** Which pull request a finished workflow run was for. For a fork, its event does not say. */
import { ignoreRefusal, type Api } from './api';
import type { Event } from './event';

const MAX_CLAIMS = 5;

type WorkflowRun = Extract<Event, { kind: 'workflow-run' }>;

interface Head {
  readonly sha: string;
  readonly repo?: { readonly full_name?: string } | null;
}

/** `claimed` comes from the run's artifact, so it is only where to look first. */
export async function findPullRequest(
  api: Api,
  run: WorkflowRun,
  claimed: readonly number[],
): Promise<number | undefined> {
  const { pulls } = api.octokit.rest;
  for (const number of new Set([...claimed.slice(0, MAX_CLAIMS), ...run.pullRequests])) {
    const found = await api.retrying(() => pulls.get({ ...api.repository, pull_number: number }).catch(ignoreRefusal));
    if (found && isHeadOf(run, found.data.head)) return number;
  }
  if (run.headRepository === undefined || run.headBranch === undefined) return undefined;
  const head = `${run.headRepository.split('/')[0]}:${run.headBranch}`;
  const open = await api.retrying(() => pulls.list({ ...api.repository, head, state: 'open', per_page: 100 }));
  return open.data.find((pullRequest) => isHeadOf(run, pullRequest.head))?.number;
}

/** The commit alone is not enough: anyone can push another's commit to a fork of their own. */
function isHeadOf(run: WorkflowRun, head: Head): boolean {
  // `null` is a fork that was deleted, which the run cannot have come from.
  const origin = head.repo === null ? '' : head.repo?.full_name;
  return (
    head.sha === run.head && (run.headRepository === undefined || (origin ?? run.headRepository) === run.headRepository)
  );
}
