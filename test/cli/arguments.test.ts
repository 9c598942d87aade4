import { expect, test } from '@jest/globals';
import { parseCommand } from '../../src/cli/arguments';

const parse = (line: string) => parseCommand(line.split(' ').filter(Boolean));

test('verify and diff have their own default gates', () => {
  const settings = { dataModel: 'LP64', checks: ['assertions', 'bounds'], timeoutSeconds: 60 };
  expect(parse('verify a.c')).toMatchObject({ paths: ['a.c'], failOn: 'unproved', base: undefined, settings });
  expect(parse('diff --base main')).toMatchObject({ failOn: 'regression', base: { revision: 'main', exact: false } });
});

test('-I and -D are written as for a compiler, and are repeated in the local command', () => {
  expect(parse('verify -Ia -I b -DX=1 -D Y -DZ=-2 --checks=overflow --jobs 3 -- -odd.c')).toMatchObject({
    paths: ['-odd.c'],
    includeDirs: ['a', 'b'],
    defines: ['X=1', 'Y', 'Z=-2'],
    jobs: 3,
    verdictFlags: ['-Ia', '-Ib', '-DX=1', '-DY', '-DZ=-2', '--checks', 'overflow'],
  });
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
  ['verify a.c -D=1', 'NAME=VALUE'],
  ['verify a.c --assert-name a(b', 'a C name'],
])('`%s` is refused', (line, message) => {
  expect(parse(line)).toMatchObject({ kind: 'misuse', message: expect.stringContaining(message) });
});
