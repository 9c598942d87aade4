/** Which files a run is about, which it may quote, and how it names them. */
import { existsSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative } from 'node:path';
import picomatch from 'picomatch/posix';
import { canonical, contains, foldersAbove } from './paths';

export interface Globs {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

export interface ScopeOptions extends Globs {
  /** The working directory or, under `diff`, the repository. */
  readonly workspace: string;
  readonly paths: readonly string[];
  /** Nothing outside `paths` is selected. `verify` also checks the headers that its files include, so it leaves this off. */
  readonly onlyPaths: boolean;
  readonly includeDirs: readonly string[];
}

/** Each function takes a canonical path. */
export interface Scope {
  /** The folders that it `owns`. */
  readonly roots: readonly string[];
  /** It passes `--include` and `--exclude`. */
  selects(path: string): boolean;
  excludes(path: string): boolean;
  withGlobs(globs: Globs): Scope;
  /** It is in the workspace, or in a folder or repository that the command line points to. Nothing is quoted from any other. */
  owns(path: string): boolean;
  /** Relative to the working directory, unless it is outside the workspace and was given as an absolute path. */
  show(path: string): string;
}

export function createScope(options: ScopeOptions): Scope {
  const { workspace, paths, onlyPaths, includeDirs, include, exclude } = options;
  const cwd = process.cwd();
  // A file that is named through a link has two folders.
  const folders = [...paths, ...paths.map(canonical)].map(folderOf);
  const repositories = paths.flatMap((path) => repositoryOf(canonical(folderOf(path))) ?? []);
  const roots = [...new Set([workspace, ...folders, ...repositories, ...includeDirs].map(canonical))];
  const shownRelative = [
    workspace,
    ...paths
      .filter((path) => !isAbsolute(path))
      .map(folderOf)
      .map(canonical)
      .map((folder) => repositoryOf(folder) ?? folder),
  ].map(canonical);
  const limits = paths.map(canonical);
  const isWithinLimits = (path: string): boolean => !onlyPaths || limits.some((limit) => contains(limit, path));
  const isIncluded = matcher(include);
  const isExcluded = matcher(exclude);
  return {
    roots,
    selects: (path) => isWithinLimits(path) && (include.length === 0 || isIncluded(path)) && !isExcluded(path),
    excludes: isExcluded,
    withGlobs: ({ include, exclude }) => createScope({ ...options, include, exclude }),
    owns: (path) => roots.some((root) => contains(root, path)),
    show: (path) => (shownRelative.some((root) => contains(root, path)) ? relative(cwd, path) || '.' : path),
  };
}

export /** The top folder of the nearest repository that holds `folder`. */
function repositoryOf(folder: string): string | undefined {
  return [folder, ...foldersAbove(folder)].find((above) => existsSync(join(above, '.git')));
}

function folderOf(path: string): string {
  try {
    return statSync(path).isDirectory() ? path : dirname(path);
  } catch {
    return path;
  }
}

/** A pattern matches a file or any folder above it. A wildcard pattern with no slash matches at any depth. */
function matcher(patterns: readonly string[]): (path: string) => boolean {
  const cwd = process.cwd();
  const tests = patterns.map((written) => {
    const pattern = written.replace(/(.)\/+$/, '$1');
    const anchored = pattern.includes('*') && !pattern.includes('/') ? `**/${pattern}` : pattern;
    const matches = picomatch([anchored, `${anchored}/**`], { dot: true, nonegate: true });
    const literal = canonical(pattern);
    // Wildcards do not match `..`, so a file outside the working directory is tried by its whole path.
    const nameOf = (path: string): string => (contains(cwd, path) ? relative(cwd, path) : path.slice(1));
    return (path: string): boolean => contains(literal, path) || matches(isAbsolute(pattern) ? path : nameOf(path));
  });
  return (path) => tests.some((test) => test(path));
}
