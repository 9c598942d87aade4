import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { TOKEN } from '../github/stand-in';
import { builtDist, commit, fill, git, repositoryWith, write } from '../support/cli';
import { ASSERTION_LINE, BROKEN_HEADER, HEADER, payloadOf, SOURCE, useWorld } from './runner';

const world = useWorld();
const broken = { 'src/fill.h': BROKEN_HEADER };

test('a header change breaks a function, a fix follows, and the same comment turns green', async () => {
  const { github } = world;
  const breaking = world.pullRequest(broken);
  const red = await world.run(breaking);
  expect(red).toMatchObject({ exitCode: 1, outputs: { gate: 'fail', violated: '1', proved: '0', errors: '0' } });
  const annotations = [{ path: 'src/clear.c', start_line: ASSERTION_LINE, annotation_level: 'failure' }];
  expect(github.checkRuns).toMatchObject([{ head_sha: breaking.head, conclusion: 'failure', output: { annotations } }]);
  const [{ id, body }] = github.comments;
  for (const text of [body, red.summary]) expect(text).toMatch(/breaks a proof[^]*`cells\[j\] == 0` fails at `j = 0`/);
  expect(body).toContain(`${github.serverUrl}/owner/repo/blob/${breaking.head}/src/clear.c#L${ASSERTION_LINE}`);
  expect(git(breaking.workspace, 'status', '--short')).toBe('');
  expect(readFileSync(join(breaking.workspace, '.git/config'), 'utf8')).not.toMatch(/extraheader/i);

  const program = join(world.origin.root, 'reproducer');
  execFileSync('cc', ['-x', 'c', '-', '-o', program], { input: /```c\n([^]*?)```/.exec(body)![1] });
  expect(spawnSync(program).status).not.toBe(0);
  const [, ...repeat] = /```sh\n(.*)/.exec(body)![1].split(' ');
  expect(
    spawnSync(process.execPath, [join(builtDist(), 'cli.js'), ...repeat], { cwd: breaking.workspace }).status,
  ).toBe(1);

  const green = await world.run(world.pullRequest({ 'src/fill.h': '#define FILL (1 - 1)\n' }));
  expect(green).toMatchObject({ exitCode: 0, commands: [], outputs: { gate: 'pass', proved: '1' } });
  expect(github.checkRuns[1]).toMatchObject({ conclusion: 'success', output: { annotations: [] } });
  expect(github.comments).toMatchObject([{ id, body: expect.stringContaining('✅ tilecheck: 1 proved') }]);
  expect(github.comments[0].body).toMatch(/🟦🟩[^]*covers the range ✓/u);
});

test("with a base that has moved, annotations have the head's lines and SARIF the merge's", async () => {
  world.origin.commit('topic', broken);
  const other = SOURCE.replace('clear', 'other').replace('FILL', '2').replace('#include "fill.h"', '');
  world.origin.commit('main', { 'src/clear.c': `// one\n// two\n${SOURCE}`, 'src/other.c': other });
  const step = world.pullRequest({});
  await world.run({ ...step, inputs: { 'sarif-file': 'out/result.sarif' } });
  expect(world.github.checkRuns[0].output.annotations).toMatchObject([{ start_line: ASSERTION_LINE }]);
  const [result] = JSON.parse(readFileSync(join(step.workspace, 'out/result.sarif'), 'utf8')).runs[0].results;
  expect(result.locations[0].physicalLocation.region.startLine).toBe(ASSERTION_LINE + 2);
});

test('a fork gets the same verdict through the log and the summary, and its comment from a second workflow', async () => {
  const { github } = world;
  github.isReadOnly = true;
  const step = world.pullRequest(broken, 'fork/repo');
  const { exitCode, commands, summary, outputs } = await world.run(step);
  expect(exitCode).toBe(1);
  expect(commands).toEqual([
    expect.stringMatching(`^::error .*file=src/clear.c,line=${ASSERTION_LINE}::In clear`),
    ...Array(2).fill(expect.stringMatching('^::notice .*read-only token')),
  ]);
  expect(summary).toContain('1 violated');

  github.isReadOnly = false;
  const payload = payloadOf('workflow_run');
  const from = { head_sha: step.head, head_repository: { full_name: 'fork/repo' } };
  Object.assign(payload.workflow_run, { event: 'pull_request', pull_requests: [], ...from });
  await world.run({ event: 'workflow_run', payload, inputs: { mode: 'publish', reports: outputs['report-file'] } });
  expect(github.comments).toMatchObject([{ issue: 7, body: expect.stringContaining('breaks a proof') }]);
});

