/** Takes each file's flags from a `compile_commands.json`. Nothing that it names is run. */
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf } from '../tools';
import { flagsOf, splitCommand } from './compile-flags';
import { canonical } from './paths';
import type { PreprocessorFlags } from './protocol';

/** For each canonical file, the distinct ways in which it is built. */
export type CompileCommands = ReadonlyMap<string, readonly PreprocessorFlags[]>;

interface Entry {
  readonly directory?: string;
  readonly file: string;
  readonly arguments?: readonly string[];
  readonly command?: string;
}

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
