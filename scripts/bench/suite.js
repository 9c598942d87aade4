// Verdicts and times on an SV-COMP suite, by family.
import { writeFileSync } from 'node:fs';
import { fixed, inParallel, median, printTable, sum, tilecheck } from './measure.js';
import { readOptions } from './options.js';
import { readTasks, verifyArguments } from './tasks.js';

const USAGE = `Usage: npm run bench -- SUITE_FOLDER... [options]
  --filter REGEX    only the tasks whose family/name matches
  --timeout S       for each task (default 60)
  --memory MB       for each task (default 2000)
  --jobs N          tasks at once (default 1, which gives the truest times)
  --embedded        use the embedded Z3
  --json FILE       also write every task's result there`;

/** Time for tilecheck to start and to report its own timeout. A verdict that comes in it does not count. */
const GRACE_SECONDS = 10;

const options = readOptions(
  USAGE,
  {
    filter: { type: 'string', default: '' },
    timeout: { type: 'string', default: '60' },
    memory: { type: 'string', default: '2000' },
    jobs: { type: 'string', default: '1' },
    embedded: { type: 'boolean' },
    json: { type: 'string' },
  },
  ({ positionals }) => positionals.length > 0,
);

async function runTask(task) {
  const run = await tilecheck(options.cli, [...verifyArguments(task), '--timeout', options.timeout], {
    env: options.embedded ? { TILECHECK_Z3: 'embedded' } : {},
    seconds: Number(options.timeout) + GRACE_SECONDS,
    megabytes: Number(options.memory),
    sampleMilliseconds: 50,
  });
  const result = { ...task, ...judge(task, run), seconds: run.seconds, megabytes: run.megabytes };
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${task.name}: ${result.outcome}`);
  return result;
}

function judge({ safe }, { report, stopped, seconds }) {
  const [main] = report?.functions ?? [];
  const unknown = (reason, detail = '') => ({ outcome: 'unknown', reason, detail });
  if (stopped) return unknown(`${stopped} limit`);
  if (main?.verdict === (safe ? 'violated' : 'proved')) return { outcome: 'wrong', reason: main.verdict, detail: '' };
  if (!main || report.errors.length > 0) return unknown('error', report?.errors[0]?.message ?? 'no report');
  if (main.verdict === 'unknown') return unknown(main.reason, main.explanation?.message);
  return seconds > Number(options.timeout) ? unknown('time limit') : { outcome: safe ? 'proved' : 'refuted' };
}

function summary(label, results) {
  const count = (outcome) => results.filter((result) => result.outcome === outcome).length;
  const safe = results.filter((result) => result.safe).length;
  const decided = results.filter(({ outcome }) => outcome === 'proved' || outcome === 'refuted');
  return [
    label,
    `${count('proved')}/${safe}`,
    `${count('refuted')}/${results.length - safe}`,
    count('unknown'),
    count('wrong'),
    fixed(median(decided.map(({ seconds }) => seconds))),
    fixed(sum(results.map(({ seconds }) => seconds)), 1),
    fixed(Math.max(...results.map(({ megabytes }) => megabytes)), 0),
  ];
}

const tasks = options.positionals.flatMap(readTasks).filter(({ name }) => new RegExp(options.filter).test(name));
if (tasks.length === 0) {
  console.error('No .yml task with an unreach-call verdict was found.');
  process.exit(2);
}
const results = await inParallel(tasks, Number(options.jobs), runTask);
if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
if (options.json) writeFileSync(options.json, `${JSON.stringify(results, undefined, 2)}\n`);

for (const outcome of ['unknown', 'wrong']) {
  const listed = results.filter((result) => result.outcome === outcome);
  for (const { name, safe, reason, detail, seconds } of listed)
    console.log(`${outcome}: ${name} (${safe ? 'safe' : 'unsafe'}, ${fixed(seconds, 1)} s) ${reason} ${detail}`.trim());
  if (listed.length > 0) console.log();
}
const families = [...new Set(results.map(({ family }) => family))];
printTable(
  ['Family', 'Proved', 'Refuted', 'Unknown', 'Wrong', 'Median decided (s)', 'Total (s)', 'Peak (MB)'],
  [
    ...families.map((name) =>
      summary(
        name,
        results.filter(({ family }) => family === name),
      ),
    ),
    summary('all', results),
  ],
);
process.exitCode = results.some(({ outcome }) => outcome === 'wrong') ? 1 : 0;
