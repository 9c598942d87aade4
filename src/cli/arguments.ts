/** The command line, checked and turned into one settings object. */
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { FAIL_ON, type FailOn } from '../report';
import type { ChosenCheck, Overlap, Shard, VerifySettings } from '../verify';

const FORMATS = ['text', 'json', 'markdown', 'sarif'] as const;
const CHECKS: readonly ChosenCheck[] = ['assertions', 'bounds', 'overflow'];
const IDENTIFIER = /^[\p{L}_$][\p{L}\d_$]*$/u;

const OPTIONS = {
  function: { type: 'string', multiple: true },
  'assert-name': { type: 'string', multiple: true },
  include: { type: 'string', multiple: true },
  exclude: { type: 'string', multiple: true },
  base: { type: 'string' },
  'exact-base': { type: 'boolean' },
  snapshot: { type: 'string' },
  shard: { type: 'string' },
  'include-dir': { type: 'string', short: 'I', multiple: true },
  define: { type: 'string', short: 'D', multiple: true },
  'compile-commands': { type: 'string' },
  'data-model': { type: 'string' },
  checks: { type: 'string' },
  overlap: { type: 'string' },
  'assume-no-alias': { type: 'boolean' },
  'cross-check': { type: 'boolean' },
  timeout: { type: 'string' },
  'total-timeout': { type: 'string' },
  jobs: { type: 'string', short: 'j' },
  format: { type: 'string' },
  'fail-on': { type: 'string' },
  dump: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

export type Format = (typeof FORMATS)[number];

export type Base =
  | { readonly kind: 'revision'; readonly revision: string; readonly exact: boolean }
  | { readonly kind: 'snapshot'; readonly folder: string };

export interface CheckCommand {
  readonly kind: 'check';
  /** `diff` has one, and `verify` has none. */
  readonly base?: Base;
  readonly paths: readonly string[];
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly functionNames: readonly string[];
  readonly shard?: Shard;
  readonly includeDirs: readonly string[];
  readonly defines: readonly string[];
  readonly compileCommands?: string;
  readonly settings: VerifySettings;
  readonly totalSeconds: number;
  readonly jobs: number;
  readonly format: Format;
  readonly failOn: FailOn;
  readonly dumpIr: boolean;
  /** The arguments that bear on a verdict, for the command that repeats one check. */
  readonly verdictFlags: readonly string[];
}

export type Command =
  | CheckCommand
  | { readonly kind: 'help' | 'version' }
  | { readonly kind: 'doctor'; readonly format: Format }
  | { readonly kind: 'misuse'; readonly message: string; readonly format: Format };

class UsageError extends Error {}

type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

export function parseCommand(args: readonly string[]): Command {
  // Leniently, so that the messages are ours and a mistake is reported in the format that was asked for.
  const { values, positionals, tokens } = parseArgs({ args: [...args], options: OPTIONS, strict: false, tokens: true });
  const format = FORMATS.find((name) => name === values.format) ?? 'text';
  const [name, ...paths] = positionals;
  try {
    for (const token of tokens) if (token.kind === 'option') checkOption(token);
    if (values.help || name === 'help') return { kind: 'help' };
    if (values.version) return { kind: 'version' };
    if (name === 'doctor') return { kind: 'doctor', format };
    if (name === 'verify' || name === 'diff') return checkCommand(name, paths, values as Values);
    throw new UsageError(`${name ? `unknown command "${name}"` : 'no command was given'}: use verify, diff or doctor`);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { kind: 'misuse', message: `${error.message}. See \`tilecheck --help\`.`, format };
  }
}

function checkOption(token: { name: string; rawName: string; value?: string; inlineValue?: boolean }): void {
  const { name, rawName, value, inlineValue } = token;
  if (!Object.hasOwn(OPTIONS, name)) {
    const near = Object.keys(OPTIONS).find((known) => name.length > 2 && known.startsWith(name.slice(0, 3)));
    throw new UsageError(`unknown option ${rawName}${near ? ` (did you mean --${near}?)` : ''}`);
  }
  if (OPTIONS[name as keyof typeof OPTIONS].type === 'boolean') {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value`);
  } else if (!value || (!inlineValue && value.startsWith('-'))) {
    throw new UsageError(`${rawName} needs a value${value ? `, not ${value}` : ''}`);
  }
}

function checkCommand(name: 'verify' | 'diff', paths: string[], values: Values): CheckCommand {
  if (name === 'verify' && paths.length === 0) throw new UsageError('verify needs a file or a folder');
  const settings: VerifySettings = {
    dataModel: oneOf('--data-model', values['data-model'] ?? 'LP64', ['LP64', 'ILP32']),
    checks: (values.checks ?? 'assertions,bounds').split(',').map((check) => oneOf('--checks', check.trim(), CHECKS)),
    overlap: overlapOf(values),
    assumeNoAlias: overlapOf(values) === 'none',
    assertNames: names('--assert-name', values['assert-name']),
    timeoutSeconds: seconds('--timeout', values.timeout ?? '60'),
    crossCheck: values['cross-check'] ?? false,
  };
  const defines = values.define ?? [];
  const malformed = defines.find((definition) => !IDENTIFIER.test(definition.replace(/[=(].*/s, '')));
  if (malformed) throw new UsageError(`-D takes NAME or NAME=VALUE, not "${malformed}"`);
  return {
    kind: 'check',
    base: baseOf(name, values),
    paths,
    include: values.include ?? [],
    exclude: values.exclude ?? [],
    functionNames: names('--function', values.function),
    shard: values.shard ? shardOf(values.shard) : undefined,
    includeDirs: values['include-dir'] ?? [],
    defines,
    compileCommands: values['compile-commands'],
    settings,
    totalSeconds: values['total-timeout'] ? seconds('--total-timeout', values['total-timeout']) : Infinity,
    jobs: values.jobs ? jobsOf(values.jobs) : availableParallelism(),
    format: oneOf('--format', values.format ?? 'text', FORMATS),
    failOn: oneOf('--fail-on', values['fail-on'] ?? (name === 'diff' ? 'regression' : 'unproved'), FAIL_ON),
    dumpIr: values.dump !== undefined && oneOf('--dump', values.dump, ['ir']) === 'ir',
    verdictFlags: verdictFlags(values),
  };
}

function overlapOf({ overlap, 'assume-no-alias': areApart }: Values): Overlap {
  const chosen = oneOf('--overlap', overlap ?? (areApart ? 'none' : 'any'), ['any', 'same', 'none']);
  if (areApart && chosen !== 'none') throw new UsageError(`--assume-no-alias contradicts --overlap ${chosen}`);
  return chosen;
}

function baseOf(name: 'verify' | 'diff', { base, snapshot, 'exact-base': exact = false }: Values): Base | undefined {
  if (name === 'verify') {
    if (base || snapshot || exact) throw new UsageError('verify compares with no base: use `tilecheck diff`');
    return undefined;
  }
  if (base && snapshot) throw new UsageError('give either --base or --snapshot');
  if (base) return { kind: 'revision', revision: base, exact };
  if (snapshot) return { kind: 'snapshot', folder: snapshot };
  throw new UsageError('diff needs --base REV, such as --base origin/main');
}

function verdictFlags(values: Values): string[] {
  const pair = (flag: string, value: string | undefined): string[] => (value ? [flag, value] : []);
  return [
    ...(values['include-dir'] ?? []).map((folder) => `-I${folder}`),
    ...(values.define ?? []).map((definition) => `-D${definition}`),
    ...pair('--compile-commands', values['compile-commands']),
    ...pair('--data-model', values['data-model']),
    ...pair('--checks', values.checks),
    ...pair('--timeout', values.timeout === '60' ? undefined : values.timeout),
    ...pair('--overlap', values.overlap),
    ...(values['assume-no-alias'] ? ['--assume-no-alias'] : []),
    ...(values['assert-name'] ?? []).flatMap((name) => pair('--assert-name', name)),
  ];
}

function oneOf<const T extends string>(flag: string, value: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === value);
  if (!choice) throw new UsageError(`${flag} takes ${choices.join(' or ')}, not "${value}"`);
  return choice;
}

function names(flag: string, values: readonly string[] = []): string[] {
  const listed = values.flatMap((value) => value.split(',')).map((name) => name.trim());
  const malformed = listed.find((name) => !IDENTIFIER.test(name));
  if (malformed !== undefined) throw new UsageError(`${flag} takes a C name, not "${malformed}"`);
  return listed;
}

/** Timers overflow after 24 days, so anything longer than a week is a week. */
function seconds(flag: string, value: string): number {
  if (!/^\d*\.?\d+$/.test(value) || Number(value) === 0)
    throw new UsageError(`${flag} takes a number of seconds above 0, not "${value}"`);
  return Math.min(Number(value), 7 * 24 * 3600);
}

function jobsOf(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new UsageError(`--jobs takes a whole number above 0, not "${value}"`);
  return Number(value);
}

function shardOf(value: string): Shard {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(value) ? value.split('/').map(Number) : [];
  if (index < 1 || index > count) throw new UsageError(`--shard takes K/N with K from 1 to N, not "${value}"`);
  return { index, count };
}
