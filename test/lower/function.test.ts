import { beforeAll, describe, expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { allStatements, createInterpreter } from '../../src/ir';
import { createRefuter } from '../../src/refute';
import { writeReproducer } from '../../src/reproducer';
import { compileAndRun, functionsIn, lower, programPath, read, tryLowering, withSource } from './lowering';

const EVERY_CHECK = new Set(['assertion', 'bounds', 'overflow', 'undefined'] as const);

/** The program without its `inexact` marks: what the prover takes the function to do. */
function unmarked(body) {
  return body.flatMap((statement) => {
    if (statement.kind === 'inexact') return [];
    if (statement.kind === 'if')
      return [{ ...statement, then: unmarked(statement.then), otherwise: unmarked(statement.otherwise) }];
    return ['loop', 'block'].includes(statement.kind)
      ? [{ ...statement, body: unmarked(statement.body) }]
      : [statement];
  });
}

describe('agreement with the compiler', () => {
  const file = programPath('agreement.c');
  const names = functionsIn(file, /./);
  let unit;
  beforeAll(async () => void (unit = await read(file)));

  test('every assertion holds when compiled', async () => {
    const main = `int main(void) { ${names.map((name) => `${name}();`).join(' ')} return 0; }`;
    expect(await compileAndRun(readFileSync(file, 'utf8') + main)).toMatchObject({ status: 0 });
  });

  test.each(names)('%s runs to its end', (name) => {
    const { ending, reachedAssertion } = createInterpreter(lower(unit, name).program, EVERY_CHECK)(
      ({ target }) =>
        () =>
          target.name === 'worst case' ? 0 : 85,
      100_000,
    );
    expect(ending.statement?.text ?? ending.kind).toBe('finished');
    expect(reachedAssertion).toBe(true);
  });
});

describe.each(['memory.c', 'contracts.c'])('%s', (base) => {
  const file = programPath(base);
  let unit;
  beforeAll(async () => void (unit = await read(file)));
  const refuterOf = (program, checks = ['assertion', 'bounds']) => createRefuter(program, new Set(checks));

  test.each(functionsIn(file, /^holds_/))('%s', (name) => {
    const { program } = lower(unit, name);
    const refuter = refuterOf({ ...program, body: unmarked(program.body) });
    expect(refuter.quickSearch()?.check.text).toBeUndefined();
    expect(refuter.reachedAssertion).toBe(true);
  });

  test.each(functionsIn(file, /^inexact_/))('%s is not refuted, but leaves no room for a proof', (name) => {
    const { program } = lower(unit, name);
    expect(refuterOf(program).quickSearch()?.check.text).toBeUndefined();
    expect(refuterOf({ ...program, body: unmarked(program.body) }).quickSearch()).toBeDefined();
  });

  test.each(functionsIn(file, /^(fails|overflows)_/))('%s, and so does its reproducer', async (name) => {
    const lowered = lower(unit, name);
    const refuter = refuterOf(lowered.program, name.startsWith('overflows') ? ['overflow'] : undefined);
    const failure = refuter.quickSearch() ?? refuter.replay([]);
    expect(failure).toBeDefined();
    const { choices, failed } = refuter.explain(failure);
    expect(await compileAndRun(writeReproducer(lowered, choices, failed))).toEqual({
      status: 1,
      stdout: expect.stringMatching(/^FAILED/),
    });
  });
});

describe('refusals name the construct and its line', () => {
  const cases = [
    ['static int f(int n) { return n ? f(n - 1) : 0; }', 'a[0] = f(2);', 'the recursive call to f', 1],
    ['', '/*@ assert \\valid(a + 1); */', 'whether `a` is valid', 2],
    ['', '*(int *)0x2000 = 0;', 'that is not volatile', 2],
    ['', 'a[0] = __builtin_frame_address(0) != 0;', '__builtin_frame_address', 2],
    ['int printf(const char *, ...);', 'printf("%n", a);', 'a format that cannot be read', 2],
    [
      'struct n { struct n *next; } *head;',
      'for (struct n *p = head; p; p = p->next) a[0]++;',
      'a linked data structure',
      2,
    ],
  ];
  test.each(cases)('%s %s', (before, body, construct, line) =>
    withSource(`${before}\nvoid target(int *a) { ${body} }\n`, async (file) => {
      expect(tryLowering(await read(file), 'target')).toMatchObject({
        construct: expect.stringContaining(construct),
        position: { line },
      });
    }),
  );

  test('calls that double at each level stop at the size limit', () => {
    const levels = Array.from({ length: 30 }, (_, at) => `static void f${at + 1}(int *a) { f${at}(a); f${at}(a); }`);
    return withSource(`static void f0(int *a) { a[0]++; }\n${levels.join('\n')}`, async (file) => {
      expect(tryLowering(await read(file), 'f30')).toMatchObject({
        construct: expect.stringContaining('statements once calls are inlined'),
      });
    });
  }, 60_000);
});

describe('what a proof rests on is listed', () => {
  const source = `#include <assert.h>
    /*@ assigns \\nothing; ensures \\result > 0; */ int odd(int n);
    void target(int *out, const int *in, int n) {
      assert(n > 0);
      for (int i = 0; i < n; i++) out[i] = in[i] + odd(i);
      for (int i = 0; i < n; i++) assert(out[i] > in[i]);
    }`;

  test('preconditions, contracts of undefined callees, the overlap setting and missing extents', () =>
    withSource(source, async (file) => {
      const unit = await read(file);
      expect(
        lower(unit, 'target')
          .program.views.map(({ name }) => name)
          .sort(),
      ).toEqual(['in', 'out']);
      const { program } = lower(unit, 'target', 'none');
      expect(program.views).toEqual([]);
      expect(program.assumptions).toEqual([
        'n > 0',
        'odd meets its contract',
        'in and out do not overlap (overlap none)',
        'no access through in and out is out of bounds (no extent is given)',
      ]);
    }));
});

test('the test before a failure is the assertion', () =>
  withSource(
    'void reach_error(void); void abort(void);\nint main(int n) { if (n > 3) { ERROR: { reach_error(); abort(); } } }',
    async (file) => {
      const { program } = lower(await read(file), 'main');
      expect(allStatements(program.body).filter(({ kind }) => kind !== 'havoc')).toMatchObject([
        { kind: 'check', text: '!(n > 3)' },
      ]);
    },
  ));

test('under ILP32 the size that malloc is given wraps, in the reproducer too', () =>
  withSource(
    '#include <stdlib.h>\nvoid target(void) { unsigned long n = 0x40000001; int *a = malloc(n * sizeof *a); a[1] = 0; }',
    async (file) => {
      const checks = new Set(['bounds'] as const);
      expect(createRefuter(lower(await read(file), 'target').program, checks).quickSearch()).toBeUndefined();
      const lowered = lower(await read(file, 'ILP32'), 'target');
      const refuter = createRefuter(lowered.program, checks);
      const { choices, failed } = refuter.explain(refuter.quickSearch());
      expect(await compileAndRun(writeReproducer(lowered, choices, failed))).toEqual({
        status: 1,
        stdout: 'FAILED: a[1] reaches outside a\n',
      });
    },
  ));

test('a specification does not find the zeros of an initialiser past the end', async () => {
  const { program } = lower(await read(programPath('contracts.c')), 'reads_past_the_end');
  expect(createRefuter(program, new Set(['assertion'] as const)).quickSearch()?.check.text).toContain('k <= 4');
});
