/** Takes include folders and macros from a `compile_commands.json`. Nothing that it names is run. */
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf } from '../tools';
import { canonical, isReadableFile } from './paths';
import type { PreprocessorFlags } from './protocol';

/** For each canonical file, the distinct ways in which it is built. */
export type CompileCommands = ReadonlyMap<string, readonly PreprocessorFlags[]>;

interface Entry {
  readonly directory?: string;
  readonly file: string;
  readonly arguments?: readonly string[];
  readonly command?: string;
}

/** In the order in which a compiler searches them. */
const INCLUDE_OPTIONS = ['-iquote', '-I', '--include-directory', '-isystem', '-idirafter'];
const FORCED_OPTIONS = ['-imacros', '-include', '--include', '--preinclude'];
const MACRO_OPTIONS = ['-D', '--define-macro', '-U', '--undefine-macro'];
/** Listed so that their values are not taken for options, and they themselves not for `-include` or `-isystem`. */
const IGNORED_OPTIONS = ['-o', '-MF', '-MT', '-MQ', '-Xlinker', '-Xassembler', '-include-pch', '-isystem-after'];
const OPTIONS = [...INCLUDE_OPTIONS, ...FORCED_OPTIONS, ...MACRO_OPTIONS, ...IGNORED_OPTIONS].sort(
  (a, b) => b.length - a.length,
);
const RESPONSE_FILE_DEPTH = 4;

/** `--compile-commands` takes the file, or the build folder that holds it. */
export function compileCommandsFile(path: string): string {
  return canonical(
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, 'compile_commands.json') : path,
  );
}

/** Relative folders start from `home`, where the file normally lies. A string is the reason why it cannot be used. */
export function readCompileCommands(file: string, home: string = dirname(file)): CompileCommands | string {
  let entries: unknown;
  try {
    entries = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    // JSON's own message would quote the file.
    const cause = error instanceof SyntaxError ? 'it is not valid JSON' : causeOf(error);
    return `cannot read the compile commands: ${cause}. Have the build generate the file before tilecheck runs.`;
  }
  if (!Array.isArray(entries) || !entries.every(isEntry))
    return 'the compile commands must be a list of entries, each with "file" and either "arguments" or "command".';

  const commands = new Map<string, PreprocessorFlags[]>();
  for (const entry of entries) {
    const directory = resolve(home, entry.directory ?? '.');
    const flags = flagsOf(entry.arguments ?? splitCommand(entry.command ?? ''), directory);
    const source = canonical(resolve(directory, entry.file));
    const others = (commands.get(source) ?? []).filter((other) => JSON.stringify(other) !== JSON.stringify(flags));
    commands.set(source, [...others, flags]);
  }
  return commands;
}

function isEntry(value: unknown): value is Entry {
  const { directory, file, command, arguments: words } = (value ?? {}) as Record<string, unknown>;
  const hasCommand = Array.isArray(words)
    ? words.every((word) => typeof word === 'string')
    : words === undefined && typeof command === 'string';
  return hasCommand && typeof file === 'string' && (directory === undefined || typeof directory === 'string');
}

function flagsOf(command: readonly string[], directory: string): PreprocessorFlags {
  const options = readOptions(expand(command.slice(1), directory, RESPONSE_FILE_DEPTH));
  const valuesOf = (names: readonly string[]): string[] =>
    names.flatMap((name) => options.filter((option) => option.name === name).map(({ value }) => value));
  // The last word on each macro stands. Undefined ones map to `undefined`.
  const macros = new Map<string, string | undefined>();
  for (const { name, value } of options.filter((option) => MACRO_OPTIONS.includes(option.name)))
    macros.set(value.replace(/[=(].*/s, ''), name === '-D' || name === '--define-macro' ? value : undefined);
  const includeDirs = valuesOf(INCLUDE_OPTIONS).map((folder) => resolve(directory, folder));
  const locate = (name: string): string =>
    [directory, ...includeDirs].map((folder) => resolve(folder, name)).find(isReadableFile) ?? name;
  return {
    includeDirs,
    defines: [...macros.values()].filter((definition) => definition !== undefined),
    undefines: [...macros.keys()].filter((name) => macros.get(name) === undefined),
    forcedIncludes: valuesOf(FORCED_OPTIONS).map(locate),
  };
}

/** Opens `@file` and `-Wp,a,b`, and drops the words that only pass the next one on. */
function expand(words: readonly string[], directory: string, depth: number): string[] {
  return words.flatMap((word) => {
    if (word === '-Xclang' || word === '-Xpreprocessor') return [];
    if (word.startsWith('-Wp,')) return word.split(',').slice(1);
    const file = resolve(directory, word.slice(1));
    if (!word.startsWith('@') || depth === 0 || !isReadableFile(file)) return [word];
    return expand(splitCommand(readFileSync(file, 'utf8')), directory, depth - 1);
  });
}

function readOptions(words: readonly string[]): { name: string; value: string }[] {
  const options = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i] ?? '';
    const name = OPTIONS.find((option) => word.startsWith(option));
    if (!name) continue;
    const value = word === name ? words[++i] : word.slice(name.length).replace(/^=/, '');
    if (value && value !== '-') options.push({ name, value });
  }
  return options;
}

/** A shell's quoting, with none of its expansions. */
function splitCommand(command: string): string[] {
  const words = command.match(/(?:"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^\s\\])+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /"((?:[^"\\]|\\.)*)"|'([^']*)'|\\(.)/gs,
      (_, doubled?: string, single?: string, escaped?: string) =>
        doubled?.replace(/\\(["\\$`])/g, '$1') ?? single ?? escaped ?? '',
    ),
  );
}
