import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { logAnnotations, messageOf, readEvent, readRepository, type Environment } from '../github';
import { check } from './check';
import { deliver, deliverFailure } from './deliver';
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
  process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
  const job = { inputs, event, repository, environment, workspace, dist, temporary, scratch };
  return deliver(job, inputs.mode === 'publish' ? publish(job) : await check(job));
}

function giveUp(error: unknown): number {
  deliverFailure(messageOf(error), environment);
  return 2;
}

/** Leaving through `exit` runs the handlers that stop the checker and remove the scratch folder. */
function cancel(): void {
  logAnnotations([{ level: 'error', message: 'The run was cancelled.' }]);
  process.exit(2);
}

// Set first, so that no way of ending early can pass.
process.exitCode = 2;
const environment = { ...process.env };
process.on('uncaughtException', (error) => process.exit(giveUp(error)));
process.on('SIGINT', cancel).on('SIGTERM', cancel).on('SIGHUP', cancel);
void run(environment)
  .catch(giveUp)
  .then((code) => (process.exitCode = code));
