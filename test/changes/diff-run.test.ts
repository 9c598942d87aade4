import { readFileSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { snapshotBase } from '../../src/changes/snapshot';
import { reviewFlags } from '../../src/report/review';
import { commit, fill, folderWith, git, reportOf, repositoryWith, write } from '../support/cli';

const diff = (cwd: string, ...args: string[]) => reportOf(cwd, ['diff', '--base', 'main', ...args]);
const using = (header: string, name = 'f') => `#include ${header}\n${fill(name, 'VALUE')}`;
const value = (n: number) => `#define VALUE ${n}\n`;

const BROKEN = { functions: [{ name: 'f', verdict: 'violated', baseVerdict: 'proved' }], errors: [], code: 1 };
/** A 1 for which there is no proof, as recursion is not supported. */
const DEEP_ONE = 'static int one(int k) { return k > 0 ? one(k - 1) : 1; }\n';
const NOTHING = { functions: [], skipped: [], removed: [], errors: [], warnings: [], code: 0 };

describe('what is checked again', () => {
  test('a change of header, place or flags reaches the functions that depend on it, and no others', async () => {
    const commands = (n: number) => JSON.stringify([{ directory: '.', file: 'flags.c', command: `cc -DVALUE=${n}` }]);
    const cwd = repositoryWith({
      'inc/v.h': value(1),
      'inc/all.h': '#include "v.h"\n',
      'edited.c': using('<all.h>', 'edited') + fill('spared'),
      'inc/behind.h': value(2),
      'src/behind.h': value(1),
      'src/uncovered.c': using('"behind.h"', 'uncovered'),
      'inc/hidden.h': value(1),
      'src/hidden.c': using('"hidden.h"', 'hidden'),
      'old.c': fill('moved'),
      'flags.c': fill('flags', 'VALUE'),
      'cc.json': commands(1),
    });
    write(cwd, { 'inc/v.h': value(2), 'src/hidden.h': value(2), '-new.c': fill('moved', '2'), 'cc.json': commands(2) });
    for (const file of ['src/behind.h', 'old.c']) rmSync(join(cwd, file));
    const functions = ['moved', 'edited', 'flags', 'hidden', 'uncovered'].map((name) => ({
      ...BROKEN.functions[0],
      name,
    }));
    expect(await diff(cwd, '-Iinc', '--compile-commands', 'cc.json')).toMatchObject({
      ...BROKEN,
      functions,
      removed: [],
    });
  });

  test('comments, layout, renamed files and moved functions change nothing', async () => {
    const cwd = repositoryWith({ 'a.c': fill('f') + fill('g'), 'b.c': fill('same'), 'c.c': fill('same', '2', '2') });
    write(cwd, { 'a.c': `// New.\n\n${fill('f').replaceAll('    ', '\t')}`, 'new\nline.c': fill('g') });
    git(cwd, 'mv', 'b.c', 'z.c');
    git(cwd, 'mv', 'c.c', 'y.c');
    expect(await diff(cwd)).toMatchObject(NOTHING);
  });

  test('the merge base is used unless the base is exact', async () => {
    const cwd = repositoryWith({ 'a.c': fill('f', '2') });
    git(cwd, 'branch', 'topic');
    write(cwd, { 'a.c': fill('f') });
    commit(cwd);
    git(cwd, 'switch', '--quiet', 'topic');
    expect(await diff(cwd)).toMatchObject(NOTHING);
    expect(await diff(cwd, '--exact-base')).toMatchObject({ ...BROKEN, base: git(cwd, 'rev-parse', 'main') });
  });

  test('links are followed on both sides', async () => {
    const cwd = repositoryWith({ 'one/v.h': value(1), 'two/v.h': value(2), 'a.c': using('"port/v.h"') });
    symlinkSync('one', join(cwd, 'port'));
    commit(cwd);
    write(cwd, { 'one/v.h': value(3) });
    expect(await diff(cwd)).toMatchObject(BROKEN);
    write(cwd, { 'one/v.h': value(1) });
    rmSync(join(cwd, 'port'));
    symlinkSync('two', join(cwd, 'port'));
    expect(await diff(cwd)).toMatchObject(BROKEN);
  });

  test('a renamed file is built on the base with the flags of its new name', async () => {
    const cwd = repositoryWith({ 'old.c': fill('f', 'VALUE') });
    git(cwd, 'mv', 'old.c', 'new.c');
    write(cwd, { 'cc.json': JSON.stringify([{ directory: cwd, file: 'new.c', command: 'cc -DVALUE=1' }]) });
    expect(await diff(cwd, '--compile-commands', 'cc.json')).toMatchObject(NOTHING);
  });

  test('headers that moved with their include folder are found on the base', async () => {
    const cwd = repositoryWith({ 'inc/lib/v.h': value(1), 'a.c': using('<lib/v.h>') + fill('g') });
    git(cwd, 'mv', 'inc', 'include');
    write(cwd, { 'include/lib/v.h': value(2) });
    expect(await diff(cwd, '-Iinclude')).toMatchObject({ ...BROKEN, warnings: [] });
  });

  test("starting or ceasing to include a header neither adds nor removes the header's target", async () => {
    const include = (name: string) => `#include "${name}"\n`;
    const cwd = repositoryWith({ 'x.h': fill('x'), 'y.h': fill('y'), 'a.c': include('x.h'), 'b.c': include('x.h') });
    write(cwd, { 'a.c': include('y.h') });
    expect(await diff(cwd)).toMatchObject(NOTHING);
  });
});

describe('what only the working tree has', () => {
  test.each(['gen/\n', ''])('a generated header serves the base too (ignoring %j)', async (ignored) => {
    const cwd = repositoryWith({ '.gitignore': ignored, 'a.c': using('"v.h"') + fill('g') });
    write(cwd, { 'gen/v.h': value(1), 'a.c': using('"v.h"').replace('= VALUE', '= VALUE + 1') + fill('g') });
    expect(await diff(cwd, '-I', join(cwd, 'gen'))).toMatchObject(BROKEN);
  });

  test('a submodule is compared with its own old commit', async () => {
    const cwd = repositoryWith({ 'a.c': using('"lib/v.h"') });
    git(cwd, '-c', 'protocol.file.allow=always', 'submodule', 'add', repositoryWith({ 'v.h': value(1) }), 'lib');
    commit(cwd);
    write(cwd, { 'lib/v.h': value(2) });
    commit(join(cwd, 'lib'));
    expect(await diff(cwd)).toMatchObject(BROKEN);
  });

  test("without a submodule's old commit, an unknown may be a lost proof", async () => {
    const cwd = repositoryWith({ 'a.c': using('"lib/v.h"') });
    git(cwd, 'update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},lib`);
    git(cwd, 'commit', '--quiet', '--message', 'Add a submodule');
    git(cwd, 'clone', repositoryWith({ 'v.h': `${DEEP_ONE}#define VALUE one(i)\n` }), 'lib');
    const warnings = [{ message: expect.stringContaining("submodule's history") }];
    const functions = [{ verdict: 'unknown', baseNotReached: true }];
    expect(await diff(cwd)).toMatchObject({ functions, warnings, code: 1 });
  });
});

describe('what a reviewer is told', () => {
  test('new targets, removed ones, skips and edited specifications', async () => {
    const guarded = fill('guarded').replace('{', '{ assert(n > 9);');
    const cwd = repositoryWith({
      'a.c': ['gone', 'bare', 'skipped', 'edited', 'guarded'].map((f) => fill(f)).join(''),
    });
    write(cwd, {
      'a.c': [
        fill('bare').replace('assert(a[j] == 1)', ''),
        fill('skipped').replace('void', '// tilecheck: skip later\nvoid'),
        fill('edited', '2', '2'),
        guarded,
        fill('added'),
      ].join(''),
    });
    const containing = (text: string) => [expect.stringContaining(text)];
    expect(await diff(cwd)).toMatchObject({
      functions: [
        { name: 'edited', assertions: { removed: containing('== 1'), added: containing('== 2') } },
        { name: 'guarded', preconditions: { removed: [], added: containing('n > 9') } },
        { name: 'added', isNew: true },
      ],
      skipped: [{ name: 'skipped', reason: 'later', isNew: true }],
      removed: [
        { name: 'gone', what: 'function' },
        { name: 'bare', what: 'assertions' },
      ],
      code: 0,
    });
  });

  test('a lost proof fails the gate', async () => {
    const cwd = repositoryWith({ 'a.c': fill('f') });
    write(cwd, { 'a.c': DEEP_ONE + fill('f', 'one(i)') });
    expect(await diff(cwd)).toMatchObject({ functions: [{ verdict: 'unknown', baseVerdict: 'proved' }], code: 1 });
  });

  test('an unreadable base is said, and its targets are checked', async () => {
    const cwd = repositoryWith({ 'a.c': `#include "absent.h"\n${fill('f')}` });
    write(cwd, { 'a.c': DEEP_ONE + fill('f') + fill('g', 'one(i)') });
    const report = await diff(cwd);
    const { functions, warnings, code } = report;
    expect(functions.map((fn) => [fn.verdict, fn.baseVerdict, fn.isNew])).toEqual([
      ['proved', undefined, undefined],
      ['unknown', undefined, undefined],
    ]);
    expect(code).toBe(0);
    expect(reviewFlags(report)).toMatchObject([{ name: 'g', what: expect.stringContaining('may have lost a proof') }]);
    expect(warnings).toMatchObject([{ file: 'a.c', message: expect.stringMatching(/on the base.*absent\.h/) }]);
  });

  test('a Shift-JIS comment that ends like a line splice hides no function', async () => {
    const header = (written: string) =>
      Buffer.from(`// \x95\x5c\n${fill('f', written).split('\n').slice(1).join(' ')}\n`, 'latin1');
    const cwd = repositoryWith({ 'a.h': header('1') });
    write(cwd, { 'a.h': header('2') });
    expect(await diff(cwd)).toMatchObject(BROKEN);
  });

  test('a header that is still needed cannot be deleted', async () => {
    const cwd = repositoryWith({ 'v.h': value(1), 'a.c': using('"v.h"') });
    rmSync(join(cwd, 'v.h'));
    expect(await diff(cwd)).toMatchObject({ errors: [{ file: 'a.c', line: 1 }], removed: [], code: 2 });
  });
});

describe('git', () => {
  test('from a subfolder the whole repository is compared, and nothing in it is written', async () => {
    const cwd = repositoryWith({ 'src/a.c': fill('f'), 'docs/index.md': '' });
    write(cwd, { 'src/a.c': fill('f', '2') });
    utimesSync(join(cwd, 'docs/index.md'), 1, 1);
    const index = readFileSync(join(cwd, '.git/index'));
    expect((await diff(join(cwd, 'docs'))).functions).toMatchObject([{ file: '../src/a.c', verdict: 'violated' }]);
    expect(readFileSync(join(cwd, '.git/index')).equals(index)).toBe(true);
  });

  test('a snapshot needs no repository', async () => {
    const cwd = repositoryWith({ 'a.c': fill('f') });
    write(cwd, { 'a.c': fill('f', '2') });
    const { folder } = await snapshotBase({ cwd, base: 'main', exactBase: true, folder: folderWith() });
    rmSync(join(cwd, '.git'), { recursive: true });
    expect(await reportOf(cwd, ['diff', '--snapshot', folder])).toMatchObject(BROKEN);
  });

  test('each failure is an error that names its fix', async () => {
    const cwd = repositoryWith({ 'a.c': fill('f') });
    const failure = (text: string) => ({ errors: [{ message: expect.stringContaining(text) }], code: 2 });
    expect(await diff(folderWith())).toMatchObject(failure('not in a git repository'));
    expect(await reportOf(cwd, ['diff', '--base=--all'])).toMatchObject(failure('fetch it first'));
    expect(await diff(cwd, '--function', 'typo')).toMatchObject(failure('--function typo'));
    git(cwd, 'switch', '--quiet', '--orphan', 'unrelated');
    git(cwd, 'commit', '--quiet', '--allow-empty', '--message', 'Unrelated');
    expect(await diff(cwd)).toMatchObject(failure('--exact-base'));
  });
});
