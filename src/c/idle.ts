/** Tells from the preprocessor's output that a unit checks nothing, which saves parsing it. In doubt, it may. */
import type { Inclusion } from './inclusions';
import { assertionNames } from './roles';
import { readSource } from './source';
import type { StreamInput } from './stream';

/** Under any `#if`, since one that preprocessing removes earns a warning. Doxygen's `@{` is no annotation. */
const SPECIFICATION = /\/[*/]@(?![{}]\s*(?:\*\/|$))|__CPROVER_|tilecheck:/m;

const plainHeaders = new Map<string, boolean>();

/** The headers that it includes, if the unit has no assertion and no specification. */
export function headersIfIdle(input: StreamInput, assertNames: readonly string[]): Set<string> | undefined {
  if (!isPlain(input.mainText)) return undefined;
  const names = assertionNames(assertNames);
  const mention = new RegExp(`\\b(?:${[...names].map((name) => name.replaceAll('$', '\\$')).join('|')})\\b|__CPROVER_`);
  const headers = new Set<string>();
  const isIdle = (inclusion: Inclusion): boolean => {
    const { path, isSystem } = input.describe(inclusion.path, inclusion.isSystem);
    const isHeader = !isSystem && inclusion !== input.main;
    if (isHeader) headers.add(path);
    if (isHeader && !isPlainHeader(path)) return false;
    return inclusion.outputs.every((output) => {
      if (output.kind === 'include') return isIdle(output.inclusion);
      // An assertion that is a macro leaves no trace where it is used. Our own <assert.h> keeps it a call.
      if (output.kind === 'macro')
        return !names.has(output.name) || [undefined, output.name].includes(output.definition?.trim());
      return !mention.test(output.text) || (isSystem && output.text === 'void assert(_Bool);');
    });
  };
  return isIdle(input.main) ? headers : undefined;
}

function isPlainHeader(path: string): boolean {
  if (!plainHeaders.has(path)) {
    const source = readSource(path);
    plainHeaders.set(path, source.kind === 'text' && !source.repaired && isPlain(source.text));
  }
  return plainHeaders.get(path)!;
}

function isPlain(text: string): boolean {
  return !SPECIFICATION.test(text.replace(/\\[ \t]*\n/g, ''));
}
