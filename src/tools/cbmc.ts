/** Running CBMC on C that we generated. */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Term } from '../ir';
import { bitQuery } from './bit-vector-query';
import { declareGates, gateName } from './cbmc-gates';
import { ToolError } from './error';
import { outdatedCbmc } from './probe';

/** One execution of `__CPROVER_input(name, values...)`. */
export interface TracedInput {
  readonly name: string;
  readonly values: readonly bigint[];
}

export type CbmcAnswer =
  | { readonly kind: 'holds' }
  | { readonly kind: 'fails'; readonly inputs: readonly TracedInput[] }
  /** Out of time or memory, or this CBMC is too old. */
  | { readonly kind: 'undecided' };

const HOLDS = 0;
const FAILS = 10;

/** The programs that turned out to be too old, and are not run again. */
const outdated = new Set<string>();

/** Whether the formulas have a common model. `sat` is never the product of an abstraction. */
export async function decideWithCbmc(
  formulas: readonly Term[],
  cbmcPath: string,
  seconds: number,
): Promise<'unsat' | 'sat' | 'unknown'> {
  const query = bitQuery(formulas);
  if (!query) return 'unknown';
  const source = [
    'int main(void) {',
    declareGates(query.circuit.gates, () => '0'),
    ...query.required.map((gate) => `__CPROVER_assume(${gateName(gate)});`),
    '__CPROVER_assert(0, "no model"); }',
  ];
  const answer = await runCbmc(source.join('\n'), cbmcPath, seconds);
  if (answer.kind === 'holds') return 'unsat';
  return answer.kind === 'fails' && query.circuit.isExact ? 'sat' : 'unknown';
}

/** The source needs no preprocessing, and its loops must bound themselves. */
export async function runCbmc(source: string, cbmcPath: string, seconds: number): Promise<CbmcAnswer> {
  if (seconds <= 0 || outdated.has(cbmcPath)) return { kind: 'undecided' };
  const { execa } = await import('execa');
  const folder = await mkdtemp(join(tmpdir(), 'tilecheck-cbmc-'));
  try {
    await writeFile(join(folder, 'query.i'), `${source}\n`);
    const result = await execa(cbmcPath, ['query.i', '--no-standard-checks', '--stop-on-fail', '--verbosity', '4'], {
      cwd: folder,
      stdin: 'ignore',
      reject: false,
      timeout: Math.ceil(seconds * 1000),
      killSignal: 'SIGKILL',
    });
    const isOutOfMemory = result.signal === 'SIGKILL' || /out of memory|bad_alloc/i.test(result.stderr ?? '');
    if (result.timedOut || result.isMaxBuffer || isOutOfMemory) return { kind: 'undecided' };
    if (result.exitCode === HOLDS && /^VERIFICATION SUCCESSFUL$/m.test(result.stdout)) return { kind: 'holds' };
    if (result.exitCode === FAILS && /^VERIFICATION FAILED$/m.test(result.stdout))
      return { kind: 'fails', inputs: parseInputs(result.stdout) };
    if (await outdatedCbmc(cbmcPath)) {
      outdated.add(cbmcPath);
      return { kind: 'undecided' };
    }
    const ending = result.signal ?? result.code ?? `exit code ${result.exitCode}`;
    const lastWords = (result.stderr ?? '').trim().split('\n').at(-1)?.slice(0, 200);
    throw new ToolError(
      `CBMC (${cbmcPath}) gave no answer (${ending}${lastWords ? `: ${lastWords}` : ''}). ` +
        'Install CBMC 6 or later, or set TILECHECK_CBMC=none to go without it.',
    );
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** From lines such as `INPUT s3: 2 (00000010); -1 (11111111)`. The bits are read, as signed numbers. */
export function parseInputs(trace: string): TracedInput[] {
  return [...trace.matchAll(/^ *INPUT (\w+): (.*)$/gm)].map(([, name = '', rest = '']) => ({
    name,
    values: [...rest.matchAll(/\(([01][01 ]*)\)/g)].map(([, spaced = '']) => {
      const digits = spaced.replaceAll(' ', '');
      return BigInt.asIntN(digits.length, BigInt(`0b${digits}`));
    }),
  }));
}
