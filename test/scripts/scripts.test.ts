import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { bodyAt, mutantsOf, stripLoopAnnotations } from '../../scripts/bench/edit-c.js';
import { builtDist, folderWith, ROOT } from '../support/cli';

const run = (name: string, ...args: string[]) =>
  spawnSync(process.execPath, [join(ROOT, 'scripts', name), ...args], { encoding: 'utf8' });

test('the demo passes the good change and fails the bad one', () => {
  const { status, stdout } = run('demo.js');
  expect(stdout).toMatch(/A good change[^]*proved[^]*exit code 0[^]*A bad change[^]*violated[^]*exit code 1/);
  expect(status).toBe(0);
});

test('the import check refuses upward, sideways and deep imports, and cycles', () => {
  const source = folderWith({
    'ir/index.ts': "import '../tools';",
    'tools/index.ts': "import type { A } from '../ir/term'; import '../ir';",
    'tiling/index.ts': "await import('../refute');",
    'refute/other.ts': '',
  });
  const { status, stderr } = run('check-imports.js', source);
  expect(stderr.trim().split('\n')).toEqual([
    'refute: has no index.ts',
    'ir/index.ts: imports ../tools, which is not below ir/',
    'tiling/index.ts: imports ../refute, which is not below tiling/',
    'tools/index.ts: imports ../ir/term, past the index.ts of ir/',
    'ir/index.ts, tools/index.ts: import each other',
  ]);
  expect(status).toBe(1);
});

test('the benchmark counts right and wrong verdicts, and leaves out tasks without one', () => {
  const program = (value: number) =>
    `void reach_error(void);\nint main(void) { int a[1] = {${value}}; if (a[0]) reach_error(); }\n`;
  const task = (input: string, verdict: string) =>
    `input_files: ${input}\nproperties:\n  - property_file: unreach-call.prp\n    ${verdict}\n`;
  const suite = folderWith({
    'family/safe.c': program(0),
    'family/unsafe.c': program(1),
    'family/safe.yml': task('safe.c', 'expected_verdict: true'),
    'family/unsafe.yml': task('unsafe.c', 'expected_verdict: false'),
    'family/mislabelled.yml': task('unsafe.c', 'expected_verdict: true'),
    'family/unlabelled.yml': task('safe.c', ''),
  });
  const { status, stdout } = run('bench/suite.js', suite, '--cli', join(builtDist(), 'cli.js'));
  expect(stdout).toContain('wrong: family/mislabelled');
  expect(stdout).toMatch(/\| all +\| +1\/2 \| +1\/1 \| +0 \| +1 \|/);
  expect(status).toBe(1);
});

test('loop annotations are stripped, and bugs are planted in the body only', () => {
  const { text, lines } = stripLoopAnnotations(`#define __loop__(x) x
/*@ ensures a[0] == 0; */
void f(int *a) __contract__(ensures({ 1 + 1 })) {
  /*@
    loop invariant 0 <= i;
  */
  for (int i = 0; i != 2; i++) __loop__(
    invariant(g(i))) a[i]++;
}`);
  expect(lines).toEqual([5, 8]);
  expect(text).not.toContain('invariant');
  expect(text).toContain('#define __loop__(x) x\n/*@ ensures');
  expect(mutantsOf(text, bodyAt(text, 3)).map(({ edited }) => edited)).toEqual([
    'for (int i = 1; i != 2; i++)',
    'for (int i = 0; i == 2; i++)',
  ]);
});

test('the run of a C test suite starts from the initialisers, and reports a wrong verdict', () => {
  const suite = folderWith({
    'zero.c': 'int a[2] = { 1 };\nint main(void) { if (a[1]) return 1; }\n',
    'one.c': 'int main(void) { return 1; }\n',
  });
  const { status, stdout } = run('bench/c-testsuite.js', suite, '--cli', join(builtDist(), 'cli.js'));
  expect(stdout.match(/^\w+: \S+/gm)).toEqual(['wrong: one.c', 'wrong: one.c']);
  expect(status).toBe(1);
});
