/** Reads files as they were on the base. Every path in the result is one of the working tree. */
import { mapFiles, surveyFiles, surveySources, suspicionOf, type Side, type SurveyedUnit } from '../verify';
import { withFormerFolders, type BaseTree } from './base-tree';

export interface BaseReading {
  readonly units: readonly SurveyedUnit[];
  /** The files that may have held a target, but could not be read. */
  readonly unreadable: ReadonlyMap<string, Unreadable>;
}

export interface Unreadable {
  readonly cause: string;
  /** The fault is this run's, so the base may well have had proofs. A base that is itself broken had none. */
  readonly isOurs: boolean;
}

export async function readBase(base: Side, tree: BaseTree, files: readonly string[]): Promise<BaseReading> {
  const surveyed = await surveyFiles(base, tree.prepare(files), tree.sourcesOf, { compares: true });
  const units: SurveyedUnit[] = [];
  const unreadable = new Map<string, Unreadable>();
  for (const unit of await Promise.all(surveyed.map((first) => retried(first, tree)))) {
    const file = tree.toWorkingTree(unit.file);
    const tainted = [...unit.includedFiles, ...unit.targets.flatMap(({ linkedFiles }) => linkedFiles)].find(
      tree.isTainted,
    );
    const [error] = unit.errors;
    if (tainted) {
      const cause = `the base's version of ${base.scope.show(tree.toWorkingTree(tainted))} is not at hand. If it is in a submodule, fetch that submodule's history.`;
      unreadable.set(file, { cause, isOurs: true });
      continue;
    }
    if (error && suspicionOf(unit.source, base) === 'target')
      unreadable.set(file, { cause: error.message, isOurs: unit.wasCutShort === true });
    units.push(inWorkingTree(unit, tree));
  }
  return { units, unreadable };
}

/** A file that fails may have looked for its headers where they are today. */
async function retried(unit: SurveyedUnit, tree: BaseTree): Promise<SurveyedUnit> {
  if (tree.formerFolders.length === 0 || unit.errors.length === 0 || unit.wasCutShort) return unit;
  const source = withFormerFolders({ ...unit.source, file: unit.file }, tree);
  const [again] = await surveySources(unit.side, [source], { compares: true });
  return again?.errors.length === 0 ? again : unit;
}

function inWorkingTree({ source, side, ...found }: SurveyedUnit, { toWorkingTree }: BaseTree): SurveyedUnit {
  const unit = mapFiles(found, toWorkingTree);
  const targets = unit.targets.map((target) => ({ ...target, linkedFiles: target.linkedFiles.map(toWorkingTree) }));
  return { ...unit, targets, includedFiles: unit.includedFiles.map(toWorkingTree), source, side };
}
