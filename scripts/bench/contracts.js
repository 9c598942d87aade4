// Verdicts on two verified code bases with every loop annotation removed, and on bugs planted in what is proved.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../scratch.js';
import { bodyAt, mutantsOf, stripLoopAnnotations } from './edit-c.js';
import { fixed, printTable, sum, tilecheck } from './measure.js';
import { readOptions } from './options.js';

const USAGE = `Usage: npm run bench:contracts -- [--acsl-by-example FOLDER] [--mlkem-native FOLDER] [options]
  --include GLOB    only the targets in these files, from StandardAlgorithms/ or mlkem/ (repeatable)
  --timeout S       for each function (default 60)
  --mutants N       the most bugs to plant in one function, until one is refuted (default 4; 0 plants none)
  --json FILE       also write every function's result there`;

const ALGORITHM_FOLDERS = '. Logic BinarySearch Heap MinMax Mutating Nonmutating Numeric Sorting Stack'.split(' ');
const CODE_BASES = {
  'acsl-by-example': {
    folder: 'StandardAlgorithms',
    path: '.',
    flags: [...ALGORITHM_FOLDERS.map((folder) => `-I${folder}`), '--exclude=**/*_test.h'],
  },
  'mlkem-native': {
    folder: 'mlkem',
    path: 'src',
    flags: ['-I.', '-DCBMC', '-DMLK_CONFIG_PARAMETER_SET=768', '--exclude=**/native/**'],
  },
};

const options = readOptions(
  USAGE,
  {
    ...Object.fromEntries(Object.keys(CODE_BASES).map((name) => [name, { type: 'string' }])),
    include: { type: 'string', multiple: true, default: [] },
    timeout: { type: 'string', default: '60' },
    mutants: { type: 'string', default: '4' },
    json: { type: 'string' },
  },
  ({ values }) => Object.keys(CODE_BASES).some((name) => values[name]),
);

/** Gives the copy's folder and, for each file, the lines that were removed. */
function strippedCopy(folder) {
  const cwd = scratchFolder();
  cpSync(folder, cwd, { recursive: true, dereference: true });
  const removed = new Map();
  for (const file of readdirSync(cwd, { recursive: true }).filter((name) => /\.[ch]$/.test(name))) {
    const { text, lines } = stripLoopAnnotations(readFileSync(join(cwd, file), 'latin1'));
    writeFileSync(join(cwd, file), text, 'latin1');
    removed.set(file, lines);
  }
  return { cwd, removed };
}

/** A mutant that is still proved may well be correct, so each is listed for a person to judge. */
async function plantBugs(fn, cwd, verify) {
  const path = join(cwd, fn.file);
  const original = readFileSync(path, 'latin1');
  const tried = [];
  for (const { text, line, edited } of mutantsOf(original, bodyAt(original, fn.line)).slice(
    0,
    Number(options.mutants),
  )) {
    writeFileSync(path, text, 'latin1');
    const { report } = await verify([fn.file, '--function', fn.name]);
    tried.push({ line, edited, verdict: report?.functions[0]?.verdict ?? 'error' });
    if (tried.at(-1).verdict === 'violated') break;
  }
  writeFileSync(path, original, 'latin1');
  return tried;
}

function summary(label, functions) {
  const having = (verdict) => functions.filter((fn) => fn.verdict === verdict);
  const mutated = functions.filter(({ mutants }) => mutants.length > 0);
  return [
    label,
    functions.length,
    having('proved').length,
    having('proved').filter(({ hasLoop }) => hasLoop).length,
    having('unknown').length,
    having('violated').length,
    sum(having('proved').map(({ annotationLines }) => annotationLines)),
    `${mutated.filter(({ mutants }) => mutants.at(-1).verdict === 'violated').length}/${mutated.length}`,
    fixed(sum(functions.map(({ seconds }) => seconds)), 1),
  ];
}

async function run(name, { folder, path, flags }) {
  const { cwd, removed } = strippedCopy(join(options[name], folder));
  const verify = (args) =>
    tilecheck(options.cli, ['verify', ...args, ...flags, '--timeout', options.timeout], { cwd, seconds: 24 * 3600 });
  const { report } = await verify([path, ...options.include.map((glob) => `--include=${glob}`)]);
  if (!report) throw new Error(`tilecheck printed no report for ${name}`);

  const functions = [];
  for (const fn of report.functions) {
    const { firstLine, lastLine, hasLoop } = bodyAt(readFileSync(join(cwd, fn.file), 'latin1'), fn.line);
    const annotationLines = (removed.get(fn.file) ?? []).filter((line) => firstLine <= line && line <= lastLine).length;
    const mutants = fn.verdict === 'proved' && hasLoop ? await plantBugs(fn, cwd, verify) : [];
    functions.push({ ...fn, hasLoop, annotationLines, mutants });
  }

  console.log(
    `${name}, without its ${sum([...removed.values()].map((lines) => lines.length))} lines of loop annotations\n`,
  );
  for (const { file, line, message } of report.errors) console.log(`error: ${file}:${line ?? ''} ${message}`);
  for (const { file, name, verdict, reason, explanation, counterexample, mutants } of functions) {
    const detail = [reason, explanation?.message, counterexample?.text].filter(Boolean).join(': ');
    console.log(`${verdict}: ${file} ${name} ${detail}`.trim());
    for (const mutant of mutants)
      console.log(`    planted at line ${mutant.line}, ${mutant.verdict}: ${mutant.edited}`);
  }
  console.log();
  const folders = [...new Set(functions.map(({ file }) => dirname(file)))];
  printTable(
    [
      'Folder',
      'Targets',
      'Proved',
      'With loops',
      'Unknown',
      'Violated',
      'Lines saved',
      'Planted bug refuted',
      'Time (s)',
    ],
    [
      ...folders.map((dir) =>
        summary(
          dir,
          functions.filter(({ file }) => dirname(file) === dir),
        ),
      ),
      summary('all', functions),
    ],
  );
  // Both code bases are verified by their authors.
  if (report.errors.length > 0 || functions.some(({ verdict }) => verdict === 'violated')) process.exitCode = 1;
  return { functions, errors: report.errors, warnings: report.warnings };
}

const results = {};
for (const [name, codeBase] of Object.entries(CODE_BASES)) if (options[name]) results[name] = await run(name, codeBase);
if (options.json) writeFileSync(options.json, `${JSON.stringify(results, undefined, 2)}\n`);
