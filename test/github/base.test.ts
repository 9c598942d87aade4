import { execFileSync } from 'node:child_process';
import { describe, expect, test } from '@jest/globals';
import { findScope, openCheckout, withHeadLines, type Event } from '../../src/github';
import { reportOf, violated } from '../report/samples';
import { git } from '../support/cli';
import { originsWith } from './origin';

const numbered = (count: number) => Array.from({ length: count }, (_, k) => `line ${k + 1}\n`).join('');
const origin = originsWith({ 'src/pack.c': numbered(60) })();

const open = (workspace: string, fork?: string) =>
  openCheckout(workspace, { owner: 'owner', repo: 'repo', apiUrl: '', serverUrl: `file://${origin.root}` }, fork);
const scopeOf = (workspace: string, event: Event) =>
  findScope(open(workspace, 'fork/repo'), event, git(workspace, 'rev-parse', 'HEAD'));
const changesFrom = (base: string) => ({ kind: 'changes', base });

// The branch has merged main once and is longer than the first deepening. Main has moved since, and the payload lags.
origin.commit('topic', { 'topic.txt': '1' });
const forkPoint = origin.commit('main', { 'main.txt': '1' });
origin.merge('main', 'topic');
const emptyCommit = 'commit refs/heads/topic\ncommitter Test <test@example.test> now\ndata 0\n';
execFileSync('git', ['fast-import', '--quiet', '--date-format=now'], {
  cwd: origin.path,
  input: `${emptyCommit}from refs/heads/topic^0\n\n${emptyCommit.repeat(70)}`,
});
const head = origin.commit('topic', { 'topic.txt': '2' });
const moved = `new\nnew\nnew\n${numbered(60).replace('line 47\n', '')}`;
const tip = origin.commit('main', { 'src/pack.c': null, 'src/packed.c': moved });
const merge = origin.testMerge('topic');
const pullRequest: Event = {
  kind: 'pull-request',
  number: 7,
  head,
  base: origin.first,
  baseBranch: 'main',
  isRestricted: false,
};

test('a full clone that cannot fetch has its own copy of the base branch', async () => {
  const workspace = origin.checkOut(head, { depth: 0, remote: `${origin.root}/absent` });
  git(workspace, 'fetch', origin.path, `${tip}:refs/remotes/origin/main`);
  expect(await scopeOf(workspace, pullRequest)).toEqual(changesFrom(forkPoint));
});

describe.each([1, 2, 0])('a pull request checked out at depth %i', (depth) => {
  test.each([
    ['the test merge is compared with its first parent', merge, tip],
    ['the head is compared with the merge base', head, forkPoint],
  ])('%s', async (_, commit, base) => {
    const workspace = origin.checkOut(commit, { depth });
    expect(await scopeOf(workspace, pullRequest)).toEqual(changesFrom(base));
    expect(git(workspace, 'cat-file', '-t', base)).toBe('commit');
    if (depth === 0) expect(git(workspace, 'rev-parse', '--is-shallow-repository')).toBe('false');
  });
});

test('the history that the workflow checked out stays whole', async () => {
  const own = originsWith({ 'a.txt': '' })();
  const base = ['1', '2', '3', '4'].map((text) => own.commit('main', { 'a.txt': text })).at(-1);
  const topic = own.commit('topic', { 'b.txt': '' });
  const workspace = own.checkOut(topic, { depth: 4 });
  expect(await scopeOf(workspace, { ...pullRequest, head: topic, base })).toEqual(changesFrom(base));
  expect(git(workspace, 'rev-list', '--count', 'HEAD')).toBe('4');
  git(workspace, 'fsck');
});

test('a commit that an earlier step made on the test merge keeps the base', async () => {
  const workspace = origin.checkOut(merge);
  git(workspace, 'commit', '--allow-empty', '--message', 'Generate');
  expect(await scopeOf(workspace, pullRequest)).toEqual(changesFrom(tip));
});

test("a checkout of the fork takes the base from the base's repository", async () => {
  const workspace = origin.checkOut(head, { remote: `file://${origin.root}/fork/repo.git` });
  expect(await scopeOf(workspace, pullRequest)).toEqual(changesFrom(forkPoint));
});

test('a pull request that is merged already is not compared with itself', async () => {
  git(origin.path, 'branch', 'landed', merge);
  const event = { ...pullRequest, base: tip, baseBranch: 'landed' };
  expect(await scopeOf(origin.checkOut(head), event)).toEqual(changesFrom(forkPoint));
});

test('a checkout without the head is refused', async () => {
  await expect(scopeOf(origin.checkOut(tip), pullRequest)).rejects.toThrow('does not hold the commit to check');
});

test("a branch's name is no option or refspec", async () => {
  const workspace = origin.checkOut(head, { depth: 0 });
  for (const baseBranch of ['--upload-pack=touch${IFS}ran', 'main:refs/heads/written']) {
    expect(await scopeOf(workspace, { ...pullRequest, baseBranch })).toEqual(changesFrom(origin.first));
  }
  expect(git(workspace, 'status', '--short') + git(workspace, 'for-each-ref')).toBe('');
});

test('a merge group is compared with its base', async () => {
  const event: Event = { kind: 'merge-group', head: merge, base: tip };
  expect(await scopeOf(origin.checkOut(merge), event)).toEqual(changesFrom(tip));
});

test.each([
  ['is compared with the commit before', tip, { before: origin.first }, changesFrom(origin.first)],
  ['of a new branch is compared with the default branch', head, {}, changesFrom(forkPoint)],
  ['to the default branch whose `before` is gone checks all', tip, { before: 'c'.repeat(40) }, { kind: 'all' }],
  ['that deletes a branch checks nothing', tip, { isDeletion: true }, { kind: 'nothing' }],
])('a push %s', async (_, commit, more, scope) => {
  const event: Event = { kind: 'push', defaultBranch: 'main', isDeletion: false, ...more };
  expect(await scopeOf(origin.checkOut(commit), event)).toMatchObject(scope);
});

test("paths and lines become the head's when the base has moved them", async () => {
  const workspace = origin.checkOut(merge, { depth: 2 });
  const warnings = [2, 4, 49, 50].map((line) => ({ file: 'src/packed.c', line, message: '' }));
  const report = await withHeadLines(
    reportOf([violated({ file: 'src/packed.c' })], { warnings }),
    open(workspace),
    head,
  );
  const [{ file, line, counterexample }] = report.functions;
  expect([file, line, counterexample!.position]).toEqual(['src/pack.c', 38, { file: 'src/pack.c', line: 50 }]);
  expect(counterexample!.arrays[0].cells[1].writtenBy).toBe('i=1, line 45');
  expect(report.warnings.map((warning) => warning.line)).toEqual([1, 1, 46, 48]);
});
