/** Sorts the words of one compile command into folders, macros, and the flags that may change what its C means. */
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { mayMatter } from '../machine';
import { isReadableFile } from './paths';
import type { PreprocessorFlags } from './protocol';

interface Option {
  readonly name: string;
  readonly value: string;
}

/** In the order in which a compiler searches them. */
const INCLUDE_OPTIONS = [
  '-iquote',
  '-I',
  '--include-directory',
  '-iwithprefixbefore',
  '-isystem',
  '-idirafter',
  '-isystem-after',
  '-iwithprefix',
];
const ROOT_OPTIONS = ['--sysroot', '-isysroot'];
const FORCED_OPTIONS = ['-imacros', '--imacros', '-include', '--include', '--preinclude'];
const MACRO_OPTIONS = ['-D', '--define-macro', '-U', '--undefine-macro'];
const OPTIONS = [...INCLUDE_OPTIONS, ...ROOT_OPTIONS, ...FORCED_OPTIONS, ...MACRO_OPTIONS, '-iprefix'].sort(
  (a, b) => b.length - a.length,
);
/** The word after one of these is its value, and neither matters. */
const HARMLESS_WITH_VALUE =
  /^-(o|MF|MT|MQ|MJ|Xlinker|Xassembler|Xanalyzer|include-pch|mllvm|-param|L|l|T|B|u|z|e|dumpbase(-ext)?|dumpdir|aux-info|-?serialize-diagnostics|dependency-file|-?gcc-toolchain|resource-dir)$/;
/** The word after one of these is its value, as if they were joined by `=`. */
const WITH_VALUE = /^(-target|--target|-arch|-?-specs|--std|-x)$/;
const LAUNCHERS = /^(ccache|sccache|distcc|icecc|buildcache|gomacc|env|time|xcrun|zig)$|^\w+=/;
const RESPONSE_FILE_DEPTH = 4;

export function flagsOf(command: readonly string[], directory: string): PreprocessorFlags {
  const start = Math.max(
    0,
    command.findIndex((word) => !LAUNCHERS.test(word) && !LAUNCHERS.test(programName(word))),
  );
  const path = command[start] ?? '';
  const program = programName(command[start - 1] ?? '') === 'zig' ? 'clang' : programName(path);
  const { options, flags } = sorted(expand(command.slice(start + 1), directory, RESPONSE_FILE_DEPTH), program);
  // The last word on each macro stands. Undefined ones map to `undefined`.
  const macros = new Map<string, string | undefined>();
  for (const { name, value } of options.filter((option) => MACRO_OPTIONS.includes(option.name)))
    macros.set(value.replace(/[=(].*/s, ''), name === '-D' || name === '--define-macro' ? value : undefined);
  const roots = valuesOf(options, ROOT_OPTIONS).map((root) => resolve(directory, root));
  const includeDirs = [
    ...valuesOf(options, INCLUDE_OPTIONS).map((folder) => resolve(directory, folder)),
    ...libraryFolders(roots, path),
  ];
  const locate = (name: string): string =>
    [directory, ...includeDirs].map((folder) => resolve(folder, name)).find(isReadableFile) ?? name;
  return {
    includeDirs,
    defines: [...macros.values()].filter((definition) => definition !== undefined),
    undefines: [...macros.keys()].filter((name) => macros.get(name) === undefined),
    forcedIncludes: valuesOf(options, FORCED_OPTIONS).map(locate),
    compiler: { program, flags: flags.filter(mayMatter) },
  };
}

function programName(path: string): string {
  return path.replace(/^.*[/\\]/, '').replace(/\.exe$/i, '');
}

function valuesOf(options: readonly Option[], names: readonly string[]): string[] {
  return names.flatMap((name) => options.filter((option) => option.name === name).map(({ value }) => value));
}

/** The C library under `--sysroot`, or the one that a cross compiler was unpacked with, if it is on this computer. */
function libraryFolders(roots: readonly string[], compiler: string): string[] {
  const target = /^(.+)-gcc(-[\d.]+)?$/.exec(programName(compiler))?.[1];
  const beside = target && isAbsolute(compiler) ? [join(dirname(compiler), '..', target)] : [];
  const folders = [...roots.filter((root) => root !== '/'), ...beside].flatMap((root) => [
    join(root, 'include'),
    join(root, 'usr/include'),
  ]);
  return folders.filter((folder) => isReadableFile(join(folder, 'stdlib.h'))).slice(0, 1);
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

/** Only the names of files are left out. A response file that could not be opened stays as a flag that is not known. */
function sorted(words: readonly string[], program: string): { options: Option[]; flags: string[] } {
  const [options, flags]: [Option[], string[]] = [[], []];
  const isFlag = /^(clang-)?cl$/.test(program) ? /^[-@/]/ : /^(-.|@)/;
  let prefix = '';
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    const name = OPTIONS.find((option) => word.startsWith(option));
    if (HARMLESS_WITH_VALUE.test(word)) at++;
    else if (WITH_VALUE.test(word)) flags.push(`${word === '-target' ? '--target' : word}=${words[++at] ?? ''}`);
    else if (name && word !== '-I-') {
      const value = word === name ? words[++at] : word.slice(name.length).replace(/^=/, '');
      if (name === '-iprefix') prefix = value ?? '';
      else if (value) options.push({ name, value: name.startsWith('-iwithprefix') ? prefix + value : value });
    } else if (isFlag.test(word) && !/^-o./.test(word)) flags.push(word);
  }
  return { options, flags };
}

/** A shell's quoting, with none of its expansions. */
export function splitCommand(command: string): string[] {
  const words = command.match(/(?:"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^\s\\])+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /"((?:[^"\\]|\\.)*)"|'([^']*)'|\\(.)/gs,
      (_, doubled?: string, single?: string, escaped?: string) =>
        doubled?.replace(/\\(["\\$`])/g, '$1') ?? single ?? escaped ?? '',
    ),
  );
}
