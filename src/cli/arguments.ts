/** The command line, checked and turned into one command. */
import { relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import {
  C_NAME,
  choice,
  nearestName,
  readSettings,
  SettingError,
  settingOf,
  SHARD,
  splitWords,
  type Format as ValueFormat,
  type SettingName,
  type Settings,
} from '../config';
import { contains, isFolder, type Dump, type Shard } from '../verify';

const FORMATS = ['text', 'json', 'markdown', 'sarif'] as const;
const DUMPS: readonly Dump[] = ['ir', 'strategies', 'lemmas', 'smt'];

const OPTIONS = {
  function: { type: 'string', multiple: true },
  'assert-name': { type: 'string', multiple: true },
  include: { type: 'string', multiple: true },
  exclude: { type: 'string', multiple: true },
  'include-ignored': { type: 'boolean' },
  'no-include-ignored': { type: 'boolean' },
  base: { type: 'string' },
  'exact-base': { type: 'boolean' },
  snapshot: { type: 'string' },
  scope: { type: 'string' },
  shard: { type: 'string' },
  project: { type: 'string' },
  'include-dir': { type: 'string', short: 'I', multiple: true },
  define: { type: 'string', short: 'D', multiple: true },
  'compile-commands': { type: 'string' },
  machine: { type: 'string' },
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
  action: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

const LONG_NAMES: Readonly<Record<string, string>> = { '-I': 'include-dir', '-D': 'define' };

export type Format = (typeof FORMATS)[number];

export type Base =
  | { readonly kind: 'revision'; readonly revision: string; readonly exact: boolean }
  | { readonly kind: 'snapshot'; readonly folder: string };

export interface CheckCommand {
  readonly kind: 'check';
  /** `diff` has one, and `verify` has none. */
  readonly base?: Base;
  readonly paths: readonly string[];
  /** The folder of `tilecheck.yml`: `.`, one below it, or an absolute path. */
  readonly project: string;
  /** Only what the flags say. */
  readonly given: Settings;
  readonly functionNames: readonly string[];
  readonly shard?: Shard;
  readonly crossCheck: boolean;
  readonly format: Format;
  readonly dumps: readonly Dump[];
}

export interface InitCommand {
  readonly kind: 'init';
  readonly given: Settings;
  /** What the workflow `uses`. */
  readonly action?: string;
}

export type Command =
  | CheckCommand
  | InitCommand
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
    if (name === 'init') return initCommand(paths, values as Values);
    if (name === 'verify' || name === 'diff') return checkCommand(name, paths, values as Values);
    const fault = name ? `unknown command "${name}"` : 'no command was given';
    throw new UsageError(`${fault}: use verify, diff, init or doctor`);
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof SettingError)) throw error;
    const flag = error instanceof SettingError ? `${settingOf(error.setting).flag} ` : '';
    return { kind: 'misuse', message: `${flag}${error.message}. See \`tilecheck --help\`.`, format };
  }
}

function checkOption(token: { name: string; rawName: string; value?: string; inlineValue?: boolean }): void {
  const { name, rawName, value, inlineValue } = token;
  if (!Object.hasOwn(OPTIONS, name)) {
    const hint = name.length > 2 ? ` (did you mean --${nearestName(name, Object.keys(OPTIONS))}?)` : '';
    throw new UsageError(`unknown option ${rawName}${hint}`);
  }
  if (OPTIONS[name as keyof typeof OPTIONS].type === 'boolean') {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value`);
  } else if (!value || (!inlineValue && value.startsWith('-'))) {
    throw new UsageError(`${rawName} needs a value${value ? `, not ${value}` : ''}`);
  }
}

function initCommand(paths: readonly string[], values: Values): InitCommand {
  if (paths.length > 0) throw new UsageError("init takes no path: run it in the project's folder");
  const { action } = values;
  if (action !== undefined && !/^[\w.-]+\/[\w.-]+@[\w./-]+$/.test(action))
    throw new UsageError(`--action takes OWNER/REPOSITORY@REF, not "${action}"`);
  return { kind: 'init', given: settingsOf(values), action };
}

function checkCommand(name: 'verify' | 'diff', paths: string[], values: Values): CheckCommand {
  if (name === 'verify' && paths.length === 0) throw new UsageError('verify needs a file or a folder');
  return {
    kind: 'check',
    base: baseOf(name, values),
    paths,
    project: projectOf(values.project ?? '.'),
    given: settingsOf(values),
    functionNames: (values.function ?? []).flatMap(splitWords).map((word) => valueOf('--function', word, C_NAME)),
    shard: values.shard ? valueOf('--shard', values.shard, SHARD) : undefined,
    crossCheck: values['cross-check'] ?? false,
    format: valueOf('--format', values.format ?? 'text', choice(FORMATS)),
    dumps: splitWords(values.dump ?? '').map((word) => valueOf('--dump', word, choice(DUMPS))),
  };
}

function settingsOf(values: Readonly<Record<string, string | boolean | string[] | undefined>>): Settings {
  return readSettings((name: SettingName) => {
    const { flag, split } = settingOf(name);
    if (flag === undefined) return [];
    const option = LONG_NAMES[flag] ?? flag.slice(2);
    if (values[`no-${option}`]) return ['false'];
    const texts = [values[option] ?? []].flat().map(String);
    // The shell has parted paths and macros already, and they may hold commas.
    return split === splitWords ? texts.flatMap(splitWords) : texts;
  });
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

function projectOf(folder: string): string {
  if (!isFolder(folder)) throw new UsageError(`--project takes a folder, not "${folder}"`);
  const path = resolve(folder);
  return contains(process.cwd(), path) ? relative(process.cwd(), path) || '.' : path;
}

function valueOf<Value>(flag: string, text: string, format: ValueFormat<Value>): Value {
  const value = format.read(text);
  if (value === undefined) throw new UsageError(`${flag} takes ${format.wanted}, not "${text}"`);
  return value;
}
