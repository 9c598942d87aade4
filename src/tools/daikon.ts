/** Daikon: samples in, as a `.dtrace` file, and likely invariants out. */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ToolError } from './error';

/** The samples of one program point, each with a value for every column. Values must fit in 64 bits. */
export type Samples = readonly (readonly (number | bigint)[])[];

/** `constant + weights[0] * column 0 + ...` */
export interface LinearForm {
  readonly constant: bigint;
  readonly weights: ReadonlyMap<number, bigint>;
}

export type Relation =
  | { readonly kind: 'zero' | 'nonZero' | 'nonNegative'; readonly form: LinearForm }
  | { readonly kind: 'multiple'; readonly form: LinearForm; readonly modulus: bigint }
  | { readonly kind: 'oneOf'; readonly column: number; readonly values: readonly bigint[] };

const OPTIONS = [
  ...['--nohierarchy', '--no_show_progress', '-o', 'found.inv'],
  ...['--config_option', 'daikon.inv.unary.scalar.Modulus.enabled=true'],
  ...['--config_option', 'daikon.inv.unary.scalar.LowerBound.maximal_interesting=1000000'],
  ...['--config_option', 'daikon.inv.unary.scalar.UpperBound.maximal_interesting=1000000'],
];

/** A run lasts a second or two, too short for the optimising compiler to pay. */
const JAVA_OPTIONS = ['-Xmx768m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData'];

const LONGEST_LINE = 300;

/** The relations that held at each point, in one run for all. Out of time, there are none. */
export async function runDaikon(
  points: readonly Samples[],
  { java, daikonJar }: { readonly java: string; readonly daikonJar: string },
  seconds: number,
): Promise<Map<number, Relation[]>> {
  if (seconds <= 0 || points.every((samples) => samples.length === 0)) return new Map();
  const { execa } = await import('execa');
  const folder = await mkdtemp(join(tmpdir(), 'tilecheck-daikon-'));
  try {
    await writeFile(join(folder, 'runs.dtrace'), printTrace(points));
    const result = await execa(java, [...JAVA_OPTIONS, '-cp', daikonJar, 'daikon.Daikon', ...OPTIONS, 'runs.dtrace'], {
      cwd: folder,
      stdin: 'ignore',
      reject: false,
      timeout: Math.ceil(seconds * 1000),
      killSignal: 'SIGKILL',
    });
    if (result.timedOut) return new Map();
    if (!result.failed) return parseInvariants(result.stdout);
    const ending = result.signal ?? result.code ?? `exit code ${result.exitCode}`;
    const firstWords = (result.stderr ?? '').trim().split('\n')[0]?.slice(0, 200);
    throw new ToolError(
      `Daikon (${daikonJar}) failed (${ending}${firstWords ? `: ${firstWords}` : ''}). ` +
        'Point DAIKON_JAR at the daikon.jar of a release, or unset it to go without Daikon.',
    );
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Points are named `p0`, `p1`, ... and columns `v0`, `v1`, ..., so no name from the C reaches Daikon. */
export function printTrace(points: readonly Samples[]): string {
  const declarations = points.flatMap(([first], point) => {
    if (!first) return [];
    const columns = first.map(
      (_, k) => `variable v${k}\n var-kind variable\n dec-type long\n rep-type int\n comparability 1`,
    );
    return [[`ppt p${point}:::POINT`, 'ppt-type point', ...columns].join('\n')];
  });
  const records = points.flatMap((samples, point) =>
    samples.map((sample) => [`p${point}:::POINT`, ...sample.map((value, k) => `v${k}\n${value}\n1`)].join('\n')),
  );
  return ['decl-version 2.0\nvar-comparability implicit', ...declarations, ...records, ''].join('\n\n');
}

/** Lines of any other form are passed over. */
export function parseInvariants(output: string): Map<number, Relation[]> {
  const found = new Map<number, Relation[]>();
  let current: Relation[] | undefined;
  for (const line of output.split(/\r?\n/)) {
    const heading = /^p(\d{1,6}):::POINT$/.exec(line);
    if (heading) found.set(Number(heading[1]), (current = []));
    else if (line.startsWith('=====')) current = undefined;
    const relation = line.length <= LONGEST_LINE ? parseRelation(line.trim()) : undefined;
    if (relation) current?.push(relation);
  }
  return found;
}

function parseRelation(line: string): Relation | undefined {
  const [, column, list] = /^v(\d{1,4}) one of \{ (-?\d+L?(?:, -?\d+L?)*) \}$/.exec(line) ?? [];
  if (list) return { kind: 'oneOf', column: Number(column), values: list.replaceAll('L', '').split(', ').map(BigInt) };
  const [, left = '', operator = '', right = '', modulus] =
    /^([^=!<>]+) (==|!=|<=|>=|<|>) ([^=!<>(]+?)(?: +\(mod ([1-9]\d*)\))?$/.exec(line) ?? [];
  const form = operator.startsWith('<') ? difference(right, left) : difference(left, right);
  if (!form) return undefined;
  if (modulus) return operator === '==' ? { kind: 'multiple', form, modulus: BigInt(modulus) } : undefined;
  if (operator === '==' || operator === '!=') return { kind: operator === '==' ? 'zero' : 'nonZero', form };
  return { kind: 'nonNegative', form: operator.endsWith('=') ? form : { ...form, constant: form.constant - 1n } };
}

/** Of two sums such as `3 * v1 - v2 + 4`. */
function difference(left: string, right: string): LinearForm | undefined {
  let constant = 0n;
  const weights = new Map<number, bigint>();
  for (const [side, sign] of [[left, 1n] as const, [right, -1n] as const]) {
    for (const summand of side.replaceAll(' - ', ' + -').split(' + ')) {
      const [, minus, number, factor, column] = /^(-?) ?(?:(\d+)L?|(?:(\d+) \* )?v(\d{1,4}))$/.exec(summand) ?? [];
      if (minus === undefined) return undefined;
      const amount = (minus ? -sign : sign) * BigInt(number ?? factor ?? 1);
      if (column === undefined) constant += amount;
      else weights.set(Number(column), (weights.get(Number(column)) ?? 0n) + amount);
    }
  }
  return { constant, weights };
}
