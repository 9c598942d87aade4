/**
 * Which files may include which, on the base or now, from their text alone. It may hold edges too many and never one
 * too few, so a unit that reaches no changed file need not be preprocessed.
 */
import { basename, dirname, extname, join, normalize, resolve } from 'node:path';
import {
  append,
  cached,
  canonical,
  contains,
  groupBy,
  isCFile,
  isReadableFile,
  lazy,
  reach,
  readText,
  scanDirectives,
  walk,
  type Directives,
  type Inclusion,
  type Source,
} from '../verify';
import { NameIndex } from './name-index';
import type { Snapshot } from './snapshot';

/** Stands between a file with `#include MACRO` and everything that the macro might name. */
const COMPUTED = '<computed>';
const HEADER_LIKE = /\.(h|hh|hpp|inc|inl|def|tbl|acsl)$/i;

export interface IncludeGraph {
  /** The symbolic links of the working tree. */
  readonly links: readonly string[];
  /** The units, and all that they may include. */
  readonly nodes: ReadonlySet<string>;
  /** The operands of every `-D`. */
  readonly defines: ReadonlySet<string>;
  names(): NameIndex;
  /** The file's text now, followed by its text on the base if that differs. */
  readonly textOf: (file: string) => string;
  directivesOf(file: string): Directives;
  /** These files and all that they may include. */
  includedBy(files: Iterable<string>): Set<string>;
  /** These files and all that may include them. */
  including(files: Iterable<string>): Set<string>;
}

export function buildIncludeGraph(snapshot: Snapshot, sources: readonly Source[]): IncludeGraph {
  const { files, links } = walk(snapshot.root);
  const bases = new Map(snapshot.changes.map(({ path, base }) => [path, base]));
  const everyFile = [...new Set([...files, ...links, ...bases.keys()])];
  const linkSet = new Set(links);
  // A link that changed led somewhere else on the base, so then a name says nothing of where a file lies.
  const linksChanged = snapshot.changes.some(({ path, base }) => base.kind === 'link' || linkSet.has(path));
  const hasFolderLinks = linksChanged || links.some((link) => !isReadableFile(link));
  const outsideFolders = [...new Set(sources.flatMap((source) => source.includeDirs))]
    .map(canonical)
    .filter((folder) => !contains(snapshot.root, folder));
  // In lower case, as some file systems ignore it.
  const byName = groupBy(everyFile, (file) => basename(file).toLowerCase());
  const defines = new Set(sources.flatMap((source) => source.defines));
  const forced = groupBy(sources, (source) => source.file);

  const textOf = cached((file) => {
    const base = bases.get(file);
    const before = base?.kind === 'file' ? readText(join(snapshot.folder, base.blob)) : undefined;
    // A file that cannot be read must not look empty: it looks binary.
    const now = readText(file) ?? (base ? '' : '\0');
    return `${now}\n${before ?? ''}`;
  });
  const directivesOf = cached((file) => scanDirectives(textOf(file)));

  const searched = cached((name): string[] => {
    const tail = `/${normalize(name).replace(/^(\.\.\/|\/)+/, '')}`.toLowerCase();
    const namesakes = byName.get(basename(name).toLowerCase()) ?? [];
    const inside = hasFolderLinks ? namesakes : namesakes.filter((file) => file.toLowerCase().endsWith(tail));
    return [
      ...inside,
      ...outsideFolders
        .map((folder) => resolve(folder, name))
        .filter(isReadableFile)
        .map(canonical),
    ];
  });
  const nodeAt = cached((path) => (isReadableFile(path) ? join(canonical(dirname(path)), basename(path)) : undefined));
  const resolveInclusion = (file: string, { name, isLocal }: Inclusion): string[] => {
    const beside = isLocal ? nodeAt(resolve(dirname(file), name)) : undefined;
    const isCertain =
      beside &&
      !linksChanged &&
      bases.get(beside)?.kind !== 'absent' &&
      byName.get(basename(name).toLowerCase())?.includes(beside);
    return isCertain ? [beside] : [...(beside ? [beside] : []), ...searched(name)];
  };

  const computedTargets = (): string[] => {
    const spelled = everyFile
      .filter((file) => isCFile(file) || HEADER_LIKE.test(file))
      .flatMap((file) => [...directivesOf(file).definitions, ...directivesOf(file).computed]);
    return filesNamedIn([...spelled, ...defines], everyFile);
  };

  const edgesFrom = cached((file): string[] => {
    if (file === COMPUTED) return computedTargets();
    const { included, probed, computed } = directivesOf(file);
    const base = bases.get(file);
    return [
      ...included.flatMap((inclusion) => resolveInclusion(file, inclusion)),
      ...probed.flatMap(searched),
      ...(computed.length > 0 ? [COMPUTED] : []),
      ...(forced.get(file) ?? []).flatMap((source) =>
        source.forcedIncludes.flatMap((name) => searched(basename(name))),
      ),
      ...(forced.get(file) ?? []).flatMap((source) => source.forcedIncludes.flatMap((name) => nodeAt(name) ?? [])),
      ...(linkSet.has(file) ? [canonical(file)] : []),
      ...(base?.kind === 'link' ? [resolve(dirname(file), base.to)] : []),
    ];
  });

  const includers = new Map<string, string[]>();
  const reached = reach(forced.keys(), edgesFrom);
  for (const file of reached) for (const included of edgesFrom(file)) append(includers, included, file);
  const nodes = withoutStandIn(reached);

  return {
    links,
    nodes,
    defines,
    names: lazy(() => new NameIndex(nodes, textOf, defines)),
    textOf,
    directivesOf,
    includedBy: (start) => withoutStandIn(reach(start, edgesFrom)),
    including: (start) => withoutStandIn(reach(start, (file) => includers.get(file) ?? [])),
  };
}

function withoutStandIn(reached: Set<string>): Set<string> {
  reached.delete(COMPUTED);
  return reached;
}

/** A macro may name any header. It names another file only by spelling it or, to be stringified, its extension. */
function filesNamedIn(macros: readonly string[], files: readonly string[]): string[] {
  const names = new Set<string>();
  const extensions = new Set<string>();
  for (const macro of macros) {
    for (const [word] of macro.matchAll(/"[^"]*"|<[^\s<>]*>|[\w.-]+/g)) {
      const isQuoted = /^["<]/.test(word);
      names.add(basename(isQuoted ? word.slice(1, -1) : word));
      if (!isQuoted && word.includes('.')) extensions.add(word.slice(word.lastIndexOf('.')));
    }
  }
  return files.filter((file) => HEADER_LIKE.test(file) || names.has(basename(file)) || extensions.has(extname(file)));
}
