/** Reads the affected files on both sides, and pairs their targets. Every path in the result is one of the working tree. */
import { basename } from 'node:path';
import {
  asShown,
  collectTargets,
  includedBy,
  isCFile,
  isHeader,
  isReadableFile,
  keyOf,
  lazy,
  surveyFiles,
  surveySources,
  type Diagnostics,
  type Session,
  type Side,
  type SurveyedUnit,
  type Target,
} from '../verify';
import { selectTargets } from './assemble';
import { readBase, type BaseReading } from './base-reading';
import { createBaseTree, withFormerFolders, type BaseTree } from './base-tree';
import type { Impact } from './impact';
import { wordsIn } from './name-index';
import type { DiffOptions } from './options';
import { pairTargets, type Pair } from './pairing';
import { readingList, type ReadingList } from './reading-list';
import type { Snapshot } from './snapshot';

export interface Sides {
  readonly headUnits: readonly SurveyedUnit[];
  readonly baseUnits: readonly SurveyedUnit[];
  readonly pairs: readonly Pair[];
  /** The targets of the base that became none of the head's. */
  readonly gone: readonly Target[];
  readonly unreadableOnBase: BaseReading['unreadable'];
  readonly selection: Diagnostics;
}

interface Comparison {
  readonly head: Side;
  readonly base: Side;
  readonly impact: Impact;
  readonly tree: BaseTree;
  readonly list: ReadingList;
}

/** `folder` is temporary and writable. */
export async function readSides(
  session: Session,
  options: DiffOptions,
  impact: Impact,
  snapshot: Snapshot,
  folder: string,
): Promise<Sides> {
  const tree = createBaseTree(snapshot, impact, folder, session.scope);
  const { head, base } = openSides(session, options, impact, tree);
  const list = readingList(head, base, impact, snapshot);
  const comparison = { head, base, impact, tree, list };
  const [skimmed, before] = await Promise.all([
    surveyFiles(head, list.onHead, impact.head.sourcesOf, { compares: true }),
    readBase(base, tree, list.onBase),
  ]);
  const changedUnits = await withDefinitions(skimmed, before.units);
  const unchangedUnits = options.all ? await readUnaffected(comparison, changedUnits) : [];
  const onBothSides = [...unchangedUnits, ...(await readWitnesses(comparison, changedUnits, before.units))];

  const isOwn = ({ file }: Target): boolean => session.scope.owns(file);
  const selection = selectTargets(session, collectTargets([...changedUnits, ...onBothSides]), isOwn);
  const bases = collectTargets([...before.units, ...onBothSides]).filter(
    (target) => isOwn(target) && list.wasSelected(target.file),
  );
  const { pairs, gone } = pairTargets(selection.targets, bases);
  const newcomers = pairs.filter((pair) => !pair.base).map((pair) => pair.head);
  const elsewhere = pairTargets(newcomers, await readFormerHomes(comparison, newcomers)).pairs;
  return {
    headUnits: [...changedUnits, ...unchangedUnits],
    baseUnits: before.units,
    pairs: pairs.map((pair) => (pair.base ? pair : elsewhere.find(({ head }) => head === pair.head)!)),
    // To leave a file out is a change of settings, which is pointed out as such.
    gone: gone.filter(({ file }) => head.scope.selects(file) || !isReadableFile(file)),
    unreadableOnBase: before.unreadable,
    selection,
  };
}

function openSides(
  session: Session,
  { onBase }: DiffOptions,
  impact: Impact,
  tree: BaseTree,
): { head: Side; base: Side } {
  const { scope, settings } = session;
  const baseScope = onBase ? scope.withGlobs(onBase) : scope;
  const headers = impact.files.filter(isHeader);
  const headProject = lazy(async () => {
    const files = [...impact.head.project].filter((file) => !scope.excludes(file) && isReadableFile(file));
    return files.flatMap(impact.head.sourcesOf).map((source) => asShown(source, scope));
  });
  const baseProject = lazy(async () => {
    const files = tree.prepare([...impact.base.project].filter((file) => !baseScope.excludes(file)));
    return files.flatMap(tree.sourcesOf).map((source) => withFormerFolders(source, tree));
  });
  return {
    head: { ...session, name: 'head', headers, project: headProject },
    base: {
      ...session,
      name: 'base',
      headers,
      project: baseProject,
      scope: baseScope,
      settings: { ...settings, ...onBase?.settings },
    },
  };
}

