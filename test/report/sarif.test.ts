import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { renderSarif } from '../../src/report';
import { proved, reportOf, reportSaying, unknown, violated } from './samples';

const schema = readFileSync('node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json', 'utf8');
const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(JSON.parse(schema));

test.each([
  ['no target', reportOf([])],
  ['odd paths', reportSaying('a b/é#?%:\ud800.c')],
  ['absolute paths', reportSaying('/usr/include/a.h')],
  ['no paths', reportSaying('')],
])('SARIF with %s follows the schema', (_, report) => {
  validate(JSON.parse(renderSarif(report)));
  expect(validate.errors).toBeNull();
});

test('a violation is a result at its assertion, and an error makes the run unsuccessful', () => {
  const report = reportOf([proved(), violated()], { errors: [{ file: '', message: 'git failed' }] });
  const [run] = JSON.parse(renderSarif(report)).runs;
  const physicalLocation = { artifactLocation: { uri: 'src/pack.c' }, region: { startLine: 52 } };
  expect(run.results).toMatchObject([{ ruleId: 'assertion', level: 'error', locations: [{ physicalLocation }] }]);
  expect(run.invocations[0].executionSuccessful).toBe(false);
});

test('rules and regions have what code scanning requires', () => {
  const position = { file: 'examples/battery.c', line: 19, column: 9 };
  const fn = violated({ counterexample: { ...violated().counterexample!, position } });
  const [run] = JSON.parse(renderSarif(reportOf([fn]))).runs;
  const endColumn = readFileSync(position.file, 'utf8').split('\n')[18].length + 1;
  expect(run.results[0].locations[0].physicalLocation.region).toEqual({
    startLine: 19,
    startColumn: 9,
    endLine: 19,
    endColumn,
  });
  const text = { text: expect.stringMatching(/\w/) };
  for (const rule of run.tool.driver.rules) expect(rule).toMatchObject({ fullDescription: text, help: text });
});

test.each([
  [{ command: 'verify' as const }, undefined],
  [{ scope: 'all' as const }, undefined],
  [{}, 'proofs/changed/'],
  [{ command: 'verify' as const, scope: 'named' as const }, 'proofs/named/'],
  [{ command: 'verify' as const, shard: { index: 2, count: 3 } }, 'proofs/shard-2-of-3/'],
  [{ command: 'verify' as const, errors: [{ file: 'a.c', message: 'unreadable' }] }, 'proofs/incomplete/'],
])("a partial run has a category of its own, so that it closes no full run's alerts, case %#", (run, id) => {
  expect(JSON.parse(renderSarif(reportOf([], run), { name: 'proofs' })).runs[0].automationDetails?.id).toBe(id);
});

test("SARIF keeps within GitHub's limits, and counts the rest", () => {
  const small = unknown({ isNew: true, explanation: undefined, file: 'a.c' });
  const sarif = renderSarif(reportOf([...Array(26_000).fill(small), violated()]));
  const [run] = JSON.parse(sarif).runs;
  expect(Buffer.byteLength(sarif)).toBeLessThan(10_000_000);
  expect(run.results.length).toBeLessThanOrEqual(25_000);
  expect(run.results[0].ruleId).toBe('assertion');
  expect(run.invocations[0].toolExecutionNotifications[0].message.text).toContain(`${26_001 - run.results.length}`);
});
