/** The files that `init` looks at: those that a checkout on a runner will have. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { findProgram } from '../tools';
import { isCFile, isHeader, repositoryOf, walk } from '../verify';

/** Paths start from the working directory, which is the project's folder. */
export interface Repository {
  /** Absolute. The working directory, if that is in no repository. */
  readonly root: string;
  /** Of the whole repository and its submodules, without what git ignores. */
  readonly files: readonly string[];
  readonly tracked: ReadonlySet<string>;
  /** The `.c` and `.h` files among them that are in the project's folder. */
  readonly sources: readonly string[];
  readonly hasSubmodules: boolean;
}

export function openRepository(): Repository {
  const cwd = process.cwd();
  const root = repositoryOf(cwd) ?? cwd;
  const list = (...options: string[]): string[] =>
    (
      outputOf('git', ['-c', 'core.fsmonitor=false', '-C', root, 'ls-files', '-z', ...options]).match(/[^\0]+/g) ?? []
    ).map((name) => relative(cwd, join(root, name)));
  const tracked = list('--cached', '--recurse-submodules');
  const listed = [...tracked, ...list('--others', '--exclude-standard')];
  const files = (listed.length > 0 ? listed : walk(root).files.map((path) => relative(cwd, path))).sort();
  const sources = files.filter((file) => !file.startsWith('../') && (isCFile(file) || isHeader(file)));
  return { root, files, tracked: new Set(tracked), sources, hasSubmodules: existsSync(join(root, '.gitmodules')) };
}

/** Empty if the program is absent. */
export function outputOf(name: string, args: readonly string[]): string {
  const program = findProgram(name);
  return (program && spawnSync(program, args, { encoding: 'utf8', maxBuffer: Infinity }).stdout) || '';
}
