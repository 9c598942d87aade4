import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { read, readClean } from '../c/reading';

const RUNS = Number(process.env.TILECHECK_FUZZ_RUNS ?? 1000);
const SHARED = String.raw`a n T k P 0 1 1.5 'c' "s" ( ) ( ) [ ] { } , ; ; : ? . -> .. * & - ! < <= == != && || ==> <==> = int struct sizeof M(`;
const ACSL = String.raw`requires ensures assumes assigns behavior assert check admit loop invariant for ghost predicate logic lemma
  axiomatic inductive case integer \forall \exists \let \old \at \result \valid \from \nothing \ @ Pre`;
const CBMC =
  '__CPROVER_forall __CPROVER_exists __CPROVER_old __CPROVER_return_value __CPROVER_is_fresh __CPROVER_ensures';
const C =
  'if else for while do switch case default goto return typedef enum union static asm typeof __attribute__ ... ++ _Generic';
const PRELUDE = 'typedef int T;\n//@ predicate P(integer x) = x > 0;\n\n';

function soups(words, seed, numRuns = RUNS) {
  const word = fc.constantFrom(...`${SHARED} ${words}`.split(/\s+/));
  return fc.sample(fc.array(word, { minLength: 1, maxLength: 14 }), { seed, numRuns }).map((soup) => soup.join(' '));
}

test('no ACSL annotation crashes the reader or loses its ensures or assert', async () => {
  const texts = soups(ACSL, 4);
  const source = texts.map(
    (text, i) =>
      `/*@ predicate Q${i} ${text} */\n\n/*@ ensures ${text}; ensures Q${i}; */ void f${i}(int *a, int n) { /*@ assert ${text}; */ /*@ ghost ${text} */ }\n`,
  );
  const { errors, fn } = await read(`#define M(x) x\n${PRELUDE}${source.join('')}`);
  expect(errors).toEqual([]);
  for (const index of texts.keys()) {
    expect(fn(`f${index}`).contracts[0].behaviours[0].ensures).not.toEqual([]);
    expect(fn(`f${index}`).body.body[0].kind).toBe('assert');
  }
});

test('no CBMC clause crashes the reader or passes unnoticed', async () => {
  const texts = soups(CBMC, 5);
  const source = texts.map(
    (text, i) => `void f${i}(int *a, int n) __CPROVER_ensures(${text}) __CPROVER_assigns(${text}) {}\n`,
  );
  const balanced = source.filter((_, index) => !/[(){}[\]]/.test(removePairs(texts[index])));
  const { unit } = await readClean(PRELUDE + balanced.join(''));
  expect(unit.functions.filter((fn) => fn.contracts[0]?.behaviours[0].ensures.length === 1)).toHaveLength(
    balanced.length,
  );
  expect((await read(PRELUDE + source.join(''))).errors).not.toEqual([]);
});

function removePairs(text) {
  const shorter = text.replace(/\([^(){}[\]]*\)|\[[^(){}[\]]*\]|\{[^(){}[\]]*\}/g, '');
  return shorter === text ? text : removePairs(shorter);
}

test('no C crashes the reader or costs the next function its body', async () => {
  const texts = soups(C, 6);
  const source = texts.map(
    (text, i) => `${i % 2 ? ` ${text}` : `void g${i}(int *a, int n) { ${text}; }`}\n;\nvoid f${i}(int n) { n++; }\n`,
  );
  const { fn } = await read(PRELUDE + source.join(''));
  expect(texts.filter((_, index) => fn(`f${index}`)?.body?.body[0].kind !== 'expression').slice(0, 5)).toEqual([]);
});

test('deep nesting in a specification makes it unreadable', async () => {
  const deep = [
    `${'('.repeat(20_000)}n${')'.repeat(20_000)}`,
    `${'- '.repeat(20_000)}n`,
    `n${' ==> n'.repeat(20_000)}`,
    `n${' + n'.repeat(20_000)}`,
  ];
  const { fn } = await readClean(`void f(int n) { ${deep.map((text) => `/*@ assert ${text}; */`).join('')} }`);
  expect(fn().body.body.map((each) => each.clause.condition.construct)).toEqual(
    deep.map(() => 'a specification that is nested too deeply'),
  );
});
