import { mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { manyViolations, proved, reportOf, reportSaying, unknown, violated } from '../report/samples';
import { payloadOf, useWorld } from './runner';

const world = useWorld();
const HEAD = 'a'.repeat(40);
const head = { sha: HEAD, ref: 'topic', repo: { full_name: 'fork/repo' } };

/** Pull request 7 is the run's own. */
function publish(saved: (object | string)[], prepare?: (folder: string) => void) {
  const reports = mkdtempSync(join(world.origin.root, 'artifact'));
  saved.forEach((report, k) => {
    const text = typeof report === 'string' ? report : JSON.stringify({ head: HEAD, pullRequest: 7, ...report });
    writeFileSync(join(reports, `${k}.json`), text);
  });
  world.github.pulls.set(7, head);
  prepare?.(reports);
  const payload = payloadOf('workflow_run');
  const from = { head_sha: HEAD, head_branch: 'topic', head_repository: head.repo };
  Object.assign(payload.workflow_run, { event: 'pull_request', pull_requests: [], ...from });
  return world.run({ event: 'workflow_run', payload, inputs: { mode: 'publish', reports } });
}

test("a report cannot choose its gate, its rule or another's pull request", async () => {
  world.github.pulls.set(8, { ...head, sha: 'b'.repeat(40) });
  world.github.pulls.set(9, { ...head, repo: { full_name: 'another/repo' } });
  const forged = (index: number, pullRequest: number) => ({
    ...reportOf([violated()], { shard: { index, count: 1 } }, 'never'),
    pullRequest,
  });
  for (const number of [8, 9]) expect((await publish([forged(1, number)])).exitCode).toBe(1);
  expect(world.github.comments.map(({ issue }) => issue)).toEqual([7]);
});

test('a pull request that has moved on gets no comment', async () => {
  const moveOn = () => world.github.pulls.set(7, { ...head, sha: 'b'.repeat(40) });
  const { commands } = await publish([reportOf([proved()])], moveOn);
  expect([commands, world.github.comments]).toEqual([[expect.stringContaining('No pull request has aaaaaaa')], []]);
});

test.each([
  ['a missing shard', [reportOf([proved()], { shard: { index: 1, count: 2 } })], 'shard 2/2 is missing'],
  ['no report', [], 'No saved report was found'],
  ['a broken report', ['{'], 'it is not JSON'],
  ['a report of another commit', [{ ...reportOf([]), head: 'b'.repeat(40) }], 'not about the commit `aaaaaaa`.'],
])('%s is an error, and the comment says so', async (_, saved, words) => {
  expect((await publish(saved)).exitCode).toBe(2);
  expect(world.github.comments[0].body).toContain(words);
});

test('a link in the artifact is not followed', async () => {
  const target = join(world.origin.root, 'elsewhere.json');
  writeFileSync(target, JSON.stringify({ ...reportOf([]), head: HEAD }));
  const { summary } = await publish([], (folder) => symlinkSync(target, join(folder, 'link.json')));
  expect(summary).toContain('No saved report was found');
});

test('the log holds ten annotations of a level and counts the rest, and the summary stays under 1 MiB', async () => {
  world.github.isReadOnly = true;
  const { commands, summary } = await publish([reportOf([...manyViolations(900), ...Array(20).fill(unknown())])]);
  const ofLevel = (level: string) => commands.filter((line) => line.startsWith(`::${level}`));
  expect([ofLevel('error').length, ofLevel('warning').length]).toEqual([10, 10]);
  expect(ofLevel('error')[9]).toContain('891 more errors');
  expect(ofLevel('warning')[0]).toContain('`checks: write`');
  expect(Buffer.byteLength(summary)).toBeLessThan(1024 * 1024);
  expect(summary).toContain('Left out for size');
});

test('no workflow command gets through the log', async () => {
  world.github.isReadOnly = true;
  const { commands, log } = await publish([reportSaying(`x\n::add-mask::y\r::debug::z ##[group] ${'w'.repeat(5000)}`)]);
  expect(log).toContain('##[group]');
  for (const line of commands) {
    expect(line).toMatch(/^::(error|warning|notice) title=[^:]*::/);
    expect(line).not.toContain('##[');
    expect(decodeURIComponent(line.replace(/^::.*?::/, '')).length).toBeLessThanOrEqual(4096);
  }
});
