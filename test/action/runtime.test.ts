/** How the checker is started. The engines here are scripts that note their arguments; container.test.ts has a real one. */
import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { findProgram } from '../../src/tools';
import { TOKEN } from '../github/stand-in';
import { proved, reportOf } from '../report/samples';
import { builtDist, folderWith, write } from '../support/cli';
import { useWorld } from './runner';

const world = useWorld();
const PRINT_REPORT = `console.log(${JSON.stringify(JSON.stringify(reportOf([proved()])))});`;

/** A copy of the action with no node_modules, and a PATH of git and `programs`, which are JavaScript. */
function install(programs: Record<string, string>, cli = '') {
  const [bin, dist, notes] = ['bin', 'dist', 'notes'].map((name) => join(world.origin.root, name));
  for (const folder of [bin, dist]) mkdirSync(folder);
  for (const name of ['action.js', 'package.json']) copyFileSync(join(builtDist(), name), join(dist, name));
  cpSync('docker', join(dist, '../docker'), { recursive: true });
  symlinkSync(findProgram('git')!, join(bin, 'git'));
  const script = (body: string) => `#!${process.execPath}
    const args = process.argv.slice(2);
    import('node:fs').then((fs) => {
      fs.appendFileSync(${JSON.stringify(notes)}, JSON.stringify({ args, env: process.env }) + '\\n');
      ${body}
    });`;
  for (const [name, body] of Object.entries(programs)) writeFileSync(join(bin, name), script(body), { mode: 0o755 });
  writeFileSync(join(dist, 'cli.js'), script(cli));
  writeFileSync(notes, '');
  const step = { event: 'schedule', payload: {}, workspace: world.origin.path };
  const env = {
    PATH: bin,
    GITHUB_TOKEN: TOKEN,
    ACTIONS_RUNTIME_TOKEN: 'another',
    COPY: `Bearer ${TOKEN}`,
    AWS_PROFILE: 'pull',
  };
  return {
    dist,
    workspace: step.workspace,
    run: (inputs: Record<string, string>, more = {}) =>
      world.run({ ...step, dist, inputs, ...more, env: { ...env, ...more.env } }),
    calls: () => (readFileSync(notes, 'utf8').match(/.+/g) ?? []).map((line) => JSON.parse(line)),
  };
}

const ENGINE = `if (args[0] === 'image') process.exit(1); if (args[0] === 'run') { ${PRINT_REPORT} }`;

test('the image is run with no network, token, capability or writable mount', async () => {
  const { run, calls, workspace, dist } = install({ docker: ENGINE });
  mkdirSync(join(workspace, 'deps/other/.git'), { recursive: true });
  expect((await run({ runtime: '', 'build-args': 'DAIKON_URL=' })).exitCode).toBe(0);
  const [, , , build, started] = calls().map(({ args }) => args.join(' '));
  expect(build).toMatch(/^build --tag \S+ --load --build-arg DAIKON_URL= .*\/docker$/);
  const limits = ['--network none', '--cap-drop ALL', '--read-only', '--memory 4g', `--user ${process.getuid!()}:`];
  const hidden = [`/empty:${workspace}/.git:ro`, `/empty:${workspace}/deps/other/.git:ro`];
  for (const part of [...limits, ...hidden, `${workspace}:${workspace}:ro`, `${dist}:${dist}:ro`]) {
    expect(started).toContain(part);
  }
  expect(started.match(/--volume/g)).toHaveLength(started.match(/:ro /g).length);
  expect(JSON.stringify(calls())).not.toMatch(new RegExp(`${TOKEN}|AUTHORIZATION|another`));
  expect(calls()[0].env.AWS_PROFILE).toBe('pull');
});

const RELEASE = { GITHUB_ACTION_REPOSITORY: 'Some-Owner/tilecheck', GITHUB_ACTION_REF: 'v1.2' };
const LOOPBACK = { runtime: 'container', registry: '127.0.0.1:1' };

test.each([
  ['is pulled', '', ['pull', 'run'], '127.0.0.1:1/some-owner/tilecheck:v1.2'],
  ['that cannot be pulled is built', 'pull|buildx', ['pull', 'image', 'image', 'buildx', 'build', 'run'], 'localhost/'],
])("the release's image %s", async (_, failing, verbs, image) => {
  const { run, calls } = install({ docker: `if (/^(${failing})$/.test(args[0])) process.exit(1); ${ENGINE}` });
  expect((await run(LOOPBACK, { env: RELEASE })).exitCode).toBe(0);
  const [, ...commands] = calls().map(({ args }) => args);
  expect(commands.map(([verb]) => verb)).toEqual(verbs);
  expect(commands.at(-1).join(' ')).toContain(` ${image}`);
  expect(commands.flat()).not.toContain('--load');
});

