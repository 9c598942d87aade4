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

describe.each(readdirSync(CASES))('%s', (folder) => {
  test.each(readdirSync(join(CASES, folder)))('%s', async (name) => {
    const text = readFileSync(join(CASES, folder, name), 'utf8');
    const labels = [...text.matchAll(/^\/\/ expect (\w+) ([\w-]+)/gm)];
    const flags = /^\/\/ flags (.*)/m.exec(text)?.[1]?.trim().split(/\s+/) ?? [];
    const cwd = folderWith({ [name]: text.replace(/^\/\/ (expect|flags) .*/gm, '') });

    const { verdicts, errors } = await reportOf(cwd, ['verify', name, '--timeout', '30', ...flags]);

    expect(errors).toEqual([]);
    expect(labels).not.toEqual([]);
    const misses = labels.filter(([, fn, label]) => !ALLOWED[label!]!.includes(verdicts[fn!]));
    expect(misses.map(([, fn, label]) => `${fn}: expected ${label}, got ${verdicts[fn!]}`)).toEqual([]);
  });
});

test('every example is proved, on the embedded Z3 alone', async () => {
  const tools = { TILECHECK_Z3: 'embedded', TILECHECK_CBMC: 'none', DAIKON_JAR: '' };
  const { verdicts, warnings, code } = await reportOf(ROOT, ['verify', 'examples'], tools);
  const names = ['set_levels', 'mirror_row', 'lift_shadows', 'clip', 'peak'];
  expect(verdicts).toEqual(Object.fromEntries(names.map((name) => [name, 'proved'])));
  expect([warnings, code]).toEqual([[], 0]);
});
