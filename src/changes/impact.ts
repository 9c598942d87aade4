/** Which of the repository's C files a change may affect, found without the preprocessor. */
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  canonical,
  compileCommandsFile,
  isCFile,
  isHeader,
  isReadableFile,
  readCompileCommands,
  readText,
  sourcesFrom,
  type CompileCommands,
  type SourcesOf,
} from '../verify';
import { isCosmetic } from './cosmetic';
import { buildIncludeGraph, type IncludeGraph } from './include-graph';
import type { BuildOptions, ChangeOptions } from './options';
import type { Change, Snapshot } from './snapshot';

const LARGEST_COMPARED_BYTES = 1024 * 1024;

export interface Impact {
  readonly graph: IncludeGraph;
  /** The `.c` and `.h` files of either side, and those of them that may differ after preprocessing. */
  readonly files: readonly string[];
  readonly affected: readonly string[];
  /** The changed files and all that may include one, the repository's own or not. */
  readonly reaching: ReadonlySet<string>;
  readonly headSources: SourcesOf;
  /** With the paths of the working tree. */
  readonly baseSources: SourcesOf;
}

/** False when no C file changed, nor anything that one includes or is built with. */
export function touchesC(snapshot: Snapshot, options: Partial<ChangeOptions> = {}): boolean {
  if (snapshot.changes.length === 0) return false;
  if (snapshot.changes.some(({ path }) => isCFile(path) || isHeader(path))) return true;
  const { includeDirs = [], defines = [], compileCommands } = options;
  const impact = assessImpact(snapshot, { includeDirs, defines, compileCommands });
  return typeof impact === 'string' || impact.affected.length > 0;
}

/** A string is the reason why the compile commands cannot be used. */
export function assessImpact(snapshot: Snapshot, options: BuildOptions): Impact | string {
  const commands = readBothCommands(snapshot, options.compileCommands);
  if (typeof commands === 'string') return commands;
  const headSources = sourcesFrom(options, commands.head);
  const baseSources = sourcesFrom(options, commands.base);

  const onBase = snapshot.changes.filter(({ base }) => base.kind === 'file').map(({ path }) => path);
  const files = [
    ...new Set([...snapshot.ownFiles, ...onBase.filter((path) => isCFile(path) || isHeader(path))]),
  ].sort();
  const graph = buildIncludeGraph(snapshot, [...files.flatMap(headSources), ...files.flatMap(baseSources)]);
  const reaching = graph.including(
    snapshot.changes.filter((change) => mayMatter(change, snapshot)).map(({ path }) => path),
  );
  const isRebuilt = (file: string): boolean => JSON.stringify(headSources(file)) !== JSON.stringify(baseSources(file));
  // A link to a folder can send any #include elsewhere.
  const links = new Set(graph.links);
  const everything = snapshot.changes.some((change) => movesFolderLink(change, links));
  const affected = files.filter((file) => everything || reaching.has(file) || isRebuilt(file));
  return { graph, files, affected, reaching, headSources, baseSources };
}

function mayMatter({ path, base }: Change, { folder }: Snapshot): boolean {
  if (base.kind !== 'file' || !(isCFile(path) || isHeader(path)) || !isReadableFile(path)) return true;
  const files = [join(folder, base.blob), path];
  if (canonical(path) !== path || files.some((file) => statSync(file).size > LARGEST_COMPARED_BYTES)) return true;
  const [before = '', after = ''] = files.map((file) => readFileSync(file, 'latin1'));
  return !isCosmetic(before, after);
}

function movesFolderLink({ path, base }: Change, links: ReadonlySet<string>): boolean {
  if (base.kind === 'link' && !isReadableFile(resolve(dirname(path), base.to))) return true;
  // An untracked link, such as a build tool leaves, is on both sides.
  if (!links.has(path) || (base.kind === 'absent' && base.untracked)) return false;
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function readBothCommands(
  snapshot: Snapshot,
  given: string | undefined,
): { head?: CompileCommands; base?: CompileCommands } | string {
  if (!given) return {};
  const file = compileCommandsFile(given);
  const head = readCompileCommands(file);
  if (typeof head === 'string') return head;
  const before = snapshot.changes.find(({ path }) => path === file)?.base;
  const base = before?.kind === 'file' ? readCompileCommands(join(snapshot.folder, before.blob), dirname(file)) : '';
  return { head, base: typeof base === 'string' ? withRenamedFiles(head, snapshot) : base };
}

/** Commands generated for the working tree lack the base's old names. Each gets the flags of the new file most like it. */
function withRenamedFiles(commands: CompileCommands, { changes, folder }: Snapshot): CompileCommands {
  const linesOf = (path: string): string[] => readText(path)?.split('\n') ?? [];
  const added = changes
    .filter(({ path, base }) => base.kind === 'absent' && commands.has(path))
    .map(({ path }) => ({ builds: commands.get(path) ?? [], lines: new Set(linesOf(path)) }));
  const extended = new Map(commands);
  for (const { path, base } of changes) {
    if (base.kind !== 'file' || !isCFile(path) || commands.has(path) || isReadableFile(path)) continue;
    const before = linesOf(join(folder, base.blob));
    const [likest] = added
      .map(({ builds, lines }) => ({ builds, shared: before.filter((line) => lines.has(line)).length }))
      .sort((a, b) => b.shared - a.shared);
    if (likest) extended.set(path, likest.builds);
  }
  return extended;
}
