/** How each side's files are built. Paths are those of the working tree. */
import { dirname, join } from 'node:path';
import {
  compileCommandsFile,
  isCFile,
  isReadableFile,
  isSourceFile,
  readCompileCommands,
  readText,
  sourcesFrom,
  type CompileCommands,
  type SourcesOf,
} from '../verify';
import type { ChangeOptions } from './options';
import type { Snapshot } from './snapshot';

export interface Build {
  readonly sourcesOf: SourcesOf;
  /** Where definitions are looked for: the compile commands' files, or else the repository's. */
  readonly project: ReadonlySet<string>;
}

/** A string is the reason why the compile commands cannot be used. */
export function readBuilds(snapshot: Snapshot, options: ChangeOptions): { head: Build; base: Build } | string {
  const onBase = options.onBase ?? options;
  const head = options.compileCommands ? readCompileCommands(compileCommandsFile(options.compileCommands)) : undefined;
  if (typeof head === 'string') return head;
  const base = onBase.compileCommands ? commandsOnBase(snapshot, onBase.compileCommands, options, head) : undefined;

  const own = snapshot.ownFiles.filter(isSourceFile);
  const deleted = deletedFiles(snapshot).map(({ path }) => path);
  return {
    head: { sourcesOf: sourcesFrom(options, head), project: new Set(head?.keys() ?? own) },
    base: {
      sourcesOf: sourcesFrom(onBase, base?.commands),
      project: new Set([...(base?.commands.keys() ?? own), ...(base?.isFromGit ? [] : deleted)]),
    },
  };
}

function commandsOnBase(
  snapshot: Snapshot,
  given: string,
  options: ChangeOptions,
  head: CompileCommands | undefined,
): { commands: CompileCommands; isFromGit: boolean } | undefined {
  const file = compileCommandsFile(given);
  const before = snapshot.changes.find(({ path }) => path === file)?.base;
  const stored = before?.kind === 'file' ? readCompileCommands(join(snapshot.folder, before.blob), dirname(file)) : '';
  if (typeof stored !== 'string') return { commands: stored, isFromGit: true };
  const current = given === options.compileCommands ? head : readCompileCommands(file);
  const commands = typeof current === 'string' ? head : current;
  return commands && { commands: withRenamedFiles(commands, snapshot), isFromGit: false };
}

function deletedFiles({ changes }: Snapshot): { path: string; blob: string }[] {
  return changes.flatMap(({ path, base }) =>
    base.kind === 'file' && isCFile(path) && !isReadableFile(path) ? [{ path, blob: base.blob }] : [],
  );
}

/** Commands generated for the working tree lack the base's old names. Each gets the flags of the new file most like it. */
function withRenamedFiles(commands: CompileCommands, snapshot: Snapshot): CompileCommands {
  const linesOf = (path: string): string[] => readText(path)?.split('\n') ?? [];
  const added = snapshot.changes
    .filter(({ path, base }) => base.kind === 'absent' && commands.has(path))
    .map(({ path }) => ({ builds: commands.get(path) ?? [], lines: new Set(linesOf(path)) }));
  const extended = new Map(commands);
  for (const { path, blob } of deletedFiles(snapshot).filter(({ path }) => !commands.has(path))) {
    const before = linesOf(join(snapshot.folder, blob));
    const [likest] = added
      .map(({ builds, lines }) => ({ builds, shared: before.filter((line) => lines.has(line)).length }))
      .sort((a, b) => b.shared - a.shared);
    if (likest) extended.set(path, likest.builds);
  }
  return extended;
}
