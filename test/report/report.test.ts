import { expect, test } from '@jest/globals';
import { exitCodeOf, FAIL_ON, findingsOf, renderText } from '../../src/report';
import { proved, reportOf, reportSaying, unknown, violated } from './samples';

test.each([
  ['a proof', proved(), []],
  ['a new unknown', unknown({ isNew: true }), ['unproved']],
  ['an unknown that the base refuted', unknown({ baseVerdict: 'violated' }), ['unproved']],
  ['a lost proof', unknown({ baseVerdict: 'proved' }), ['regression', 'unproved']],
  ['an unknown whose base was not reached', unknown({ baseNotReached: true }), ['regression', 'unproved']],
  ['a violation that the base had', violated({ baseVerdict: 'violated' }), ['violation', 'regression', 'unproved']],
])('the gate on %s', (_, fn, failing) => {
  expect(FAIL_ON.filter((failOn) => exitCodeOf(reportOf([fn], {}, failOn)) === 1)).toEqual(failing);
});

test.each(FAIL_ON)('an error is no pass under fail-on: %s', (failOn) => {
  const report = reportOf([proved()], { errors: [{ file: 'a.c', message: 'unreadable' }] }, failOn);
  expect([report.gate, exitCodeOf(report)]).toEqual(['fail', 2]);
});

test('text puts the failure first, with its cells', () => {
  expect(renderText(reportOf([proved(), violated({ baseVerdict: 'proved' })]))).toBe(
    `✗ fill_cells  src/pack.c:41  violated (breaks a proof)
  src/pack.c:52: cells[j] >= min || cells[j] == 0 fails at j = 3
  input: count = 4
    cell      before  after  written by
    cells[2]  0       3      i=1, line 46
  > cells[3]  0       1      i=1, line 48

✓ scale_cells  src/pack.c:10  proved for every size
  loop at line 12, tile of cells: 2*i ≤ j < 2*i + 2
    iteration of each cell: · 0 0 1 1
    covers the range ✓   each iteration establishes its tile ✓   leaves earlier tiles alone ✓
  uses, at line 12: k == 2*i (from Daikon)
  assumes: count % 2 == 0
  not checked: assigns cells[0..]

tilecheck: 1 violated, 1 proved. The check fails on 1 function (fail-on: regression).
`,
  );
});

test('text has colour only when asked, and never an escape or a line of the checked code', () => {
  const report = reportSaying('x\x1b[2J\n::error::y\u202e');
  expect(renderText(report)).not.toMatch(/\p{Cc}\[|\n\s*::error|\u202e/u);
  expect(renderText(report, { colour: true })).toContain('\x1b[31m');
  expect(renderText(report, { colour: true })).not.toContain('\x1b[2J');
});

test('a finding is at the failing assertion, and an error only if it is a violation or fails the gate', () => {
  const findings = findingsOf(
    reportOf([proved(), unknown({ isNew: true }), unknown({ baseVerdict: 'proved' }), violated()]),
  );
  expect(findings.map(({ level, line }) => [level, line])).toEqual([
    ['error', 52],
    ['error', 72],
    ['warning', 72],
  ]);
});
