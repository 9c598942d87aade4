// Writes the tables of inputs and outputs in docs/action.md from action.yml. With --check, fails if they are stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ROOT } from './root.js';

const START = '<!-- Generated from action.yml by scripts/action-reference.js. -->';
const END = '<!-- End of the generated part. -->';

const { inputs, outputs } = parse(readFileSync(join(ROOT, 'action.yml'), 'utf8'));
const row = (...cells) => `| ${cells.join(' | ')} |`;
const code = (text) => (text === undefined ? '' : `\`${text}\``);
const tables = [
  '## Inputs\n',
  row('Input', 'Default', 'Meaning'),
  row('---', '---', '---'),
  ...Object.entries(inputs).map(([name, input]) => row(code(name), code(input.default), input.description)),
  '\n## Outputs\n',
  row('Output', 'Meaning'),
  row('---', '---'),
  ...Object.entries(outputs).map(([name, output]) => row(code(name), output.description)),
];

const path = join(ROOT, 'docs/action.md');
const page = readFileSync(path, 'utf8');
const fresh = `${page.slice(0, page.indexOf(START))}${START}\n\n${tables.join('\n')}\n\n${page.slice(page.indexOf(END))}`;
if (!process.argv.includes('--check')) writeFileSync(path, fresh);
else if (fresh !== page) {
  console.error('docs/action.md is stale: run "node scripts/action-reference.js".');
  process.exitCode = 1;
}
