import { dirname } from 'node:path';
import type { CompileCommands } from './compile-commands';
import { canonical, foldersAbove } from './paths';
import type { PreprocessorFlags, Source } from './protocol';

const NO_FLAGS: PreprocessorFlags = { includeDirs: [], defines: [], undefines: [], forcedIncludes: [] };

/** The translation units that a file makes: one for each way in which it is built. */
export type SourcesOf = (file: string) => Source[];

/** The command line's flags win. A file that is not built borrows the folders and compiler of the nearest that is. */
export function sourcesFrom(
  given: Pick<PreprocessorFlags, 'includeDirs' | 'defines'>,
  commands: CompileCommands = new Map(),
): SourcesOf {
  const nearest = new Map<string, PreprocessorFlags>();
  for (const [file, [flags = NO_FLAGS]] of commands) {
    const borrowed = { ...NO_FLAGS, includeDirs: flags.includeDirs, compiler: flags.compiler };
    nearest.set(dirname(file), borrowed);
    for (const folder of foldersAbove(file)) if (!nearest.has(folder)) nearest.set(folder, borrowed);
  }
  const overridden = new Set(given.defines.map(macroName));
  const isKept = (definition: string): boolean => !overridden.has(macroName(definition));

  return (file) => {
    const builds = (commands.size > 0 && commands.get(canonical(file))) || [
      nearest.get(foldersAbove(file).find((folder) => nearest.has(folder)) ?? '') ?? NO_FLAGS,
    ];
    return builds.map((flags) => ({
      file,
      includeDirs: [...given.includeDirs, ...flags.includeDirs],
      defines: [...flags.defines.filter(isKept), ...given.defines],
      undefines: flags.undefines.filter(isKept),
      forcedIncludes: flags.forcedIncludes,
      compiler: flags.compiler,
    }));
  };
}

/** Of a `-D` flag's value. */
export function macroName(definition: string): string {
  return definition.replace(/[=(].*/s, '');
}
