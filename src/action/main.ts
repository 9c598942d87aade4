import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { logAnnotations, messageOf, readEvent, readRepository, type Environment } from '../github';
import { buildReport, emptyRun } from '../report';
import { check } from './check';
import { announce, deliver } from './deliver';
import { readInputs } from './inputs';
import { publish } from './publish';

async function run(environment: Environment): Promise<number> {
  const event = readEvent(environment);
  const inputs = readInputs(environment);
  const repository = readRepository(environment);
  const workspace = realpathSync(environment.GITHUB_WORKSPACE ?? '.');
  const dist = realpathSync(fileURLToPath(new URL('.', import.meta.url)));
  const scratch = realpathSync(mkdtempSync(join(environment.RUNNER_TEMP ?? tmpdir(), 'tilecheck-')));
  const job = { inputs, event, repository, environment, workspace, dist, scratch };
  try {
    return await deliver(job, inputs.mode === 'publish' ? publish(job) : await check(job));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

// Set first, so that no way of ending early can pass.
process.exitCode = 2;
const environment = { ...process.env };
try {
  process.exitCode = await run(environment);
} catch (error) {
  const message = messageOf(error);
  logAnnotations([{ level: 'error', message }]);
  try {
    announce(buildReport({ ...emptyRun('diff'), errors: [{ file: '', message }] }, 'regression'), environment);
  } catch {
    // The runner's own files cannot be written. The log and the exit code have said enough.
  }
}
