import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { mergeReports, parseReport, renderMarkdown, renderSarif, renderText } from '../../src/report';
import { proved, reportOf, reportSaying, violated } from './samples';

test('a saved report reads back whole', () => {
  const report = reportSaying('x');
  expect(parseReport(JSON.stringify(report))).toEqual({ kind: 'report', report });
});

test('the gate of a saved report is worked out again', () => {
  const forged = JSON.stringify({ ...reportOf([violated()]), gate: 'pass' });
  expect(parseReport(forged)).toMatchObject({ report: { gate: 'fail' } });
});

test.each([
  ['secret', 'it is not JSON'],
  ['['.repeat(100_000) + ']'.repeat(100_000), 'it is not a report'],
  [JSON.stringify({ ...reportOf([]), version: 2 }), 'its `version` is missing or malformed'],
  [JSON.stringify(reportOf([], { shard: { index: 1, count: 1e9 } })), 'its `shard.count` is missing or malformed'],
])('what is no report is refused without being quoted, case %#', (text, why) => {
  expect(parseReport(text)).toEqual({ kind: 'invalid', why });
});

test('a report with any one value replaced is refused, or rendered in every format', () => {
  const text = JSON.stringify(reportSaying('x'));
  let values = 0;
  JSON.parse(text, (_, value) => (values++, value));
  const odd = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.string({ unit: 'binary' }), fc.integer(), fc.constant([]));
  const outcomes = { report: 0, invalid: 0 };
  const survives = fc.property(fc.nat(values - 1), odd, (chosen, replacement) => {
    let k = 0;
    const saved = parseReport(JSON.stringify(JSON.parse(text, (_, value) => (k++ === chosen ? replacement : value))));
    outcomes[saved.kind]++;
    if (saved.kind === 'invalid') return;
    const merged = mergeReports([saved.report], 'regression');
    for (const render of [renderMarkdown, renderText, renderSarif]) expect(render(merged)).toContain('tilecheck');
  });
  fc.assert(survives, { seed: 1, numRuns: 400 });
  expect(Math.min(outcomes.report, outcomes.invalid)).toBeGreaterThan(50);
});

const warnings = [{ file: 'a.c', message: 'the same' }];
const shard = (index: number, count: number, functions = [proved()], base = 'a') =>
  reportOf(functions, { shard: { index, count }, warnings, base }, 'never');

test('shards merge into one gate, under the rule of the merging job', () => {
  const merged = mergeReports([shard(2, 2, [violated()]), shard(1, 2)], 'violation');
  expect(merged).toMatchObject({ gate: 'fail', errors: [], warnings, functions: [{ line: 10 }, { line: 41 }] });
});

test.each([
  [[], 'No saved report'],
  [[shard(1, 3), shard(3, 3)], 'shard 2/3 is missing'],
  [[shard(1, 1), shard(1, 1)], '2 reports of shard 1/1'],
  [[shard(1, 2), shard(2, 3)], 'disagree about the number of shards'],
  [[shard(1, 2), shard(2, 2, [], 'b')], 'different bases'],
])('shards that do not add up are an error, case %#', (reports, words) => {
  expect(mergeReports(reports, 'never')).toMatchObject({
    gate: 'fail',
    errors: [{ message: expect.stringContaining(words) }],
  });
});
