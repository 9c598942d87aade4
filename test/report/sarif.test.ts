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

test("SARIF keeps within GitHub's limits, and counts the rest", () => {
  const small = unknown({ isNew: true, explanation: undefined, file: 'a.c' });
  const sarif = renderSarif(reportOf([...Array(26_000).fill(small), violated()]));
  const [run] = JSON.parse(sarif).runs;
  expect(Buffer.byteLength(sarif)).toBeLessThan(10_000_000);
  expect(run.results.length).toBeLessThanOrEqual(25_000);
  expect(run.results[0].ruleId).toBe('assertion');
  expect(run.invocations[0].toolExecutionNotifications[0].message.text).toContain(`${26_001 - run.results.length}`);
});
