import { emptyRun } from '../../src/changes';
import type { CheckedFunction, RemovedTarget, Run } from '../../src/changes';
import { buildReport, type FailOn } from '../../src/report';

const at = (line: number, file = 'src/pack.c') => ({ file, line });
const common = { file: 'src/pack.c', seconds: 0.1, assumptions: [], tiles: [] };

export const tile = {
  loop: at(12),
  array: 'cells',
  formula: '2*i ≤ j < 2*i + 2',
  picture: [[null, 0, 0, 1, 1]],
  conditions: (['T1', 'T2*', 'T3*'] as const).map((name) => ({ name, holds: true })),
};

export function proved(more: Partial<CheckedFunction> = {}): CheckedFunction {
  const facts = [{ loop: at(12), formula: 'k == 2*i', source: 'Daikon' }];
  const proof = { tiles: [tile], facts, assumptions: ['count % 2 == 0'], unchecked: ['assigns cells[0..]'] };
  return { ...common, name: 'scale_cells', line: 10, verdict: 'proved', ...proof, ...more };
}

export function violated(more: Partial<CheckedFunction> = {}): CheckedFunction {
  const cells = [
    { index: '2', before: '0', after: '3', writtenBy: 'i=1, line 46', failing: false },
    { index: '3', before: '0', after: '1', writtenBy: 'i=1, line 48', failing: true },
  ];
  const counterexample = {
    check: 'assertion' as const,
    position: at(52, more.file),
    text: 'cells[j] >= min || cells[j] == 0',
    at: [{ name: 'j', value: '3' }],
    inputs: [{ name: 'count', value: '4' }],
    arrays: [{ name: 'cells', cells }],
    reproducer: `int main(void) {\n${'  /* é */\n'.repeat(80)}  return 1;\n}\n`,
  };
  return { ...common, name: 'fill_cells', line: 41, verdict: 'violated', counterexample, ...more };
}

export function unknown(more: Partial<CheckedFunction> = {}): CheckedFunction {
  const explanation = { message: 'the tile of `a` is overwritten', position: at(72), hint: 'add a loop invariant' };
  const tiles = [{ ...tile, conditions: [{ name: 'T3*' as const, holds: false }] }];
  return { ...common, name: 'mix', line: 70, verdict: 'unknown', reason: 'no-proof', explanation, tiles, ...more };
}

export function overlapping(more: Partial<CheckedFunction> = {}): CheckedFunction {
  const summary = 'proved when `out` and `in` are apart or equal; fails when `out == in + 1`';
  return violated({ withoutOverlap: { provedWith: 'same', summary, fix: '// tilecheck: overlap same' }, ...more });
}

/** A function whose work was deleted, which left its assertion as a precondition. */
export function wiped(more: Partial<RemovedTarget> = {}): RemovedTarget {
  const standing = { baseVerdict: 'proved' as const, demoted: ['key[j] == 0'] };
  return { file: 'key.c', name: 'wipe', line: 3, what: 'assertions', ...standing, ...more };
}

export function reportOf(functions: CheckedFunction[], more: Partial<Run> = {}, failOn: FailOn = 'regression') {
  return buildReport({ ...emptyRun('diff'), functions, ...more }, failOn);
}

export function manyViolations(count: number) {
  return Array.from({ length: count }, (_, k) => violated({ name: `größe_${k}`, file: `src/file${k}.c` }));
}

/** A report with every kind of entry, in which all free text is `text`. */
export function reportSaying(text: string) {
  const diagnostics = [{ file: 'a.c', line: 1, message: '' }];
  const clauses = { removed: [''], added: [''] };
  const failing = violated();
  const report = reportOf(
    [
      proved({
        assertions: clauses,
        preconditions: clauses,
        unboundedPointers: [''],
        baseChecks: { bounds: 'proved' },
      }),
      overlapping({ checks: { assertions: 'violated' } }),
      { ...failing, counterexample: { ...failing.counterexample!, overlap: '' } },
      unknown({ baseNotKnown: '' }),
      unknown({ baseVerdict: 'proved' }),
    ],
    {
      errors: diagnostics,
      warnings: diagnostics,
      skipped: [true, false].map((isNew) => ({ file: '', name: '', line: 1, reason: 'free', isNew })),
      removed: [{ file: '', name: '', line: 1, what: 'function' }, wiped()],
      settingChanges: [{ name: '', before: '', after: '' }],
      files: { read: 9, unread: 1 },
    },
  );
  const fixed =
    /^(pass|fail|regression|diff|proved|violated|unknown|no-proof|assertion|function|assertions|same|T\d\*?)$/;
  const replace = (_: string, value: unknown) => (typeof value === 'string' && !fixed.test(value) ? text : value);
  return JSON.parse(JSON.stringify({ ...report, flags: [''] }), replace) as typeof report;
}
