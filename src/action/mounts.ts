/** What the container sees of the runner. All of it is read-only, and at its own path, as compile commands name it. */
import { mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { INSTALLED_LIBRARIES } from '../c';
import type { Project } from '../config';
import { SetupError } from '../github';
import type { Diagnostic } from '../syntax';
import { canonical, contains, isFolder } from '../verify';
import type { Job } from './job';

/** How far below a folder other checkouts are looked for. */
const CHECKOUT_DEPTH = 5;
/** A mount that holds one of these would hide the image's tools. */
const IMAGE_FOLDERS = ['/usr/bin', '/usr/lib', '/usr/share', '/usr/local/bin', '/opt/daikon', '/lib', '/etc', '/tmp'];

/** `folders` are those that the command line reads besides the workspace and the include folders. */
export function mountArguments(job: Job, project: Project, folders: readonly string[]): string[] {
  const { workspace, dist, scratch } = job;
  const includeDirs = mountedIncludeDirs(job, project).filter(isFolder);
  const tooWide = includeDirs.find((folder) => IMAGE_FOLDERS.some((own) => contains(folder, own)));
  if (tooWide !== undefined) {
    throw new SetupError(
      `\`include-dirs\` names ${tooWide}, which would hide the container's own tools. Name the folder of the headers.`,
    );
  }
  const empty = join(scratch, 'empty');
  mkdirSync(empty);
  const repositories = [workspace, ...includeDirs].flatMap((folder) => gitFolders(folder, CHECKOUT_DEPTH));
  const shown = [workspace, dist, ...folders, ...includeDirs, ...INSTALLED_LIBRARIES.filter(isFolder)];
  return [
    ...[...new Set(shown)].flatMap((path) => mount(canonical(path), path)),
    // actions/checkout may have stored the token there.
    ...[...new Set(repositories)].flatMap((folder) => mount(empty, folder)),
  ];
}

/** One warning for each include folder outside the workspace that the container will not see. */
export function unmountedWarnings(job: Job, project: Project): Diagnostic[] {
  const mounted = mountedIncludeDirs(job, project);
  const isSeen = (folder: string): boolean =>
    [job.workspace, ...mounted, ...INSTALLED_LIBRARIES].some((root) => contains(root, folder));
  const unseen = (project.file['include-dirs'] ?? []).map((path) => resolve(path)).filter((path) => !isSeen(path));
  return [
    ...mounted
      .filter((folder) => !isFolder(folder))
      .map((folder) => `\`include-dirs\` names ${folder}, which is not on this runner. Install it in an earlier step.`),
    ...(job.inputs.runtime === 'host' ? [] : unseen).map(
      (folder) =>
        `tilecheck.yml names ${folder}, which is outside the workspace. Only the workflow can show it to the ` +
        'container: add it to the `include-dirs` input.',
    ),
  ].map((message) => ({ file: '', message }));
}

/**
 * Only those that the workflow names, and that are outside as it writes them. The pull request decides what
 * `tilecheck.yml` and the compile commands say, and where a link in the workspace leads.
 */
function mountedIncludeDirs({ workspace }: Job, { given }: Project): string[] {
  return (given['include-dirs'] ?? []).map((path) => resolve(path)).filter((path) => !contains(workspace, path));
}

function mount(source: string, target: string): string[] {
  if (`${source}${target}`.includes(':')) {
    throw new SetupError(
      `${target} cannot be mounted, for the colon in its path. Rename it, or set \`runtime: host\`.`,
    );
  }
  return ['--volume', `${source}:${target}:ro`];
}

function gitFolders(folder: string, depth: number): string[] {
  let names: string[];
  try {
    names = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  } catch {
    return []; // The container's user cannot read it either.
  }
  return names.flatMap((name) => {
    if (name === '.git') return join(folder, name);
    return depth === 0 ? [] : gitFolders(join(folder, name), depth - 1);
  });
}
