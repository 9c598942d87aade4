/** A repository as GitHub would hold it, and checkouts of it as actions/checkout would make them. */
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { git } from '../support/cli';

export type Origin = ReturnType<typeof createOrigin>;

/** It starts on `main`, with one commit of `files`. */
export function createOrigin(files: Record<string, string>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tilecheck-origin-')));
  const path = join(root, 'owner', 'repo');
  mkdirSync(path, { recursive: true });
  git(path, 'init', '--initial-branch=main');
  git(path, 'config', 'uploadpack.allowFilter', 'true');
  const branches = new Set(['main']);

  function switchTo(branch: string) {
    git(path, 'switch', ...(branches.has(branch) ? [branch] : ['--create', branch, 'main']));
    branches.add(branch);
  }

  function save(changes: Record<string, string | null>) {
    for (const [name, text] of Object.entries(changes)) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      if (text === null) rmSync(join(path, name));
      else writeFileSync(join(path, name), text);
    }
    git(path, 'add', '--all');
    git(path, 'commit', '--allow-empty', '--message', 'Change');
    return git(path, 'rev-parse', 'HEAD');
  }

  return {
    root,
    path,
    first: save(files),
    /** `null` deletes a file. A new branch starts from `main`. */
    commit(branch: string, changes: Record<string, string | null>) {
      switchTo(branch);
      return save(changes);
    },
    merge(from: string, into: string) {
      switchTo(into);
      git(path, 'merge', '--no-ff', '--no-edit', from);
      return git(path, 'rev-parse', 'HEAD');
    },
    testMerge(branch: string) {
      git(path, 'switch', '--detach', 'main');
      git(path, 'merge', '--no-ff', '--no-edit', branch);
      git(path, 'update-ref', 'refs/pull/7/merge', 'HEAD');
      return git(path, 'rev-parse', 'HEAD');
    },
    /** Depth 0 is all of history. `remote` is where the action must fetch from. */
    checkOut(commit: string, { depth = 1, remote = `file://${path}` } = {}) {
      const workspace = mkdtempSync(join(root, 'work space '));
      git(workspace, 'init');
      git(workspace, 'fetch', ...(depth > 0 ? [`--depth=${depth}`] : []), `file://${path}`, commit);
      git(workspace, 'checkout', '--detach', commit);
      git(workspace, 'remote', 'add', 'origin', remote);
      return workspace;
    },
    remove: () => rmSync(root, { recursive: true, force: true }),
  };
}
