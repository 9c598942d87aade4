/** From the paths on the command line to the files to read. */
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Diagnostic } from '../syntax';
import { causeOf } from '../tools';
import { canonical, isCFile, isHeader } from './paths';
import type { Scope } from './scope';
import type { Diagnostics } from './diagnostics';
import { walk } from './walk';

/** A file that is named is read whatever its extension. A folder gives its `.c` and `.h` files. */
export function listInputs(
  paths: readonly string[],
  scope: Scope,
  isPruned: (folder: string) => boolean,
): Diagnostics & { files: string[] } {
  const files: string[] = [];
  const links: string[] = [];
  const errors: Diagnostic[] = [];
  const warnings: Diagnostic[] = [];
  const isC = (file: string): boolean => (isCFile(file) || isHeader(file)) && scope.selects(file);

  for (const path of paths) {
    const kind = kindOf(path);
    if (kind === 'file') files.push(join(canonical(dirname(path)), basename(path)));
    else if (kind !== 'folder') errors.push({ file: path, message: `cannot be read: ${kind.cause}. Check the path.` });
    else {
      const listing = walk(canonical(path), isPruned);
      files.push(...listing.files.filter(isC));
      links.push(...listing.links.filter((link) => scope.selects(link)));
      for (const { folder, error } of listing.unreadable.filter(({ folder }) => scope.selects(folder)))
        errors.push({
          file: folder,
          message: `cannot be listed: ${causeOf(error)}. Make it readable, or --exclude it.`,
        });
    }
  }
  for (const link of links) {
    const kind = kindOf(link);
    if (kind === 'file' && isC(link)) files.push(link);
    else if (kind === 'folder' && !scope.owns(canonical(link)))
      warnings.push({
        file: link,
        message: 'is a link to a folder elsewhere, and was not followed. Name it to check it.',
      });
    else if (typeof kind === 'object' && isC(link))
      warnings.push({ file: link, message: `is a link that leads to no file (${kind.cause}), and was passed over.` });
  }

  const distinct = new Map<string, string>();
  for (const file of files)
    if (scope.selects(file) && !distinct.has(canonical(file))) distinct.set(canonical(file), file);
  if (distinct.size === 0 && errors.length === 0)
    warnings.push({ file: '', message: `no C file was found in ${paths.join(', ')}. Check the paths and the globs.` });
  return { files: [...distinct.values()], errors, warnings };
}

function kindOf(path: string): 'file' | 'folder' | { cause: string } {
  try {
    const stats = statSync(path);
    return stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : { cause: 'it is neither a file nor a folder' };
  } catch (error) {
    return { cause: causeOf(error) };
  }
}
