/** Decides which files may be quoted in a message. */
import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import type { SourceFile } from '../syntax';

/** Files whose real paths lie under none of `roots` are foreign, except for the system's own headers. */
export function fileDescriber(roots: readonly string[]): (path: string, isSystem: boolean) => SourceFile {
  const realRoots = roots.flatMap((root) => realPath(root) ?? []);
  const files = new Map<string, SourceFile>();
  const isInside = (path: string): boolean => {
    const real = realPath(path);
    // git keeps its credentials there.
    if (real?.split(sep).includes('.git')) return false;
    return realRoots.some((root) => real === root || real?.startsWith(root.endsWith(sep) ? root : root + sep));
  };
  return (path, isSystem) => {
    // `#include <../../home/x>` is found through a system folder too.
    const isHeader = isSystem && !path.includes('/../') && /\.h$|^</.test(path);
    if (!files.has(path)) files.set(path, { path, isSystem: isHeader, isForeign: !isHeader && !isInside(path) });
    return files.get(path)!;
  };
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}
