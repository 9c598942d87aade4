import { readdirSync, readFileSync } from 'node:fs';
import { validateAction, validateWorkflow } from '@action-validator/core';
import { expect, test } from '@jest/globals';
import { execa } from 'execa';
import { parse } from 'yaml';
import { readInputs } from '../../src/action/inputs';
import { reportFileOf } from '../../src/action/report-file';

const text = readFileSync('action.yml', 'utf8');
const declared: Record<string, { default?: string }> = parse(text).inputs;
const variableOf = (name: string) => `INPUT_${name.toUpperCase()}`;

test('action.yml is valid', () => {
  // The validator is older than the node24 runtime.
  expect(parse(text).runs).toEqual({ using: 'node24', main: 'dist/action.js' });
  expect(validateAction(text.replace('node24', 'node20')).errors).toEqual([]);
});

test('action.yml declares the inputs that are read, with the same defaults, and none that would mask tilecheck.yml', () => {
  const asked = new Set<string | symbol>();
  const environment = new Proxy({}, { get: (_, name) => void (String(name).startsWith('INPUT_') && asked.add(name)) });
  const defaults = readInputs(environment);
  reportFileOf(environment);
  expect([...asked].sort()).toEqual(Object.keys(declared).map(variableOf).sort());
  const given = Object.entries(declared).map(([name, input]) => [variableOf(name), input.default]);
  expect(defaults.given).toEqual({});
  const stated = { token: '${{ github.token }}' };
  expect(readInputs(Object.fromEntries(given))).toEqual({ ...defaults, ...stated });
});

test('the reference is current', async () => {
  expect((await execa(process.execPath, ['scripts/action-reference.js', '--check'])).exitCode).toBe(0);
});

const own = readdirSync('.github/workflows').map((name) => readFileSync(`.github/workflows/${name}`, 'utf8'));
const documented = [...readFileSync('docs/workflows.md', 'utf8').matchAll(/```yaml\n([^]*?)```/g)].map(
  ([, yaml]) => yaml,
);

test.each([...own, ...documented])('workflow %# is valid, and gives the action only inputs that it has', (yaml) => {
  expect(validateWorkflow(yaml).errors).toEqual([]);
  const jobs: { steps: { uses?: string; with?: object }[] }[] = Object.values(parse(yaml).jobs);
  const uses = jobs.flatMap((job) => job.steps).filter((step) => /^\.\/$|tilecheck@/.test(step.uses ?? ''));
  expect(Object.keys(declared)).toEqual(expect.arrayContaining(uses.flatMap((step) => Object.keys(step.with ?? {}))));
});
