/** The headers that come from packages. A runner must install them, and the workflow must show them to the container. */
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { MachineName } from '../machine';
import { isFolder, readText, scanDirectives } from '../verify';
import { outputOf, type Repository } from './repository';

/** As Debian and Ubuntu package them. */
export interface CrossToolchain {
  readonly compilerPackage: string;
  readonly libraryPackage: string;
  readonly libraryDir: string;
}

const newlib = (compilerPackage: string): CrossToolchain => ({
  compilerPackage,
  libraryPackage: 'libnewlib-dev',
  libraryDir: '/usr/include/newlib',
});
const glibc = (target: string, architecture: string): CrossToolchain => ({
  compilerPackage: `gcc-${target}`,
  libraryPackage: `libc6-dev-${architecture}-cross`,
  libraryDir: `/usr/${target}/include`,
});

export const CROSS_TOOLCHAINS: Partial<Record<MachineName, CrossToolchain>> = {
  avr: { compilerPackage: 'gcc-avr', libraryPackage: 'avr-libc', libraryDir: '/usr/lib/avr/include' },
  'arm-none-eabi': newlib('gcc-arm-none-eabi'),
  riscv32: newlib('gcc-riscv64-unknown-elf'),
  riscv64: newlib('gcc-riscv64-unknown-elf'),
  'arm-linux-gnueabihf': glibc('arm-linux-gnueabihf', 'armhf'),
  aarch64: glibc('aarch64-linux-gnu', 'arm64'),
};

const SYSTEM_DIRS = ['/usr/include', '/usr/local/include'].filter(isFolder);
/** The image has these. */
const C_LIBRARY = /^(libc6|linux-libc|libcrypt-|libnsl|gcc-)/;

/** The libraries on this machine that the sources include, other than C's own. */
export function findHostLibraries({ files, sources }: Repository): { folders: string[]; packages: string[] } {
  const ownNames = new Set(files.map((file) => basename(file)));
  const included = sources.flatMap((file) => scanDirectives(readText(file) ?? '').included.map(({ name }) => name));
  const headers = [...new Set(included)]
    .filter((name) => !ownNames.has(basename(name)) && /^\w[\w/+.-]*$/.test(name))
    .flatMap((name) => SYSTEM_DIRS.map((folder) => ({ folder, path: join(folder, name) })))
    .filter(({ path }) => existsSync(path));
  const packageOf = packagesOf(headers.map(({ path }) => path).filter((path) => !path.startsWith('/usr/local/')));
  const libraries = headers.filter(({ path }) => {
    const owner = packageOf.get(path);
    return owner === undefined ? path.startsWith('/usr/local/') : !C_LIBRARY.test(owner);
  });
  return {
    folders: [...new Set(libraries.map(({ folder }) => folder))],
    packages: [...new Set(libraries.flatMap(({ path }) => packageOf.get(path) ?? []))].sort(),
  };
}

function packagesOf(paths: readonly string[]): Map<string, string> {
  const listing = paths.length > 0 ? outputOf('dpkg-query', ['--search', ...paths]) : '';
  return new Map(
    [...listing.matchAll(/^([a-z0-9][\w.+-]*)\S*: (\/.*)$/gm)].map(([, name = '', path = '']) => [path, name]),
  );
}
