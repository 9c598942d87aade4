// Runs the model-labelled cases through the built command line.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folderWith, reportOf, ROOT } from './support/cli';

const CASES = join(ROOT, 'test/cases');

/** The verdicts that each label allows. A function that is no target has none. */
const ALLOWED: Record<string, (string | undefined)[]> = {
  proved: ['proved'],
  violated: ['violated'],
  unknown: ['unknown'],
  'not-proved': ['violated', 'unknown'],
  'not-violated': ['proved', 'unknown'],
  'not-a-target': [undefined],
};

const flagsIn = (text) => /^\/\/ flags (.*)/m.exec(text)?.[1]?.trim() ?? '';

describe.each(readdirSync(CASES))('%s', (folder) => {
  const cases = readdirSync(join(CASES, folder)).map((name) => [name, readFileSync(join(CASES, folder, name), 'utf8')]);
  const reports = new Map();

  /** The files with the same flags share one run, as starting a worker costs more than most verdicts. */
  function reportWith(flags) {
    const files = cases.filter(([, text]) => flagsIn(text) === flags);
    const cwd = folderWith(
      Object.fromEntries(files.map(([name, text]) => [name, text.replace(/^\/\/ (expect|flags) .*/gm, '')])),
    );
    const names = files.map(([name]) => name);
    return reportOf(cwd, ['verify', ...names, '--timeout', '30', ...flags.split(/\s+/).filter(Boolean)]);
  }

  test.each(cases.map(([name]) => name))(
    '%s',
    async (name) => {
      const [, text] = cases.find(([each]) => each === name);
      const labels = [...text.matchAll(/^\/\/ expect (\w+) ([\w-]+)/gm)];
      if (!reports.has(flagsIn(text))) reports.set(flagsIn(text), reportWith(flagsIn(text)));

      const { functions, errors } = await reports.get(flagsIn(text));

      expect(errors.filter(({ file }) => file === name || !file)).toEqual([]);
      expect(labels).not.toEqual([]);
      const verdictOf = (fn) => functions.find((each) => each.file === name && each.name === fn)?.verdict;
      const misses = labels.filter(([, fn, label]) => !ALLOWED[label].includes(verdictOf(fn)));
      expect(misses.map(([, fn, label]) => `${fn}: expected ${label}, got ${verdictOf(fn)}`)).toEqual([]);
    },
    240_000,
  );
});

test('every example is proved, on the embedded Z3 alone', async () => {
  const tools = { TILECHECK_Z3: 'embedded', TILECHECK_CBMC: 'none', DAIKON_JAR: '' };
  const { verdicts, warnings, code } = await reportOf(ROOT, ['verify', 'examples'], tools);
  const names = ['set_levels', 'mirror_row', 'lift_shadows', 'clip', 'peak'];
  expect(verdicts).toEqual(Object.fromEntries(names.map((name) => [name, 'proved'])));
  expect([warnings, code]).toEqual([[], 0]);
});
