/** The command line of `npm run evidence` and `npm run mutants`. */
import { parseArgs } from 'node:util';

const USAGE = `Usage: npm run evidence -- [--count N] [--first K] [--jobs N] [options]
       npm run mutants -- SUITE_FOLDER [--each N] [options]
  --count N         programs to generate (default 500)
  --first K         the number of the first one (default 0)
  --jobs N          processes that share the programs (default 1)
  --each N          failing mutants to try for each proved task (default 4)
  --filter REGEX    only the programs with a kernel or feature, or the tasks (family/name), that match
  --seed S          (default 1)
  --timeout S       for each verdict (default 1)
  --alone S         for the prover alone (default 0.15 for programs, and the timeout for mutants)
  --keep REGEX      also write out the programs whose verdict matches, such as unsupported
  --out FOLDER      for the programs that show a disagreement (default: disagreements)`;

const NUMBERS = { count: 500, first: 0, jobs: 1, each: 4, seed: 1, timeout: 1, alone: 0.15 };
const TEXTS = { filter: '', keep: '', out: 'disagreements' };

export type Options = typeof NUMBERS & typeof TEXTS & { readonly suite?: string };

export function readOptions(): Options {
  const names = Object.keys({ ...NUMBERS, ...TEXTS });
  try {
    const options = Object.fromEntries(names.map((name) => [name, { type: 'string' } as const]));
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const [command, suite] = positionals;
    const numbers = Object.entries(values).flatMap(([name, value]) =>
      name in NUMBERS ? [[name, Number(value)] as const] : [],
    );
    const given = { ...NUMBERS, ...TEXTS, ...values, ...Object.fromEntries(numbers), suite };
    const isValid = numbers.every(([, value]) => value >= 0) && given.jobs >= 1;
    if (isValid && positionals.length === (command === 'mutants' ? 2 : 1))
      return suite && !values.alone ? { ...given, alone: given.timeout } : given;
  } catch (error) {
    console.error((error as Error).message);
  }
  console.error(USAGE);
  process.exit(2);
}
