import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { fill, folderWith, git, reportOf, repositoryWith, script, write } from '../support/cli';

const places = (items: readonly { file: string; name?: string }[]) =>
  items.map(({ file, name }) => [file, name].filter(Boolean).join(' '));

test('each target is reported once and in order, through headers, links and loops', async () => {
  const cwd = folderWith({
    'src/b é.c': `#include "../inc/shared.h"\n${fill('b')}`,
    'src/a.c': `#include "../inc/shared.h"\n${fill('a')}`,
    'inc/shared.h': fill('shared'),
    'inc/orphan.h': fill('orphan'),
    'inc/macros.h': '#define CHECK(x) assert(x)\nunknown_t prototype(other_t x);\n',
  });
  symlinkSync('..', join(cwd, 'src/loop'));
  symlinkSync('a.c', join(cwd, 'src/alias.c'));
  const report = await reportOf(cwd, ['verify', '.', 'src/a.c']);
  expect(places(report.functions)).toEqual(['inc/orphan.h orphan', 'inc/shared.h shared', 'src/a.c a', 'src/b é.c b']);
  expect([report.errors, report.warnings, report.code]).toEqual([[], [], 0]);
});

test('a link that leaves the workspace is checked only when it is named', async () => {
  const cwd = folderWith();
  symlinkSync(join(folderWith({ 'real.c': fill('f', '2') }), 'real.c'), join(cwd, 'link.c'));
  const warning = { message: expect.stringContaining('outside') };
  expect(await reportOf(cwd, ['verify', '.'])).toMatchObject({ functions: [], warnings: [warning] });
  expect((await reportOf(cwd, ['verify', 'link.c'])).verdicts).toEqual({ f: 'violated' });
});

test('a target in a header outside the folder given is checked, and quoted if it is in the repository', async () => {
  const outside = join(folderWith({ 'far.h': fill('far', '2') }), 'far.h');
  const cwd = repositoryWith({
    'src/a.c': `#include "../inc/near.h"\n#include "${outside}"\n`,
    'inc/near.h': fill('near', '2'),
  });
  const { functions, code } = await reportOf(join(cwd, 'src'), ['verify', 'a.c']);
  const texts = Object.fromEntries(functions.map((fn) => [fn.file, fn.counterexample?.text]));
  expect(texts).toEqual({ '../inc/near.h': 'a[j] == 1', [outside]: expect.not.stringContaining('a[j]') });
  expect(code).toBe(1);
});

test('a header target is verified in every way that it is built, and the worst verdict stands', async () => {
  const user = (value: number) => `#define VALUE ${value}\n#include "h.h"\n`;
  const cwd = folderWith({ 'h.h': fill('f', 'VALUE'), 'a.c': user(1), 'b.c': user(2) });
  expect((await reportOf(cwd, ['verify', '.'])).functions).toMatchObject([{ file: 'h.h', verdict: 'violated' }]);
});

test('an unreadable file is an error only if it may hold a target', async () => {
  const broken = '#include "absent.h"\n#include "api.h"\n';
  const cwd = folderWith({
    'api.h':
      '#define CHECK(x) assert(x)\n/*@ ensures \\forall integer j; 0 <= j < 3 ==> a[j] == 0; */\nvoid clear(int *a);\n',
    'binary.c': Buffer.from([0x7f, 0x45, 0, 1, 2, 0, 0xff]),
    'contract.c': `${broken}void clear(int *a) { a[0] = a[1] = a[2] = 0; }\n`,
    'harmless.c': `${broken}// We assert nothing.\n_Static_assert(1, "");\nint one(void) { return 1; }\n`,
    'macro.c': `${broken}void g(int *a) { a[0] = 1; for (int j = 0; j < 3; j++) CHECK(a[j]); }\n`,
    'own.c': broken + fill('own'),
    'sound.c': fill('sound'),
  });
  const report = await reportOf(cwd, ['verify', '.']);
  expect([...new Set(places(report.errors))]).toEqual(['binary.c', 'contract.c', 'macro.c', 'own.c']);
  expect(places(report.warnings)).toEqual(['harmless.c']);
  expect([report.verdicts, report.code]).toEqual([{ sound: 'proved' }, 2]);
});

