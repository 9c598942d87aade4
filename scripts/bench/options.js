import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { freshCli } from '../scratch.js';

/** Adds `--cli` and `--help` to a benchmark's own options. `isComplete` says whether there is anything to run. */
export function readOptions(usage, options, isComplete) {
  const common = { cli: { type: 'string' }, help: { type: 'boolean' } };
  let parsed;
  try {
    parsed = parseArgs({ options: { ...options, ...common }, allowPositionals: true });
  } catch (error) {
    console.error(error.message);
  }
  if (!parsed || parsed.values.help || !isComplete(parsed)) {
    console.error(`${usage}\n  --cli FILE        the cli.js to measure (default: a fresh build of src/)`);
    process.exit(parsed?.values.help ? 0 : 2);
  }
  // npm runs scripts in the checkout, and paths on the command line are meant from where npm was run.
  process.chdir(process.env.INIT_CWD ?? '.');
  const { values, positionals } = parsed;
  return { ...values, positionals, cli: values.cli ? resolve(values.cli) : freshCli() };
}
