/** The headers that no flag leads to: tilecheck's own standard ones, and the host's. */
import { dirname, resolve } from 'node:path';
import { INSTALLED_LIBRARIES, STANDARD_HEADERS } from '../c';
import { systemIncludeFolders } from '../tools';
import { cached, isReadableFile, reach, readText, scanDirectives, walk, withoutRemarks } from '../verify';
import { wordsIn } from './name-index';

export interface SystemHeaders {
  /** As `_GNU_SOURCE` and `NDEBUG` are, the name is tested, defined or declared there. */
  mention(name: string): boolean;
  /** Their macros that paste tokens, as the operands of `-D`. */
  readonly pastingMacros: readonly string[];
}

/** Those that `#include`s of these names may lead to, under any `#if`. Undefined if they cannot be told. */
export function readSystemHeaders(included: Iterable<string>): SystemHeaders | undefined {
  const folders = systemIncludeFolders();
  if (!folders) return undefined;
  const textOf = cached((file) => withoutRemarks(readText(file) ?? ''));
  const find = (name: string, ...nearby: string[]): string[] =>
    [...nearby, ...INSTALLED_LIBRARIES, ...folders].map((folder) => resolve(folder, name)).filter(isReadableFile);
  const first = [...walk(STANDARD_HEADERS).files, ...[...included].flatMap((name) => find(name))];
  const files = reach(first, (file) =>
    scanDirectives(textOf(file)).included.flatMap(({ name }) => find(name, dirname(file))),
  );
  const text = [...files].map(textOf).join('\n');
  const { definitions, computed } = scanDirectives(text);
  if (computed.length > 0) return undefined;
  const words = wordsIn(text);
  return { mention: (name) => words.has(name), pastingMacros: definitions.filter((each) => each.includes('##')) };
}
