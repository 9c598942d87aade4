/** The command line of `npm run evidence` and `npm run mutants`. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { locateTools, openSolver } from '../../src/tools';
import { generate } from './generate/program';
import { Ledger } from './ledger';
import { checkMutants } from './mutants';
import { checkPrograms, type Bench } from './programs';
import { createProver } from './prover';

const USAGE = `Usage: npm run evidence -- [--count N] [--first K] [options]
       npm run mutants -- SUITE_FOLDER [--each N] [options]
  --count N         programs to generate (default 500)
  --first K         the number of the first one (default 0)
  --each N          failing mutants to try for each proved task (default 4)
  --filter REGEX    only the kernels, or the tasks (family/name), that match
  --seed S          (default 1)
  --timeout S       for each use of the prover (default 1)
  --out FOLDER      for the programs that show a disagreement (default: disagreements)`;

const PROGRAMS_IN_A_FILE = 50;

const DEFAULTS = { count: '500', first: '0', each: '4', filter: '', seed: '1', timeout: '1', out: 'disagreements' };
type Options = typeof DEFAULTS & { readonly suite?: string };

function readOptions(): Options {
  const options = Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, { type: 'string' } as const]));
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const given = { ...DEFAULTS, ...values, suite: positionals[1] };
    const isNumeric = [given.count, given.first, given.each, given.seed, given.timeout].every(
      (value) => Number(value) >= 0,
    );
    if (isNumeric && positionals.length === (positionals[0] === 'mutants' ? 2 : 1)) return given;
  } catch (error) {
    console.error((error as Error).message);
  }
  console.error(USAGE);
  process.exit(2);
}

async function* generated(bench: Bench, { count, first, seed, filter }: Options): AsyncGenerator<string> {
  for (let done = 0; done < Number(count);) {
    const length = Math.min(PROGRAMS_IN_A_FILE, Number(count) - done);
    const programs = Array.from({ length }, (_, at) => generate(Number(seed), Number(first) + done + at));
    await checkPrograms(
      bench,
      programs.filter(({ kernel }) => new RegExp(filter).test(kernel)),
    );
    yield `${(done += length)} of ${count} programs`;
  }
}

const options = readOptions();
// npm runs scripts in the checkout, and paths on the command line are meant from where npm was run.
process.chdir(process.env.INIT_CWD ?? '.');
const solver = openSolver(locateTools());
const folder = mkdtempSync(join(tmpdir(), 'tilecheck-evidence-'));
const ledger = new Ledger(resolve(options.out));
const bench = { prover: createProver(solver, Number(options.timeout)), ledger, folder };
try {
  const steps = options.suite
    ? checkMutants(bench, options.suite, {
        seed: Number(options.seed),
        each: Number(options.each),
        filter: new RegExp(options.filter),
      })
    : generated(bench, options);
  let shown = 0;
  for await (const step of steps) {
    for (const line of [...ledger.disagreements.slice(shown), step]) console.error(line);
    shown = ledger.disagreements.length;
  }
  console.log(`${ledger.report()}\n${Math.round(performance.now() / 1000)} s`);
  process.exitCode = ledger.disagreements.length > 0 ? 1 : 0;
} finally {
  rmSync(folder, { recursive: true, force: true });
  await solver.close();
}
