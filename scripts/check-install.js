// Installs the package outside the checkout, from `npm pack` and from a git URL, and has each copy prove a function
// with nothing on PATH but Node and the C compiler. It needs the npm registry or its cache, so it is not in `npm test`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './root.js';
import { scratchFolder, scratchRepository } from './scratch.js';

const run = (cwd, program, args, env) => execFileSync(program, args, { cwd, env, encoding: 'utf8' }).trim();

const bare = scratchFolder();
symlinkSync(process.execPath, join(bare, 'node'));
symlinkSync(run(ROOT, 'sh', ['-c', 'command -v cc']), join(bare, 'cc'));

// The working tree, so that what is checked is what is about to be committed.
const files = run(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])
  .split('\0')
  .filter((file) => file && existsSync(join(ROOT, file)));
const repository = scratchRepository(Object.fromEntries(files.map((file) => [file, readFileSync(join(ROOT, file))])));

const packed = scratchFolder();
const archive = join(packed, run(repository, 'npm', ['pack', '--silent', '--pack-destination', packed]));

for (const [origin, specifier] of [
  ['npm pack', archive],
  ['a git URL', `git+file://${repository}`],
]) {
  const project = scratchFolder({ 'package.json': '{ "private": true }' });
  cpSync(join(ROOT, 'examples/battery.c'), join(project, 'battery.c'));
  run(project, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', specifier]);
  const command = join(project, 'node_modules/.bin/tilecheck');
  const report = JSON.parse(run(project, command, ['verify', 'battery.c', '--format', 'json'], { PATH: bare }));
  assert.deepEqual(
    report.functions.map(({ name, verdict }) => [name, verdict]),
    [['set_levels', 'proved']],
  );
  console.log(`Installed from ${origin}, tilecheck proves set_levels.`);
}
