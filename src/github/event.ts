/** What started the run, from the runner's variables and the event's payload. */
import { readFileSync } from 'node:fs';
import * as z from 'zod/mini';
import { messageOf, SetupError } from './failure';

export type Environment = Readonly<Record<string, string | undefined>>;

/** `head` is the commit that the result belongs on. */
export type Event =
  | {
      readonly kind: 'pull-request';
      readonly head: string;
      readonly number: number;
      readonly base: string;
      readonly baseBranch?: string;
      /** The `owner/name` of the head's repository, if it is another. */
      readonly fork?: string;
      /** From a fork, whose run has a read-only token whatever the workflow asks for. */
      readonly isRestricted: boolean;
    }
  | { readonly kind: 'merge-group'; readonly head: string; readonly base: string }
  | { readonly kind: 'push'; readonly before?: string; readonly defaultBranch?: string; readonly isDeletion: boolean }
  | {
      readonly kind: 'workflow-run';
      readonly head: string;
      /** Of the run that has ended. */
      readonly runId?: number;
      readonly isForPullRequest: boolean;
      readonly headBranch?: string;
      readonly headRepository?: string;
      readonly pullRequests: readonly number[];
    }
  | { readonly kind: 'other' };

export interface Repository {
  readonly owner: string;
  readonly repo: string;
  readonly apiUrl: string;
  readonly serverUrl: string;
}

/** Checked, so that no commit from a payload can be an option of git's. */
const commit = z.string().check(z.regex(/^([0-9a-f]{40}|[0-9a-f]{64})$/));
const repository = z.nullish(z.object({ full_name: z.optional(z.string()) }));
const side = z.object({ sha: commit, ref: z.optional(z.string()), repo: repository });

const pullRequestPayload = z.object({
  number: z.optional(z.int()),
  pull_request: z.object({ number: z.optional(z.int()), head: side, base: side }),
});
const mergeGroupPayload = z.object({ merge_group: z.object({ head_sha: commit, base_sha: commit }) });
const pushPayload = z.object({
  before: z.optional(commit),
  deleted: z.optional(z.boolean()),
  repository: z.optional(z.object({ default_branch: z.optional(z.string()) })),
});
const workflowRunPayload = z.object({
  workflow_run: z.object({
    id: z.optional(z.number()),
    event: z.optional(z.string()),
    head_sha: commit,
    head_branch: z.nullish(z.string()),
    head_repository: repository,
    pull_requests: z.optional(z.array(z.nullable(z.object({ number: z.int() })))),
  }),
});

export function readRepository(environment: Environment): Repository {
  const [owner, repo] = (environment.GITHUB_REPOSITORY ?? '').split('/');
  const { GITHUB_API_URL: apiUrl, GITHUB_SERVER_URL: serverUrl } = environment;
  if (!owner || !repo || !apiUrl) {
    throw new SetupError(
      'GITHUB_REPOSITORY or GITHUB_API_URL is not set. Outside GitHub Actions, use `tilecheck diff` instead.',
    );
  }
  const trimmed = (url: string): string => url.replace(/\/+$/, '');
  return { owner, repo, apiUrl: trimmed(apiUrl), serverUrl: trimmed(serverUrl || 'https://github.com') };
}

export function readEvent(environment: Environment): Event {
  const name = environment.GITHUB_EVENT_NAME;
  switch (name) {
    case 'pull_request_target':
      throw new SetupError(
        'tilecheck refuses `pull_request_target`: that event checks out the default branch, so the change would go ' +
          'unchecked, and it holds a write token beside untrusted code. Use `pull_request`, and for comments on ' +
          'forks add a `workflow_run` workflow with `mode: publish`.',
      );
    case 'pull_request':
    case 'pull_request_review':
    case 'pull_request_review_comment': {
      const payload = readPayload(environment, pullRequestPayload);
      const { number = payload.number, head, base } = payload.pull_request;
      if (number === undefined) throw unreadable(environment, '`pull_request.number` is missing');
      const origin = head.repo?.full_name;
      const fork = origin === (base.repo?.full_name ?? environment.GITHUB_REPOSITORY) ? undefined : origin;
      const isRestricted = fork !== undefined || head.repo === null;
      return { kind: 'pull-request', number, head: head.sha, base: base.sha, baseBranch: base.ref, fork, isRestricted };
    }
    case 'merge_group': {
      const group = readPayload(environment, mergeGroupPayload).merge_group;
      return { kind: 'merge-group', head: group.head_sha, base: group.base_sha };
    }
    case 'push': {
      const { before, deleted, repository } = readPayload(environment, pushPayload);
      const known = before !== undefined && !/^0+$/.test(before) ? before : undefined;
      return { kind: 'push', before: known, defaultBranch: repository?.default_branch, isDeletion: deleted === true };
    }
    case 'workflow_run': {
      const run = readPayload(environment, workflowRunPayload).workflow_run;
      return {
        kind: 'workflow-run',
        head: run.head_sha,
        runId: run.id,
        isForPullRequest: (run.event ?? 'pull_request').startsWith('pull_request'),
        headBranch: run.head_branch ?? undefined,
        headRepository: run.head_repository?.full_name,
        pullRequests: (run.pull_requests ?? []).flatMap((pullRequest) => pullRequest?.number ?? []),
      };
    }
    default:
      return { kind: 'other' };
  }
}

/** The commit that the result belongs on, if the event names one. */
export function headOf(event: Event): string | undefined {
  return 'head' in event ? event.head : undefined;
}

function readPayload<Payload>(environment: Environment, schema: z.ZodMiniType<Payload>): Payload {
  let json: unknown;
  try {
    json = JSON.parse(readFileSync(environment.GITHUB_EVENT_PATH ?? '', 'utf8'));
  } catch (error) {
    throw unreadable(environment, messageOf(error));
  }
  const parsed = schema.safeParse(json);
  if (!parsed.success)
    throw unreadable(environment, `\`${parsed.error.issues[0]?.path.join('.')}\` is missing or malformed`);
  return parsed.data;
}

function unreadable(environment: Environment, cause: string): SetupError {
  return new SetupError(
    `The ${environment.GITHUB_EVENT_NAME} event cannot be read: ${cause}. Check GITHUB_EVENT_PATH.`,
  );
}
