// Times whole processes side by side, one at a time.
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, join } from 'node:path';
import { scratchFolder, scratchRepository, writeFiles } from '../scratch.js';
import { fixed, geometricMean, measure, median, printTable, tilecheck } from './measure.js';
import { readOptions } from './options.js';
import { arrayOfSize, chainOfLoops, largeRepository, withFixedSize } from './programs.js';
import { readTasks, verifyArguments } from './tasks.js';

const USAGE = `Usage: npm run bench:speed -- [ARRAY_TILING_FOLDER] [options]
  --only LIST       of tiling, size, chain, scale (default: all; tiling needs the folder)
  --mbedtls FOLDER  a copy of Mbed TLS, for the first row of scale
  --filter REGEX    only the array-tiling tasks whose name matches
  --runs N          each time is the median of N runs (default 5; CBMC runs once)
  --cbmc-timeout S  CBMC is stopped then, and counted as if it had finished (default 60)`;

const CELLS = 1000;
const REPOSITORY_FILES = 2000;
const EMBEDDED = { TILECHECK_Z3: 'embedded' };
const SECTIONS = { tiling, size, chain, scale };

const options = readOptions(
  USAGE,
  {
    only: { type: 'string', default: Object.keys(SECTIONS).join(',') },
    mbedtls: { type: 'string' },
    filter: { type: 'string', default: '' },
    runs: { type: 'string', default: '5' },
    'cbmc-timeout': { type: 'string', default: '60' },
  },
  ({ values }) => values.only.split(',').every((name) => name in SECTIONS),
);

/** Looking at memory takes time, so it has a run of its own, which also warms the caches. */
async function timed(run) {
  const sampled = await run({ sampleMilliseconds: 5 });
  const times = [];
  for (let i = 0; i < Number(options.runs); i++) times.push((await run({})).seconds);
  return { ...sampled, seconds: median(times) };
}

const timeTilecheck = (args, settings) => timed((extra) => tilecheck(options.cli, args, { ...settings, ...extra }));
const figures = ({ seconds, megabytes }) => [fixed(seconds, 3), fixed(megabytes, 0)];

function verdictsOf({ report }) {
  if (!report || report.errors.length > 0) {
    process.exitCode = 1;
    return 'error';
  }
  const verdicts = report.functions.map(({ verdict }) => verdict);
  if (verdicts.length === 1) return verdicts[0];
  const counts = [...new Set(verdicts)].map(
    (kind) => `${verdicts.filter((verdict) => verdict === kind).length} ${kind}`,
  );
  return counts.join(', ') || 'nothing to check';
}

async function boundedCheck({ name, input }) {
  const text = withFixedSize(readFileSync(input, 'utf8'), CELLS);
  if (!text) throw new Error(`${name} has no size to fix`);
  const file = join(scratchFolder({ 'task.c': text }), 'task.c');
  const args = [file, '--32', '--no-standard-checks', '--unwind', String(CELLS + 10), '--verbosity', '4'];
  const limits = { seconds: Number(options['cbmc-timeout']), sampleMilliseconds: 50 };
  const run = await measure(process.env.TILECHECK_CBMC ?? 'cbmc', args, limits);
  return { ...run, answer: run.stopped ? 'stopped' : ({ 0: 'safe', 10: 'unsafe' }[run.status] ?? 'error') };
}

async function tiling() {
  const tasks = options.positionals.flatMap(readTasks).filter(({ name }) => new RegExp(options.filter).test(name));
  if (tasks.length === 0) return console.log('No array-tiling task was given, so CBMC is not compared.\n');
  const rows = [];
  for (const task of tasks) {
    rows.push({
      task,
      node: await timed((extra) => measure(process.execPath, ['-e', ''], extra)),
      native: await timeTilecheck(verifyArguments(task)),
      embedded: await timeTilecheck(verifyArguments(task), { env: EMBEDDED }),
      cbmc: await boundedCheck(task),
    });
  }
  console.log(`Every size, against CBMC at ${CELLS} cells\n`);
  printTable(
    ['Task', 'Native Z3', 's', 'MB', 'Embedded Z3', 's', 'MB', 'CBMC', 's', 'MB'],
    rows.map(({ task, native, embedded, cbmc }) => [
      basename(task.name),
      ...[native, embedded].flatMap((run) => [verdictsOf(run), ...figures(run)]),
      cbmc.answer,
      ...figures(cbmc),
    ]),
  );
  const medianOf = (key) => median(rows.map((row) => row[key].seconds));
  const speedUp = (key) => {
    const decided = ({ task, cbmc, [key]: run }) =>
      cbmc.answer !== 'error' && verdictsOf(run) === (task.safe ? 'proved' : 'violated');
    const ratios = rows.filter(decided).map((row) => row.cbmc.seconds / row[key].seconds);
    return `${fixed(geometricMean(ratios), 1)} (${ratios.length} tasks)`;
  };
  const labels = {
    node: "node -e ''",
    native: 'tilecheck, native Z3',
    embedded: 'tilecheck, embedded Z3',
    cbmc: 'CBMC',
  };
  printTable(
    ['Process', 'Median (s)', "Times node -e ''", 'Peak (MB)', 'Times faster than CBMC, geometric mean'],
    Object.entries(labels).map(([key, label]) => [
      label,
      fixed(medianOf(key), 3),
      fixed(medianOf(key) / medianOf('node'), 1),
      fixed(Math.max(...rows.map((row) => row[key].megabytes)), 0),
      key === 'native' || key === 'embedded' ? speedUp(key) : '',
    ]),
  );
}

