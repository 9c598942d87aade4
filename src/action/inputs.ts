/** The action's inputs, as one settings object. The command line judges the values that it is handed. */
import { existsSync } from 'node:fs';
import { SetupError, type Environment } from '../github';
import { FAIL_ON, type FailOn } from '../report';
import type { Shard } from '../verify';

export interface Inputs {
  readonly mode: 'check' | 'publish';
  readonly name: string;
  readonly token: string;
  readonly failOn: FailOn;
  readonly comment: boolean;
  readonly checkRun: boolean;
  readonly paths: readonly string[];
  readonly exclude: readonly string[];
  readonly includeDirs: readonly string[];
  readonly defines: readonly string[];
  readonly compileCommands?: string;
  readonly dataModel?: string;
  readonly checks: readonly string[];
  readonly overlap?: string;
  readonly assumeNoAlias: boolean;
  readonly assertNames: readonly string[];
  readonly timeout?: number;
  readonly totalTimeout: number;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly sarifFile?: string;
  readonly reportFile?: string;
  readonly reports?: string;
  readonly runtime: 'container' | 'host';
  readonly engine: 'auto' | 'docker' | 'podman';
  readonly image?: string;
  readonly buildArgs: readonly string[];
  readonly memory: string;
}

export function readInputs(environment: Environment): Inputs {
  const text = (name: string): string | undefined => environment[`INPUT_${name.toUpperCase()}`]?.trim() || undefined;
  const refusal = (name: string, wanted: string): SetupError =>
    new SetupError(`The input \`${name}\` is "${text(name)}". It must be ${wanted}.`);
  const choice = <Value extends string>(name: string, values: readonly Value[], fallback: Value): Value => {
    const value = values.find((candidate) => candidate === (text(name)?.toLowerCase() ?? fallback));
    if (value === undefined) throw refusal(name, `one of ${values.join(', ')}`);
    return value;
  };
  const isOn = (name: string, fallback: string): boolean => choice(name, ['true', 'false'], fallback) === 'true';
  const shaped = (name: string, shape: RegExp, wanted: string): string | undefined => {
    const value = text(name);
    if (value !== undefined && !shape.test(value)) throw refusal(name, wanted);
    return value;
  };
  const amount = (name: string): number | undefined => {
    const value = shaped(name, /^(?=.*[1-9])\d{1,6}(\.\d+)?$/, 'a number above 0');
    return value === undefined ? undefined : Number(value);
  };
  const list = (name: string): string[] => splitList(text(name) ?? '');
  const words = (name: string): string[] => text(name)?.match(/[^\s,]+/g) ?? [];

  const shardShape = 'K/N with K from 1 to N, such as 2/4';
  const [index, count] =
    shaped('shard', /^[1-9]\d{0,2}\/[1-9]\d{0,2}$/, shardShape)
      ?.split('/')
      .map(Number) ?? [];
  const shard = index !== undefined && count !== undefined ? { index, count } : undefined;
  if (shard && shard.index > shard.count) throw refusal('shard', shardShape);

  return {
    mode: choice('mode', ['check', 'publish'], 'check'),
    name: shaped('name', /^\w+([ .-]\w+)*$/, 'words, joined by spaces, dots or hyphens') ?? 'tilecheck',
    token: text('token') ?? '',
    failOn: choice('fail-on', FAIL_ON, 'regression'),
    comment: isOn('comment', 'true'),
    checkRun: isOn('check-run', 'true'),
    paths: list('paths').flatMap(splitPaths),
    exclude: list('exclude').flatMap(splitPaths),
    includeDirs: list('include-dirs').flatMap(splitPaths),
    defines: list('defines').flatMap(splitDefines),
    compileCommands: text('compile-commands'),
    dataModel: shaped('data-model', /^(LP64|ILP32)$/, 'LP64 or ILP32'),
    checks: words('checks'),
    overlap: shaped('overlap', /^(any|same|none)$/, 'any, same or none'),
    assumeNoAlias: isOn('assume-no-alias', 'false'),
    assertNames: words('assert-names'),
    timeout: amount('timeout'),
    totalTimeout: amount('total-timeout') ?? 1800,
    jobs: amount('jobs'),
    shard,
    sarifFile: text('sarif-file'),
    reportFile: text('report-file'),
    reports: text('reports'),
    runtime: choice('runtime', ['container', 'host'], 'container'),
    engine: choice('engine', ['auto', 'docker', 'podman'], 'auto'),
    image: shaped('image', /^\w[\w.:/@-]*$/, 'the name of an image'),
    buildArgs: shaped('build-args', /^(\s*\w+=.*(\r?\n|$))+$/, 'lines of NAME=VALUE')?.split(/\s*\n\s*/) ?? [],
    memory: shaped('memory', /^[1-9]\d*[mg]$/i, 'a size such as 4g or 512m') ?? '4g',
  };
}

/** At line ends and commas, but not at the commas of `{a,b}`, `F(a,b)` or a quoted value. */
function splitList(text: string): string[] {
  const items = text.match(/(?:\{[^}\n]*\}|\([^)\n]*\)|"[^"\n]*"|[^,\n])+/g) ?? [];
  return items.map((item) => item.trim()).filter((item) => item !== '');
}

/** `src lib` is two paths if it names nothing as one and each word does. Taken as one, it would check nothing. */
function splitPaths(item: string): string[] {
  const words = item.split(/\s+/);
  const isThere = (word: string): boolean => existsSync(word.replace(/[^/]*[*?[{].*/, '') || '.');
  return !existsSync(item) && words.every(isThere) ? words : [item];
}

/** `A=1 B=2` and `A B` are two macros, and `T=unsigned int` is one. */
function splitDefines(item: string): string[] {
  const words = item.split(/\s+/);
  const areDefinitions = words.every((word) => /^[A-Za-z_]\w*(=[^="'][^"']*|="[^"]*")?$/.test(word));
  const continuesValue = words.some((word, k) => !word.includes('=') && /=[A-Za-z_]/.test(words[k - 1] ?? ''));
  return areDefinitions && !continuesValue ? words : [item];
}

/** The arguments that bear on a verdict. Each value is joined to its flag, so none can be read as another flag. */
export function verdictFlags(inputs: Inputs): string[] {
  const checks = inputs.checks.join(',');
  return [
    ...inputs.includeDirs.map((folder) => `-I${folder}`),
    ...inputs.defines.map((define) => `-D${define}`),
    ...flag('compile-commands', inputs.compileCommands),
    ...flag('data-model', inputs.dataModel === 'LP64' ? undefined : inputs.dataModel),
    ...flag('checks', checks === '' || checks === 'assertions,bounds' ? undefined : checks),
    ...flag('overlap', inputs.overlap),
    ...(inputs.assumeNoAlias ? ['--assume-no-alias'] : []),
    ...inputs.assertNames.flatMap((name) => flag('assert-name', name)),
    ...flag('timeout', inputs.timeout === 60 ? undefined : inputs.timeout),
  ];
}

/** The arguments that say what is checked, and with how much. */
export function runFlags(inputs: Inputs): string[] {
  return [
    ...inputs.paths.flatMap((glob) => flag('include', glob)),
    ...inputs.exclude.flatMap((glob) => flag('exclude', glob)),
    ...flag('shard', inputs.shard && `${inputs.shard.index}/${inputs.shard.count}`),
    ...flag('total-timeout', inputs.totalTimeout),
    ...flag('jobs', inputs.jobs),
    ...flag('fail-on', inputs.failOn),
  ];
}

function flag(name: string, value: string | number | undefined): string[] {
  return value === undefined ? [] : [`--${name}=${value}`];
}
