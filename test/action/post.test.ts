import { expect, test } from '@jest/globals';
import { readInputs } from '../../src/action/inputs';
import { post } from '../../src/action/post';
import { startStandIn, TOKEN } from '../github/stand-in';
import { proved, reportOf } from '../report/samples';

test.each([
  ['checks/create', 'You must authenticate via a GitHub App.', 'a personal token cannot create one'],
  ['issues/create-comment', 'Unable to create comment because issue is locked.', 'the conversation is locked'],
  ['checks/create', 'The repository is archived', 'The repository is archived'],
])('%s, refused with "%s", is not blamed on permissions', async (operation, message, words) => {
  const github = await startStandIn();
  github.faults.push({ operation, status: 403, json: { message }, times: 1 });
  const job = {
    inputs: readInputs({ INPUT_TOKEN: TOKEN }),
    environment: {},
    event: { kind: 'pull-request', number: 7 },
  };
  const repository = { owner: 'owner', repo: 'repo', ...github };
  const posting = { head: 'a'.repeat(40), title: 'tilecheck', settings: {} };
  const { notes } = await post({ ...job, repository }, reportOf([proved()]), posting);
  github.close();
  expect(notes).toMatchObject([{ message: expect.stringContaining(words) }]);
});
