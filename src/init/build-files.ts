/** What the project's Makefile or CMake files say about how its C is compiled. */
import { basename, normalize } from 'node:path';
import { DEFINITION, type Settings } from '../config';
import { buildFor, type CompilerCall, type MachineName } from '../machine';
import { isFolder, readText, splitCommand } from '../verify';
import { readMakefile } from './makefile';
import type { Repository } from './repository';

const MAKEFILES = ['GNUmakefile', 'makefile', 'Makefile'];
const MAKE_COMMAND = '$(CC) $(COMPILE) $(CPPFLAGS) $(CFLAGS) $(ALL_CFLAGS) $(DEFS) $(DEFINES) $(INCLUDES)';
const COMPILER = /^(.+-)?(gcc|cc|clang)(-[\d.]+)?$/;
/** Toolchain files lie at the top, or in a folder such as `cmake/`. */
const CMAKE_FILE = /^(CMakeLists\.txt|([^/.][^/]*\/){0,2}[^/]*\.cmake)$/;

export interface BuildHints extends Required<Pick<Settings, 'defines' | 'include-dirs'>> {
  /** The file that says so. */
  readonly source: string;
  /** Absent for the host's own compiler. */
  readonly machine?: MachineName;
  /** What the user should know. */
  readonly notes: readonly string[];
}

export function readBuildFiles({ files }: Repository): BuildHints | undefined {
  const makefile = MAKEFILES.find((name) => files.includes(name));
  const expand = makefile && readMakefile(readText(makefile) ?? '', readText);
  const fromMake = expand ? hintsOf(makefile, splitCommand(expand(MAKE_COMMAND))) : undefined;
  if (fromMake?.machine || !files.includes('CMakeLists.txt')) return fromMake;

  // A portable library may ship toolchain files for several machines, and then none of them is its own.
  const toolchains = files
    .filter((file) => CMAKE_FILE.test(file))
    .map((file) => hintsOf(file, cmakeCommand(readText(file) ?? '')))
    .filter(({ machine }) => machine !== undefined);
  return new Set(toolchains.map(({ machine }) => machine)).size === 1 ? toolchains[0] : fromMake;
}

/** The compiler and the flags that a CMake file sets, if it names a compiler. */
function cmakeCommand(text: string): string[] {
  const variables = new Map<string, string>();
  for (const [, name = '', value = ''] of text.replace(/#.*/g, '').matchAll(/\bset\s*\(\s*(\w+)\s+([^)]*)\)/gi)) {
    const words = value.replace(/\sCACHE\s[^]*/, '').replaceAll('"', '');
    variables.set(
      name,
      words.replace(/\$(?:ENV)?\{(\w+)\}/g, (_, other: string) => variables.get(other) ?? ''),
    );
  }
  const [compiler, target] = [variables.get('CMAKE_C_COMPILER'), variables.get('CMAKE_C_COMPILER_TARGET')];
  if (compiler === undefined) return [];
  const flags = ['CMAKE_C_FLAGS_INIT', 'CMAKE_C_FLAGS'].map((name) => variables.get(name) ?? '');
  return splitCommand([compiler, target ? `--target=${target}` : '', ...flags].join(' '));
}

function hintsOf(source: string, command: readonly string[]): BuildHints {
  const words = command.flatMap((word, k) => {
    if (/^-[DI]$/.test(word)) return word + (command[k + 1] ?? '');
    return /^-[DI]$/.test(command[k - 1] ?? '') ? [] : word;
  });
  const valuesOf = (flag: string): string[] => [
    ...new Set(words.filter((word) => word.startsWith(flag)).map((word) => word.slice(flag.length))),
  ];
  const program = words.map((word) => basename(word, '.exe')).find((word) => COMPILER.test(word)) ?? 'cc';
  const { machine, defines, notes } = machineOf({ program, flags: words.filter(isAboutTheMachine) }, source);
  // An empty value is what is left of a function that was not run.
  const isWhole = (definition: string): boolean =>
    DEFINITION.read(definition) !== undefined && !/=("")?$/.test(definition);
  return {
    source,
    machine,
    notes,
    defines: [...defines, ...valuesOf('-D').filter(isWhole)],
    'include-dirs': valuesOf('-I')
      .filter((folder) => folder !== '' && isFolder(folder))
      .map((folder) => normalize(folder)),
  };
}

function isAboutTheMachine(flag: string): boolean {
  return /^-(m(cpu|arch|abi|mcu)=.|m(32|64|thumb|big-endian)$|-target=.|f(no-)?((un)?signed-|short-|pack-))/.test(flag);
}

function machineOf(compiler: CompilerCall, source: string): Pick<BuildHints, 'machine' | 'defines' | 'notes'> {
  const { machine, macros, refusal } = buildFor({ compiler });
  if (refusal) return { defines: [], notes: [`${source} builds for what tilecheck cannot check: ${refusal}.`] };

  const modelWith = (...flags: string[]): string =>
    JSON.stringify(buildFor({ machine: machine.name, compiler: { ...compiler, flags } }).machine);
  const isLost = (flag: string): boolean =>
    flag.startsWith('-mcpu=') || (flag.startsWith('-f') && modelWith(flag) !== modelWith());
  const lost = compiler.flags.filter(isLost);
  const note =
    `${source} compiles with ${[...new Set(lost)].join(' ')}, which only compile commands can tell tilecheck. ` +
    'Have the build write them, as `bear -- make` or CMAKE_EXPORT_COMPILE_COMMANDS does, and set `compile-commands`.';
  return {
    machine: machine.name === 'x86_64' ? undefined : machine.name,
    // avr-libc chooses its registers by the macro that -mmcu defines.
    defines: Object.keys(macros).filter((name) => /^__AVR_AT\w+__$/.test(name) && macros[name] !== undefined),
    notes: lost.length > 0 ? [note] : [],
  };
}
