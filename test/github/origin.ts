/** A repository as GitHub would hold it, and checkouts of it as actions/checkout would make them. */
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { COMMIT_ALL, folderWith, git, gitSteps, repositoryWith, write } from '../support/cli';

export type Origin = ReturnType<typeof createOrigin>;

const HEAD = ['rev-parse', 'HEAD'];

/** Each origin that the result makes starts on `main`, with one commit of `files`. */
export function originsWith(files: Record<string, string>) {
  const template = repositoryWith(files);
  const first = gitSteps(template, [['config', 'uploadpack.allowFilter', 'true'], HEAD]);
  return () => createOrigin(template, first);
}

function createOrigin(template: string, first: string) {
  const root = folderWith();
  const path = join(root, 'owner', 'repo');
  cpSync(template, path, { recursive: true });
  const branches = new Set(['main']);
  const merging = (branch: string) => ['merge', '--no-ff', '--no-edit', branch];

  return {
    root,
    path,
    first,
    /** `null` deletes a file. A new branch starts from `main`. */
    commit(branch: string, changes: Record<string, string | null>) {
      git(path, 'switch', ...(branches.has(branch) ? [branch] : ['--create', branch, 'main']));
      branches.add(branch);
      for (const [name, text] of Object.entries(changes)) {
        if (text === null) rmSync(join(path, name));
        else write(path, { [name]: text });
      }
      return gitSteps(path, [...COMMIT_ALL, HEAD]);
    },
    merge: (from: string, into: string) => gitSteps(path, [['switch', into], merging(from), HEAD]),
    testMerge: (branch: string) =>
      gitSteps(path, [
        ['switch', '--detach', 'main'],
        merging(branch),
        ['update-ref', 'refs/pull/7/merge', 'HEAD'],
        HEAD,
      ]),
    /** Depth 0 is all of history. `remote` is where the action must fetch from. */
    checkOut(commit: string, { depth = 1, remote = `file://${path}` } = {}) {
      const workspace = mkdtempSync(join(root, 'work space '));
      gitSteps(workspace, [
        ['init'],
        ['fetch', ...(depth > 0 ? [`--depth=${depth}`] : []), `file://${path}`, commit],
        ['checkout', '--detach', commit],
        ['remote', 'add', 'origin', remote],
      ]);
      return workspace;
    },
  };
}
