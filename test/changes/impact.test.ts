import { basename, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { assessImpact, touchesC } from '../../src/changes/impact';
import { snapshotBase } from '../../src/changes/snapshot';
import { folderWith, repositoryWith, write } from '../support/cli';

async function change(files: Record<string, string>, path: string) {
  const cwd = repositoryWith({ 'other.c': '#include "other.h"\n', 'other.h': '', [path]: '', ...files });
  write(cwd, { [path]: 'changed\n' });
  return snapshotBase({ cwd, base: 'main', exactBase: true, folder: folderWith() });
}

async function affectedUnits(files: Record<string, string>, path: string, defines: string[] = []) {
  const snapshot = await change(files, path);
  const compileCommands = 'cc.json' in files ? join(snapshot.root, 'cc.json') : undefined;
  const impact = assessImpact(snapshot, { includeDirs: [], defines, compileCommands });
  if (typeof impact === 'string') throw new Error(impact);
  return impact.files.filter((file) => file.endsWith('.c') && impact.affected.has(file)).map((file) => basename(file));
}

test.each([
  ['plainly', '#include "lib/t.tbl"'],
  ['from a search folder', '#include <t.tbl>'],
  ['with comments and splices', '/* c */ # /* c */ inc\\\r\nlude /* c */ "sub/../lib/t.tbl"'],
  ['with a digraph', '%:include "lib/t.tbl"'],
  ['through a macro', '#include TABLE'],
  ['only as a probe', '#if __has_include("t.tbl")\n#endif'],
])('a file included %s affects its unit alone', async (_, text) => {
  expect(await affectedUnits({ 'a.c': text }, 'lib/t.tbl')).toEqual(['a.c']);
});

test('a computed include reaches a file that is no header only if a macro could spell it', async () => {
  const files = { 'a.c': '#include PART\n' };
  expect(await affectedUnits(files, 'b.c')).toEqual(['b.c']);
  expect(await affectedUnits(files, 'b.c', ['PART="b.c"'])).toEqual(['a.c', 'b.c']);
  expect(await affectedUnits({ ...files, 'p.h': '#define PART STR(NAME.c)\n' }, 'b.c')).toEqual(['a.c', 'b.c']);
});

test('a forced include affects the units that are built with it', async () => {
  const commands = JSON.stringify([{ directory: '.', file: 'a.c', command: 'cc -include config' }]);
  expect(await affectedUnits({ 'a.c': '', 'cc.json': commands }, 'config')).toEqual(['a.c']);
});

test('a header beside its unit is not confused with a namesake', async () => {
  const files = { 'x/a.c': '#include "u.h"', 'y/b.c': '#include "u.h"', 'y/u.h': '' };
  expect(await affectedUnits(files, 'x/u.h')).toEqual(['a.c']);
});

test('only C, and what C includes, counts as touching C', async () => {
  const files = { 'a.c': '#include "data.txt"\n#include CONFIG\n' };
  expect(touchesC(await change(files, 'README.md'))).toBe(false);
  expect(touchesC(await change(files, 'data.txt'))).toBe(true);
  expect(touchesC(await change(files, 'new.h'))).toBe(true);
});
