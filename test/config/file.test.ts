import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { overlay, placedIn, readConfig } from '../../src/config';
import { parseConfig } from '../../src/config/parse';
import { fill, folderWith, reportOf } from '../support/cli';

const read = (text: string) => parseConfig(text, 'tilecheck.yml');

test('a list is a sequence, or a text as in an input, and values stay as they were written', () => {
  const text =
    'defines:\n  - F(a,b)=a\n  - V=1.10\nassert-names: A, B\nexclude:\npaths: ["*.c"]\nassume-no-alias: true';
  expect(read(text)).toEqual({
    settings: { defines: ['F(a,b)=a', 'V=1.10'], 'assert-names': ['A', 'B'], paths: ['*.c'], overlap: 'none' },
    errors: [],
  });
});

test.each([
  ['overlap: none\n\ndefine: [A]', 3, 'Did you mean `defines`?'],
  ['failOn: new', 1, 'Did you mean `fail-on`?'],
  ['include: [inc]', 1, 'Did you mean `include-dirs`?'],
  ['image: mine', 1, 'can only be set in the workflow'],
  ['checks:\n  - bounds\n  - races', 3, 'not "races"'],
  ['exclude:\n  - *_test.c', 2, 'in quotes'],
  ['overlap: none\noverlap: any', 2, 'not valid YAML'],
  ['machine: avr\ndata-model: LP64', 2, 'give only the machine'],
  ['- overlap', 1, 'lines of `name: value`'],
])('%j is refused at line %i', (text, line, words) => {
  expect(read(text)).toMatchObject({ settings: {}, errors: [{ line, message: expect.stringContaining(words) }] });
});

test('a link is not followed', async () => {
  const folder = folderWith();
  symlinkSync(join(folderWith({ notes: 'private: words\n' }), 'notes'), join(folder, 'tilecheck.yml'));
  expect((await readConfig(folder)).errors).toMatchObject([{ message: expect.stringContaining('a plain file') }]);
});

test('flags win over the file, and add to the lists that describe the code', () => {
  const file = { defines: ['A=1', 'B(x)=x'], 'include-dirs': ['f'], machine: 'avr', checks: ['bounds'], timeout: 5 };
  const given = { defines: ['B=2'], 'include-dirs': ['g'], 'data-model': 'ILP32', checks: ['overflow'] };
  expect(overlay(file, given)).toMatchObject({
    ...given,
    defines: ['A=1', 'B=2'],
    'include-dirs': ['g', 'f'],
    machine: undefined,
    timeout: 5,
  });
});

test("a project's paths and globs keep their meaning from the folder above", () => {
  expect(placedIn('a[1]', { exclude: ['*_test.c', 'src/*.c', 'old/'], 'include-dirs': ['../inc', '/sdk'] })).toEqual({
    exclude: ['a\\[1\\]/**/*_test.c', 'a\\[1\\]/src/*.c', 'a[1]/old/'],
    'include-dirs': ['inc', '/sdk'],
  });
});

test('the command line reads the file, and checks an excluded file that is named', async () => {
  const cwd = folderWith({
    'tilecheck.yml': 'defines: [V=2]\nexclude: [old]\nfail-on: never\n',
    'old/named.c': fill('named', 'V'),
    'old/other.c': fill('other'),
  });
  expect(await reportOf(cwd, ['verify', 'old/named.c'])).toMatchObject({ code: 0, verdicts: { named: 'violated' } });
});
