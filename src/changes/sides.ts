/** Reads the affected files on both sides. Every path in the result is one of the working tree. */
import {
  collectTargets,
  isCFile,
  isReadableFile,
  isSuspect,
  keyOf,
  mapFiles,
  mayAssert,
  surveyFiles,
  surveySources,
  type Session,
  type SurveyedUnit,
  type Target,
} from '../verify';
import type { BaseTree } from './base-tree';
import type { Impact } from './impact';

export interface Sides {
  readonly headUnits: readonly SurveyedUnit[];
  readonly baseUnits: readonly SurveyedUnit[];
  readonly heads: readonly Target[];
  readonly bases: readonly Target[];
  /** The files that may have held a target on the base, but could not be read there. */
  readonly unreadableOnBase: ReadonlyMap<string, Unreadable>;
}

export interface Unreadable {
  readonly cause: string;
  /** The fault is this run's, so the base may well have had proofs. A base that is itself broken had none. */
  readonly isOurs: boolean;
}

export async function readSides(session: Session, impact: Impact, tree: BaseTree): Promise<Sides> {
  const files = worthReading(session, impact);
  const [headUnits, unitsInTree] = await Promise.all([
    surveyFiles(session, files.filter(isReadableFile), impact.headSources),
    readBase(session, tree, files),
  ]);

  const unreadableOnBase = new Map<string, Unreadable>();
  const baseUnits = unitsInTree.flatMap((unit) => {
    const file = tree.toWorkingTree(unit.file);
    const tainted = unit.includedFiles.find(tree.isTainted);
    const [error] = unit.errors;
    if (tainted) {
      const cause = `the base's version of ${session.scope.show(tree.toWorkingTree(tainted))} is not at hand. If it is in a submodule, fetch that submodule's history.`;
      unreadableOnBase.set(file, { cause, isOurs: true });
    } else if (error && isSuspect(unit.source, session.settings)) {
      unreadableOnBase.set(file, { cause: error.message, isOurs: unit.wasCutShort === true });
    }
    return tainted ? [] : [inWorkingTree(unit, tree)];
  });

  const witnesses = await readWitnesses(session, impact, collectTargets(headUnits), collectTargets(baseUnits));
  return {
    headUnits,
    baseUnits,
    heads: collectTargets([...headUnits, ...witnesses]),
    bases: collectTargets([...baseUnits, ...witnesses]),
    unreadableOnBase,
  };
}

/** The include folders are those of today. A file that fails with them is tried with the folders that headers have left. */
async function readBase(session: Session, tree: BaseTree, files: readonly string[]): Promise<SurveyedUnit[]> {
  const units = await surveyFiles(session, tree.prepare(files), tree.sourcesOf);
  if (tree.formerFolders.length === 0) return units;
  return Promise.all(
    units.map(async (unit) => {
      if (unit.errors.length === 0 || unit.wasCutShort) return unit;
      const source = {
        ...unit.source,
        file: unit.file,
        includeDirs: [...unit.source.includeDirs, ...tree.formerFolders],
      };
      const [again] = await surveySources(session, [source]);
      return again?.errors.length === 0 ? again : unit;
    }),
  );
}

/** The affected files that reach an assertion, or a function named by `--function`. */
function worthReading({ scope, settings }: Session, { graph, affected, headSources }: Impact): string[] {
  const { assertNames, functionNames } = settings;
  const isTelling = (text: string): boolean =>
    text.includes('\0') ||
    (functionNames.length > 0 ? functionNames.some((name) => text.includes(name)) : mayAssert(text, assertNames));
  const selected = affected.filter(scope.selects);
  const reaching = graph.including([...graph.includedBy(selected)].filter((file) => isTelling(graph.textOf(file))));
  return selected.filter(
    (file) => reaching.has(file) || headSources(file).some(({ defines }) => isTelling(defines.join('\n'))),
  );
}

function inWorkingTree(unit: SurveyedUnit, tree: BaseTree): SurveyedUnit {
  const includedFiles = unit.includedFiles.map(tree.toWorkingTree);
  return { ...mapFiles(unit, tree.toWorkingTree), includedFiles, source: unit.source };
}

/**
 * A target of an untouched header looks new when a file starts to include it, and removed when one stops. The header
 * itself, or an untouched file that includes it, shows that the target is there on both sides.
 */
async function readWitnesses(
  session: Session,
  { graph, files, affected, reaching, headSources }: Impact,
  heads: readonly Target[],
  bases: readonly Target[],
): Promise<SurveyedUnit[]> {
  const touched = new Set(affected);
  const [headKeys, baseKeys] = [new Set(heads.map(keyOf)), new Set(bases.map(keyOf))];
  const oneSided = [...heads, ...bases].filter((target) => headKeys.has(keyOf(target)) !== baseKeys.has(keyOf(target)));
  const headers = new Set(oneSided.map(({ file }) => file).filter((file) => !reaching.has(file) && !touched.has(file)));
  const witnesses = [...headers].flatMap((header) => {
    const includers = graph.including([header]);
    return [header, ...files.filter((file) => isCFile(file) && includers.has(file) && !touched.has(file)).slice(0, 1)];
  });
  const units = await surveySources(session, [...new Set(witnesses)].flatMap(headSources));
  const wanted = new Set(oneSided.map(keyOf));
  return units.map((unit) => ({ ...unit, targets: unit.targets.filter((target) => wanted.has(keyOf(target))) }));
}
