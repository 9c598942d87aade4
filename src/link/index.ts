/**
 * The link stage: a function or a constant that exactly one other file of the project defines is used from there.
 *
 *     scan, candidates   which files may define a symbol, from their text
 *     project            reads those files, and chooses among their definitions
 *     resolve            does so for all that one target reaches
 *     compatible, merge  check that the files agree on types, and copy them into one unit
 */
import { createHash } from 'node:crypto';
import type { FunctionDeclaration, Unit } from '../syntax';
import { merge, type Program } from './merge';
import { digestOf, type Project } from './project';
import { resolveSymbols } from './resolve';

export type { Program } from './merge';
export { Project } from './project';
export { scan } from './scan';

export interface Linked {
  /** The unit to verify, and the target in it. The work of copying is done only here. */
  merge(): Program;
  /** Changes with any definition that is used or refused. Empty if no other file has one. */
  readonly fingerprint: string;
  /** The sources and headers that were read in the search. */
  readonly files: readonly string[];
}

export async function link(unit: Unit, target: FunctionDeclaration, project: Pick<Project, 'lookUp'>): Promise<Linked> {
  const resolution = await resolveSymbols(unit, target, project);
  const lookups = [...resolution.lookups];
  const outcomes = lookups.flatMap(([{ name }, lookup]) => {
    if (lookup.kind === 'absent') return [];
    return `${name} ${lookup.kind === 'found' ? digestOf(lookup.definition) : 'refused'}`;
  });
  const isAlone = outcomes.length === 0;
  return {
    merge: () => (isAlone ? { unit, target } : merge(unit, target, resolution)),
    fingerprint: isAlone ? '' : createHash('sha256').update(outcomes.sort().join('\n')).digest('hex'),
    files: [...new Set(lookups.flatMap(([, lookup]) => lookup.filesRead))],
  };
}
