import { expect, test } from '@jest/globals';
import { exitCodeOf, FAIL_ON, findingsOf, hasFailures, renderText } from '../../src/report';
import { overlapping, proved, reportOf, reportSaying, unknown, violated, wiped } from './samples';

const LOST = ['regression', 'new', 'unproved'];
const openBounds = { assertions: 'proved', bounds: 'unknown' } as const;
const onlyBounds = { assertions: 'unknown', bounds: 'proved' } as const;
const stillUnknown = (more: Parameters<typeof unknown>[0]) => unknown({ baseVerdict: 'unknown', ...more });

test.each([
  ['a proof', proved(), []],
  ['a new unknown', unknown({ isNew: true }), ['unproved']],
  ['an unknown that the base refuted', unknown({ baseVerdict: 'violated' }), ['unproved']],
  ['a lost proof', unknown({ baseVerdict: 'proved' }), LOST],
  ['one kind lost', stillUnknown({ baseChecks: onlyBounds, checks: openBounds }), LOST],
  ['one kind lost with all the others', stillUnknown({ baseChecks: openBounds }), LOST],
  ['one kind still open', stillUnknown({ baseChecks: openBounds, checks: openBounds }), ['unproved']],
  [
    'a kind no longer chosen',
    stillUnknown({ baseChecks: onlyBounds, checks: { assertions: 'unknown' } }),
    ['unproved'],
  ],
  ['a proved assertion turned precondition', proved({ baseVerdict: 'proved', demoted: ['x'] }), LOST],
  [
    'the same, with bounds open on the base',
    proved({ baseVerdict: 'unknown', baseChecks: openBounds, demoted: ['x'] }),
    LOST,
  ],
  ['an unproved assertion turned precondition', proved({ baseVerdict: 'unknown', demoted: ['x'] }), []],
  ['an unknown whose base was not reached', unknown({ baseNotReached: true }), LOST],
  ['an unknown whose base is not known', unknown({ baseNotKnown: 'why' }), ['unproved']],
  ['a violation whose base is not known', violated({ baseNotKnown: 'why' }), ['violation', ...LOST]],
  ['a violation that the base had', violated({ baseVerdict: 'violated' }), ['violation', 'regression', 'unproved']],
])('the gate on %s', (_, fn, failing) => {
  expect(FAIL_ON.filter((failOn) => exitCodeOf(reportOf([fn], {}, failOn)) === 1)).toEqual(failing);
});

test.each([
  [wiped(), LOST],
  [wiped({ baseVerdict: undefined, baseNotReached: true }), LOST],
  [wiped({ baseVerdict: 'violated' }), []],
  [wiped({ demoted: undefined }), []],
])('the gate on a function that is a target no longer, case %#', (fn, failing) => {
  const reports = FAIL_ON.map((failOn) => reportOf([], { removed: [fn] }, failOn));
  expect(reports.filter(({ gate }) => gate === 'fail').map(({ failOn }) => failOn)).toEqual(failing);
  for (const report of reports)
    expect(findingsOf(report).map(({ level }) => level)).toEqual([report.gate === 'fail' ? 'error' : 'notice']);
});

test.each([
  [proved({ isNew: true }), false],
  [unknown({ isNew: true }), false],
  [violated({ baseVerdict: 'violated' }), false],
  [violated({ isNew: true }), true],
  [proved({ assertions: { removed: ['x'], added: [] } }), true],
])('what a quiet thread still hears of, case %#', (fn, isHeard) => {
  expect(hasFailures(reportOf([fn], {}, 'never'))).toBe(isHeard);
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
    the loop covers the range ✓   each iteration gets its tile right ✓   it leaves earlier tiles alone ✓
  uses, at line 12: k == 2*i (from Daikon)
  assumes: \`count % 2 == 0\`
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

test('text and findings say what was proved in spite of an open check, of overlap, or of unknown sizes', () => {
  const explanation = { message: 'The write at line 12 was not shown to be in bounds.' };
  const report = reportOf([
    unknown({ checks: openBounds, explanation }),
    overlapping(),
    proved({ unboundedPointers: ['p'] }),
  ]);
  for (const text of [renderText(report), JSON.stringify(findingsOf(report))]) {
    expect(text).toContain('assertions proved; the write at line 12 was not shown to be in bounds');
    expect(text).toMatch(/apart or equal; fails when `out == in \+ 1`.*put `\/\/ tilecheck: overlap same` above/s);
    expect(text).toContain('the bounds of `p`, whose size is not known');
  }
  expect(findingsOf(reportOf([proved({ unboundedPointers: ['p'], baseVerdict: 'proved' })]))).toEqual([]);
});

test('errors of one cause are one finding', () => {
  const errors = ['a.c', 'b.c', 'c.c'].map((file) => ({ file, message: 'no zlib.h' }));
  expect(findingsOf(reportOf([], { errors: [{ file: '', message: 'git failed' }, ...errors] }))).toMatchObject([
    { file: 'a.c', message: 'no zlib.h (also in 2 other places)' },
    { message: 'git failed' },
  ]);
});
