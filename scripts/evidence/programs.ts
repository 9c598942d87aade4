/** Holds tilecheck's answers on generated programs against what GCC makes of them. */
import type { Counterexample } from '../../src/refute';
import type { Outcome } from '../../src/verify/result';
import type { Bench } from './bench';
import { HEADERS, type Generated } from './generate/program';
import type { Files } from './generate/text';
import { comparer } from './interpreter';
import { confirmation, failsAChosenCheck, wrongProofs } from './judge';
import { observe, oracleSources, type Behaviour } from './oracle';
import { labelOf, programOf, read, type Target } from './prover';
import { complaintsAbout, TRAPPED } from './reproducers';

/** One program, with what is known and what has been found of it. */
interface Case {
  readonly program: Generated;
  readonly behaviour: Behaviour;
  readonly source: Files;
  readonly complaints: string[];
  outcome?: Outcome;
}

/** The programs are for one machine. They share their files, and so each run of the preprocessor and of GCC. */
export async function checkPrograms(bench: Bench, programs: readonly Generated[]): Promise<void> {
  if (programs.length === 0) return;
  const cases = observe(bench.folder, programs).map((behaviour, at): Case => {
    const program = programs[at] as Generated;
    const values = behaviour.recorded.map((value) => `(long long)${BigInt.asUintN(64, BigInt(value))}ull`);
    const main = program.source.main.replace('RECORDED', values.join(', ') || '0');
    return { program, behaviour, source: { ...program.source, main }, complaints: [] };
  });
  await checkTogether(bench, cases);
  runReproducers(bench, cases);
  for (const each of cases) enter(bench, each);
}

/** Where the file cannot be read, it is halved until the culprit is alone. */
async function checkTogether(bench: Bench, cases: readonly Case[]): Promise<void> {
  const first = cases[0] as Case;
  const joined = (file: keyof Files): string => HEADERS + cases.map(({ source }) => source[file]).join('');
  const reading = await read(bench.folder, { main: joined('main'), second: joined('second') }, first.program.machine);
  if ('error' in reading) {
    if (cases.length === 1) return void first.complaints.push(`could not be read: ${reading.error}`);
    await checkTogether(bench, cases.slice(0, cases.length >> 1));
    return checkTogether(bench, cases.slice(cases.length >> 1));
  }
  for (const each of cases) {
    try {
      await check(bench, each, await reading.targetNamed(each.program.name, each.program));
    } catch (error) {
      each.complaints.push(`crashed: ${error instanceof Error ? error.stack : String(error)}`);
    }
  }
}

async function check(bench: Bench, each: Case, target: Target): Promise<void> {
  const { prover, ledger } = bench;
  const { program, behaviour, complaints } = each;
  if (program.isTarget && !target.isFound) complaints.push('has a quantified assertion, but is no target');
  compareWithInterpreter(bench, each, target);
  const outcome = (each.outcome = await prover.verify(target));
  complaints.push(...wrongProofs(program, behaviour.endings, outcome));
  if (!outcome.counterexample) return;
  confirm(bench, each, outcome.counterexample);
  // The checker is tried by loops that are intricate or have a slip, and the others are not worth its time.
  if (program.isExplored || !failsAChosenCheck(program, behaviour.endings)) return;
  const alone = await prover.proveAlone(target);
  ledger.count(`prover alone on a refuted program: ${labelOf(alone)}`);
  complaints.push(...wrongProofs(program, behaviour.endings, alone).map((each) => `with the prover alone, ${each}`));
}

function compareWithInterpreter({ ledger }: Bench, { program, behaviour, complaints }: Case, target: Target): void {
  const lowered = program.inputs && programOf(target);
  if (!lowered) return;
  for (const comparison of behaviour.traces.map(comparer(lowered, program.inputs))) {
    if (typeof comparison === 'object') return void complaints.push(comparison.difference);
    ledger.count(`interpreter run: ${comparison}`);
  }
}

function confirm({ ledger }: Bench, { program, behaviour, complaints }: Case, failure: Counterexample): void {
  const result = confirmation(program, behaviour, failure);
  if (typeof result === 'object') complaints.push(result.complaint);
  else ledger.count(`violation (${failure.check}) for the oracle: ${result}`);
  if (failure.reproducer) return;
  // The values of a run that is too long for the oracle may be too many to print.
  if (result === 'out of reach') ledger.count('reproducer: none');
  else complaints.push(`violated (${failure.check}), with no reproducer`);
}

function runReproducers({ folder, ledger }: Bench, cases: readonly Case[]): void {
  const refuted = cases.flatMap((each) => {
    const { reproducer, check } = each.outcome?.counterexample ?? {};
    return reproducer ? [{ reproducer, check, complaints: each.complaints }] : [];
  });
  const texts = refuted.map(({ reproducer }) => reproducer);
  const results = complaintsAbout(folder, texts);
  for (const [at, { check, complaints }] of refuted.entries()) {
    const complaint = results[at];
    // Of two overflows in one statement, GCC may come first to the one that the reproducer does not test.
    if (complaint === undefined || (check === 'overflow' && TRAPPED.test(complaint))) ledger.count('reproducer: fails');
    else complaints.push(`violated, but its reproducer does not fail: ${complaint}`);
  }
}

function enter({ ledger, keep }: Bench, { program, behaviour, source, complaints, outcome }: Case): void {
  const { name, kernel, features, checks, overlap, machine } = program;
  const fails = failsAChosenCheck(program, behaviour.endings);
  ledger.count('programs');
  if (fails) ledger.count('programs that fail when run');
  if (outcome) ledger.count(`verdict: ${labelOf(outcome)}`);
  if (outcome?.verdict === 'proved') ledger.count('passing runs of proved programs', behaviour.endings.passed ?? 0);
  for (const feature of features) ledger.countFeature(feature, fails, outcome?.verdict, complaints.length > 0);
  if (complaints.length === 0 && !(outcome && keep?.test(labelOf(outcome)))) return;
  const [oracle, oracleSecond] = oracleSources([program]);
  const flags = `// flags --function ${name} --checks ${checks.join()} --overlap ${overlap}\n// gcc ${machine.join(' ')}\n`;
  const files = {
    c: flags + HEADERS + source.main,
    'second.c': source.second && HEADERS + source.second,
    'oracle.c': oracle,
    'oracle.second.c': program.twin.second && oracleSecond,
    'reproducer.c': outcome?.counterexample?.reproducer,
    json: JSON.stringify({ endings: behaviour.endings, outcome }, undefined, 2),
  };
  if (complaints.length > 0) ledger.disagree(name, `(${kernel}) ${complaints.join('; ')}`, files);
  else ledger.write(name, files);
}
