// C semantics on programs that are known to exit with 0: that they do must never be violated, nor its negation proved.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratchFolder } from '../scratch.js';
import { bodyAt } from './edit-c.js';
import { inParallel, printTable, tilecheck } from './measure.js';
import { readOptions } from './options.js';

const USAGE = `Usage: npm run bench:semantics -- FOLDER [options]
  --filter REGEX    only the programs whose name matches
  --timeout S       for each claim (default 10)
  --jobs N          programs at once (default 1)`;

const CLAIMS = [
  { file: 'true.c', operator: '==', right: 'proved', wrong: 'violated' },
  { file: 'false.c', operator: '!=', right: 'violated', wrong: 'proved' },
];
const OUTCOMES = ['right', 'unknown', 'error', 'wrong'];
const HEAD_OF_MAIN = /\bmain\s*\(([^)]*)\)\s*\{/;

const options = readOptions(
  USAGE,
  {
    filter: { type: 'string', default: '' },
    timeout: { type: 'string', default: '10' },
    jobs: { type: 'string', default: '1' },
  },
  ({ positionals }) => positionals.length === 1,
);

/** The program, with its `main` called from a new one. Under another name it needs the `return 0` that C implies. */
function withClaim(source, operator) {
  const head = HEAD_OF_MAIN.exec(source);
  const { end } = head ? bodyAt(source, source.slice(0, head.index).split('\n').length) : {};
  const returning = head ? `${source.slice(0, end - 1)} return 0; ${source.slice(end - 1)}` : source;
  const args = head?.[1].includes(',') ? '1, (char *[]){ "program", 0 }' : '';
  return `${returning.replace(/\bmain\b/g, 'program')}
int main(void) { int status = program(${args}); __CPROVER_assert(status ${operator} 0, ""); }\n`;
}

async function runProgram(path) {
  const source = readFileSync(path, 'utf8');
  const folder = scratchFolder(
    Object.fromEntries(CLAIMS.map(({ file, operator }) => [file, withClaim(source, operator)])),
  );
  const flags = ['--function', 'main', '--timeout', options.timeout, '--jobs', '1'];
  const { report } = await tilecheck(options.cli, ['verify', folder, ...flags], { seconds: 4 * options.timeout + 30 });
  return CLAIMS.map(({ file, right, wrong }) => {
    const main = report?.functions.find((fn) => basename(fn.file) === file);
    const error = report?.errors[0]?.message ?? (main ? undefined : 'no report');
    const outcome = error ? 'error' : main.verdict === right ? 'right' : main.verdict === wrong ? 'wrong' : 'unknown';
    const detail = error ?? main.explanation?.message ?? main.counterexample?.text ?? '';
    return { name: basename(path), file, outcome, detail };
  });
}

const [folder] = options.positionals;
const programs = readdirSync(folder).filter((name) => name.endsWith('.c') && new RegExp(options.filter).test(name));
if (programs.length === 0) {
  console.error('No .c file was found. Name the folder tests/single-exec.');
  process.exit(2);
}
const paths = programs.sort().map((name) => join(folder, name));
const results = (await inParallel(paths, Number(options.jobs), runProgram)).flat();
for (const { name, file, outcome, detail } of results)
  if (outcome !== 'right') console.log(`${outcome}: ${name} (${basename(file, '.c')} claim) ${detail}`.trim());
const countOf = (file, outcome) => results.filter((each) => each.file === file && each.outcome === outcome).length;
printTable(
  ['Claim', 'Right', 'Unknown', 'Error', 'Wrong'],
  CLAIMS.map(({ file, operator }) => [`status ${operator} 0`, ...OUTCOMES.map((outcome) => countOf(file, outcome))]),
);
process.exitCode = results.some(({ outcome }) => outcome === 'wrong') ? 1 : 0;