test('shards post nothing, and together check each target once', async () => {
  const sources = ['a', 'b', 'c'].map((name) => [`src/${name}.c`, SOURCE.replace('clear', name)]);
  const step = world.pullRequest({ ...Object.fromEntries(sources), ...broken });
  const reports = join(world.origin.root, 'reports');
  for (const k of [1, 2])
    await world.run({ ...step, inputs: { shard: `${k}/2` }, env: { RUNNER_TEMP: `${reports}/${k}` } });
  expect(world.github.operations.filter((operation) => operation !== 'git')).toEqual([]);
  const merged = await world.run({ ...step, workspace: reports, inputs: { mode: 'publish' } });
  expect(merged).toMatchObject({ exitCode: 1, outputs: { violated: '4', errors: '0' } });
  expect([world.github.comments.length, world.github.checkRuns.length]).toEqual([1, 1]);
});

test('inputs reach the checker, and `fail-on` decides the exit code', async () => {
  const custom = SOURCE.replace('fill.h', 'far.h').replace('assert(', 'configASSERT(');
  const step = world.pullRequest({
    'lib/custom.c': `void configASSERT(int);\n${custom}`,
    'far away/far.h': '#define FILL PICK(0, 1)\n',
    'lib/old/broken.c': 'void f( { for (;;) assert(a[0]);',
    ...broken,
  });
  const inputs = {
    'include-dirs': 'src, far away',
    defines: 'UNUSED\nPICK(a,b)=b',
    'assert-names': 'configASSERT',
    paths: 'lib\nmistyped',
    exclude: 'lib/old',
    'fail-on': 'never',
    comment: 'false',
    'check-run': 'false',
  };
  const { exitCode, outputs, summary } = await world.run({ ...step, inputs });
  expect([exitCode, outputs.violated, world.github.operations.filter((name) => name !== 'git')]).toEqual([0, '1', []]);
  expect(summary).toContain("lib/custom.c --function clear -Isrc '-Ifar away' -DUNUSED '-DPICK(a,b)=b'");
  expect(summary).toContain('`mistyped`, which is not in the checkout');
});

test('a change to no C passes with no engine and no comment, whatever earlier steps have generated', async () => {
  const inputs = { runtime: 'container', engine: 'podman', image: 'localhost/absent' };
  const step = world.pullRequest({ 'README.md': 'More\n' });
  write(step.workspace, { 'build/config.h': '', 'build/table.c': SOURCE });
  const result = await world.run({ ...step, inputs });
  expect(result).toMatchObject({ exitCode: 0, commands: [] });
  expect(world.github).toMatchObject({ comments: [], checkRuns: [{ conclusion: 'success' }] });
});

test('a huge diff with a renamed file asks GitHub for no diff, and re-checks nothing', async () => {
  const files = Array.from({ length: 320 }, (_, k) => [`data/${k}.txt`, `${k}\n`.repeat(100)]);
  const step = world.pullRequest({ ...Object.fromEntries(files), 'src/clear.c': null, 'src/wipe.c': SOURCE });
  expect(await world.run(step)).toMatchObject({ exitCode: 0, summary: expect.stringContaining('no target changed') });
  expect(new Set(world.github.operations)).toEqual(new Set(['git', 'checks/create', 'issues/list-comments']));
});

test('edits that can turn the gate green are pointed out', async () => {
  const copies = ['gone', 'eased'].map((name) => [`src/${name}.c`, SOURCE.replace('clear', name)]);
  world.origin.commit('main', Object.fromEntries(copies));
  const step = world.pullRequest({
    'src/clear.c': SOURCE.replace('void', '// tilecheck: skip @octocat said ##[error]so\nvoid'),
    'src/gone.c': null,
    'src/eased.c': SOURCE.replace('clear', 'eased').replace('== 0', '>= 0').replace('{\n', '{\n  assert(count > 0);\n'),
  });
  const { exitCode, commands } = await world.run(step);
  expect([exitCode, commands]).toEqual([0, []]);
  const flags = [/`gone`.*removed/, /`clear`.*new skip/, /`eased`.*assertion edited/, /`eased`.*precondition added/];
  for (const flag of flags) expect(world.github.comments[0].body).toMatch(flag);
});

test('a partial clone of the head gets the files of the base with the token', async () => {
  const step = world.pullRequest(broken);
  const workspace = join(world.origin.root, 'partial');
  git(world.origin.root, 'clone', '--filter=blob:none', '--branch=topic', `file://${world.origin.path}`, workspace);
  git(workspace, 'remote', 'set-url', 'origin', `${world.github.serverUrl}/owner/repo`);
  expect(await world.run({ ...step, workspace })).toMatchObject({
    exitCode: 1,
    summary: expect.stringContaining('breaks a proof'),
  });
});

