/** Opens the workers for a project's settings. */
import { availableParallelism } from 'node:os';
import { overlay, verifySettingsOf, type Project } from '../config';
import { locateTools } from '../tools';
import { createScope, openPool, type Pool, type Progress, type Session } from '../verify';
import type { CheckCommand } from './arguments';

export type SessionChoices = Pick<CheckCommand, 'base' | 'paths' | 'functionNames' | 'crossCheck' | 'dumps'> & {
  readonly project: Project;
  readonly pool: Pool;
  readonly onProgress: (progress: Progress) => void;
};

export function poolFor({ file, given }: Project): Pool {
  return openPool(given.jobs ?? file.jobs ?? availableParallelism());
}

/** `copies` are folders that hold copies of the workspace's files. */
export function openSession(choices: SessionChoices, workspace: string, ...copies: string[]): Session {
  const { project, base, paths, functionNames, crossCheck, dumps, pool, onProgress } = choices;
  const settings = overlay(project.file, project.given);
  const scope = createScope({
    workspace,
    paths,
    onlyPaths: base !== undefined && paths.length > 0,
    // These may be quoted. The file's are left out, since a pull request can name any folder there.
    includeDirs: project.given['include-dirs'] ?? [],
    include: settings.paths ?? [],
    exclude: settings.exclude ?? [],
  });
  return {
    pool,
    scope,
    onProgress,
    totalSeconds: settings['total-timeout'] ?? Infinity,
    settings: {
      ...verifySettingsOf(settings, crossCheck),
      tools: locateTools(),
      functionNames,
      dumps,
      workspace: [...scope.roots, ...copies],
    },
  };
}
