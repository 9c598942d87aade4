// Jest's global set-up: one folder for what the test files of a run share.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function makeRunFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tilecheck-run-')));
  process.env.TILECHECK_TEST_FOLDER = folder;
  process.env.XDG_CACHE_HOME = join(folder, '.cache');
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  // Loading them doubles the start-up of every Node that a test starts, and no test leaves the machine.
  delete process.env.NODE_EXTRA_CA_CERTS;
}
