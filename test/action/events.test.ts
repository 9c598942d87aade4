import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { BROKEN_HEADER, payloadOf, useWorld } from './runner';

const world = useWorld();

test.each([
  ['merge_group', (head_sha: string, base_sha: string) => ({ merge_group: { head_sha, base_sha } }), 'breaks a proof'],
  ['push', (after: string, before: string) => ({ before, after, deleted: false }), 'breaks a proof'],
  ['push', (after: string) => ({ before: '0'.repeat(40), after, deleted: false }), '`clear` fails for'],
  ['workflow_dispatch', () => ({}), '`clear` fails for'],
])('%s gets a gate and a check run, and no comment (case %#)', async (event, fields, words) => {
  const { origin, github } = world;
  const head = origin.commit('main', { 'src/fill.h': BROKEN_HEADER });
  const payload = { ...payloadOf(event), ...fields(head, origin.first) };
  const { exitCode, summary } = await world.run({ event, payload, workspace: origin.checkOut(head) });
  expect(exitCode).toBe(1);
  expect(summary).toContain(words);
  expect(github).toMatchObject({
    operations: ['checks/create'],
    checkRuns: [{ head_sha: head, conclusion: 'failure' }],
  });
});

test.each([
  ['pull_request_target', {}, 'holds a write token'],
  ['pull_request', {}, '`pull_request` is missing'],
  ['schedule', { 'fail-on': 'sometimes' }, 'one of never, violation, '],
  ['schedule', { shard: '3/2' }, 'K from 1 to N'],
  ['schedule', { image: '--privileged' }, 'the name of an image'],
  ['schedule', { mode: 'publish' }, 'No saved report was found'],
  ['schedule', {}, 'if it has a `path`, give that as `working-directory`'],
  ['schedule', { 'working-directory': '..' }, 'no folder in the workspace'],
])('%s with %j is refused, with the reason', async (event, inputs, words) => {
  const result = await world.run({ event, payload: {}, inputs });
  expect(result).toMatchObject({ exitCode: 2, outputs: { gate: 'fail' }, commands: [expect.stringContaining(words)] });
  expect(JSON.parse(readFileSync(result.outputs['report-file'], 'utf8')).errors).toHaveLength(1);
  expect(world.github.operations).toEqual([]);
});
