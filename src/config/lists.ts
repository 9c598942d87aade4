/** A list that is written as one text, as every input of an action is. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** Relative paths start from `folder`. */
export type Split = (text: string, folder: string) => string[];

export function splitWords(text: string): string[] {
  return text.match(/[^\s,]+/g) ?? [];
}

/** `src lib` is two paths if it names nothing as one and each word does. Taken as one, it would check nothing. */
export function splitPaths(text: string, folder: string): string[] {
  const isThere = (word: string): boolean => existsSync(resolve(folder, word.replace(/[^/]*[*?[{].*/, '')));
  return splitItems(text).flatMap((item) => {
    const words = item.split(/\s+/);
    return !existsSync(resolve(folder, item)) && words.every(isThere) ? words : [item];
  });
}

/** `A=1 B=2` and `A B` are two macros, and `T=unsigned int` is one. */
export function splitDefines(text: string): string[] {
  return splitItems(text).flatMap((item) => {
    const words = item.split(/\s+/);
    const areDefinitions = words.every((word) => /^[A-Za-z_]\w*(=[^="'][^"']*|="[^"]*")?$/.test(word));
    const continuesValue = words.some((word, k) => !word.includes('=') && /=[A-Za-z_]/.test(words[k - 1] ?? ''));
    return areDefinitions && !continuesValue ? words : [item];
  });
}

/** At line ends and commas, but not at the commas of `{a,b}`, `F(a,b)` or a quoted value. */
function splitItems(text: string): string[] {
  const items = text.match(/(?:\{[^}\n]*\}|\([^)\n]*\)|"[^"\n]*"|[^,\n])+/g) ?? [];
  return items.map((item) => item.trim()).filter((item) => item !== '');
}
