/** Which C library's headers a file is read with: the user's, the machine's if it is installed, or ours and the host's. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { MachineModel } from '../machine';
import type { SourceFile } from '../syntax';
import { STANDARD_HEADERS } from './assets';

/** Where Debian and Ubuntu install them. */
const AVR_LIBC = '/usr/lib/avr/include';
const NEWLIB = '/usr/include/newlib';
/** These are read with no `-I`, if they are there. */
export const INSTALLED_LIBRARIES = [AVR_LIBC, NEWLIB];

export interface HeaderSearch {
  readonly includeDirs: readonly string[];
  readonly systemDirs: readonly string[];
  /** Our <stdio.h> and its like then pass on to the library's. */
  readonly hasInstalledLibrary: boolean;
}

export function headerSearch(includeDirs: readonly string[], machine: MachineModel): HeaderSearch {
  const installed = machine.name === 'avr' ? AVR_LIBC : NEWLIB;
  const given = includeDirs.findIndex(isLibraryFolder);
  const hasInstalledLibrary = !machine.isLinux && given < 0 && isLibraryFolder(installed);
  return {
    includeDirs: given < 0 ? includeDirs : includeDirs.toSpliced(given, 0, join(STANDARD_HEADERS, 'before-library')),
    systemDirs: hasInstalledLibrary ? [STANDARD_HEADERS, installed] : [STANDARD_HEADERS],
    hasInstalledLibrary,
  };
}

/** They define functions that the machine's compiler has built in. */
export function builtinHeaders({ name }: MachineModel): string[] {
  return name.startsWith('arm') ? ['arm-intrinsics.h'] : [];
}

export function isLibraryFolder(folder: string): boolean {
  return ['ctype.h', 'stdlib.h', 'string.h'].every((header) => existsSync(join(folder, header)));
}

/** Every library gives these the same size on one machine. */
const PORTABLE_TYPES = /^_*(s?size_t|intptr_t|va_list|u_?(char|short|int|long))$/;

/** Why a type that the host's C library defines cannot be believed on a machine that has another library. */
export function hostTypeRefusal(name: string, file: SourceFile, machine: MachineModel): string | undefined {
  if (machine.isLinux || !file.isSystem || PORTABLE_TYPES.test(name)) return undefined;
  const isMachines = [STANDARD_HEADERS, AVR_LIBC, NEWLIB].some((folder) => file.path.startsWith(folder));
  if (isMachines || /\/(gcc|clang)\//.test(file.path)) return undefined;
  return `the type ${name} of the host's C library: add the include folder of ${machine.name}'s library with -I`;
}
