// Temporary folders, repositories and builds for the demo and the benchmarks.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from './root.js';

const top = mkdtempSync(join(tmpdir(), 'tilecheck-scratch-'));
process.on('exit', () => rmSync(top, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

/** It is removed when the process ends. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(top, 'x'));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** A repository whose `main` holds these files. The user's own git configuration plays no part. */
export function scratchRepository(files) {
  const folder = scratchFolder(files);
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };
  const git = (...args) => execFileSync('git', args, { cwd: folder, env });
  git('init', '--quiet', '--initial-branch=main');
  git('add', '.');
  git('-c', 'user.name=tilecheck', '-c', 'user.email=tilecheck@invalid', '-c', 'gc.auto=0', 'commit', '-qm', 'Base');
  return folder;
}

/** The path of a command line built from the sources as they are now. */
export function freshCli() {
  const out = scratchFolder();
  execFileSync(process.execPath, [join(ROOT, 'scripts/build.js'), '--out', out, '--only', 'cli,worker'], {
    stdio: 'inherit',
  });
  return join(out, 'cli.js');
}