/** A file that has lost its last assertion was only preprocessed, but what became of its targets must be told. */
function withDefinitions(units: readonly SurveyedUnit[], baseUnits: readonly SurveyedUnit[]): Promise<SurveyedUnit[]> {
  const held = new Set(baseUnits.filter(({ targets }) => targets.length > 0).map(({ file }) => basename(file)));
  return Promise.all(
    units.map(async (unit) => {
      const { file, source, side, definitions, errors } = unit;
      if (definitions.length + errors.length > 0 || !held.has(basename(file))) return unit;
      const [parsed = unit] = await surveySources(side, [{ ...source, file }], { compares: true, inFull: [file] });
      return parsed;
    }),
  );
}

function readUnaffected({ head, impact, list }: Comparison, read: readonly SurveyedUnit[]): Promise<SurveyedUnit[]> {
  const included = includedBy(read);
  const isSeen = (file: string): boolean => list.affected.has(file) || (isHeader(file) && included.has(file));
  const files = impact.files.filter((file) => !isSeen(file) && head.scope.selects(file));
  return surveyFiles(head, files.filter(isReadableFile), impact.head.sourcesOf);
}

/**
 * A target of an untouched header looks new when a file starts to include it, and removed when one stops. The header
 * itself, or an untouched file that includes it, shows that the target is there on both sides.
 */
async function readWitnesses(
  { head, impact, list }: Comparison,
  headUnits: readonly SurveyedUnit[],
  baseUnits: readonly SurveyedUnit[],
): Promise<SurveyedUnit[]> {
  const [heads, bases] = [collectTargets(headUnits), collectTargets(baseUnits)];
  const [headKeys, baseKeys] = [new Set(heads.map(keyOf)), new Set(bases.map(keyOf))];
  const oneSided = [...heads, ...bases].filter((target) => headKeys.has(keyOf(target)) !== baseKeys.has(keyOf(target)));
  const isUntouched = (file: string): boolean => !impact.affected.has(file) && !list.affected.has(file);
  const witnesses = [...new Set(oneSided.map(({ file }) => file).filter(isUntouched))].flatMap((header) => {
    const includers = impact.graph.including([header]);
    return [
      header,
      ...impact.files.filter((file) => isCFile(file) && includers.has(file) && isUntouched(file)).slice(0, 1),
    ];
  });
  const units = await surveySources(head, [...new Set(witnesses)].flatMap(impact.head.sourcesOf), { compares: true });
  const wanted = new Set(oneSided.map(keyOf));
  return units.map((unit) => ({ ...unit, targets: unit.targets.filter((target) => wanted.has(keyOf(target))) }));
}

/** A target that looks new may have come from a file that the globs leave out. These are the targets that such files lost. */
async function readFormerHomes(
  { head, base, impact, tree, list }: Comparison,
  newcomers: readonly Target[],
): Promise<Target[]> {
  const namesOne = (file: string): boolean => {
    const words = wordsIn(impact.graph.textOf(file));
    return newcomers.some(({ name }) => words.has(name));
  };
  const homes = impact.files.filter((file) => tree.differs(file) && !list.wasSelected(file) && namesOne(file));
  const leftOut = homes.filter((file) => isReadableFile(file) && !head.scope.selects(file));
  const [now, before] = await Promise.all([
    surveyFiles(head, leftOut, impact.head.sourcesOf),
    readBase(base, tree, homes),
  ]);
  const remaining = new Set(collectTargets(now).map(keyOf));
  return collectTargets(before.units).filter((target) => homes.includes(target.file) && !remaining.has(keyOf(target)));
}
