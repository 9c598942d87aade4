import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { failedRun } from '../changes';
import { logAnnotations, messageOf, readEvent, readRepository, type Environment } from '../github';
import { buildReport } from '../report';
import { check } from './check';
import { announce, deliver } from './deliver';
import { readInputs } from './inputs';
import { publish } from './publish';

async function run(environment: Environment): Promise<number> {
  const event = readEvent(environment);
  const inputs = readInputs(environment);
  const repository = readRepository(environment);
  const workspace = realpathSync(environment.GITHUB_WORKSPACE || '.');
  const dist = realpathSync(fileURLToPath(new URL('.', import.meta.url)));
  const temporary = environment.RUNNER_TEMP || tmpdir();
  mkdirSync(temporary, { recursive: true });
  const scratch = realpathSync(mkdtempSync(join(temporary, 'tilecheck-')));
  const job = { inputs, event, repository, environment, workspace, dist, temporary, scratch };
  try {
    return await deliver(job, inputs.mode === 'publish' ? publish(job) : await check(job));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function giveUp(error: unknown, environment: Environment): number {
  const message = messageOf(error);
  logAnnotations([{ level: 'error', message }]);
  try {
    announce(buildReport(failedRun('diff', { file: '', message }), 'regression'), environment);
  } catch {
    // The runner's own files cannot be written. The log and the exit code have said enough.
  }
  return 2;
}

// Set first, so that no way of ending early can pass.
process.exitCode = 2;
const environment = { ...process.env };
process.on('uncaughtException', (error) => process.exit(giveUp(error, environment)));
void run(environment)
  .catch((error: unknown) => giveUp(error, environment))
  .then((code) => (process.exitCode = code));