async function scaling(title, heading, amounts, programOf) {
  const rows = [];
  for (const amount of amounts) {
    const cwd = scratchFolder({ 'program.c': programOf(amount) });
    const args = ['verify', 'program.c'];
    rows.push({
      amount,
      native: await timeTilecheck(args, { cwd }),
      embedded: await timeTilecheck(args, { cwd, env: EMBEDDED }),
    });
  }
  console.log(`${title}\n`);
  printTable(
    [heading, 'Native Z3', 's', 'MB', 'Times the first', 'Embedded Z3', 's', 'MB'],
    rows.map(({ amount, native, embedded }) => [
      amount.toLocaleString('en'),
      verdictsOf(native),
      ...figures(native),
      fixed(native.seconds / rows[0].native.seconds, 1),
      verdictsOf(embedded),
      ...figures(embedded),
    ]),
  );
}

function size() {
  return scaling("Proof time against the array's size", 'Cells', [100, 10_000, 1_000_000, 100_000_000], arrayOfSize);
}

function chain() {
  return scaling('Proof time against the number of loops', 'Loops', [9, 90], chainOfLoops);
}

/** Reading a large library, and diffs in a large repository, each against its yardstick. */
async function scale() {
  const rows = options.mbedtls ? [await readingLibrary(options.mbedtls)] : [];
  const files = largeRepository(REPOSITORY_FILES);
  const cwd = scratchRepository(files);
  const diffWith = (edited) => {
    writeFiles(cwd, { ...files, ...edited });
    return timeTilecheck(['diff', '--base', 'main'], { cwd });
  };
  const one = await diffWith(largeRepository(REPOSITORY_FILES, 1));
  const row = (work, run) => ({ work, run, yardstick: 'one changed function', seconds: one.seconds });
  const header = { 'include/levels.h': `${files['include/levels.h']}#define UNUSED 1\n` };
  rows.push(
    row(`1 changed function among ${REPOSITORY_FILES} files`, one),
    row('100 changed functions', await diffWith(largeRepository(REPOSITORY_FILES, 100))),
    row('A new, unused macro in the header that all include', await diffWith(header)),
  );
  // Equal programs share a proof on the base, which the functions above profit from and real ones seldom do.
  const varied = scratchRepository(largeRepository(REPOSITORY_FILES, 0, { areAlike: false }));
  writeFiles(varied, largeRepository(REPOSITORY_FILES, 100, { areAlike: false }));
  rows.push(
    row('100 changed functions, no two alike', await timeTilecheck(['diff', '--base', 'main'], { cwd: varied })),
  );
  console.log('Large inputs\n');
  printTable(
    ['Work', 'Verdicts', 's', 'MB', 'Against', 's', 'Times that'],
    rows.map(({ work, run, yardstick, seconds }) => [
      work,
      verdictsOf(run),
      ...figures(run),
      yardstick,
      fixed(seconds, 3),
      fixed(run.seconds / seconds),
    ]),
  );
}

async function readingLibrary(cwd) {
  const flags = ['-Iinclude', '-Ilibrary'];
  const sources = readdirSync(join(cwd, 'library')).filter((name) => name.endsWith('.c'));
  const compiler = await timed(async () => {
    let seconds = 0;
    for (const name of sources) {
      const run = await measure('gcc', ['-fsyntax-only', ...flags, join('library', name)], { cwd });
      if (run.status !== 0) throw new Error(`gcc cannot read ${name}`);
      seconds += run.seconds;
    }
    return { seconds };
  });
  const run = await timeTilecheck(['verify', 'library', ...flags], { cwd });
  return { work: "Reading Mbed TLS's library/", run, yardstick: 'gcc -fsyntax-only', seconds: compiler.seconds };
}

const { stdout: tools } = await measure(process.execPath, [options.cli, 'doctor']);
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}\n${tools}`);
for (const name of options.only.split(',')) await SECTIONS[name]();
