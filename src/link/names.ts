/** Two files may each have a `static int count`. In one unit, and in a reproducer, they need different names. */
import { parse } from 'node:path';
import { callRole } from '../c';
import type { RecordDefinition } from '../syntax';
import type { External } from './symbols';

type Renamable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Changes the copies that it is given, and returns each old name with its new one. The target's file keeps its names. */
export function renameClashes(
  declarations: readonly Renamable<External>[],
  records: readonly Renamable<RecordDefinition>[],
): [string, string][] {
  const renamed: [string, string][] = [];
  const mayRename = (each: External): boolean =>
    each.linkedFrom !== undefined && !(each.kind === 'function' && callRole(each, []));
  const freshName = namer(
    declarations.map(({ name }) => name),
    declarations.filter((each) => !mayRename(each)).map(({ name }) => name),
  );
  for (const declaration of declarations.filter(mayRename)) {
    const stem = parse(declaration.linkedFrom!).name.replace(/\W/g, '_');
    const [before, after] = [declaration.name, freshName(declaration.name, `_in_${stem}`)];
    if (after === before) continue;
    if (declaration.kind === 'function') declaration.writtenName ??= before;
    declaration.name = after;
    renamed.push([before, after]);
  }
  const freshTag = namer(
    records.flatMap(({ tag }) => tag ?? []),
    [],
  );
  for (const record of records) record.tag &&= freshTag(record.tag);
  return renamed;
}

/** Gives a name to the first that asks for it. The rest get it with their suffix, and with a number if need be. */
function namer(written: readonly string[], claimed: readonly string[]): (name: string, suffix?: string) => string {
  const [reserved, given] = [new Set(written), new Set(claimed)];
  return (name, suffix = '') => {
    let fresh = given.has(name) ? name + suffix : name;
    for (let count = 2; given.has(fresh) || (fresh !== name && reserved.has(fresh)); count++)
      fresh = `${name}${suffix}_${count}`;
    given.add(fresh);
    return fresh;
  };
}
