/**
 * All that `diff` needs from git, saved in a folder: which files differ from the base, and what they held there.
 * The action makes one on the runner, so that the container needs neither git nor `.git`, where a token may lie.
 */
import { existsSync, lstatSync, mkdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf } from '../tools';
import { canonical, isCFile, isHeader, isReadableFile, walk } from '../verify';
import {
  findBase,
  findRoot,
  GitError,
  gitIn,
  listTracked,
  listTreeChanges,
  listUntracked,
  MODES,
  readBlobs,
  sizesOf,
  type Git,
} from './git';

const MANIFEST = 'snapshot.json';
/** A larger file that is not named like C is taken for an asset. */
const LARGEST_OTHER_BYTES = 8 * 1024 * 1024;

export interface Change {
  readonly path: string;
  readonly base:
    | { readonly kind: 'absent'; readonly untracked: boolean }
    /** `blob` names a file in the snapshot's folder. */
    | { readonly kind: 'file'; readonly blob: string }
    | { readonly kind: 'link'; readonly to: string }
    /** Too large to save, or in a submodule that lacks its old commit. */
    | { readonly kind: 'unavailable' };
}

/** Paths are absolute. */
export interface Snapshot {
  readonly folder: string;
  readonly root: string;
  readonly commit: string;
  /** The repository's own files, tracked or not: none that is ignored or in a submodule. */
  readonly ownFiles: readonly string[];
  readonly submodules: readonly string[];
  /** The C files that a sparse checkout leaves out. They are in neither `ownFiles` nor `changes`. */
  readonly sparse: readonly { readonly path: string; readonly isChanged: boolean }[];
  readonly changes: readonly Change[];
}

export interface SnapshotOptions {
  readonly cwd: string;
  readonly base: string;
  readonly exactBase: boolean;
  readonly folder: string;
  /** On a runner an untracked file was made by an earlier step, and like an ignored one is the same on both sides. */
  readonly onlyTracked?: boolean;
  /** Tries to get a commit that a submodule lacks. */
  readonly fetchInto?: (submodule: string, commit: string) => Promise<unknown>;
}

/** Throws `GitError`. */
export async function snapshotBase(options: SnapshotOptions): Promise<Snapshot> {
  const { cwd, base, exactBase, folder, onlyTracked } = options;
  const root = canonical(await findRoot(canonical(cwd)));
  const git = gitIn(root);
  const [commit, tracked, untracked] = await Promise.all([
    findBase(git, base, exactBase),
    listTracked(git),
    onlyTracked ? [] : listUntracked(git),
  ]);
  mkdirSync(folder, { recursive: true });
  const changes = await saveChanges(git, root, commit, options);
  const changed = new Set(changes.map(({ path }) => path));
  const entries = tracked.map((entry) => ({ ...entry, path: join(root, entry.path) }));
  const missing = entries.filter(
    ({ path, isSkipped }) => isSkipped && (isCFile(path) || isHeader(path)) && !existsSync(path),
  );
  const sparse = new Set(missing.map(({ path }) => path));
  const checkedOut = entries.filter(({ path, isSubmodule }) => !isSubmodule && !sparse.has(path));
  // Like an ignored file, a nested repository is the same on both sides.
  const others = untracked.filter((path) => !path.endsWith('/')).map((path) => join(root, path));
  const added = others
    .filter((path) => !changed.has(path))
    .map((path): Change => ({ path, base: { kind: 'absent', untracked: true } }));
  const snapshot: Snapshot = {
    folder,
    root,
    commit,
    ownFiles: [...new Set([...checkedOut.map(({ path }) => path), ...others])],
    submodules: entries.filter(({ isSubmodule }) => isSubmodule).map(({ path }) => path),
    sparse: [...sparse].map((path) => ({ path, isChanged: changed.has(path) })),
    changes: [...changes.filter(({ path }) => !sparse.has(path)), ...added],
  };
  writeFileSync(join(folder, MANIFEST), JSON.stringify(snapshot));
  return snapshot;
}

/** Throws `GitError`. */
export function loadSnapshot(folder: string): Snapshot {
  try {
    return { ...(JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8')) as Snapshot), folder };
  } catch (error) {
    throw new GitError(`the snapshot in ${folder} cannot be read: ${causeOf(error)}. Pass --base instead.`);
  }
}

async function saveChanges(git: Git, root: string, commit: string, options: SnapshotOptions): Promise<Change[]> {
  const changes: Change[] = [];
  const stored = [];
  for (const { path: name, baseMode, baseObject, mode } of await listTreeChanges(git, commit)) {
    const path = join(root, name);
    if (baseMode === MODES.submodule) changes.push(...(await saveSubmodule(path, baseObject, options)));
    else if (baseMode !== MODES.absent) stored.push({ path, blob: baseObject, isLink: baseMode === MODES.link });
    else if (mode !== MODES.submodule) changes.push({ path, base: { kind: 'absent', untracked: false } });
  }

  const others = stored.filter(({ path }) => !isCFile(path) && !isHeader(path));
  const sizes = await sizesOf(
    git,
    others.map(({ blob }) => blob),
  );
  const assets = new Set(others.filter((_, i) => (sizes[i] ?? 0) > LARGEST_OTHER_BYTES));
  for (const { path } of assets) changes.push({ path, base: { kind: 'unavailable' } });

  const wanted = stored.filter((file) => !assets.has(file));
  const contents = await readBlobs(
    git,
    wanted.map(({ blob }) => blob),
  );
  wanted.forEach(({ path, blob, isLink }, i) => {
    const content = contents[i] ?? Buffer.alloc(0);
    if (holds(path, content, isLink)) return;
    if (!isLink) writeFileSync(join(options.folder, blob), content);
    changes.push({ path, base: isLink ? { kind: 'link', to: content.toString() } : { kind: 'file', blob } });
  });
  return changes;
}

/** A submodule that is not checked out has no files on either side. */
async function saveSubmodule(path: string, commit: string, options: SnapshotOptions): Promise<Change[]> {
  const git = gitIn(path);
  const hasCommit = (): Promise<unknown> => git.ask(['rev-parse', '--quiet', '--verify', `${commit}^{commit}`]);
  if (existsSync(join(path, '.git'))) {
    if (!(await hasCommit())) await options.fetchInto?.(path, commit);
    if (await hasCommit()) return saveChanges(git, path, commit, options);
  }
  return walk(path).files.map((file) => ({ path: file, base: { kind: 'unavailable' } }));
}

function holds(path: string, content: Buffer, isLink: boolean): boolean {
  try {
    if (lstatSync(path).isSymbolicLink()) return isLink && readlinkSync(path) === content.toString();
    return (
      !isLink && isReadableFile(path) && lstatSync(path).size === content.length && readFileSync(path).equals(content)
    );
  } catch {
    return false;
  }
}
