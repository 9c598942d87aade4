// What is said of a function that is decided in several programs: by overlap, by its callers, or by its callees.
import { describe, expect, test } from '@jest/globals';
import { outcomeOf } from '../../support/prover';

const ADD_ONE = `/*@ ensures \\forall integer k; 0 <= k < n ==> out[k] == (\\old(in[k]) | 1); */
  void mark(unsigned *out, const unsigned *in, int n) { for (int i = 0; i < n; i++) out[i] = in[i] | 1; }`;
const MIRROR = `/*@ ensures \\forall integer k; 0 <= k < n ==> out[k] == \\old(in[n - 1 - k]); */
  void mirror(int *out, const int *in, int n) { for (int i = 0; i < n; i++) out[i] = in[n - 1 - i]; }`;

describe('overlap', () => {
  test('a failure through a shifted overlap says that equal pointers are fine', async () => {
    expect(await outcomeOf(ADD_ONE)).toMatchObject({
      verdict: 'violated',
      withoutOverlap: {
        provedWith: 'same',
        summary: 'proved when `in` and `out` are apart or equal; fails when `out == in + 1`',
        fix: '// tilecheck: overlap same',
      },
    });
  });

  test('the comment that it suggests settles it, and is listed', async () => {
    const { verdict, assumptions } = await outcomeOf(`// tilecheck: overlap same\n${ADD_ONE}`);
    expect(verdict).toBe('proved');
    expect(assumptions).toContain('in and out are equal or apart (overlap same)');
  });

  test('a function that cannot work in place needs `none`', async () => {
    expect((await outcomeOf(MIRROR)).withoutOverlap).toMatchObject({ provedWith: 'none' });
    expect((await outcomeOf(MIRROR, { overlap: 'same' })).counterexample.overlap).toContain('out == in');
    expect((await outcomeOf(MIRROR, { overlap: 'none' })).verdict).toBe('proved');
  });
});

describe('a static helper', () => {
  const withCaller = (body) => `static void fill(int *a, int n, int v) {
      for (int i = 0; i < n; i++) a[i] = v;
      for (int j = 0; j < n; j++) assert(a[j] > 0);
    }
    void caller(int *a, int n, int v) { ${body} }`;
  const outcomeWith = (body) => outcomeOf(withCaller(body), { functionName: 'fill' });

  test('is proved for the calls that its file makes, and says so', async () => {
    const { verdict, assumptions } = await outcomeWith('if (v > 0) fill(a, n, v);');
    expect([verdict, assumptions[0]]).toEqual(['proved', expect.stringMatching(/^it is only called as in caller,/)]);
  });

  test('is violated by an input of the caller', async () => {
    const { verdict, counterexample } = await outcomeWith('if (v > 0) fill(a, n, v - 7);');
    expect(verdict).toBe('violated');
    expect(Number(counterexample.inputs.find(({ name }) => name === 'v').value)).toBeGreaterThan(0);
  });

  test('is not blamed while it is open whether a caller can pass the input', async () => {
    const { verdict, explanation } = await outcomeWith('fill(a, n, (int)(v * v * 0.5f) + 1);');
    expect(verdict).toBe('unknown');
    expect(explanation.message).toContain('whether `caller` can pass one was not decided');
  });

  test('keeps what was proved without overlap while its callers are undecided', async () => {
    const source = `static void mark(unsigned *out, const unsigned *in, int n) {
        for (int i = 0; i < n; i++) out[i] = ~in[i];
        for (int j = 0; j < n; j++) assert(out[j] == ~in[j]);
      }
      void caller(unsigned *a, float x) { mark(a, a, (int)(x * x) < 0); }`;
    expect(await outcomeOf(source, { functionName: 'mark' })).toMatchObject({
      verdict: 'unknown',
      explanation: { message: expect.stringContaining('whether `caller` can pass one was not decided') },
      withoutOverlap: { provedWith: 'none' },
    });
  });
});

describe('a failure that rests on a choice of the model names it', () => {
  test('a later call that holds an earlier pointer', async () => {
    const { verdict, explanation } = await outcomeOf(`void start(int *); void poll(void);
      void f(void) {
        int a[4];
        start(a);
        for (int i = 0; i < 4; i++) a[i] = 0;
        poll();
        for (int j = 0; j < 4; j++) assert(a[j] == 0);
      }`);
    expect(verdict).toBe('unknown');
    expect(explanation.message).toMatch(/poll may write `a`.*`assigns`/);
  });

  test.each([
    ['void get(int *);', 'get(a);', '`get` has no body here, so it is taken to write anything to `a`.'],
    ['int get(void);', 'a[0] = get();', '`get` has no body here, so it is taken to return any value.'],
    ['extern volatile int port;', 'a[0] = port;', 'Each read of the volatile `port` is taken to give any value.'],
  ])('%s', async (declaration, statement, message) => {
    const source = `${declaration}\nvoid f(int *a) {\n${statement}\nfor (int j = 0; j < 1; j++) assert(a[j] < 9); }`;
    expect(await outcomeOf(source)).toMatchObject({ verdict: 'violated', explanation: { message } });
  });
});
