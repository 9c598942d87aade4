/** Where in the workspace the checked project lies, and what of it is not its own. */
import { relative, resolve } from 'node:path';
import { literalGlob } from '../config';
import { SetupError, type Checkout } from '../github';
import { canonical, contains, isCFile, isFolder, isHeader, repositoryOf } from '../verify';
import type { Job } from './job';

/** `root` is the repository's, from which annotations name their files. `folder` is the project's, from `root`. */
export function locateProject({ workspace, inputs }: Job): { root: string; folder: string } {
  const path = canonical(resolve(workspace, inputs.workingDirectory));
  if (!isFolder(path) || !contains(workspace, path)) {
    throw new SetupError(
      `\`working-directory\` is "${inputs.workingDirectory}", which is no folder in the workspace. ` +
        'It starts from the workspace, so begin it with the `path` of actions/checkout, if that has one.',
    );
  }
  const root = repositoryOf(path);
  if (root !== undefined && contains(workspace, root)) return { root, folder: relative(root, path) || '.' };
  throw new SetupError(
    'The working directory is in no git repository. Check that actions/checkout runs before tilecheck and, ' +
      'if it has a `path`, give that as `working-directory`.',
  );
}

/** Globs for what git ignores, and for submodules and other repositories. The container has no git to ask. */
export async function foreignPaths(checkout: Checkout, asked: readonly string[]): Promise<string[]> {
  const list = async (...options: string[]): Promise<string[]> =>
    (await checkout.git('ls-files', '-z', ...options)).split('\0');
  const ignored = await list('--others', '--ignored', '--exclude-standard', '--directory');
  const untracked = await list('--others', '--exclude-standard');
  const tracked = await list('--stage');
  const paths = [
    ...ignored.filter((path) => path.endsWith('/') || isCFile(path) || isHeader(path)),
    ...untracked.filter((path) => path.endsWith('/')),
    ...tracked.flatMap((entry) => /^160000 [^\t]*\t(.*)/s.exec(entry)?.[1] ?? []),
  ];
  return paths.filter((path) => !asked.some((glob) => contains(resolve(path), resolve(glob)))).map(literalGlob);
}
