/** Finds a definition for each function and constant that a target reaches, and for those that they reach. */
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { FunctionDeclaration, Unit } from '../syntax';
import type { Lookup, Project } from './project';
import { definitionIn, mentionedBy, needsDefinition, type External } from './symbols';

export interface Resolution {
  /** The target's own comes first. */
  readonly units: ReadonlySet<Unit>;
  /** Every declaration that the target reaches, with its unit. */
  readonly reached: ReadonlyMap<External, Unit>;
  /** For each of those that needed a definition. */
  readonly lookups: ReadonlyMap<External, Lookup>;
}

/** Nearer callees come first. It keeps one call of a logger from having a whole operating system read. */
const MOST_FILES = 24;

export async function resolveSymbols(
  home: Unit,
  target: FunctionDeclaration,
  project: Pick<Project, 'lookUp'>,
): Promise<Resolution> {
  const units = new Set([home]);
  const reached = new Map<External, Unit>([[target, home]]);
  const lookups = new Map<External, Lookup>();
  for (const [declaration, unit] of reached) {
    if (declaration !== target && needsDefinition(declaration)) {
      const found = await lookUp(declaration, home, project);
      const isNew = found.kind === 'found' && !units.has(found.definition.unit);
      const reason = isNew && obstacleTo(found.definition.unit, home, target, units.size);
      const lookup: Lookup = reason ? { kind: 'refused', reason, filesRead: found.filesRead } : found;
      lookups.set(declaration, lookup);
      if (lookup.kind === 'found') {
        units.add(lookup.definition.unit);
        reached.set(lookup.definition.declaration, lookup.definition.unit);
      }
    }
    for (const mentioned of mentionedBy(declaration)) reached.set(mentioned, unit);
  }
  return { units, reached, lookups };
}

/** The target's file is certainly part of the program, so no other can rival its definitions. */
async function lookUp(wanted: External, home: Unit, project: Pick<Project, 'lookUp'>): Promise<Lookup> {
  const own = definitionIn(home, wanted.name);
  if (own && !own.declaration.isWeak) return { kind: 'found', definition: own, filesRead: [] };
  return project.lookUp(wanted, home);
}

/** Why a file cannot be linked, if there is a reason. */
function obstacleTo(unit: Unit, home: Unit, target: FunctionDeclaration, unitCount: number): string | undefined {
  const subject = `${basename(unit.file)}, which defines it,`;
  if (unit.refusal) return `${subject} depends on ${unit.refusal}`;
  if (!isDeepStrictEqual(unit.machine, home.machine))
    return `${subject} is built for another machine or with flags that change what C means`;
  if (unit.hasConstructor && target.name === 'main') return `${subject} has a constructor, which runs before main`;
  return unitCount > MOST_FILES ? `${subject} comes after the limit of ${MOST_FILES} other files` : undefined;
}
