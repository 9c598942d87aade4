/**
 * Generated headers, generated compile commands and flags are there only as the working tree's build made them. Once
 * what they are made from has changed, whatever depends on them may have too, and what it was on the base is lost.
 */
import { basename, relative } from 'node:path';
import { canonical, compileCommandsFile, contains, lazy, readText } from '../verify';
import { changedInputs, isWorkflow } from './build-files';
import type { IncludeGraph } from './include-graph';
import type { ChangeOptions } from './options';
import type { Snapshot } from './snapshot';

/** An input or a flag that bears on verdicts. `checks: write` is a permission. */
const SETTING =
  /(?:^[ \t-]*|[{,] *|--)(?:defines?|include-dirs?|compile-commands|machine|data-model|overlap|assume-no-alias|assert-names?|checks(?!: *(?:read|write|none)))\b/m;

/** Why a unit that reads this file cannot be rebuilt as it was on the base, if it cannot. */
export type WhyNotKnown = (file: string) => string | undefined;

export function untrackedDependencies(snapshot: Snapshot, graph: IncludeGraph, options: ChangeOptions): WhyNotKnown {
  const { root } = snapshot;
  const { defines, includeDirs } = options.untrackedFlags ?? options;
  const commands = options.compileCommands && compileCommandsFile(options.compileCommands);
  const inputs = changedInputs(snapshot, graph);
  const isTracked = trackedTest(snapshot);
  const because = (changed: string | undefined, dependence: string): string | undefined =>
    changed && `${relative(root, changed)} changed, and ${dependence}`;

  const setsInputs = (path: string): boolean =>
    isWorkflow(path) &&
    (SETTING.test(graph.textOf(path)) ||
      (defines.length + includeDirs.length > 0 && /tilecheck/i.test(graph.textOf(path))));
  // A new workflow has no inputs of the base to differ from.
  const edited = snapshot.changes.filter(({ base }) => base.kind === 'file').map(({ path }) => path);
  const commandsText = lazy(() => (commands && readText(commands)) ?? '');
  const isResponseFile = (path: string): boolean =>
    commandsText()
      .match(/@[^\s"']+/g)
      ?.some((word) => basename(word.slice(1)) === basename(path)) ?? false;
  const forAll =
    because(edited.find(setsInputs), 'it may set the flags') ??
    because(inputs.ofHeaders.find(isResponseFile), 'the compile commands take flags from it') ??
    because(
      commands && !isTracked(commands) ? inputs.ofFlags()[0] : undefined,
      'git does not track the compile commands',
    );
  if (forAll) return () => forAll;

  const macros = defines.map((definition) => /^\w*/.exec(definition)?.[0] ?? '');
  const usingDefines = inputs.buildFiles.length > 0 && macros.length > 0 ? graph.names().usersOf(macros) : undefined;
  return (file) => {
    if (usingDefines?.has(file)) return because(inputs.buildFiles[0], 'git does not track the defines that it uses');
    // What lies outside is more often an installed library, which no file of data alters.
    const [changed] = contains(root, file) ? inputs.ofHeaders : inputs.ofFlags();
    if (!changed || isTracked(file)) return undefined;
    return because(
      changed,
      `it depends on ${contains(root, file) ? relative(root, file) : 'a file outside the repository'}, which git does not track`,
    );
  };
}

function trackedTest({ ownFiles, submodules, changes }: Snapshot): (path: string) => boolean {
  const tracked = new Set(ownFiles);
  for (const { path, base } of changes)
    if (base.kind === 'absent' && base.untracked) tracked.delete(path);
    else tracked.add(path);
  return (path) =>
    tracked.has(path) || tracked.has(canonical(path)) || submodules.some((folder) => contains(folder, path));
}
