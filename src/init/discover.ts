/** Works out the settings of the project in the working directory. Nothing of the project is run. */
import { isAbsolute, relative } from 'node:path';
import type { UnreadableFile } from '../changes';
import { overlay, type Settings } from '../config';
import { contains, isCFile, isFolder } from '../verify';
import { findAssertionMacros } from './assertion-macros';
import { readBuildFiles } from './build-files';
import { findCompileCommands } from './compile-commands';
import { findEscapeMacro } from './escape-macro';
import { groupExclusions, type Exclusion } from './exclusions';
import { findIncludeDirs, type Reading } from './include-dirs';
import { openRepository } from './repository';
import { CROSS_TOOLCHAINS, findHostLibraries } from './system-headers';

export interface Discovery {
  /** Without the exclusions. */
  readonly settings: Settings;
  /** The file that the machine and the macros were taken from. */
  readonly source?: string;
  readonly exclusions: readonly Exclusion[];
  readonly files: { readonly total: number; readonly unread: number };
  readonly runner: RunnerNeeds;
  readonly notes: readonly string[];
}

/** What the workflow must do before tilecheck can read the files as it does here. */
export interface RunnerNeeds {
  readonly root: string;
  /** The project's, from `root`. Empty if they are the same. */
  readonly folder: string;
  readonly submodules: boolean;
  readonly packages: readonly string[];
  /** Writes the compile commands. */
  readonly command?: string;
  /** The include folders outside the repository. */
  readonly outsideDirs: readonly string[];
}

/** `given` are the user's flags, which win over what is found. */
export async function discover(
  given: Settings,
  read: (paths: readonly string[], settings: Settings) => Promise<UnreadableFile[]>,
): Promise<Discovery> {
  const repository = openRepository();
  const commands = findCompileCommands(repository, given['compile-commands']);
  const hints = commands ? undefined : readBuildFiles(repository);
  const found: Settings = {
    'compile-commands': commands?.path,
    machine: (commands ?? hints)?.machine,
    'include-dirs': hints?.['include-dirs'],
    defines: hints?.defines,
    'assert-names': findAssertionMacros(repository.sources),
    overlap: 'none',
  };
  const chosen = overlay(found, given);
  const toolchain = chosen.machine && CROSS_TOOLCHAINS[chosen.machine];
  const notes = [...(hints?.notes ?? [])];
  const search = (start: Settings): Promise<Reading> =>
    findIncludeDirs({
      known: start['include-dirs'] ?? [],
      // A folder of ours would be searched before those of the compile commands.
      repository: commands ? { files: [], sources: [] } : repository,
      libraryDir: toolchain?.libraryDir,
      read: (paths, folders) => read(paths, { ...start, 'include-dirs': folders }),
    });

  const first = await search(chosen);
  const defining = (macro: string): Settings => overlay({ defines: [macro] }, chosen);
  const escape = await findEscapeMacro(first.unreadable, repository, (paths, macro) =>
    read(paths, { ...defining(macro), 'include-dirs': first.includeDirs }),
  );
  const settings = escape ? defining(escape.name) : chosen;
  const { includeDirs, unreadable } = escape ? await search(settings) : first;
  if (escape) {
    notes.push(
      `Most files need ${escape.header}, which was not found, unless ${escape.name} is defined. So it is, and that ` +
        `variant of the code is checked. For the usual one, give the folder of ${escape.header} with -I.`,
    );
  }

  const libraries = toolchain ? { folders: [], packages: [] } : findHostLibraries(repository);
  const outsideDirs = includeDirs.filter((folder) => isAbsolute(folder) && !contains(repository.root, folder));
  const packages = [
    ...libraries.packages,
    toolchain && isFolder(toolchain.libraryDir) && toolchain.libraryPackage,
    commands?.generator && toolchain?.compilerPackage,
    commands?.generator?.package,
  ].filter((name) => typeof name === 'string');

  if (toolchain && !isFolder(toolchain.libraryDir) && unreadable.some(({ missingHeader }) => missingHeader))
    notes.push(
      `The C library of ${settings.machine} was not found. Install ${toolchain.libraryPackage}, or give its folder with -I.`,
    );
  if (commands?.generator)
    notes.push(
      `${commands.path} is not in git, so the workflow makes it with \`${commands.generator.command}\`. Check that step.`,
    );
  const cFiles = new Set([...repository.sources.filter(isCFile), ...unreadable.map(({ file }) => file)]);
  return {
    settings: { ...settings, 'include-dirs': includeDirs },
    source: commands?.path ?? hints?.source,
    exclusions: groupExclusions(unreadable, repository),
    files: { total: cFiles.size, unread: unreadable.length },
    runner: {
      root: repository.root,
      folder: relative(repository.root, '.'),
      submodules: repository.hasSubmodules,
      packages,
      command: commands?.generator?.command,
      outsideDirs: [...new Set([...outsideDirs, ...(commands?.outsideDirs ?? []), ...libraries.folders])],
    },
    notes,
  };
}
