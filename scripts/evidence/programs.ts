/** Holds tilecheck's answers on generated programs against what GCC makes of them. */
import { join } from 'node:path';
import type { Outcome } from '../../src/verify/result';
import { HEADERS, type Generated } from './generate/program';
import { comparer } from './interpreter';
import type { Ledger } from './ledger';
import { observe, oracleSource, type Behaviour, type Ending } from './oracle';
import { lower, read, targetNamed, type Prover, type Target } from './prover';
import { complaintsAbout, TRAPPED } from './reproducers';

export interface Bench {
  readonly prover: Prover;
  readonly ledger: Ledger;
  /** For temporary files. */
  readonly folder: string;
}

type Disagree = (what: string, files?: Record<string, string>) => void;

/** A proof must list these among its assumptions if some run meets them. */
const ASSUMED: readonly (readonly [Ending, RegExp])[] = [
  ['overflow', /no signed overflow/],
  ['bounds', /out of bounds/],
];

/** The programs share one file, and so one run of the preprocessor and two of GCC. */
export async function checkPrograms(bench: Bench, programs: readonly Generated[]): Promise<void> {
  const { ledger, folder } = bench;
  const behaviours = observe(folder, programs);
  const unit = await read(join(folder, 'programs.c'), HEADERS + programs.map(({ source }) => source).join('\n'));
  const reproducers: { text: string; isOverflow: boolean; disagree: Disagree }[] = [];
  for (const [at, program] of programs.entries()) {
    const { name, kernel, checks, source } = program;
    const disagree: Disagree = (what, files) =>
      ledger.disagree(name, `(${kernel}) ${what}`, {
        c: `// flags --function ${name} --checks ${checks.join()}\n${HEADERS}${source}`,
        'oracle.c': oracleSource([program]),
        ...files,
      });
    try {
      const outcome = await checkProgram(
        bench,
        program,
        targetNamed(unit, name, checks),
        behaviours[at] as Behaviour,
        disagree,
      );
      const text = outcome.counterexample?.reproducer;
      if (text) reproducers.push({ text, isOverflow: outcome.counterexample?.check === 'overflow', disagree });
      else if (outcome.verdict === 'violated') ledger.count('counterexamples too large for a reproducer');
    } catch (error) {
      disagree(`crashed: ${error instanceof Error ? error.stack : String(error)}`);
    }
  }
  const complaints = complaintsAbout(
    folder,
    reproducers.map(({ text }) => text),
  );
  for (const [at, { text, isOverflow, disagree }] of reproducers.entries()) {
    const complaint = complaints[at];
    // Of two overflows in one statement, GCC may come first to the one that the reproducer does not test.
    if (complaint === undefined || (isOverflow && TRAPPED.test(complaint)))
      ledger.count('reproducers that fail when compiled');
    else disagree(`violated, but its reproducer does not fail: ${complaint}`, { 'reproducer.c': text });
  }
}

async function checkProgram(
  { prover, ledger }: Bench,
  { inputs }: Generated,
  target: Target,
  { endings, traces }: Behaviour,
  disagree: Disagree,
): Promise<Outcome> {
  const fails = endings.includes('failed');
  ledger.count('programs');
  ledger.count('programs that fail when run', Number(fails));
  const program = lower(target);
  if (program) {
    const comparisons = traces.map(comparer(program, inputs));
    ledger.count('interpreter runs that agree', comparisons.filter((each) => each === 'agrees').length);
    ledger.count(
      'interpreter runs that cannot be compared',
      comparisons.filter((each) => each === 'not comparable').length,
    );
    const at = comparisons.findIndex((each) => typeof each === 'object');
    const first = comparisons[at];
    if (typeof first === 'object') disagree(first.difference, { 'run.json': JSON.stringify(traces[at]) });
  }
  if (program && fails) {
    const result = await prover.proveAlone(program);
    ledger.count(`prover alone on a failing program: ${result}`);
    if (result === 'concluded') disagree('fails when run, but the prover alone proves it');
  }
  const outcome = await prover.verify(target);
  ledger.count(`verdict: ${outcome.verdict}${outcome.reason ? ` (${outcome.reason})` : ''}`);
  if (outcome.verdict !== 'proved') return outcome;
  ledger.count('runs of proved programs that pass', endings.filter((ending) => ending === 'passed').length);
  if (fails) disagree('fails when run, but is proved');
  for (const [ending, wording] of ASSUMED)
    if (endings.includes(ending) && !outcome.assumptions.some((assumption) => wording.test(assumption)))
      disagree(`a run ends in ${ending}, but the proof does not list that among its assumptions`);
  return outcome;
}
