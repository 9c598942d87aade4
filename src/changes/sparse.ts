/** The C files that a sparse checkout leaves out are on neither side, so what happens to them must be said. */
import { basename } from 'node:path';
import { lazy, type Diagnostics, type Scope } from '../verify';
import type { Impact } from './impact';
import type { Snapshot } from './snapshot';

export function sparseDiagnostics({ sparse }: Snapshot, { graph, files, affected }: Impact, scope: Scope): Diagnostics {
  const includedNames = lazy(() => {
    const inclusions = [...graph.includedBy(files.filter(scope.selects))].flatMap(
      (file) => graph.directivesOf(file).included,
    );
    return new Set(inclusions.map(({ name }) => basename(name)));
  });
  const errors = sparse
    .filter(({ path, isChanged }) => isChanged && (scope.selects(path) || includedNames().has(basename(path))))
    .map(({ path }) => ({
      file: path,
      message: 'has changed, but is outside the sparse checkout. Check it out, or leave it out with --exclude.',
    }));
  const unseen = sparse.filter(({ path, isChanged }) => !isChanged && scope.selects(path));
  const message = `The sparse checkout leaves out ${unseen.length} of the C files. A change that reaches them was not checked.`;
  const mayReachThem = unseen.length > 0 && files.some((file) => affected.has(file));
  return { errors, warnings: mayReachThem ? [{ file: '', message }] : [] };
}
