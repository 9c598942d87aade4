/**
 * Headers in the include folders outside the repository may be private. Withholding every result that they had a part in
 * would leave nothing to read, so this finds the results that would show a name which only those headers have.
 */
import { resolve } from 'node:path';
import { cached, canonical, contains, lazy, readText, walk } from '../verify';

/** Packages put their headers there, which are public. */
const SYSTEM_FOLDER = '/usr';
/** Such a word cannot be told from the words of a message. */
const PLAIN_WORD = /^[A-Z]?[a-z]*$/;

export interface OutsideNames {
  /** Whether there is any such folder. */
  readonly exist: boolean;
  /** The header that lends a name to the texts in `details`, which are about `file`. */
  lenderOf(details: unknown, file: string): string | undefined;
}

export function outsideNames(root: string, includeDirs: readonly string[]): OutsideNames {
  const folders = includeDirs
    .map((folder) => resolve(root, folder))
    .filter((folder) => !contains(root, folder))
    .map(canonical)
    .filter((folder) => !contains(SYSTEM_FOLDER, folder));
  const headerOf = lazy(() => indexNames(folders, root));
  const ownNames = cached((file) => new Set(namesIn(`${file} ${readText(resolve(root, file)) ?? ''}`)));
  return {
    exist: folders.length > 0,
    lenderOf(details, file) {
      if (folders.length === 0) return undefined;
      const names = textsIn(details).flatMap(namesIn);
      return headerOf().get(names.find((name) => headerOf().has(name) && !ownNames(file).has(name)) ?? '');
    },
  };
}

function indexNames(folders: readonly string[], root: string): Map<string, string> {
  const headerOf = new Map<string, string>();
  for (const file of folders.flatMap((folder) => walk(folder).files).filter((file) => !contains(root, file))) {
    const text = readText(file) ?? '';
    if (!text.includes('\0')) for (const name of namesIn(text)) headerOf.set(name, file);
  }
  return headerOf;
}

function namesIn(text: string): string[] {
  return (text.match(/\b[A-Za-z_]\w*/g) ?? []).filter((word) => !PLAIN_WORD.test(word));
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}
