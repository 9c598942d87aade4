import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { fill, folderWith, reportOf, repositoryWith, script, start, write } from '../support/cli';
import { tools } from '../support/tools';

/** A solver that never answers, through a child of its own. `pids` lists those children. */
function hungSolver() {
  const log = join(folderWith(), 'pids');
  const pids = () => (existsSync(log) ? readFileSync(log, 'utf8').split('\n').filter(Boolean) : []);
  return { path: script(`sleep 300 &\necho $! >> ${log}\nwait`), pids };
}

const isRunning = (pid: string) => /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid]).stdout.toString().trim());

async function until(condition: () => boolean) {
  for (let tries = 0; tries < 400 && !condition(); tries++) await pause(50);
  return condition();
}

test('a solver that crashes is an error with its cause, and a bug is still found', async () => {
  const cwd = folderWith({ 'a.c': fill('good') + fill('bad', '2') });
  const report = await reportOf(cwd, ['verify', '.', '--fail-on', 'never'], { TILECHECK_Z3: script('kill -SEGV $$') });
  expect(report.verdicts).toEqual({ good: 'unknown', bad: 'violated' });
  expect(report.errors).toMatchObject([{ file: 'a.c', line: 2, message: expect.stringMatching(/Z3.*TILECHECK_Z3/) }]);
  expect(report.code).toBe(2);
});

test('a solver that hangs on both sides does not pass as "unknown before too", and is killed', async () => {
  const solver = hungSolver();
  const cwd = repositoryWith({ 'a.c': fill('f') });
  write(cwd, { 'a.c': fill('f', '2', '2') });
  const env = { TILECHECK_Z3: solver.path, TILECHECK_CBMC: 'none' };
  const report = await reportOf(cwd, ['diff', '--base', 'main', '--timeout', '0.5'], env);
  expect(report.functions).toMatchObject([{ verdict: 'unknown', reason: 'timeout' }]);
  expect(report.errors[0]?.message).toContain('gave no answer');
  expect(report.code).toBe(2);
  expect(solver.pids()).not.toEqual([]);
  expect(await until(() => !solver.pids().some(isRunning))).toBe(true);
});

test.each(['SIGINT', 'SIGKILL'] as const)('%s leaves no solver running', async (signal) => {
  const solver = hungSolver();
  const env = { TILECHECK_Z3: solver.path, TMPDIR: folderWith() };
  const { child, ended } = start(folderWith({ 'a.c': fill('f') }), ['verify', '.'], env);
  expect(await until(() => solver.pids().length > 0)).toBe(true);
  child.kill(signal);
  expect((await ended).code).not.toBe(0);
  expect(await until(() => !solver.pids().some(isRunning))).toBe(true);
  if (signal === 'SIGINT') expect(readdirSync(env.TMPDIR)).toEqual([]);
});

test('a worker that dies costs only its own file', async () => {
  const cwd = folderWith({ 'a.c': fill('first'), 'fatal.c': fill('lost'), 'z.c': fill('last') });
  const mark = join(folderWith(), 'calls');
  // The first file is verified after every file is read, so the second call reads fatal.c.
  const cc = script(`echo >> ${mark}\n[ $(wc -l < ${mark}) = 2 ] && kill -KILL 0\nexec ${tools.preprocessor} "$@"`);
  const report = await reportOf(cwd, ['verify', '.', '--jobs', '1'], { TILECHECK_CC: cc });
  expect(report.verdicts).toEqual({ first: 'proved', last: 'proved' });
  expect(report.errors).toMatchObject([{ file: 'fatal.c', message: expect.stringContaining('SIGKILL') }]);
});

test('what the total timeout cuts off is named, and unknown', async () => {
  const cwd = folderWith({ 'a.c': fill('f') + fill('g') });
  const { functions, code } = await reportOf(cwd, ['verify', '.', '--total-timeout', '0.001']);
  expect(functions).toMatchObject(
    ['f', 'g'].map((name) => ({ name, verdict: 'unknown', reason: 'timeout', notReached: true })),
  );
  expect(code).toBe(1);
});
