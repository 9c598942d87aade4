import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { HELP } from '../../src/cli/help';
import { fill, folderWith, reportOf, ROOT, script, tilecheck } from '../support/cli';

test('the exit code follows the gate', async () => {
  const cwd = folderWith({ 'good.c': fill('good'), 'bad.c': fill('bad', '2') });
  expect((await tilecheck(cwd, ['verify', 'good.c'])).code).toBe(0);
  expect((await tilecheck(cwd, ['verify', '.'])).code).toBe(1);
  expect((await tilecheck(cwd, ['verify', '.', '--fail-on', 'never'])).code).toBe(0);
  expect((await tilecheck(cwd, ['verify', 'absent.c', '--fail-on', 'never'])).code).toBe(2);
});

test('bad usage still gives one JSON object', async () => {
  const { code, gate, errors } = await reportOf(folderWith(), ['verify', '.', '--nonsense']);
  expect([code, gate]).toEqual([2, 'fail']);
  expect(errors[0]?.message).toContain('--nonsense');
});

test('a fault that nothing catches still gives one JSON object, and no stack', async () => {
  const cwd = folderWith({
    'a.c': fill('f'),
    'fault.cjs': "if (!process.send) setImmediate(() => { throw new Error('planted'); });",
  });
  const { code, errors } = await reportOf(cwd, ['verify', 'a.c'], {
    NODE_OPTIONS: `--require ${join(cwd, 'fault.cjs')}`,
  });
  expect([code, errors]).toEqual([2, [{ file: '', message: expect.stringMatching(/^internal error: planted\. /) }]]);
});

test('a syntax error is shown with its source line, and the other file keeps its verdict', async () => {
  const cwd = folderWith({ 'broken.c': fill('broken', '1 + ) 2'), 'good.c': fill('good') });
  const { code, stdout, stderr } = await tilecheck(cwd, ['verify', '.']);
  expect(code).toBe(2);
  expect(stderr).toMatch(/^broken\.c:5:\d+: error: .*\n +5 \| +a\[i\] = 1 \+ \) 2;\n +\| +\^\n/);
  expect(stdout).toMatch(/good .*proved/);
});

test('a file outside the workspace is never quoted', async () => {
  const outside = join(folderWith({ 'notes.h': '#error private words\n' }), 'notes.h');
  const cwd = folderWith({ 'a.c': `#include "${outside}"\n${fill('f')}` });
  const { code, stdout, stderr } = await tilecheck(cwd, ['verify', '.']);
  expect(code).toBe(2);
  expect(stdout + stderr).not.toContain('private');
});

test('a function that reads a file outside the workspace is marked', async () => {
  const outside = join(folderWith({ 'v.h': '#define VALUE 1\n' }), 'v.h');
  const cwd = folderWith({ 'a.c': `#include "${outside}"\n${fill('f', 'VALUE')}`, 'b.c': fill('g') });
  const { functions } = await reportOf(cwd, ['verify', '.']);
  expect(functions.map((fn) => fn.outsideFile)).toEqual([outside, undefined]);
});

test('colour is for terminals, or on request', async () => {
  const cwd = folderWith({ 'a.c': fill('f') });
  const plain = await tilecheck(cwd, ['verify', 'a.c']);
  expect(plain.stdout + plain.stderr).not.toContain('\x1b');
  expect((await tilecheck(cwd, ['verify', 'a.c'], { FORCE_COLOR: '1' })).stdout).toContain('\x1b[32m');
});

test('--dump ir leaves standard output to the report', async () => {
  const args = ['verify', 'a.c', '--dump', 'ir', '--format', 'sarif'];
  const { stdout, stderr } = await tilecheck(folderWith({ 'a.c': fill('f') }), args);
  expect(JSON.parse(stdout).version).toBe('2.1.0');
  expect(stderr).toContain('loop');
});

test('--version is that of the package', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(await tilecheck(ROOT, ['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test('the reference has every flag of --help', async () => {
  const reference = readFileSync(join(ROOT, 'docs/command-line.md'), 'utf8');
  expect((await tilecheck(ROOT, ['verify', '--help'])).stdout).toBe(HELP);
  expect(HELP.match(/--[a-z-]+/g)?.filter((flag) => !reference.includes(flag))).toEqual([]);
});

test('doctor tells a missing tool from a broken one', async () => {
  const missing = await tilecheck(ROOT, ['doctor'], { TILECHECK_Z3: 'embedded', TILECHECK_CBMC: '/no/cbmc' });
  expect(missing.stdout).toMatch(/Z3 .*embedded[^]*CBMC +not found/);
  expect(missing.stderr).toContain('TILECHECK_CBMC names /no/cbmc');
  expect(missing.code).toBe(0);

  const broken = await tilecheck(ROOT, ['doctor'], { TILECHECK_Z3: script('exit 3') });
  expect(broken.stdout).toMatch(/Z3 .*does not work: it ended with exit code 3/);
  expect(broken.code).toBe(2);
});
