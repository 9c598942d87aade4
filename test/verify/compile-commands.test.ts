import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readCompileCommands } from '../../src/verify/compile-commands';
import { sourcesFrom } from '../../src/verify/sources';
import { folderWith } from '../support/cli';

function read(entries: unknown, files = {}) {
  const root = folderWith({ ...files, 'build/compile_commands.json': JSON.stringify(entries) });
  const commands = readCompileCommands(join(root, 'build/compile_commands.json'));
  if (typeof commands === 'string') throw new Error(commands);
  return { root, commands, builds: commands.get(join(root, 'a.c')) };
}

test("a cross compiler's command gives its folders, its macros and the flags that matter", () => {
  const command = String.raw`ccache arm-none-eabi-gcc -mcpu=cortex-m4 -specs=nano.specs -isystem ../sys -I"../my inc"
    -iquote . -DNAME=\"x\" '-DSUM=1 + 2' -DGONE -UGONE -UBACK -DBACK=2 -Wp,-DPASSED -MF -Dnot -o a.o -c ../a.c`;
  const { root, builds } = read([{ directory: '.', file: '../a.c', command }]);
  expect(builds).toEqual([
    {
      includeDirs: [join(root, 'build'), join(root, 'my inc'), join(root, 'sys')],
      defines: ['NAME="x"', 'SUM=1 + 2', 'BACK=2', 'PASSED'],
      undefines: ['GONE'],
      forcedIncludes: [],
      compiler: { program: 'arm-none-eabi-gcc', flags: ['-mcpu=cortex-m4'] },
    },
  ]);
});

test('response files are opened, and forced includes are found', () => {
  const entry = { directory: '..', file: 'a.c', arguments: ['cc', '@flags', '-include', 'config.h'] };
  const { root, builds } = read([entry], { flags: '-Iinc -DX=$(id) @flags', 'inc/config.h': '' });
  expect(builds).toMatchObject([{ defines: ['X=$(id)'], forcedIncludes: [join(root, 'inc/config.h')] }]);
});

test('each distinct build of a file is kept once', () => {
  const entry = (command: string) => ({ directory: '..', file: 'a.c', command });
  const { builds } = read([entry('cc -DA -g'), entry('cc -DA -Wall'), entry('cc -DB')]);
  expect(builds?.map(({ defines }) => defines)).toEqual([['A'], ['B']]);
});

test('the command line wins, and a file that is not built borrows no macros', () => {
  const { root, commands } = read([{ directory: '..', file: 'a.c', command: 'cc -Iinc -DN=1 -DM -UK' }]);
  const sourcesOf = sourcesFrom({ includeDirs: ['first'], defines: ['N=2', 'K'] }, commands);
  const includeDirs = ['first', join(root, 'inc')];
  expect(sourcesOf(join(root, 'a.c'))).toMatchObject([{ includeDirs, defines: ['M', 'N=2', 'K'], undefines: [] }]);
  expect(sourcesOf(join(root, 'sub/b.c'))).toMatchObject([{ includeDirs, defines: ['N=2', 'K'] }]);
});

test.each(['private words', '{}', '[null]', '[{"file":"a.c"}]', '[{"file":"a.c","arguments":[1]}]'])(
  '%s is refused without being quoted',
  (text) => {
    const refusal = readCompileCommands(join(folderWith({ 'c.json': text }), 'c.json'));
    expect(refusal).toContain('compile commands');
    expect(refusal).not.toContain('private');
  },
);
