/** The workflow's checkout: git commands in it, and fetching what it lacks. */
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { findProgram } from '../tools';
import type { Environment, Repository } from './event';
import { SetupError } from './failure';
import { keepingHistory } from './shallow';

const FETCH_ATTEMPTS = 3;
const GIT_TIMEOUT_MS = 300_000;
/** Failures of a fetch that another attempt cannot mend. */
const FINAL =
  /not our ref|unadvertised|couldn't find remote ref|not appear to be a git|not found|Authentication failed|could not read Username/i;

export interface Checkout {
  /** Throws `SetupError`. */
  git(...args: string[]): Promise<string>;
  /** Undefined if git fails. */
  ask(...args: string[]): Promise<string | undefined>;
  /** Resolves to git's complaint, if it has one. With a depth only in a shallow clone: a full one stays full. */
  fetch(revisions: readonly string[], depth: number): Promise<string | undefined>;
}

/**
 * Settings for git, as variables: an argument would show the token to every process, and a file would keep it.
 * The header goes to GitHub's address only, and its empty first value drops the one that a checkout has stored.
 */
export function gitEnvironment(
  workspace: string,
  { serverUrl }: Repository,
  token: string,
  inherited: Environment,
): Record<string, string> {
  const header = `http.${serverUrl}/.extraheader`;
  const settings: (readonly [string, string])[] = [['safe.directory', workspace]];
  if (token !== '') settings.push([header, ''], [header, `AUTHORIZATION: basic ${basicCredentials(token)}`]);
  const first = Number(inherited.GIT_CONFIG_COUNT) || 0;
  const variables = settings.flatMap(([key, value], k): [string, string][] => [
    [`GIT_CONFIG_KEY_${first + k}`, key],
    [`GIT_CONFIG_VALUE_${first + k}`, value],
  ]);
  return { ...Object.fromEntries(variables), GIT_CONFIG_COUNT: String(first + settings.length) };
}

export function basicCredentials(token: string): string {
  return Buffer.from(`x-access-token:${token}`).toString('base64');
}

/** `fork` names a repository whose branches are not the base's, should the checkout be of it. */
export function openCheckout(workspace: string, repository: Repository, fork?: string): Checkout {
  const program = findProgram('git');
  if (!program) throw new SetupError('git was not found. Install it on the runner before actions/checkout runs.');
  const env = { GIT_TERMINAL_PROMPT: '0', GIT_LITERAL_PATHSPECS: '1', LC_ALL: 'C' };

  const execute = async (args: readonly string[]): Promise<{ stdout: string; complaint?: string }> => {
    const options = { cwd: workspace, env, stdin: 'ignore', timeout: GIT_TIMEOUT_MS, reject: false } as const;
    const { failed, stdout, stderr, shortMessage } = await execa(program, args, options);
    if (!failed) return { stdout };
    return { stdout, complaint: /^(?:fatal|error): (.*)/m.exec(stderr)?.[1] ?? shortMessage ?? 'no message' };
  };
  const ask = async (...args: string[]): Promise<string | undefined> => {
    const { stdout, complaint } = await execute(args);
    return complaint === undefined ? stdout : undefined;
  };
  const git = async (...args: string[]): Promise<string> => {
    const { stdout, complaint } = await execute(args);
    if (complaint === undefined) return stdout;
    throw new SetupError(`git ${args[0]} failed: ${complaint}. Check that actions/checkout runs before tilecheck.`);
  };

  return {
    git,
    ask,
    async fetch(revisions, depth) {
      const origin = (await ask('config', '--get', 'remote.origin.url'))?.replace(/(\.git)?\/?$/, '');
      const isUsable = origin !== undefined && !(fork !== undefined && origin.endsWith(fork));
      const remote = isUsable ? 'origin' : `${repository.serverUrl}/${repository.owner}/${repository.repo}`;
      const isShallow = (await git('rev-parse', '--is-shallow-repository')) === 'true';
      const extent = !isShallow ? [] : depth === Infinity ? ['--unshallow'] : [`--depth=${depth}`];
      const quietly = ['--quiet', '--no-tags', '--no-recurse-submodules', '--no-auto-gc', '--refmap='];
      const fetch = (): ReturnType<typeof execute> =>
        execute(['fetch', ...quietly, ...extent, '--', remote, ...revisions]);
      for (let attempt = 1; ; attempt++) {
        const { complaint } = await (isShallow ? keepingHistory(git, fetch) : fetch());
        if (complaint === undefined || FINAL.test(complaint) || attempt === FETCH_ATTEMPTS) return complaint;
        await sleep(500 * attempt);
      }
    },
  };
}
