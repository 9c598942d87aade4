/** Runs the programs or the mutants. Programs are handed out, a batch at a time, to copies of this process. */
import { fork } from 'node:child_process';
import { on } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { locateTools, openSolver } from '../../src/tools';
import type { Bench } from './bench';
import { PROGRAMS_IN_A_BATCH } from './generate/machines';
import { generate } from './generate/program';
import { Ledger, type Entries } from './ledger';
import { checkMutants } from './mutants';
import { readOptions } from './options';
import { checkPrograms } from './programs';
import { createProver } from './prover';

const options = readOptions();
// npm runs scripts in the checkout, and paths on the command line are meant from where npm was run.
process.chdir(process.env.INIT_CWD ?? '.');
const [out, filter] = [resolve(options.out), new RegExp(options.filter)];
const keep = options.keep ? new RegExp(options.keep) : undefined;

async function withTools(work: (tools: Omit<Bench, 'ledger'>) => Promise<void>): Promise<void> {
  const solver = openSolver(locateTools());
  const folder = mkdtempSync(join(tmpdir(), 'tilecheck-evidence-'));
  try {
    await work({ prover: createProver(solver, options.timeout, options.alone), folder, keep });
  } finally {
    rmSync(folder, { recursive: true, force: true });
    await solver.close();
  }
}

/** Answers each batch of program numbers with its ledger, until the parent hangs up. */
async function serveBatches(tools: Omit<Bench, 'ledger'>): Promise<void> {
  for await (const [ids] of on(process, 'message', { close: ['disconnect'] })) {
    const programs = (ids as number[]).map((id) => generate(options.seed, id));
    const chosen = programs.filter(({ kernel, features }) => [kernel, ...features].some((name) => filter.test(name)));
    const ledger = new Ledger(out);
    await checkPrograms({ ...tools, ledger }, chosen);
    process.send?.(ledger.entries);
  }
}

function batches({ first, count } = options): number[][] {
  const all: number[][] = [];
  for (let id = first; id < first + count; id++) {
    if (id === first || id % PROGRAMS_IN_A_BATCH === 0) all.push([]);
    all.at(-1)?.push(id);
  }
  return all;
}

/** One process, which takes batches until there are none left. */
function job(pending: number[][], ledger: Ledger): Promise<void> {
  const child = fork(fileURLToPath(import.meta.url), process.argv.slice(2));
  let batch: number[] | undefined;
  const handOut = (): void => {
    batch = pending.shift();
    if (batch) child.send(batch);
    else child.disconnect();
  };
  child.on('message', (entries: Entries) => {
    ledger.add(entries);
    for (const line of [...entries.disagreements, `checked programs ${batch?.[0]} to ${batch?.at(-1)}`])
      console.error(line);
    handOut();
  });
  handOut();
  return new Promise((done, fail) =>
    child.on('exit', () => (batch ? fail(new Error(`A process died on the programs from ${batch[0]} on.`)) : done())),
  );
}

async function runMutants(suite: string, bench: Bench): Promise<void> {
  for await (const name of checkMutants(bench, suite, { ...options, filter })) console.error(name);
  for (const line of bench.ledger.disagreements) console.error(line);
}

if (process.send) await withTools(serveBatches);
else {
  const { suite, jobs } = options;
  const [ledger, pending] = [new Ledger(out), batches()];
  if (suite) await withTools((tools) => runMutants(suite, { ...tools, ledger }));
  else await Promise.all(Array.from({ length: jobs }, () => job(pending, ledger)));
  console.log(`${ledger.report()}\n\n${Math.round(performance.now() / 1000)} s`);
  process.exitCode = ledger.disagreements.length > 0 ? 1 : 0;
}
