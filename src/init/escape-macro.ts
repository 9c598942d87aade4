/**
 * A library that needs a vendor's header often has a macro that lets it be built without, for tests on a PC. Where most
 * files miss one header, checking that variant is better than checking nothing.
 */
import { basename } from 'node:path';
import type { UnreadableFile } from '../changes';
import { groupBy, isCFile, readText } from '../verify';
import type { Repository } from './repository';

const BUILD_FILE = /^(CMakeLists\.txt|.*\.(cmake|mk)|(GNU)?[mM]akefile(\.am)?|meson\.build|configure\.ac)$/;
const DIRECTIVE = /^[ \t]*#[ \t]*(if|ifdef|ifndef|elif|endif|include)\b(.*)/gm;
const SAMPLE_SIZE = 8;

export interface EscapeMacro {
  readonly name: string;
  readonly header: string;
}

/** `read` reads some files with one more macro defined. */
export async function findEscapeMacro(
  unreadable: readonly UnreadableFile[],
  { files, sources }: Repository,
  read: (paths: readonly string[], macro: string) => Promise<UnreadableFile[]>,
): Promise<EscapeMacro | undefined> {
  const half = sources.filter(isCFile).length / 2;
  const groups = groupBy(unreadable, ({ missingHeader }) => missingHeader ?? '');
  const [header, group] = [...groups].find(([name, { length }]) => name !== '' && length > half) ?? [];
  if (!header || !group) return undefined;

  const stride = Math.ceil(group.length / SAMPLE_SIZE);
  const sample = group.filter((_, k) => k % stride === 0).map(({ file }) => file);
  const buildText = files.flatMap((file) => (BUILD_FILE.test(basename(file)) ? (readText(file) ?? '') : [])).join('\n');
  // Only a macro that the project's own build sets: `_MSC_VER` would do the trick too.
  const isSetByBuild = (name: string): boolean =>
    new RegExp(`(-D\\s*|definitions\\s*\\([^)]*\\b)${name}\\b`, 'i').test(buildText);
  const guards = new Set(sources.flatMap((file) => macrosGuarding(header, readText(file) ?? '')));
  for (const name of [...guards].filter(isSetByBuild)) {
    const stillUnreadable = await read(sample, name);
    if (stillUnreadable.length * 2 <= sample.length) return { name, header };
  }
  return undefined;
}

/** The macros that the conditions around each `#include` of the header test, with those of the branches before it. */
function macrosGuarding(header: string, text: string): string[] {
  if (!text.includes(header)) return [];
  const open: string[][] = [];
  const found: string[] = [];
  for (const [, keyword, operand = ''] of text.matchAll(DIRECTIVE)) {
    const names = operand.replace(/\/[*/].*|\bdefined\b/g, ' ').match(/\b[A-Za-z_]\w*/g) ?? [];
    if (keyword === 'endif') open.pop();
    else if (keyword === 'elif') open.at(-1)?.push(...names);
    else if (keyword !== 'include') open.push([...names]);
    else if (/["<](.*?)[">]/.exec(operand)?.[1] === header) found.push(...open.flat());
  }
  return found;
}
