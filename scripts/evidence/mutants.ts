/** No mutant of a proved task that fails when it is run may be proved. */
import { existsSync, readFileSync } from 'node:fs';
import { readTasks } from '../bench/tasks.js';
import { compileAndRun, inOneRun, renamed, sanitized } from './compiler';
import { mutantsOf, shrunk, type Mutant } from './mutations';
import type { Bench } from './bench';
import { labelOf, read, type Target } from './prover';
import { Random } from './random';

export interface MutantOptions {
  readonly seed: number;
  /** How many failing mutants of a task go to the prover. */
  readonly each: number;
  readonly filter: RegExp;
}

const RUNS = 100;
/** About this many are compiled for each one that fails. */
const CANDIDATES_FOR_ONE = 3;

const DECLARED_BY_THE_RUNTIME =
  /^[ \t]*(?:#include|extern\b.*\(|typedef .* size_t;|(?:unsigned )?(?:void|int|short|char|long)[ *]+(?:abort|malloc|free|__assert_fail|__VERIFIER_nondet_\w+) ?\().*/gm;

/** Yields each task's name when it is done. */
export async function* checkMutants(bench: Bench, suite: string, options: MutantOptions): AsyncGenerator<string> {
  const tasks: { name: string; input: string; safe: boolean }[] = readTasks(suite);
  for (const { name, input } of tasks.filter(({ safe, name }) => safe && options.filter.test(name))) {
    // A preprocessed input has its sizes and a C library's headers expanded in it.
    const original = input.replace(/\.i$/, '.c');
    await checkTask(
      bench,
      name.replace('/', '.'),
      shrunk(readFileSync(existsSync(original) ? original : input, 'utf8')),
      options,
    );
    yield name;
  }
}

async function targetOf({ folder }: Bench, text: string): Promise<Target> {
  const reading = await read(folder, { main: text, second: '' }, []);
  if ('error' in reading) throw new Error(`tilecheck could not read the task: ${reading.error}`);
  return reading.targetNamed('main', { checks: ['assertions'], overlap: 'any' });
}

async function checkTask(bench: Bench, name: string, text: string, { seed, each }: MutantOptions): Promise<void> {
  const { prover, ledger } = bench;
  ledger.count('safe tasks');
  const target = await targetOf(bench, text);
  if ((await prover.verify(target)).verdict !== 'proved') return;
  ledger.count('safe tasks that are proved');
  const mutants = mutantsOf(text, new Random(`${seed} ${name}`)).slice(0, CANDIDATES_FOR_ONE * each);
  const globals = target.unit.globals.map((global) => global.name);
  const [itself, ...results] = failWhenRun(bench, [text, ...mutants.map((mutant) => mutant.text)], globals, seed);
  if (typeof itself === 'string') return ledger.disagree(name, `could not be run: ${itself}`, { c: text });
  if (itself) ledger.disagree(name, 'fails when run, but is proved', { c: text });
  ledger.count('mutants run', results.filter((fails) => typeof fails === 'boolean').length);
  const failing = mutants.filter((_, at) => results[at] === true);
  ledger.count('mutants that fail when run', failing.length);
  for (const [at, mutant] of failing.slice(0, each).entries()) await checkMutant(bench, `${name}.${at}`, mutant);
}

async function checkMutant(bench: Bench, name: string, { kind, line, text }: Mutant): Promise<void> {
  const { prover, ledger } = bench;
  const disagree = (what: string): void => ledger.disagree(name, `(${kind}, line ${line}) ${what}`, { c: text });
  ledger.count('mutants tried');
  ledger.count(`mutants tried: ${kind}`);
  try {
    const target = await targetOf(bench, text);
    const outcome = await prover.verify(target);
    ledger.count(`verdict: ${labelOf(outcome)}`);
    if (outcome.verdict === 'proved') disagree('fails when run, but is proved');
    const alone = await prover.proveAlone(target);
    ledger.count(`prover alone: ${labelOf(alone)}`);
    if (alone.verdict === 'proved' || alone.reason === 'vacuous')
      disagree('fails when run, but the prover alone proves it');
  } catch (error) {
    disagree(`crashed: ${error instanceof Error ? error.stack : String(error)}`);
  }
}

/** The compiler's message for a text that it rejects. */
function failWhenRun(
  { folder }: Bench,
  texts: readonly string[],
  globals: readonly string[],
  seed: number,
): (boolean | string)[] {
  const runnable = (text: string, at: number): string => {
    const own = text
      .replace(DECLARED_BY_THE_RUNTIME, '')
      .replace(/\bassert\(0\)/g, '__assert_fail()')
      .replace(/\b__VERIFIER_assert\b/g, 'verifier_assert');
    const start = `static void start(void) { ${globals.map((global) => `__RESET(${global})`).join(' ')} main(); }`;
    return renamed(`${own}\n${start}`, `${at}_`);
  };
  const run = (some: readonly string[]) => {
    const main = `int main(void) { ${some.map((_, at) => `run_task(start_${at}_, ${seed}, ${RUNS});`).join(' ')} }`;
    const source = ['#include "tasks.h"', ...some.map(runnable), main].join('\n');
    return compileAndRun(folder, [source], [...sanitized(folder), '-ftrivial-auto-var-init=pattern']);
  };
  const parse = (output: string): boolean[] =>
    output
      .trimEnd()
      .split('\n')
      .map((line) => line === '1');
  return inOneRun<string, boolean | string>(texts, run, parse, (error) => error);
}
