/** Runs the built action as GitHub's runner would, against the stand-in. */
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterEach, beforeEach } from '@jest/globals';
import { execa } from 'execa';
import { originsWith, type Origin } from '../github/origin';
import { startStandIn, TOKEN, type StandIn } from '../github/stand-in';
import { builtDist } from '../support/cli';

const examples = createRequire(import.meta.url)('@octokit/webhooks-examples');

/** A real payload, for a test to change. */
export function payloadOf(event: string) {
  return structuredClone(examples.find(({ name }: { name: string }) => name === event).examples[0]);
}

export const HEADER = '#define FILL 0\n';
export const BROKEN_HEADER = '#define FILL 1\n';
export const ASSERTION_LINE = 8;
export const SOURCE = `#include <assert.h>
#include "fill.h"

void clear(int *cells, int count) {
  for (int i = 0; i < count; i++)
    cells[i] = FILL;
  for (int j = 0; j < count; j++)
    assert(cells[j] == 0);
}
`;

export interface Step {
  readonly event: string;
  readonly payload: object;
  readonly workspace?: string;
  readonly inputs?: Record<string, string>;
  readonly env?: Record<string, string | undefined>;
  readonly dist?: string;
  /** The step is cancelled when this resolves. */
  readonly cancelled?: Promise<unknown>;
}

/** Gives each test of the file a stand-in and a repository with one proved function. */
export function useWorld() {
  const world = { github: undefined as unknown as StandIn, origin: undefined as unknown as Origin, run, pullRequest };
  const newOrigin = originsWith({ 'src/clear.c': SOURCE, 'src/fill.h': HEADER, 'README.md': 'Cells\n' });
  let runId = 0;
  beforeEach(async () => {
    world.origin = newOrigin();
    world.github = await startStandIn();
    world.github.gitRoot = world.origin.root;
  });
  afterEach(() => world.github.close());

  /** Pushes to pull request 7, and checks out its test merge at depth 1 with no stored credentials. */
  function pullRequest(changes: Record<string, string | null>, from = 'owner/repo') {
    const { origin, github } = world;
    const head = { sha: origin.commit('topic', changes), ref: 'topic', repo: { full_name: from } };
    github.pulls.set(7, head);
    const payload = payloadOf('pull_request');
    const base = { sha: origin.first, ref: 'main', repo: { full_name: 'owner/repo' } };
    Object.assign(payload.pull_request, { number: 7, head, base });
    const workspace = origin.checkOut(origin.testMerge('topic'), { remote: `${github.serverUrl}/owner/repo` });
    return { event: 'pull_request', payload, workspace, head: head.sha };
  }

  async function run({ event, payload, workspace, inputs, env, dist, cancelled }: Step) {
    const temp = mkdtempSync(join(world.origin.root, 'runner'));
    const file = (name: string, text = '') => (writeFileSync(join(temp, name), text), join(temp, name));
    if (!workspace) mkdirSync((workspace = join(temp, 'workspace')));
    const given = Object.entries({ token: TOKEN, runtime: 'host', registry: 'none', ...inputs });
    const variables = {
      PATH: process.env.PATH,
      HOME: process.env.TILECHECK_TEST_FOLDER,
      RUNNER_TEMP: temp,
      GITHUB_API_URL: world.github.apiUrl,
      GITHUB_SERVER_URL: world.github.serverUrl,
      GITHUB_REPOSITORY: 'owner/repo',
      GITHUB_RUN_ID: String(++runId),
      GITHUB_WORKSPACE: workspace,
      GITHUB_EVENT_NAME: event,
      GITHUB_EVENT_PATH: file('event.json', JSON.stringify(payload)),
      GITHUB_OUTPUT: file('output'),
      GITHUB_STEP_SUMMARY: file('summary'),
      ...Object.fromEntries(given.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value])),
      ...env,
    };
    const options = { cwd: workspace, env: variables, extendEnv: false, all: true, reject: false } as const;
    const step = execa(process.execPath, [join(dist ?? builtDist(), 'action.js')], options);
    void cancelled?.then(() => step.kill('SIGINT'));
    const { exitCode, all: log } = await step;
    const written = readFileSync(variables.GITHUB_OUTPUT, 'utf8').matchAll(/^(.*)<<(.*)\n(.*)\n\2$/gm);
    const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
    const summary = readFileSync(variables.GITHUB_STEP_SUMMARY, 'utf8');
    return { exitCode, log, commands: commandsIn(log), outputs, summary, temp };
  }
  return world;
}

/** The lines that the runner would obey. */
function commandsIn(log: string) {
  const obeyed = log.replace(/^::stop-commands::(.*)\n[^]*?^::\1::$/gm, '');
  return obeyed.split(/[\r\n]/).filter((line) => /^\s*::|##\[/.test(line));
}
