/** Local git, read-only: no command here writes to the index or the working tree. */
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { findProgram } from '../tools';

/** The message names the cause and the fix, and is shown as it is. */
export class GitError extends Error {
  override readonly name = 'GitError';
}

export interface Git {
  /** Throws `GitError` on failure. */
  run(args: readonly string[], input?: string): Promise<Buffer>;
  /** Undefined when git fails without a word, which is how it says no. */
  ask(args: readonly string[]): Promise<string | undefined>;
}

export const MODES = { absent: '000000', link: '120000', submodule: '160000' };

/** A hook sets these for its own repository. They would mislead git in a subfolder or a submodule. */
const INHERITED = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** `folder` is trusted even if another user owns it, as on a runner: the user pointed at it. No folder above it is. */
export function gitIn(folder: string): Git {
  const program = findProgram('git');
  if (!program) throw new GitError('git was not found. Install it, or use `tilecheck verify`.');
  const options = ['-c', `safe.directory=${folder}`, '-c', 'core.fsmonitor=false'];
  const env = { ...process.env, ...INHERITED, GIT_OPTIONAL_LOCKS: '0', GIT_TERMINAL_PROMPT: '0', LC_ALL: 'C' };

  const execute = (args: readonly string[], input = ''): Promise<{ ok: boolean; stdout: Buffer; stderr: string }> =>
    new Promise((done, reject) => {
      const child = spawn(program, [...options, ...args], { cwd: folder, env });
      const chunks: Buffer[] = [];
      let stderr = '';
      child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
      child.stderr.on('data', (chunk: Buffer) => (stderr += chunk.toString()));
      child.stdin.on('error', () => undefined).end(input);
      child.on('error', (error) => reject(new GitError(`git could not be run: ${error.message}. Reinstall it.`)));
      child.on('close', (code) => done({ ok: code === 0, stdout: Buffer.concat(chunks), stderr }));
    });

  return {
    async run(args, input) {
      const { ok, stdout, stderr } = await execute(args, input);
      if (!ok) throw failure(args, stderr);
      return stdout;
    },
    async ask(args) {
      const { ok, stdout, stderr } = await execute(args);
      if (!ok && stderr) throw failure(args, stderr);
      return ok ? stdout.toString().trim() : undefined;
    },
  };
}

function failure(args: readonly string[], stderr: string): GitError {
  if (stderr.includes('not a git repository'))
    return new GitError(
      'this folder is not in a git repository. Run `tilecheck diff` in one, or use `tilecheck verify`.',
    );
  if (stderr.includes('dubious ownership'))
    return new GitError(
      "another user owns the repository. Run from its top folder, or add it to git's safe.directory.",
    );
  const cause = /^(?:fatal|error): (.*)/m.exec(stderr)?.[1] ?? (stderr.trim().split('\n')[0] || 'no message');
  return new GitError(`git ${args[0]} failed: ${cause}. Check that the clone is complete and \`git status\` works.`);
}

export async function findRoot(cwd: string): Promise<string> {
  return (await gitIn(cwd).run(['rev-parse', '--show-toplevel'])).toString().replace(/\n$/, '');
}

/** The commit to compare with: `revision` itself, or its merge base with HEAD. */
export async function findBase(git: Git, revision: string, exact: boolean): Promise<string> {
  const commit = await git.ask(['rev-parse', '--quiet', '--verify', '--end-of-options', `${revision}^{commit}`]);
  if (!commit || !/^[0-9a-f]+$/.test(commit))
    throw new GitError(`git knows no commit "${revision}". Check --base, or fetch it first.`);
  const base = exact ? commit : await git.ask(['merge-base', commit, 'HEAD']);
  if (!base)
    throw new GitError(
      `"${revision}" and HEAD have no merge base. In a shallow clone run \`git fetch --unshallow\`, or pass --exact-base.`,
    );
  return base;
}

export interface TreeChange {
  readonly path: string;
  readonly baseMode: string;
  readonly baseObject: string;
  readonly mode: string;
}

/** Tracked paths that may differ from `commit`. The index is not refreshed, so a file that was only touched is listed too. */
export async function listTreeChanges(git: Git, commit: string): Promise<TreeChange[]> {
  const args = ['diff-index', '-z', '--raw', '--no-abbrev', '--no-renames', '--ignore-submodules=none', commit, '--'];
  const records = (await git.run(args)).toString().matchAll(/:(\d+) (\d+) (\w+) \w+ \w+\0([^\0]+)\0/g);
  return [...records].map(([, baseMode = '', mode = '', baseObject = '', path = '']) => ({
    path,
    baseMode,
    baseObject,
    mode,
  }));
}

export interface TrackedFile {
  readonly path: string;
  readonly isSubmodule: boolean;
  /** Git does not look at it in the working tree, as in a sparse checkout. */
  readonly isSkipped: boolean;
}

export async function listTracked(git: Git): Promise<TrackedFile[]> {
  const records = (await git.run(['ls-files', '-z', '-t', '--stage']))
    .toString()
    .matchAll(/(\S) (\d+) \w+ \d\t([^\0]+)\0/g);
  return [...records].map(([, tag, mode, path = '']) => ({
    path,
    isSubmodule: mode === MODES.submodule,
    isSkipped: tag === 'S',
  }));
}

/** A nested repository is listed as its folder, with a slash. */
export async function listUntracked(git: Git, ...options: string[]): Promise<string[]> {
  const output = await git.run(['ls-files', '-z', '--others', '--exclude-standard', ...options]);
  return output.toString().split('\0').filter(Boolean);
}

/** The absolute paths of ignored files and folders, and of submodules. None where git cannot tell, as in the container. */
export async function listLeftOut(root: string): Promise<string[]> {
  try {
    const git = gitIn(root);
    const [ignored, tracked] = await Promise.all([listUntracked(git, '--ignored', '--directory'), listTracked(git)]);
    const submodules = tracked.filter(({ isSubmodule }) => isSubmodule).map(({ path }) => path);
    return [...ignored, ...submodules].map((path) => resolve(root, path));
  } catch (error) {
    if (error instanceof GitError) return [];
    throw error;
  }
}

export async function sizesOf(git: Git, objects: readonly string[]): Promise<number[]> {
  if (objects.length === 0) return [];
  const lines = (await git.run(['cat-file', '--batch-check'], `${objects.join('\n')}\n`)).toString().split('\n');
  return objects.map((_, i) => sizeIn(lines[i] ?? ''));
}

export async function readBlobs(git: Git, objects: readonly string[]): Promise<Buffer[]> {
  if (objects.length === 0) return [];
  const output = await git.run(['cat-file', '--batch'], `${objects.join('\n')}\n`);
  let offset = 0;
  return objects.map(() => {
    const start = output.indexOf('\n', offset) + 1;
    const end = start + sizeIn(output.toString('latin1', offset, start - 1));
    offset = end + 1;
    return output.subarray(start, end);
  });
}

function sizeIn(header: string): number {
  const size = /^\w+ blob (\d+)$/.exec(header)?.[1];
  if (size === undefined) throw new GitError(`git lacks a file of the base (${header}). Fetch the base in full.`);
  return Number(size);
}
