/** How the checker is started. The engines here are scripts that note their arguments; container.test.ts has a real one. */
import { copyFileSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { findProgram } from '../../src/tools';
import { TOKEN } from '../github/stand-in';
import { proved, reportOf } from '../report/samples';
import { builtDist } from '../support/cli';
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
    run: (inputs: Record<string, string>) => world.run({ ...step, dist, env, inputs }),
    calls: () => (readFileSync(notes, 'utf8').match(/.+/g) ?? []).map((line) => JSON.parse(line)),
  };
}

const ENGINE = `if (args[0] === 'image') process.exit(1); if (args[0] === 'run') { ${PRINT_REPORT} }`;

test('by default the image is built and run with no network, token, capability or writable mount', async () => {
  const { run, calls, workspace, dist } = install({ docker: ENGINE });
  mkdirSync(join(workspace, 'deps/other/.git'), { recursive: true });
  expect((await run({ runtime: '', 'build-args': 'DAIKON_URL=' })).exitCode).toBe(0);
  const [, , build, started] = calls().map(({ args }) => args.join(' '));
  expect(build).toMatch(/^build --tag \S+ --build-arg DAIKON_URL= .*\/docker$/);
  const limits = ['--network none', '--cap-drop ALL', '--read-only', '--memory 4g', `--user ${process.getuid!()}:`];
  const hidden = [`/empty:${workspace}/.git:ro`, `/empty:${workspace}/deps/other/.git:ro`];
  for (const part of [...limits, ...hidden, `${workspace}:${workspace}:ro`, `${dist}:${dist}:ro`]) {
    expect(started).toContain(part);
  }
  expect(started.match(/--volume/g)).toHaveLength(started.match(/:ro /g).length);
  expect(JSON.stringify(calls())).not.toMatch(new RegExp(`${TOKEN}|AUTHORIZATION|another`));
  expect(calls()[0].env.AWS_PROFILE).toBe('pull');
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