test('a shallow submodule gets its old commit, for the verdict on the base', async () => {
  const library = repositoryWith({ 'fill.h': HEADER });
  const { origin } = world;
  const addSubmodule = ['-c', 'protocol.file.allow=always', 'submodule', 'add', `file://${library}`, 'lib'];
  git(origin.path, ...addSubmodule);
  const before = origin.commit('main', { 'src/clear.c': SOURCE.replace('fill.h', '../lib/fill.h') });
  write(library, { 'fill.h': BROKEN_HEADER });
  commit(library);
  git(join(origin.path, 'lib'), 'pull');
  const workspace = origin.checkOut(origin.commit('main', {}));
  git(workspace, 'clone', '--depth=1', `file://${library}`, 'lib');
  const { summary } = await world.run({ event: 'push', payload: { before }, workspace });
  expect(summary).toContain('breaks a proof');
});

test("a bare payload, few variables, stored credentials and another user's workspace are no trouble", async () => {
  const step = world.pullRequest(broken);
  const payload = { number: 7, pull_request: { head: { sha: step.head }, base: { sha: world.origin.first } } };
  const stored = `[http "${world.github.serverUrl}/"]\nextraheader = AUTHORIZATION: basic c3RvcmVk\n`;
  appendFileSync(join(step.workspace, '.git/config'), stored);
  const [temporary, output] = ['new', 'new/output'].map((name) => join(world.origin.root, name));
  const env = {
    RUNNER_TEMP: temporary,
    GITHUB_OUTPUT: output,
    GITHUB_RUN_ID: undefined,
    HOME: undefined,
    GIT_TEST_ASSUME_DIFFERENT_OWNER: '1',
  };
  expect(await world.run({ ...step, payload, env })).toMatchObject({
    exitCode: 1,
    outputs: { violated: '1', errors: '0' },
  });
  expect(world.github.comments).toMatchObject([{ issue: 7 }]);
});

test('an outage changes no verdict', async () => {
  const step = world.pullRequest(broken);
  const outage = { status: 503, headers: { 'retry-after': '0' }, times: Infinity };
  world.github.faults.push({ operation: 'git', status: 502, times: 1 }, { operation: 'checks', ...outage });
  const { exitCode, commands } = await world.run(step);
  expect([exitCode, world.github.comments.length]).toEqual([1, 1]);
  expect(commands).toEqual([
    expect.stringMatching('^::error .*line='),
    expect.stringMatching('^::warning .*not posted'),
  ]);
});

test('a git failure is red, and says so in the comment', async () => {
  const step = world.pullRequest({ 'README.md': '' });
  git(step.workspace, 'remote', 'set-url', 'origin', join(world.origin.root, 'absent'));
  const { exitCode, log } = await world.run(step);
  expect([exitCode, world.github.checkRuns[0].conclusion]).toEqual([2, 'failure']);
  expect(world.github.comments[0].body).toContain('git could not fetch the base');
  expect(log).not.toMatch(/^\s+at /m);
});

test('files outside the workspace, and the token, are never quoted', async () => {
  const outside = (name: string, text: string) => {
    writeFileSync(join(world.origin.root, name), text);
    return join(world.origin.root, name);
  };
  const including = (path: string) => `#include "${path}"\n${SOURCE}`;
  const step = world.pullRequest({
    'src/prose.c': including(outside('prose.txt', 'hush1 is not C\n#error hush2\n')),
    'src/value.c': including(outside('value.h', 'enum { hush3 = 987654 };\n'))
      .replace('FILL', '1')
      .replace('clear', 'v'),
    'src/inline.c': SOURCE.replace('FILL', `\n#include "${outside('word.txt', 'hush4')}"\n`),
    'src/macro.c': including(outside('macro.h', '#define NAME hush5(i)\n'))
      .replace('FILL', 'NAME')
      .replace('clear', 'm'),
    'src/target.c': `#include "${outside('target.h', fill('hush7', '987654'))}"\n`,
    'src/linked.c': including('link.h'),
    'src/token.c': `#error ${TOKEN}\n${SOURCE}`,
    'src/fill.h': HEADER,
  });
  symlinkSync(outside('linked.txt', '#error hush6\n'), join(step.workspace, 'src/link.h'));
  const runs = [await world.run(step), await world.run({ ...step, event: 'schedule' })];
  const said = [
    ...runs.flatMap(({ log, summary, outputs }) => [log, summary, readFileSync(outputs['report-file'])]),
    JSON.stringify(world.github),
  ].join('\n');
  expect(runs.map(({ exitCode }) => exitCode)).toEqual([2, 2]);
  expect(said.match(new RegExp(`.{0,80}(hush\\d|987654|${TOKEN})`, 'g'))).toBeNull();
});
