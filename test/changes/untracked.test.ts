import { basename, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { assessImpact, touchesC } from '../../src/changes/impact';
import type { ChangeOptions } from '../../src/changes/options';
import { snapshotBase, type Snapshot } from '../../src/changes/snapshot';
import { folderWith, repositoryWith, write } from '../support/cli';

const INPUTS = {
  'CMakeLists.txt': 'include(options.list)\n',
  'options.list': '',
  'config.h.in': '',
  'table.csv': '',
  'flags.txt': '',
  'README.md': '-DSIZE=1\n',
  '.github/workflows/proofs.yml': '- uses: ./\n  with:\n    machine: avr\n',
  '.github/workflows/docs.yml': 'permissions:\n  checks: write\n',
};
const commands = (flags: string) => JSON.stringify([{ directory: '.', file: 'plain.c', command: `cc ${flags}` }]);
const cwd = repositoryWith({
  ...INPUTS,
  '.gitignore': 'config.h\ngenerated.json\n',
  'tracked.json': commands('@flags.txt'),
  'configured.c': '#include "config.h"\n',
  'defined.c': 'int x = SIZE;\n',
  'plain.c': '',
});
const edited = Object.fromEntries(Object.entries(INPUTS).map(([name, text]) => [name, `${text}\n`]));
write(cwd, { ...edited, 'config.h': '', 'generated.json': commands('') });
const everyEdit = await snapshotBase({ cwd, base: 'main', exactBase: true, folder: folderWith() });
const only = (name: string): Snapshot => ({
  ...everyEdit,
  changes: everyEdit.changes.filter(({ path }) => path === join(cwd, name)),
});

const ALL = ['configured', 'defined', 'plain'];
const GENERATED = { compileCommands: join(cwd, 'generated.json') };
const TRACKED = { compileCommands: join(cwd, 'tracked.json') };

test.each<[string, Partial<ChangeOptions>, string[]]>([
  ['config.h.in', {}, ['configured']],
  ['table.csv', GENERATED, ['configured']],
  ['README.md', GENERATED, []],
  ['CMakeLists.txt', GENERATED, ALL],
  ['options.list', GENERATED, ALL],
  ['CMakeLists.txt', TRACKED, ['configured']],
  ['flags.txt', TRACKED, ALL],
  ['CMakeLists.txt', { defines: ['SIZE=1'] }, ['configured', 'defined']],
  ['CMakeLists.txt', { defines: ['SIZE=1'], untrackedFlags: { defines: [], includeDirs: [] } }, ['configured']],
  ['.github/workflows/proofs.yml', {}, ALL],
  ['.github/workflows/docs.yml', {}, ['configured']],
])('an edit to %s, case %#', (name, options, expected) => {
  const impact = assessImpact(only(name), { includeDirs: [], defines: [], ...options });
  if (typeof impact === 'string') throw new Error(impact);
  expect(impact.files.filter((file) => impact.affected.has(file)).map((file) => basename(file, '.c'))).toEqual(
    expected,
  );
  expect(touchesC(only(name), options)).toBe(expected.length > 0);
});
