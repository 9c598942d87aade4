/** The ways in which a team sets the action up. */
import { mkdtempSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { fill, folderWith, git, repositoryWith, tilecheck, write } from '../support/cli';
import { ASSERTION_LINE, BROKEN_HEADER, HEADER, SOURCE, useWorld } from './runner';

const world = useWorld();
const savedReport = ({ outputs }) => JSON.parse(readFileSync(outputs['report-file'], 'utf8'));
const verdicts = (result) => savedReport(result).functions.map(({ name, verdict }) => `${name} ${verdict}`);

test('a touched file with a plain assertion and a header that is not there passes', async () => {
  const source = '#include <assert.h>\n#include <not-installed.h>\nvoid pack(char *p) { assert(p); }\n';
  expect(await world.run(world.pullRequest({ 'src/pack.c': source }))).toMatchObject({ exitCode: 0 });
});

test('what init writes lets the next pull request be checked', async () => {
  const { origin } = world;
  origin.commit('main', {
    'src/fill.h': null,
    'board/fill.h': HEADER,
    'src/zip.c': `#include <not-installed.h>\n${fill('zip')}`,
  });
  await tilecheck(origin.path, ['init', '--jobs', '1']);
  origin.commit('main', {});
  const result = await world.run(
    world.pullRequest({ 'board/fill.h': BROKEN_HEADER, 'src/zip.c': `#include <other.h>\n${fill('zip')}` }),
  );
  expect([result.exitCode, verdicts(result)]).toEqual([1, ['clear violated']]);
});

test("a monorepo's project, checked out at a path, has its own settings, and the command that repeats a check", async () => {
  const project = { 'app/src/clear.c': SOURCE, 'app/include/fill.h': '#define FILL (IDLE * SCALE)\n' };
  const settings = (idle: number) => ({
    'app/tilecheck.yml': `include-dirs: include\ndefines: [IDLE=${idle}, SCALE=0]\n`,
  });
  world.origin.commit('main', { ...project, ...settings(0), 'tilecheck.yml': 'not: read\n' });
  const step = world.pullRequest({ ...settings(3), 'src/fill.h': BROKEN_HEADER });
  const workspace = mkdtempSync(join(world.origin.root, 'outer'));
  renameSync(step.workspace, join(workspace, 'code'));

  const inputs = { 'working-directory': 'code/app', defines: 'SCALE=2' };
  expect((await world.run({ ...step, workspace, inputs })).exitCode).toBe(1);
  const annotation = { path: 'app/src/clear.c', start_line: ASSERTION_LINE };
  expect(world.github.checkRuns).toMatchObject([{ name: 'tilecheck (app)' }]);
  expect(world.github.checkRuns[0].output.annotations).toContainEqual(expect.objectContaining(annotation));
  const [{ body }] = world.github.comments;
  for (const words of ['breaks a proof', 'IDLE=3']) expect(body).toContain(words);
  const [, ...repeat] = /^tilecheck verify .*/m.exec(body)[0].split(' ');
  expect((await tilecheck(join(workspace, 'code'), repeat)).code).toBe(1);
});

test('a wrong key is annotated on its line, and the file cannot choose what runs', async () => {
  const { exitCode } = await world.run(world.pullRequest({ 'tilecheck.yml': 'image: mine\ninclude_dir: [src]\n' }));
  expect(exitCode).toBe(2);
  expect(world.github.checkRuns[0].output.annotations).toMatchObject([
    { path: 'tilecheck.yml', start_line: 1, message: expect.stringContaining('only be set in the workflow') },
    { path: 'tilecheck.yml', start_line: 2, message: expect.stringContaining('`include-dirs`?') },
  ]);
});

test('a team with an old failure has a green gate and a quiet thread, until there is a new one', async () => {
  const settings = 'fail-on: new\ncomment: failures\n';
  world.origin.commit('main', { 'tilecheck.yml': settings, 'src/old.c': fill('old', '2') });
  const quiet = await world.run(world.pullRequest({ 'src/good.c': fill('good') }));
  expect([quiet.exitCode, verdicts(quiet), world.github.comments]).toEqual([0, ['good proved'], []]);

  const all = await world.run({ ...world.pullRequest({ 'src/good.c': null }), inputs: { scope: 'all' } });
  expect([all.exitCode, verdicts(all)]).toEqual([0, ['clear proved', 'old violated']]);

  expect((await world.run(world.pullRequest({ 'src/fill.h': BROKEN_HEADER }))).exitCode).toBe(1);
  expect(world.github.comments).toMatchObject([{ body: expect.stringContaining('breaks a proof') }]);
});

test("a matrix's green leg leaves the red one's comment alone", async () => {
  const step = world.pullRequest({ 'src/fill.h': '#define FILL (sizeof(long) != 8)\n' });
  const leg = (model: string) => ({ 'data-model': model, matrix: JSON.stringify({ model }) });
  await world.run({ ...step, inputs: leg('ILP32') });
  await world.run({ ...step, inputs: { ...leg('LP64'), name: 'proofs (64 bits)' } });
  expect(world.github.comments).toMatchObject([
    { body: expect.stringMatching(/tilecheck \\?\(ILP32\\?\): 1 violated/) },
    { body: expect.stringMatching(/proofs \\?\(64 bits\\?\): 1 proved/) },
  ]);
});

test('a full run leaves out ignored files and submodules, unless asked', async () => {
  const { origin } = world;
  const library = repositoryWith({ 'theirs.c': fill('theirs') });
  git(origin.path, '-c', 'protocol.file.allow=always', 'submodule', 'add', `file://${library}`, 'lib');
  origin.commit('main', { '.gitignore': 'build/\n', 'src/clear.c': null });
  write(origin.path, { 'build/made.c': fill('made') });
  const step = { event: 'schedule', payload: {}, workspace: origin.path };
  expect(verdicts(await world.run(step))).toEqual([]);
  const asked = await world.run({ ...step, inputs: { 'include-ignored': 'true' } });
  expect(verdicts(asked)).toEqual(['made proved', 'theirs proved']);
});

test('an include folder outside the workspace is read, and its text is not shown', async () => {
  const sdk = folderWith({
    'value.h':
      'static inline int hushed(void) { return 5; }\n#define VALUE hushed()\n#define SENSOR hush_level\nextern int hush_level;\n',
    'refusal.h': '#error hush now\n',
  });
  const step = world.pullRequest({
    'src/a.c': `#include <value.h>\n${fill('shown', 'VALUE')}${fill('withheld', 'SENSOR')}`,
    'src/b.c': `#include <refusal.h>\n${fill('unread')}`,
  });
  const result = await world.run({ ...step, inputs: { 'include-dirs': sdk } });
  expect(verdicts(result)).toEqual(['shown violated', 'withheld violated']);
  expect(savedReport(result).functions.map(({ counterexample }) => counterexample?.text)).toEqual([
    'a[j] == 1',
    undefined,
  ]);
  expect(JSON.stringify([result, savedReport(result), world.github])).not.toContain('hush');
});