test('one cause is one message, what could be read is counted, and what git ignores is left out', async () => {
  const many = Array.from({ length: 12 }, (_, k) => [
    `src/${k}.c`,
    '#include <absent.h>\nvoid f(int *p) { assert(p); }\n',
  ]);
  const cwd = repositoryWith({
    ...(Object.fromEntries(many) as Record<string, string>),
    '.gitignore': 'build/\n',
    'src/a.c': `int one(void);\n${fill('a', 'one()')}`,
    'src/one.c': 'int one(void) { return 1; }\n',
    'build/copy.c': `int one(void) { return 2; }\n${fill('ignored', '2')}`,
  });
  git(cwd, 'update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},vendor`);
  write(cwd, { 'vendor/v.c': fill('vendored', '2') });
  expect(await reportOf(cwd, ['verify', '.'])).toMatchObject({
    functions: [{ name: 'a', verdict: 'proved' }],
    warnings: [{ message: expect.stringMatching(/absent\.h.*11 more files/) }],
    files: { read: 2, unread: 12 },
    code: 0,
  });
  expect((await reportOf(cwd, ['verify', 'build', 'vendor'])).verdicts).toEqual({
    ignored: 'violated',
    vendored: 'violated',
  });
});

test('compile commands give the flags, and their compiler is not run', async () => {
  const mark = join(folderWith(), 'ran');
  const command = `${script(`touch ${mark}`)} -mthumb -I../inc -DVALUE=ONE -c ../a.c`;
  const cwd = folderWith({
    'a.c': `#include <one.h>\n${fill('f', 'VALUE')}`,
    'inc/one.h': '#define ONE 1\n',
    'build/compile_commands.json': JSON.stringify([{ directory: '.', file: '../a.c', command }]),
  });
  expect(
    (await reportOf(cwd, 'verify . --compile-commands build --machine arm-none-eabi'.split(' '))).verdicts,
  ).toEqual({ f: 'proved' });
  expect(existsSync(mark)).toBe(false);
});

test('globs and folders choose files, and what is excluded is not read', async () => {
  const cwd = folderWith({
    'src/a.c': `#include "vendor/v.h"\n${fill('a')}`,
    'src/deep/a_test.c': fill('tested'),
    'src/vendor/v.h': fill('vendored'),
    'src/vendor/broken.c': fill('broken', ')'),
    'other.c': fill('other'),
  });
  const report = await reportOf(cwd, 'verify . --include src/ --exclude **/vendor --exclude *_test.c'.split(' '));
  expect([report.verdicts, report.code]).toEqual([{ a: 'proved' }, 0]);
});

test('shards share out every target once', async () => {
  const cwd = folderWith({ 'a.c': fill('a') + fill('b') + fill('c').replace('void', '// tilecheck: skip slow\nvoid') });
  const first = await reportOf(cwd, ['verify', '.', '--shard', '1/2']);
  const second = await reportOf(cwd, ['verify', '.', '--shard', '2/2']);
  expect(first).toMatchObject({ functions: [{ name: 'a' }], skipped: [{ name: 'c', reason: 'slow' }] });
  expect(second).toMatchObject({ functions: [{ name: 'b' }], skipped: [], shard: { index: 2, count: 2 } });
});

test('--function checks that function alone, and one that matches nothing is an error', async () => {
  const cwd = folderWith({ 'a.c': fill('f') + fill('g') });
  const report = await reportOf(cwd, ['verify', '.', '--function', 'g', '--function', 'h']);
  expect(report.verdicts).toEqual({ g: 'proved' });
  expect(report.errors).toMatchObject([{ message: expect.stringContaining('--function h') }]);
});

test('annotations that are compiled out give a warning that names the define', async () => {
  const cwd = folderWith({
    'spec.h': `#ifndef SPEC_H\n#define SPEC_H\n#ifndef PROOFS\n#define ZEROED(a)\n#else
#define ZEROED(a) __CPROVER_ensures(__CPROVER_forall { int j; (0 <= j && j < 2) ==> a[j] == 0 })\n#endif\n#endif\n`,
    'a.c': '#include "spec.h"\nvoid f(int *a) ZEROED(a) { a[0] = a[1] = 0; }\n',
  });
  const { warnings } = await reportOf(cwd, ['verify', 'a.c']);
  expect(warnings).toMatchObject([{ message: expect.stringContaining('-DPROOFS') }]);
  expect(await reportOf(cwd, ['verify', 'a.c', '-DPROOFS'])).toMatchObject({ verdicts: { f: 'proved' }, warnings: [] });
});
