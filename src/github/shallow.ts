/** The cuts of a shallow clone: the commits whose parents git takes to be absent. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';

type Git = (...args: string[]) => Promise<string>;

export async function shallowCommits(git: Git): Promise<Set<string>> {
  if ((await git('rev-parse', '--is-shallow-repository')) !== 'true') return new Set();
  return new Set(
    readFileSync(await shallowFile(git), 'utf8')
      .split('\n')
      .filter(Boolean),
  );
}

/**
 * `git fetch --depth` cuts the history there, even where the clone has what lies behind. Later steps need the history
 * that the workflow checked out, so the cuts that `fetch` makes inside it are taken back.
 */
export async function keepingHistory<Result>(git: Git, fetch: () => Promise<Result>): Promise<Result> {
  const cutsBefore = await shallowCommits(git);
  const history = new Set((await git('rev-list', '--all')).split('\n'));
  const result = await fetch();
  const cuts = [...(await shallowCommits(git))];
  const kept = cuts.filter((commit) => cutsBefore.has(commit) || !history.has(commit));
  if (kept.length === cuts.length) return result;
  if (kept.length === 0) rmSync(await shallowFile(git));
  else writeFileSync(await shallowFile(git), `${kept.join('\n')}\n`);
  return result;
}

function shallowFile(git: Git): Promise<string> {
  return git('rev-parse', '--path-format=absolute', '--git-path', 'shallow');
}
