import { constants } from 'node:os';
import { version } from '../../package.json';
import { failedRun } from '../changes';
import { buildReport } from '../report';
import { describeFault } from '../tools';
import { parseCommand } from './arguments';
import { check, describeFailure } from './check';
import { doctor } from './doctor';
import { HELP } from './help';
import { print, printReport } from './output';
import { formatDiagnostic, wantsColour } from './terminal';

const command = parseCommand(process.argv.slice(2));

async function main(): Promise<number> {
  switch (command.kind) {
    case 'help':
      return print(HELP).then(() => 0);
    case 'version':
      return print(`${version}\n`).then(() => 0);
    case 'doctor':
      return doctor(command.format);
    case 'check':
      return check(command);
    case 'init':
      // On demand, since it loads the YAML library.
      return (await import('./init')).init(command).catch((error: unknown) => fail(describeFailure(error)));
    case 'misuse':
      return fail(command.message);
  }
}

/** In the format that was asked for, so that a program which reads the report finds one. */
function fail(message: string): Promise<number> {
  const format = 'format' in command ? command.format : 'text';
  if (format === 'text') return Promise.resolve(complain(message));
  const report = buildReport(failedRun('verify', { file: '', message }), 'unproved');
  return printReport(report, format, []).then(() => 2);
}

function complain(message: string): number {
  const style = { colour: wantsColour(process.stderr), quotable: [] };
  process.stderr.write(formatDiagnostic('error', { file: '', message }, style));
  return 2;
}

// Leaving through `exit` runs the handlers that kill the workers and remove temporary files.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
process.once('uncaughtException', (error) => void fail(describeFault(error)).then((code) => process.exit(code)));
// A reader that has seen enough, such as `head`, changes no exit code.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exit(complain(`the report could not be written: ${error.message}`));
});
process.stderr.on('error', () => undefined);

// Until the work is done, no way of ending is a pass.
process.exitCode = 2;
void main().then((code) => process.exit(code));
