/** The files whose preprocessed text the edits to files may change. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { canonical, isCFile, isHeader, isReadableFile, lazy } from '../verify';
import { redefinedMacros } from './cosmetic';
import type { IncludeGraph } from './include-graph';
import { NameIndex } from './name-index';
import type { Change, Snapshot } from './snapshot';
import { readSystemHeaders } from './system-headers';

const LARGEST_COMPARED_BYTES = 1024 * 1024;

export function reachOfEdits(snapshot: Snapshot, graph: IncludeGraph): Set<string> {
  const edits = snapshot.changes.map((change) => ({ path: change.path, macros: macrosEditedBy(change, snapshot) }));
  const countsLines = lazy(() =>
    [...graph.nodes].some((file) => graph.textOf(file).includes('__LINE__'))
      ? graph.names().usersOf(['__LINE__'])
      : new Set<string>(),
  );
  // Even a comment moves the lines below it.
  const wide = edits.filter(({ path, macros }) => !macros || countsLines().has(path));
  const reached = graph.including(wide.map(({ path }) => path));

  const narrow = edits.filter(({ path, macros = [] }) => macros.length > 0 && !reached.has(path));
  if (narrow.length === 0) return reached;
  const users = usersOfMacros(
    graph,
    narrow.flatMap(({ macros = [] }) => macros),
  );
  const includers = graph.including(narrow.map(({ path }) => path));
  const usingUnits = users ? graph.including(users) : includers;
  for (const file of includers) if (usingUnits.has(file)) reached.add(file);
  return reached;
}

/** Undefined if the system's headers may be among them. */
function usersOfMacros(graph: IncludeGraph, macros: readonly string[]): Set<string> | undefined {
  const included = [...graph.nodes].flatMap((file) => graph.directivesOf(file).included.map(({ name }) => name));
  const system = readSystemHeaders(new Set(included));
  if (!system || macros.some((name) => system.mention(name))) return undefined;
  return new NameIndex(graph.nodes, graph.textOf, [...graph.defines, ...system.pastingMacros]).usersOf(macros);
}

function macrosEditedBy({ path, base }: Change, { folder }: Snapshot): string[] | undefined {
  if (base.kind !== 'file' || !(isCFile(path) || isHeader(path)) || !isReadableFile(path)) return undefined;
  const files = [join(folder, base.blob), path];
  if (canonical(path) !== path || files.some((file) => statSync(file).size > LARGEST_COMPARED_BYTES)) return undefined;
  const [before = '', after = ''] = files.map((file) => readFileSync(file, 'latin1'));
  return redefinedMacros(before, after);
}