test('only the workflow can have a folder outside the workspace mounted', async () => {
  const [named, byFile, linked] = [folderWith({ '.git/config': '' }), folderWith(), folderWith()];
  const { run, calls, workspace } = install({ docker: ENGINE });
  write(workspace, { 'tilecheck.yml': `include-dirs: [${byFile}]\n` });
  symlinkSync(linked, join(workspace, 'include'));
  const { log } = await run({ runtime: 'container', image: 'tools', 'include-dirs': `include, ${named}, /absent` });
  const volumes = calls()
    .at(-1)
    .args.filter((_, k, args) => args[k - 1] === '--volume');
  expect(volumes.filter((volume) => !volume.includes(`:${world.origin.root}`) && !volume.startsWith('/usr/'))).toEqual([
    `${named}:${named}:ro`,
    expect.stringContaining(`/empty:${named}/.git:ro`),
  ]);
  expect(volumes.join()).not.toContain(linked);
  expect(log).toContain(`tilecheck.yml names ${byFile}, which is outside the workspace`);
  expect(log).toContain('/absent, which is not on this runner');
});

test('a cancelled run removes its container and its scratch folder, and posts nothing', async () => {
  const { run, calls } = install({ docker: "if (args[0] === 'run') setTimeout(() => {}, 30_000);" });
  const started = async () => {
    while (!calls().some(({ args }) => args[0] === 'run')) await sleep(50);
  };
  const { exitCode, temp } = await run({ runtime: 'container', image: 'tools' }, { cancelled: started() });
  const [container, removal] = calls()
    .slice(-2)
    .map(({ args }) => args);
  expect([exitCode, removal, world.github.operations]).toEqual([2, ['rm', '--force', container[3]], []]);
  expect(readdirSync(temp).filter((name) => name.startsWith('tilecheck'))).toEqual([]);
});

const failingRun = (text: string) =>
  `if (args[0] === 'run') { console.error(${JSON.stringify(text)}); process.exit(125); }`;

test.each([
  ['on Windows', { RUNNER_OS: 'Windows' }, {}, 'runs-on: ubuntu-latest'],
  ['on macOS', { RUNNER_OS: 'macOS' }, {}, '`brew install z3`'],
  ['in a job container', { RUNNER_WORKSPACE: '/__w/repo' }, {}, 'a job without `container:`'],
  [
    'beside an engine that sees other files',
    {},
    { docker: failingRun("Error: Cannot find module '/a/dist/cli.js'") },
    '`container:`',
  ],
  [
    'after an error of Docker 28',
    {},
    { docker: failingRun("docker: no room.\n\nRun 'docker run --help' for more information") },
    'docker: no room.',
  ],
])('%s the action says what is wrong', async (_, env, programs, words) => {
  const result = await install(programs).run({ runtime: 'container', image: 'tools' }, { env });
  expect(result).toMatchObject({ exitCode: 2, commands: [expect.stringContaining(words)] });
});

test('a given image is pulled and not built, by Podman if Docker does not answer', async () => {
  const lacking = "if (args[0] === 'run') console.error('This image has no Daikon: it could not be downloaded.');";
  const { run, calls } = install({ docker: 'process.exit(1);', podman: lacking + ENGINE });
  const { exitCode, summary } = await run({ runtime: 'container', image: 'localhost/tools:1' });
  expect(calls().map(({ args }) => args[0])).toEqual(['version', 'version', 'image', 'pull', 'run']);
  expect(exitCode).toBe(0);
  expect(summary).toContain('no Daikon: it could not be downloaded. The run went on without it');
});

test.each([
  [
    'no engine',
    {},
    'container',
    '',
    'docker is not on PATH, and podman is not on PATH. Install one, or set `runtime: host`',
  ],
  ['a failed build', { docker: "if (args[0] !== 'version') process.exit(1);" }, 'container', '', 'could not be built'],
  ['no Z3 on the host', {}, 'host', PRINT_REPORT, 'needs z3 on PATH'],
  ['a checker that says nothing', { z3: '' }, 'host', '', 'no usable report (exit code 0)'],
  ['a checker that is killed', { z3: '' }, 'host', "process.kill(process.pid, 'SIGKILL');", 'want of memory'],
  ['a crash after a green report', { z3: '' }, 'host', `${PRINT_REPORT} process.exit(3);`, 'exit code 3'],
])('%s is an error that names the cause', async (_, programs, runtime, cli, words) => {
  const result = await install(programs, cli).run({ runtime });
  expect(result).toMatchObject({ exitCode: 2, commands: [expect.stringContaining(words)] });
});

test('on the host the checker gets no token either', async () => {
  const { run, calls } = install({ z3: '' }, PRINT_REPORT);
  expect((await run({ runtime: 'host' })).exitCode).toBe(0);
  expect(Object.keys(calls()[0].env).sort()).toEqual(['HOME', 'PATH']);
});
