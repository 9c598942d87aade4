import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { compareText } from './paths';

export interface Listing {
  readonly files: string[];
  /** Symbolic links are listed and not followed, so a walk neither loops nor leaves its folder. */
  readonly links: string[];
  readonly unreadable: { readonly folder: string; readonly error: unknown }[];
}

/** Everything under a folder but git's own data and the folders that are pruned, in a fixed order. */
export function walk(top: string, isPruned: (folder: string) => boolean = () => false): Listing {
  const listing: Listing = { files: [], links: [], unreadable: [] };
  const enter = (folder: string): void => {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name))) {
        const path = join(folder, entry.name);
        if (entry.name === '.git') continue;
        if (entry.isFile()) listing.files.push(path);
        else if (entry.isSymbolicLink()) listing.links.push(path);
        else if (entry.isDirectory() && !isPruned(path)) enter(path);
      }
    } catch (error) {
      listing.unreadable.push({ folder, error });
    }
  };
  enter(top);
  return listing;
}
