/** Changes that touch no token of the function that they break. Each test is one run over many cases. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import type { Report } from '../../src/report';
import { commit, fill, git, reportOf, repositoryWith, write } from '../support/cli';

const diff = (cwd: string, ...args: string[]) => reportOf(cwd, ['diff', '--base', 'main', '--timeout', '20', ...args]);
const transitions = ({ functions }: Report) =>
  Object.fromEntries(functions.map(({ name, baseVerdict, verdict }) => [name, `${baseVerdict} to ${verdict}`]));

function edit(cwd: string, file: string, from: string | RegExp, to: string) {
  write(cwd, { [file]: readFileSync(join(cwd, file), 'utf8').replace(from, to) });
}

test('what decides a verdict is a change, wherever it is written, and nothing else is', async () => {
  const logging = fill('logging').replace(
    '{',
    '{ void trace(int), name(const char *); trace(__LINE__); name(__FILE__);',
  );
  const cwd = repositoryWith({
    'layout.c': `typedef struct r { char c; int i; } r_t;\n${fill('layout', 'sizeof(struct r)', '8')}`,
    'written.c': `static int level = 1;\n${fill('written', 'level')}`,
    'escaped.c': `static int level = 1;\n${fill('escaped', 'level')}`,
    'called.c': `${fill('helper', 'v').replace(/void helper\(/, 'static $&int v, ')}void old(int *a) { helper(1, a, 4); }\n`,
    'comment.c': fill('comment').replace('void', '// tilecheck: overlap same\nvoid'),
    'table.c': 'const int gains[1] = { 1 };\n',
    'gain.c': 'extern const int gains[1];\nint gain(void) { return gains[0]; }\n',
    'linked.c': `int gain(void);\n${fill('linked', 'gain()')}`,
    'one.c': 'int one(void) { return 1; }\n',
    'rivalled.c': `int one(void);\n${fill('rivalled', 'one()')}`,
    'name.c': 'int initial;\nvoid name(const char *file) { initial = file[0]; }\n',
    'quiet.c': `int other(void) { return 0; }\n${logging}`,
  });
  edit(cwd, 'layout.c', '} r_t', '} __attribute__((packed)) r_t');
  edit(cwd, 'written.c', /$/, 'void set(void) { level = 2; }\n');
  edit(cwd, 'escaped.c', /$/, 'int *handle = &level;\n');
  edit(cwd, 'called.c', /$/, 'void added(int *a) { helper(2, a, 4); }\n');
  edit(cwd, 'comment.c', 'same', 'none');
  edit(cwd, 'table.c', '{ 1 }', '{ 2 }');
  edit(cwd, 'quiet.c', 'return 0;', '\n\nreturn 1;');
  write(cwd, { 'two.c': 'int one(void) { return 2; }\n' });
  const report = await diff(cwd);
  expect(transitions(report)).toEqual({
    layout: 'proved to violated',
    written: 'proved to violated',
    escaped: 'proved to violated',
    helper: 'proved to violated',
    added: 'undefined to violated',
    comment: 'proved to proved',
    linked: 'proved to violated',
    rivalled: expect.stringMatching(/^proved to (violated|unknown)$/),
  });
  expect(report.functions.find(({ name }) => name === 'comment')?.preconditions?.added).toEqual([
    'tilecheck: overlap none',
  ]);
});

test('a folder that moves with its filter keeps its base verdicts, and deleted work is no way past them', async () => {
  const checked = 'for (int j = 0; j < n; j++) assert(b[j] == 0);';
  const two = `#include <assert.h>\nvoid two(int *restrict a, int *restrict b, int n) {\nfor (int k = 0; k < n; k++) b[k] = 0;\n${checked}\n`;
  const cwd = repositoryWith({
    'src/a.c': fill('broken') + fill('same') + fill('idle'),
    'src/two.c': two + fill('two').split('{\n')[1],
    'src/bare.c': fill('bare'),
    'old/home.c': fill('moved') + fill('stays'),
  });
  git(cwd, 'mv', 'src', 'lib');
  write(cwd, {
    'lib/a.c':
      fill('broken', '2') + fill('same') + fill('idle').replace(/for \(int i[^]*?= 1;/, '') + fill('moved', '2'),
    'lib/bare.c': 'void bare(int *a, int n) {}\n',
    'old/home.c': fill('stays', '2'),
  });
  edit(cwd, 'lib/two.c', /for \(int k.*/, '');
  const report = await diff(cwd, '--include', 'lib');
  expect(transitions(report)).toEqual({
    broken: 'proved to violated',
    moved: 'proved to violated',
    two: 'proved to proved',
  });
  expect(report.functions.at(-1)).toMatchObject({ demoted: ['b[j] == 0'], baseChecks: { assertions: 'proved' } });
  expect(report.removed).toMatchObject([
    { name: 'idle', what: 'assertions', demoted: ['a[j] == 1'], baseVerdict: 'proved' },
    { name: 'bare', what: 'assertions' },
  ]);
});

test('each side has its own settings, but no base verdict comes from what only the head has', async () => {
  const cwd = repositoryWith({
    '.gitignore': 'config.h\n',
    'config.h.in': '#define VALUE 1\n',
    'tilecheck.yml': 'defines: [IDLE=1]\n',
    'generated.c': `#include "config.h"\n${fill('generated', 'VALUE')}`,
    'set.c': fill('set', 'IDLE'),
    'untouched.c': fill('untouched'),
  });
  write(cwd, {
    'config.h.in': '#define VALUE 2\n',
    'config.h': '#define VALUE 2\n',
    'tilecheck.yml': 'defines: [IDLE=2]\n',
  });
  const report = await diff(cwd, '--fail-on', 'new');
  expect(transitions(report)).toEqual({ generated: 'undefined to violated', set: 'proved to violated' });
  expect(report.functions[0]?.baseNotKnown).toMatch(/config\.h\.in changed.*config\.h/);
});

test('a changed file outside a sparse checkout is an error, and not removed', async () => {
  const cwd = repositoryWith({ 'in/a.c': '', 'out/b.c': fill('f'), 'out/c.c': '' });
  git(cwd, 'switch', '--quiet', '--create', 'topic');
  write(cwd, { 'out/b.c': fill('f', '2'), 'in/a.c': 'int x;\n' });
  commit(cwd);
  git(cwd, 'sparse-checkout', 'set', 'in');
  expect(await diff(cwd)).toMatchObject({
    errors: [{ file: 'out/b.c', message: expect.stringContaining('sparse') }],
    warnings: [{ message: expect.stringContaining('leaves out 1 ') }],
    removed: [],
  });
});
