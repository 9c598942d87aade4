import { expect, test } from '@jest/globals';
import { parseCommand } from '../../src/cli/arguments';
import { flagsOf } from '../../src/config';

const parse = (line: string) => parseCommand(line.split(' ').filter(Boolean));

test('what no flag gives is left for tilecheck.yml', () => {
  expect(parse('verify a.c')).toMatchObject({ paths: ['a.c'], base: undefined, project: '.' });
  expect(parse('verify a.c').given).toEqual({});
  expect(parse('diff --base main')).toMatchObject({ base: { revision: 'main', exact: false } });
});

test('-I and -D are written as for a compiler, and settings give back the flags that made them', () => {
  const flags = '-Ia -I b,c -DX=1 -D Y -DZ=-2 --checks=overflow,bounds --jobs 3 --assume-no-alias --no-include-ignored';
  const { paths, given } = parse(`verify ${flags} --exclude=-x --machine avr -- -odd.c`);
  expect(paths).toEqual(['-odd.c']);
  expect(given).toEqual({
    'include-dirs': ['a', 'b,c'],
    defines: ['X=1', 'Y', 'Z=-2'],
    checks: ['overflow', 'bounds'],
    jobs: 3,
    overlap: 'none',
    'include-ignored': false,
    exclude: ['-x'],
    machine: 'avr',
  });
  expect(parseCommand(['verify', '.', ...flagsOf(given)]).given).toEqual(given);
});

test.each([
  ['', 'no command'],
  ['prove a.c', 'unknown command "prove"'],
  ['verify', 'needs a file'],
  ['diff', 'needs --base'],
  ['verify a.c --base main', 'tilecheck diff'],
  ['verify a.c --timout 3', 'did you mean --timeout'],
  ['verify a.c --constructor', 'unknown option'],
  ['verify a.c --timeout', 'needs a value'],
  ['verify a.c --timeout 0', 'above 0'],
  ['verify a.c --timeout soon', 'above 0'],
  ['verify a.c --function --jobs 2', 'needs a value'],
  ['verify a.c --jobs 1.5', 'whole number'],
  ['verify a.c --shard 3/2', 'K/N'],
  ['verify a.c --shard 0/2', 'K/N'],
  ['verify a.c --checks bounds,races', '"races"'],
  ['verify a.c --data-model LLP64', 'LP64 or ILP32'],
  ['verify a.c --format xml', '"xml"'],
  ['verify a.c --assume-no-alias=no', 'takes no value'],
  ['verify a.c --assume-no-alias --overlap same', 'contradicts'],
  ['verify a.c --machine powerpc', 'avr (no big-endian'],
  ['verify a.c --machine avr --data-model LP64', 'give only the machine'],
  ['verify a.c --project absent', 'takes a folder'],
  ['init --action tilecheck', 'OWNER/REPOSITORY@REF'],
  ['verify a.c -D=1', 'NAME=VALUE'],
  ['verify a.c --assert-name a(b', 'a C name'],
])('`%s` is refused', (line, message) => {
  expect(parse(line)).toMatchObject({ kind: 'misuse', message: expect.stringContaining(message) });
});
