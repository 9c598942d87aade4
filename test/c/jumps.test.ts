import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { isStructured } from '../../src/c/jumps/form';
import { createInterpreter } from '../../src/ir';
import { lower } from '../lower/lowering';
import { folderWith } from '../support/cli';
import { bodyOf, readClean, unsupportedIn } from './reading';

test('blocks that are out of order become one loop', async () => {
  const source = `void f(int *a, int n) { int i = 0;
    head: if (i >= n) goto done; goto body;
    next: i++; goto head;
    body: a[i] = 5; goto next;
    done: a[0] = 1; }`;
  const [, loop, , last] = await bodyOf(source);
  expect(loop).toMatch(/^\(while \{\(if \(i >= n\) \(goto \w+\)\); \(a\[i\] = 5\); \(i \+\+\)\}\)$/);
  expect(last).toBe('(a[0] = 1)');
});

test('jumps that need no rewriting are left as they are', async () => {
  const body = await bodyOf('void f(int n) { again: if (n--) goto again; goto out; n++; out:; }');
  expect(body).toEqual(['again:', '(if (n --) (goto again))', '(goto out)', '(n ++)', 'out:']);
});

test('a variable whose declaration is jumped over keeps its value', async () => {
  const body = await bodyOf('void f(int n) { again: if (n) goto skip; int y = 7; skip: if (y < n++) goto again; }');
  expect(body[0]).toBe('y: int');
});

test('what cannot be moved is refused', async () => {
  const { unit } = await readClean(`
    void array(int n) { goto b; a: n--; int t[2] = { n }; b: if (n) goto a; }
    void literal(int *p) { goto b; { b: p = (int[]){ 1 }; } }
    void hidden(int n) { n = ({ if (n) goto b; 1; }); { b:; } }
    void missing(void) { goto b; }`);
  expect(unit.functions.flatMap(unsupportedIn)).toEqual([
    'the declaration of `t` among labels that are out of order',
    'jumps out of order, in a function with a compound literal',
    'jumps out of order, in a function with a jump inside an expression',
    'a goto to a label that is not defined',
  ]);
});

/** A function that mixes its path into `h`. Fuel bounds it, and decides its tests. */
function randomBody(choices: number[]) {
  let [used, labels, steps] = [0, 0, 0];
  const pick = (count) => choices[used++ % choices.length] % count;
  const step = () => `h = (h * 31 + ${++steps}) % 9973;`;
  const condition = () => `(fuel-- > 0 && h % ${2 + pick(3)})`;
  const list = (depth, place) => Array.from({ length: 1 + pick(4) }, () => statement(depth, place)).join(' ');
  const statement = (depth, place): string => {
    const inner = (changes = {}) => `{ ${list(depth + 1, { ...place, ...changes })} }`;
    const inLoop = () => inner({ canBreak: true, canContinue: true });
    const forms = [
      () => `L${labels++}: ${step()}`,
      () => `L${labels++}: ${step()}`,
      () => `if ${condition()} goto @${pick(99)};`,
      () => `if (fuel-- > 0) goto @${pick(99)}; else goto out;`,
      () => `int v${++steps} = h + 1; h = v${steps} * 3 % 9973;`,
      () => (place.cases ? `case ${place.cases.count++}: ${step()}` : step()),
      () => (place.canBreak ? `if ${condition()} ${place.canContinue && pick(2) ? 'continue' : 'break'};` : step()),
      () => `if ${condition()} ${inner()} else if ${condition()} ${inner()} else ${inner()}`,
      () => `while ${condition()} ${inLoop()}`,
      () => `do ${inLoop()} while ${pick(2) ? condition() : '(0)'};`,
      () => `for (h++; ${condition()}; h += 7) ${inLoop()}`,
      () => `switch (h % 4) { default: ${list(depth + 1, { ...place, canBreak: true, cases: { count: 0 } })} }`,
    ];
    return `; ${forms[pick(depth < 2 ? forms.length : 7)]()}`;
  };
  const code = `${list(0, {})} ${list(0, {})}`.replace(/@(\d+)/g, (_, n) => (labels ? `L${n % labels}` : 'out'));
  return `int h = 1, fuel = 25; ${code} out:`;
}

test('random jumps take the path that they take when compiled', async () => {
  const seeds = fc.sample(fc.array(fc.nat(9999), { minLength: 200, maxLength: 200 }), {
    seed: 1,
    numRuns: Number(process.env.JUMP_RUNS ?? 40),
    unbiased: true,
  });
  const bodies = seeds.map(randomBody);
  const folder = folderWith({
    'run.c': `#include <stdio.h>\n${bodies.map((body, n) => `int f${n}(void) { ${body} return h; }`).join('\n')}
      int main(void) { ${bodies.map((_, n) => `printf("%d ", f${n}());`).join(' ')} }`,
  });
  execFileSync('cc', ['-w', 'run.c', '-o', 'run'], { cwd: folder });
  const results = execFileSync(join(folder, 'run'), { encoding: 'utf8' }).split(' ');
  const { unit, fn } = await readClean(
    bodies.map((body, n) => `void f${n}(void) { ${body} assert(h == ${results[n]}); }`).join('\n'),
  );
  for (const [n, body] of bodies.entries()) {
    expect([body, isStructured(fn(`f${n}`).body), unsupportedIn(fn(`f${n}`))]).toEqual([body, true, []]);
    const run = createInterpreter(lower(unit, `f${n}`).program, new Set(['assertion']));
    const { ending, reachedAssertion } = run(() => () => 85, 100_000);
    expect([body, ending.kind, reachedAssertion]).toEqual([body, 'finished', true]);
  }
});
