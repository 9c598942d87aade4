/** Finds the include folders by reading the files, and looking in the repository for each header that they miss. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, normalize } from 'node:path';
import type { UnreadableFile } from '../changes';
import { append, byPlace, isCFile, isHeader, reach, readText, scanDirectives } from '../verify';
import type { Repository } from './repository';

/** Each round gets one header further into each file. */
const MOST_ROUNDS = 24;
const STANDARD_HEADERS = 'assert errno inttypes limits math stdbool stddef stdint stdio stdlib string'.split(' ');
const SIDE_FOLDER = /(^|\/)(test|example|sample|demo|mock|stub|template|doc)/i;

/** Reads `paths` with these include folders. */
export type Reader = (paths: readonly string[], includeDirs: readonly string[]) => Promise<UnreadableFile[]>;

export interface Search {
  readonly known: readonly string[];
  /** The files in which headers are looked for. */
  readonly repository: Pick<Repository, 'files' | 'sources'>;
  /** The cross compiler's C library, which is searched last. */
  readonly libraryDir?: string;
  readonly read: Reader;
}

export interface Reading {
  readonly includeDirs: readonly string[];
  /** With those folders. */
  readonly unreadable: readonly UnreadableFile[];
}

export async function findIncludeDirs(search: Search): Promise<Reading> {
  const { known, repository, read } = search;
  const { includeDirs, unreadable } = await addMissingFolders(search);
  if (includeDirs.length === known.length) return { includeDirs, unreadable };

  // A header was tried alone while the files that include it could not be read. As part of them it may well be.
  const headers = unreadable.map(({ file }) => file).filter(isHeader);
  const failing = headers.length > 0 ? await read(withIncluders(headers, repository.sources), includeDirs) : [];
  const remaining = unreadable.filter(({ file }) => !isHeader(file) || failing.some((each) => each.file === file));

  return { includeDirs, unreadable: remaining };
}

async function addMissingFolders(search: Search): Promise<Reading> {
  const { known, libraryDir, read } = search;
  const own = [...known];
  const library = new Set<string>();
  const misled: UnreadableFile[] = [];
  let unreadable = await read(['.'], own);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const added: string[] = [];
    const pending = new Set<string>();
    for (const [header, files] of byMissingHeader(unreadable)) {
      const candidates = foldersHolding(header, search, files.length);
      const folder = added.find((each) => candidates.includes(each)) ?? nearest(candidates, files);
      if (folder === undefined) {
        if (!libraryDir || !existsSync(join(libraryDir, header))) continue;
        library.add(libraryDir);
      } else if (own.includes(folder)) continue;
      else if (!added.includes(folder)) added.push(folder);

      for (const file of files) {
        pending.add(file);
        const nearer = candidates.find((other) => closeness(other, file) > closeness(folder ?? other, file));
        if (nearer) misled.push({ file, message: `needs the ${header} of ${nearer}, while other files need another` });
      }
    }
    if (pending.size === 0) break;
    own.push(...added);
    const again = [...pending].filter((file) => !misled.some((each) => each.file === file));
    const stillUnreadable = again.length > 0 ? await read(again, [...own, ...library]) : [];
    unreadable = [...unreadable.filter(({ file }) => !pending.has(file)), ...stillUnreadable];
  }
  const byFile = new Map([...unreadable, ...misled].map((each) => [each.file, each]));
  return {
    includeDirs: [...own, ...library],
    unreadable: [...byFile.values()].sort(byPlace),
  };
}

/** The headers, and the sources that may include one of them, directly or not. */
function withIncluders(headers: readonly string[], sources: readonly string[]): string[] {
  const includers = new Map<string, string[]>();
  for (const source of sources)
    for (const { name } of scanDirectives(readText(source) ?? '').included) append(includers, basename(name), source);
  return [...reach(headers, (file) => includers.get(basename(file)) ?? [])];
}

/** The header that most files miss comes first. */
function byMissingHeader(unreadable: readonly UnreadableFile[]): [string, string[]][] {
  const filesOf = new Map<string, string[]>();
  for (const { file, missingHeader } of unreadable) if (missingHeader) append(filesOf, missingHeader, file);
  return [...filesOf].sort(([, a], [, b]) => b.length - a.length);
}

/** A folder with its own `stdint.h` would change every file, so it is taken only if most of them ask for it. */
function foldersHolding(header: string, { repository }: Search, askers: number): string[] {
  const isWidelyNeeded = askers * 2 > repository.sources.filter(isCFile).length;
  const ending = `/${normalize(header)}`;
  return repository.files
    .filter((file) => `/${file}`.endsWith(ending))
    .map((file) => `/${file}`.slice(1, -ending.length) || '.')
    .filter((folder) => isWidelyNeeded || !STANDARD_HEADERS.some((name) => existsSync(join(folder, `${name}.h`))));
}

/** Of those equally near the files, one that is no test's or example's, then the shortest. */
function nearest(folders: readonly string[], files: readonly string[]): string | undefined {
  const score = (folder: string): number => files.reduce((sum, file) => sum + closeness(folder, file), 0);
  const isAside = (folder: string): number => Number(SIDE_FOLDER.test(folder));
  return folders.toSorted((a, b) => score(b) - score(a) || isAside(a) - isAside(b) || a.length - b.length)[0];
}

/** How many folders their paths share. */
function closeness(folder: string, file: string): number {
  const [ours, theirs] = [folder.split('/'), dirname(file).split('/')];
  const fork = ours.findIndex((name, k) => name !== theirs[k]);
  return fork < 0 ? ours.length : fork;
}
