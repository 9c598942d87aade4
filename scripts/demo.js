// Plays two pull requests on a scratch repository, on the embedded Z3, and prints what the bot would say.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import colours from 'picocolors';
import { ROOT } from './root.js';
import { freshCli, scratchRepository, writeFiles } from './scratch.js';

const { values } = parseArgs({ options: { format: { type: 'string', default: 'text' } } });

const FILE = 'src/battery.c';
const original = readFileSync(join(ROOT, 'examples/battery.c'), 'utf8');
const PULL_REQUESTS = [
  {
    title: 'A good change: raise the level of the first cell',
    from: 'cells[4 * i] = floor_to_zero(5, min);',
    to: 'cells[4 * i] = floor_to_zero(6, min);',
    exitCode: 0,
  },
  {
    title: 'A bad change: drop a test that looks needless',
    from: 'cells[4 * i + 3] = floor_to_zero(1, min);',
    to: 'cells[4 * i + 3] = 1;',
    exitCode: 1,
  },
];

const cli = freshCli();
const repository = scratchRepository({ [FILE]: original });
const { bold, dim, red, green } = colours;

console.log(`${bold(`The repository holds ${FILE}:`)}\n\n${original.replace(/^(?=.)/gm, '    ')}`);
for (const { title, from, to, exitCode } of PULL_REQUESTS) {
  writeFiles(repository, { [FILE]: original.replace(from, to) });
  console.log(`${bold(`━━ ${title}`)}\n\n    ${red(`- ${from}`)}\n    ${green(`+ ${to}`)}\n`);
  console.log(dim('$ tilecheck diff --base main\n'));
  const { status } = spawnSync(process.execPath, [cli, 'diff', '--base', 'main', '--format', values.format], {
    cwd: repository,
    env: { ...process.env, TILECHECK_Z3: 'embedded' },
    stdio: 'inherit',
  });
  console.log(dim(`\nexit code ${status}\n`));
  if (status !== exitCode) {
    console.error(`The demo expected exit code ${exitCode}. \`node dist/cli.js doctor\` shows what is missing.`);
    process.exit(1);
  }
}
console.log('On GitHub the same report is one comment: `npm run demo -- --format markdown` prints it.');
