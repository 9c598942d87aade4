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
      const lookup = admitted(await lookUp(declaration, home, project), home, units);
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

function admitted(lookup: Lookup, home: Unit, units: ReadonlySet<Unit>): Lookup {
  if (lookup.kind !== 'found' || units.has(lookup.definition.unit)) return lookup;
  const { file, machine } = lookup.definition.unit;
  const refused = (reason: string): Lookup => ({ kind: 'refused', reason, filesRead: lookup.filesRead });
  if (!isDeepStrictEqual(machine, home.machine))
    return refused(
      `${basename(file)}, which defines it, is built for another machine or with flags that change what C means`,
    );
  if (units.size > MOST_FILES) return refused(`the limit of ${MOST_FILES} other files came before ${basename(file)}`);
  return lookup;
}
