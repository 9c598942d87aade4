/** Which of the repository's C files a change may affect, found without the preprocessor. */
import { dirname, resolve } from 'node:path';
import { isCFile, isFolder, isHeader, isReadableFile } from '../verify';
import { readBuilds, type Build } from './builds';
import { reachOfEdits } from './edits';
import { buildIncludeGraph, type IncludeGraph } from './include-graph';
import type { ChangeOptions } from './options';
import type { Change, Snapshot } from './snapshot';
import { untrackedDependencies, type WhyNotKnown } from './untracked';

export interface Impact {
  readonly graph: IncludeGraph;
  /** The repository's own `.c` and `.h` files, of either side. */
  readonly files: readonly string[];
  /** The files that may read differently, the repository's own or not. */
  readonly affected: ReadonlySet<string>;
  readonly head: Build;
  readonly base: Build;
  readonly whyNotKnown: WhyNotKnown;
}

/** False when no C file changed, nor anything that one includes or is built with. */
export function touchesC(snapshot: Snapshot, options: Partial<ChangeOptions> = {}): boolean {
  if (snapshot.sparse.some(({ isChanged }) => isChanged)) return true;
  if (snapshot.changes.length === 0) return false;
  if (snapshot.changes.some(({ path }) => isCFile(path) || isHeader(path))) return true;
  const impact = assessImpact(snapshot, {
    ...options,
    includeDirs: options.includeDirs ?? [],
    defines: options.defines ?? [],
  });
  if (typeof impact === 'string') return true;
  const sources = new Set([...impact.files, ...impact.head.project, ...impact.base.project]);
  return impact.files.length > 0 && [...impact.affected].some((file) => sources.has(file));
}

/** A string is the reason why the compile commands cannot be used. */
export function assessImpact(snapshot: Snapshot, options: ChangeOptions): Impact | string {
  const builds = readBuilds(snapshot, options);
  if (typeof builds === 'string') return builds;
  const { head, base } = builds;

  const onBase = snapshot.changes.filter((change) => change.base.kind === 'file').map(({ path }) => path);
  const files = [...new Set([...snapshot.ownFiles, ...onBase])]
    .filter((path) => isCFile(path) || isHeader(path))
    .sort();
  const units = [...new Set([...files, ...[...head.project, ...base.project].filter(isCFile)])];
  const graph = buildIncludeGraph(snapshot, [...units.flatMap(head.sourcesOf), ...units.flatMap(base.sourcesOf)]);
  const whyNotKnown = untrackedDependencies(snapshot, graph, options);

  const isRebuilt = (file: string): boolean =>
    head.project.has(file) !== base.project.has(file) ||
    JSON.stringify(head.sourcesOf(file)) !== JSON.stringify(base.sourcesOf(file));
  // A link to a folder can send any #include elsewhere.
  const links = new Set(graph.links);
  const everything = snapshot.changes.some((change) => movesFolderLink(change, links));
  const affected = new Set([
    ...reachOfEdits(snapshot, graph),
    ...graph.including([...graph.nodes].filter(whyNotKnown)),
    ...units.filter((file) => everything || isRebuilt(file)),
  ]);
  return { graph, files, affected, head, base, whyNotKnown };
}

function movesFolderLink({ path, base }: Change, links: ReadonlySet<string>): boolean {
  if (base.kind === 'link' && !isReadableFile(resolve(dirname(path), base.to))) return true;
  // An untracked link, such as a build tool leaves, is on both sides.
  return links.has(path) && !(base.kind === 'absent' && base.untracked) && isFolder(path);
}
