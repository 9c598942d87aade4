/** Which files each side of a diff must read. */
import { basename } from 'node:path';
import { isReadableFile, mayAssert, suspicionOf, type Side, type VerifySettings } from '../verify';
import { filesLinkingTo } from './callers';
import type { Impact } from './impact';
import type { Snapshot } from './snapshot';

export interface ReadingList {
  /** The files whose targets may have changed, whichever side selects them. */
  readonly affected: ReadonlySet<string>;
  readonly onHead: readonly string[];
  readonly onBase: readonly string[];
  /** It is selected on the base, or has moved to where the head selects it. */
  readonly wasSelected: (file: string) => boolean;
}

export function readingList(head: Side, base: Side, impact: Impact, snapshot: Snapshot): ReadingList {
  const { files } = impact;
  const arrivals = snapshot.changes.filter(({ path, base }) => base.kind === 'absent' && head.scope.selects(path));
  const arrivedNames = new Set(arrivals.map(({ path }) => basename(path)));
  const wasSelected = (file: string): boolean =>
    base.scope.selects(file) || (arrivedNames.has(basename(file)) && !isReadableFile(file));

  const isResettled = meaningOf(head.settings) !== meaningOf(base.settings);
  const isDirect = (file: string): boolean =>
    isResettled || impact.affected.has(file) || (head.scope.selects(file) && !base.scope.selects(file));
  const asserting = assertingFiles(
    head,
    base,
    impact,
    files.filter((file) => head.scope.selects(file) || wasSelected(file)),
  );
  const linking = linkingFiles(
    head,
    base,
    impact,
    asserting.filter((file) => !isDirect(file)),
  );
  const affected = new Set([...files.filter(isDirect), ...linking]);
  const wanted = asserting.filter((file) => affected.has(file));
  const onBase = wanted.filter(wasSelected);
  // A file that has moved is read even if it has lost its last assertion on the way.
  const departedNames = new Set(onBase.filter((file) => !isReadableFile(file)).map((file) => basename(file)));
  const moved = arrivals.map(({ path }) => path).filter((path) => departedNames.has(basename(path)));
  const onHead = [...new Set([...wanted, ...moved])].filter((file) => head.scope.selects(file) && isReadableFile(file));
  return { affected, onHead, onBase, wasSelected };
}

/** Time limits change no function. */
function meaningOf({ machine, dataModel, checks, overlap, assertNames }: VerifySettings): string {
  return JSON.stringify([machine, dataModel, checks.toSorted(), overlap, assertNames.toSorted()]);
}

/** Those that reach an assertion, or a function named by `--function`. */
function assertingFiles(head: Side, base: Side, impact: Impact, files: readonly string[]): string[] {
  const { graph } = impact;
  const { functionNames } = head.settings;
  const assertNames = [...head.settings.assertNames, ...base.settings.assertNames];
  const isTelling = (text: string): boolean =>
    text.includes('\0') ||
    (functionNames.length > 0 ? functionNames.some((name) => text.includes(name)) : mayAssert(text, assertNames));
  const reaching = graph.including([...graph.includedBy(files)].filter((file) => isTelling(graph.textOf(file))));
  const definesOf = (file: string): string[] =>
    [impact.head, impact.base].flatMap(({ sourcesOf }) => sourcesOf(file).flatMap(({ defines }) => defines));
  return files.filter((file) => reaching.has(file) || isTelling(definesOf(file).join('\n')));
}

/** Those of `files` that may hold a target which uses a definition that changed, came or went. */
function linkingFiles(head: Side, base: Side, impact: Impact, files: readonly string[]): string[] {
  const changed = [...new Set([...impact.head.project, ...impact.base.project])].filter((file) => {
    const [isLeftOut, wasLeftOut] = [head.scope.excludes(file), base.scope.excludes(file)];
    return isLeftOut !== wasLeftOut || (!isLeftOut && impact.affected.has(file));
  });
  if (files.length === 0 || changed.length === 0) return [];
  const callers = filesLinkingTo(changed, impact.graph);
  const suspects = files
    .filter((file) => callers === 'all' || callers.has(file))
    .filter((file) => impact.head.sourcesOf(file).some((source) => suspicionOf(source, head) === 'target'));
  // A header is read as part of the files that include it.
  const units = impact.graph.including(suspects);
  return files.filter((file) => units.has(file));
}
