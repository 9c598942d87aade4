/** Makes one unit of several. The originals are shared between targets, so the result is a copy. */
import { basename, resolve } from 'node:path';
import type { Contract, FunctionDeclaration, ObjectDeclaration, RecordDefinition, Unit } from '../syntax';
import { Unifier } from './compatible';
import { copyGraph, objectsBelow } from './graph';
import { renameClashes } from './names';
import type { Resolution } from './resolve';
import { declarationsOf, isDefined, isExported, type External } from './symbols';

export interface Program {
  readonly unit: Unit;
  readonly target: FunctionDeclaration;
}

/** What the copy does differently from the originals. */
class Edits {
  private readonly replacements = new Map<object, External>();
  private readonly drafts = new Map<object, External>();

  /** The declaration as it will be copied, which may be changed. */
  draftOf<T extends External>(declaration: T): T {
    const replacement = this.replacements.get(declaration);
    if (replacement) return this.draftOf(replacement as T);
    if (!this.drafts.has(declaration)) this.drafts.set(declaration, { ...declaration });
    return this.drafts.get(declaration) as T;
  }

  /** What was said of `declared` is now said of `kept`. */
  replace(declared: External, kept: External): void {
    const [from, to] = [this.draftOf(declared), this.draftOf(kept)];
    if (from === to) return;
    if (from.kind === 'function' && to.kind === 'function') {
      to.contracts = withoutRepeats([...from.contracts, ...to.contracts]);
      to.neverReturns ||= from.neverReturns;
      to.isPure ||= from.isPure;
    } else if (from.kind === 'object' && to.kind === 'object' && to.type.kind === 'array' && !to.type.length)
      if (!to.initialiser) to.type = from.type;
    if (!isDefined(to)) to.whyUndefined ??= from.whyUndefined;
    this.replacements.set(declared, kept);
  }

  applyTo(value: object): object {
    const replacement = this.replacements.get(value);
    return replacement ? this.draftOf(replacement) : (this.drafts.get(value) ?? value);
  }
}

export function merge(home: Unit, target: FunctionDeclaration, resolution: Resolution): Program {
  const units = [...resolution.units];
  const edits = new Edits();
  const unifier = new Unifier({ machine: home.machine, position: target.position });
  for (const unit of units.slice(1))
    for (const declaration of declarationsOf(unit).filter(isDefined)) edits.draftOf(declaration).linkedFrom = unit.file;
  const bound = bindDefinitions(resolution, edits, unifier);
  shareSymbols(resolution, bound, edits, unifier);
  const records = units.map(recordsIn);
  unifyRemaining(records, unifier);

  const isRecord = new Set<object>(records.flat());
  const copy = copyGraph({ target, declarations: units.flatMap(declarationsOf), records: records.flat() }, (value) =>
    isRecord.has(value) ? unifier.rootOf(value as RecordDefinition) : edits.applyTo(value),
  );
  const declarations = [...new Set(copy.declarations)];
  const unreadNames = new Set(units.flatMap((unit) => [...unit.unreadNames]));
  for (const [before, after] of renameClashes(declarations, [...new Set(copy.records)]))
    if (unreadNames.has(before)) unreadNames.add(after);
  const functions = declarations.filter((each) => each.kind === 'function');
  const globals = declarations.filter((each) => each.kind === 'object');
  return { unit: { ...home, functions, globals, unreadNames }, target: copy.target };
}

/** Returns the declarations whose fate is settled. */
function bindDefinitions({ lookups }: Resolution, edits: Edits, unifier: Unifier): Set<External> {
  const bound = new Set<External>();
  for (const [declared, lookup] of lookups) {
    if (lookup.kind === 'refused') edits.draftOf(declared).whyUndefined = lookup.reason;
    if (lookup.kind !== 'found') continue;
    const { unit, declaration } = lookup.definition;
    if (unifier.unifyDeclarations(declared, declaration)) edits.replace(declared, declaration);
    else refuseUses(edits.draftOf(declared), `whose definition in ${basename(unit.file)} has another type`);
    bound.add(declared);
  }
  return bound;
}

/** Gives each variable, and each function without a definition, one declaration for all the files. */
function shareSymbols(
  { units, reached }: Resolution,
  bound: ReadonlySet<External>,
  edits: Edits,
  unifier: Unifier,
): void {
  const shared = [...units]
    .flatMap(declarationsOf)
    .filter((each) => isExported(each) && !bound.has(each) && (each.kind === 'object' || !each.body));
  const kept = new Map<string, External>();
  for (const declaration of shared.toSorted((a, b) => strengthOf(b) - strengthOf(a))) {
    const first = kept.get(declaration.name);
    if (!first) kept.set(declaration.name, declaration);
    else if (strengthOf(declaration) < INITIALISED && unifier.unifyDeclarations(declaration, first))
      edits.replace(declaration, first);
    // Kept apart, a write to one would not be seen in the other.
    else if (
      declaration.kind === 'object' &&
      shared.filter((each) => each.name === first.name && reached.has(each)).length > 1
    )
      refuseUses(edits.draftOf(declaration), 'which two files declare in ways that disagree');
  }
}

const [DECLARED, WEAK, TENTATIVE, INITIALISED] = [0, 1, 2, 3];

function strengthOf(declaration: External): number {
  if (declaration.kind === 'function' || declaration.isExtern) return DECLARED;
  if (declaration.isWeak) return WEAK;
  return declaration.initialiser ? INITIALISED : TENTATIVE;
}

function refuseUses(draft: FunctionDeclaration | ObjectDeclaration, cause: string): void {
  const construct = `\`${draft.name}\`, ${cause}`;
  const { position } = draft;
  if (draft.kind === 'object') draft.type = { kind: 'unsupported', construct };
  else draft.body = { position, kind: 'block', body: [{ position, kind: 'unsupported', construct }] };
}

/** Each file that includes a prototype has read its contract. */
function withoutRepeats(contracts: readonly Contract[]): Contract[] {
  const places = contracts.map(({ position }) => `${resolve(position.file)}:${position.line}:${position.column}`);
  return contracts.filter((_, index) => places.indexOf(places[index]!) === index);
}

function recordsIn(unit: Unit): RecordDefinition[] {
  return [...objectsBelow(declarationsOf(unit))].filter((value): value is RecordDefinition => 'keyword' in value);
}

/** A struct may also pass between files as a `void *`. Two types of one file are not made one. */
function unifyRemaining(recordsByUnit: readonly (readonly RecordDefinition[])[], unifier: Unifier): void {
  for (const [index, records] of recordsByUnit.entries()) {
    const earlier = recordsByUnit.slice(0, index).flat();
    for (const record of records) {
      const namesakes = earlier.filter(({ tag }) => tag === record.tag).map((each) => unifier.rootOf(each));
      if (namesakes.includes(unifier.rootOf(record))) continue;
      const taken = new Set(records.map((each) => unifier.rootOf(each)));
      namesakes.some((other) => !taken.has(other) && unifier.unifyRecords(other, record));
    }
  }
}
