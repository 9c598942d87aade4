/**
 * The base as files in a temporary folder: the working tree with the changes undone. Generated headers and
 * submodules, which no commit holds, are therefore there too. Only what the units at hand may include is copied.
 */
import { copyFileSync, mkdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { canonical, contains, foldersAbove, isHeader, isReadableFile, type Scope, type Source } from '../verify';
import type { Impact } from './impact';
import type { Snapshot } from './snapshot';

export interface BaseTree {
  /** Copies what these files of the working tree need. Gives those that the base has, under their names in the tree. */
  prepare(files: readonly string[]): string[];
  /** Takes a name in the tree. */
  sourcesOf(file: string): Source[];
  /** In the tree, the folders above each header that has since been moved or deleted, the deepest first. */
  readonly formerFolders: readonly string[];
  readonly toWorkingTree: (path: string) => string;
  /** The base has this file of the working tree, with other text. */
  differs(file: string): boolean;
  /** A unit that read this file did not see the base: the file stands in for one that git lacks, or is the changed one. */
  isTainted(path: string): boolean;
}

export function createBaseTree(snapshot: Snapshot, impact: Impact, folder: string, { show }: Scope): BaseTree {
  const { graph, files } = impact;
  const baseSources = impact.base.sourcesOf;
  const { root } = snapshot;
  const top = join(canonical(folder), 'base');
  const bases = new Map(snapshot.changes.map(({ path, base }) => [path, base]));
  const toTree = (path: string): string => (contains(root, path) ? join(top, relative(root, path)) : path);
  const toWorkingTree = (path: string): string => (contains(top, path) ? join(root, relative(top, path)) : path);
  const intoTree = (path: string): string => toTree(contains(root, resolve(path)) ? resolve(path) : canonical(path));

  const links = new Map<string, string>();
  for (const link of graph.links) {
    const base = bases.get(link);
    if (!base || (base.kind === 'absent' && base.untracked)) links.set(link, readlinkSync(link));
  }
  for (const [path, base] of bases) if (base.kind === 'link') links.set(path, base.to);

  // Writing below a link would write outside the temporary folder.
  const isBlocked = (path: string): boolean =>
    path !== root && (links.has(path) || bases.get(path)?.kind === 'file' || isBlocked(dirname(path)));
  const makeFolder = (path: string): boolean => {
    if (!contains(root, path) || isBlocked(path)) return false;
    mkdirSync(toTree(path), { recursive: true });
    return true;
  };
  for (const [link, to] of links)
    if (makeFolder(dirname(link))) symlinkSync(toTree(resolve(dirname(link), to)), toTree(link));

  /** An untracked file that has no namesake, and that nothing merely probes for, can only have been generated. */
  let ambiguous: Set<string> | undefined;
  const isGenerated = (path: string): boolean => {
    const reachable = (): string[] => [...graph.includedBy(files)];
    ambiguous ??= new Set([
      ...reachable().flatMap((file) => (bases.get(file)?.kind === 'absent' ? [] : basename(file))),
      ...reachable().flatMap((file) => graph.directivesOf(file).probed.map((name) => basename(name))),
    ]);
    return !ambiguous.has(basename(path));
  };

  const copied = new Set(links.keys());
  const copy = (path: string): void => {
    if (copied.has(path)) return;
    copied.add(path);
    const base = bases.get(path);
    if (base?.kind === 'absent' && !(base.untracked && isGenerated(path))) return;
    const from = base?.kind === 'file' ? join(snapshot.folder, base.blob) : path;
    if (isReadableFile(from) && makeFolder(dirname(path))) copyFileSync(from, toTree(path));
  };

  const formerFolders = snapshot.changes
    .filter(({ path, base }) => base.kind === 'file' && isHeader(path) && !isReadableFile(path))
    .flatMap(({ path }) => foldersAbove(path).filter((above) => contains(root, above)))
    .sort((a, b) => b.length - a.length);

  return {
    formerFolders: [...new Set(formerFolders)].map(toTree),
    toWorkingTree,
    differs: (file) => bases.get(file)?.kind === 'file',
    prepare(wanted) {
      const present = wanted.filter((file) => bases.get(file)?.kind !== 'absent');
      graph.includedBy(present).forEach(copy);
      // `-I empty` with `#include "../x.h"` needs the folder, though nothing in it is read.
      const includeDirs = new Set(present.flatMap(baseSources).flatMap((source) => source.includeDirs));
      for (const includeDir of includeDirs) makeFolder(canonical(includeDir));
      return present.map(toTree).filter(isReadableFile);
    },
    sourcesOf: (file) =>
      baseSources(toWorkingTree(file)).map((source) => ({
        ...source,
        file,
        prefixMaps: [
          `${dirname(file)}/=${show(toWorkingTree(file)).slice(0, -basename(file).length)}`,
          ...source.includeDirs.map((original) => `${intoTree(original)}/=${original.replace(/\/*$/, '/')}`),
          `${file}=${show(toWorkingTree(file))}`,
        ],
        includeDirs: source.includeDirs.map(intoTree),
        forcedIncludes: source.forcedIncludes.map((name) => (name.startsWith('/') ? intoTree(name) : name)),
        defines: source.defines.map((definition) => definition.replace(`"${root}/`, () => `"${top}/`)),
      })),
    isTainted: (path) => bases.has(path) || bases.get(toWorkingTree(path))?.kind === 'unavailable',
  };
}

/** The include folders may be those of today, so the folders that headers have left are searched after them. */
export function withFormerFolders(source: Source, { formerFolders }: BaseTree): Source {
  return { ...source, includeDirs: [...source.includeDirs, ...formerFolders] };
}
