import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from '@jest/globals';
import type { Report } from '../../src/report';
import { shellWord } from '../../src/report/plain-text';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

type Files = Record<string, string | Buffer>;

const top = realpathSync(mkdtempSync(join(tmpdir(), 'tilecheck-test-')));
afterAll(() => rmSync(top, { recursive: true, force: true }));

/** It is removed when the test file ends. */
export function folderWith(files: Files = {}) {
  const folder = mkdtempSync(join(top, 'x'));
  write(folder, files);
  return folder;
}

export function write(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

const GIT_SETTINGS = [
  'user.name=tilecheck',
  'user.email=tilecheck@invalid',
  'maintenance.auto=false',
  'core.fsync=none',
];
export const COMMIT_ALL = [
  ['add', '--all'],
  ['commit', '--quiet', '--allow-empty', '--message', 'Change'],
];

/** Gives what the last one prints. They share a shell, since forking a test process costs more than git does. */
export function gitSteps(cwd: string, steps: string[][]) {
  const program = ['git', ...GIT_SETTINGS.flatMap((setting) => ['-c', setting])];
  const line = steps.map((args) => [...program, ...args].map(shellWord).join(' ')).join(' >&2 && ');
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1', GIT_TEMPLATE_DIR: '' };
  return execFileSync('sh', ['-c', line], { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();
}

export const git = (cwd: string, ...args: string[]) => gitSteps(cwd, [args]);
export const commit = (cwd: string) => gitSteps(cwd, COMMIT_ALL);

/** Its `main` holds these files. */
export function repositoryWith(files: Files) {
  const folder = folderWith(files);
  gitSteps(folder, [['init', '--initial-branch=main'], ...COMMIT_ALL]);
  return folder;
}

/** An executable shell script, to stand in for a tool. */
export function script(body: string) {
  const path = join(folderWith(), 'tool');
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return path;
}

/** The command line and the action, built once for the whole run from the sources as they are now. */
export function builtDist() {
  const dist = join(process.env.TILECHECK_TEST_FOLDER!, 'dist');
  if (existsSync(dist)) return dist;
  const out = mkdtempSync(`${dist}-`);
  execFileSync(process.execPath, [join(ROOT, 'scripts/build.js'), '--out', out]);
  try {
    renameSync(out, dist);
  } catch (error) {
    if (!existsSync(dist)) throw error; // Otherwise another test file was first.
  }
  return dist;
}

export function start(cwd: string, args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [join(builtDist(), 'cli.js'), ...args], {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, ...env },
  });
  let [stdout, stderr] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (chunk) => (stdout += chunk));
  child.stderr.setEncoding('utf8').on('data', (chunk) => (stderr += chunk));
  const ended = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (code) => resolve({ code, stdout, stderr })),
  );
  return { child, ended };
}

export function tilecheck(cwd: string, args: string[], env?: Record<string, string>) {
  return start(cwd, args, env).ended;
}

/** The JSON report, with the exit code, and `verdicts` by function name. */
export async function reportOf(cwd: string, args: string[], env?: Record<string, string>) {
  const { code, stdout } = await tilecheck(cwd, [...args, '--format', 'json'], env);
  const report = JSON.parse(stdout) as Report;
  return { ...report, code, verdicts: Object.fromEntries(report.functions.map((fn) => [fn.name, fn.verdict])) };
}

/** A target that is proved when `value` equals `expected`, and violated otherwise. */
export function fill(name: string, value = '1', expected = '1') {
  return `#include <assert.h>
void ${name}(int *a, int n)
{
    for (int i = 0; i < n; i++)
        a[i] = ${value};
    for (int j = 0; j < n; j++)
        assert(a[j] == ${expected});
}
`;
}
