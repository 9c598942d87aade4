/** GitHub's REST API, with retries that end. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { getOctokit } from '@actions/github';
import type { Repository } from './event';
import { messageOf } from './failure';

const MAX_ATTEMPTS = 4;
const FIRST_BACKOFF_MS = 500;
const REQUEST_TIMEOUT_MS = 20_000;
/** What GitHub asks for after a secondary rate limit that names no time. */
const UNSTATED_WAIT_MS = 60_000;
/** For the whole run. A rate limit that lasts longer is not waited out. */
const MAX_TOTAL_WAIT_MS = 150_000;

export interface Api {
  readonly octokit: ReturnType<typeof getOctokit>;
  readonly repository: { readonly owner: string; readonly repo: string };
  /** A personal token, whose comments are a user's and not a bot's. */
  readonly isPersonal: boolean;
  /**
   * Repeats `step` after an outage or a rate limit. A write may land although its answer is lost, so `step` is told
   * when it must look before it writes again.
   */
  retrying<Result>(step: (mayHaveLanded: boolean) => Promise<Result>): Promise<Result>;
}

export interface Patience {
  readonly wait: (milliseconds: number) => Promise<unknown>;
  readonly requestTimeoutMs: number;
}

export async function openApi(
  { owner, repo, apiUrl }: Repository,
  token: string,
  { wait, requestTimeoutMs }: Patience = { wait: sleep, requestTimeoutMs: REQUEST_TIMEOUT_MS },
): Promise<Api> {
  // Loading it reads the event's payload, and throws on one that `readEvent` would have explained.
  const { getOctokit } = await import('@actions/github');
  const octokit = getOctokit(token, { baseUrl: apiUrl, userAgent: 'tilecheck' });
  octokit.hook.before('request', (options) => {
    options.request = { ...options.request, signal: AbortSignal.timeout(requestTimeoutMs) };
  });
  // Octokit passes an answer that broke off as an empty one, which would read as "there is no comment yet".
  octokit.hook.after('request', ({ data }) => {
    if (typeof data !== 'object') throw Object.assign(new Error("GitHub's answer broke off"), { status: 500 });
  });
  let waited = 0;
  return {
    octokit,
    repository: { owner, repo },
    isPersonal: /^(gh[pou]|github_pat)_/.test(token),
    async retrying(step) {
      let mayHaveLanded = false;
      for (let attempt = 1; ; attempt++) {
        try {
          return await step(mayHaveLanded);
        } catch (error) {
          const delay = isOutage(error)
            ? (statedWait(error) ?? FIRST_BACKOFF_MS * 2 ** (attempt - 1))
            : rateLimitWait(error);
          if (delay === undefined || attempt === MAX_ATTEMPTS || waited + delay > MAX_TOTAL_WAIT_MS) throw error;
          mayHaveLanded ||= isOutage(error);
          waited += delay;
          await wait(delay);
        }
      }
    },
  };
}

interface RequestFailure {
  readonly status?: number;
  readonly response?: { readonly headers: Readonly<Record<string, string | undefined>> };
}

export function statusOf(error: unknown): number | undefined {
  return (error as RequestFailure).status;
}

export function isMissingPermission(error: unknown): boolean {
  return statusOf(error) === 403 && /not accessible/i.test(messageOf(error));
}

/** For a look-up that only guards against a duplicate: a final refusal of it must not stop the write. */
export function ignoreRefusal(error: unknown): undefined {
  if (isOutage(error) || rateLimitWait(error) !== undefined) throw error;
  return undefined;
}

/** Octokit gives a broken connection and a timeout the status 500. */
function isOutage(error: unknown): boolean {
  return (statusOf(error) ?? 0) >= 500;
}

function rateLimitWait(error: unknown): number | undefined {
  const status = statusOf(error);
  if (status !== 403 && status !== 429) return undefined;
  return statedWait(error) ?? (status === 429 || /rate limit/i.test(messageOf(error)) ? UNSTATED_WAIT_MS : undefined);
}

function statedWait(error: unknown): number | undefined {
  const headers = (error as RequestFailure).response?.headers ?? {};
  const after = headers['retry-after'];
  if (after !== undefined) return /^\d+$/.test(after) ? Number(after) * 1000 : UNSTATED_WAIT_MS;
  if (headers['x-ratelimit-remaining'] !== '0') return undefined;
  const untilReset = Number(headers['x-ratelimit-reset']) * 1000 - Date.now();
  return Number.isNaN(untilReset) ? UNSTATED_WAIT_MS : Math.max(0, untilReset) + 1000;
}
