/** The entry point of a worker process, which leads a process group of its own. It answers one request at a time. */
import { describeFault, keepLauncher, locateTools, openSolver, ToolError } from '../tools';
import type { Note, ProjectMessage, Reply, Request, Source, Survey, Verification } from './protocol';
import { surveySource, verifySymbol, type Worker } from './requests';
import { Reader } from './worker-reader';

keepLauncher();

let receiveProject: (sources: readonly Source[]) => void = () => undefined;

const worker: Worker = {
  // Z3 starts while the first file is being read.
  solver: openSolver(locateTools()),
  reader: new Reader(() => {
    send({ kind: 'wants project' });
    return new Promise((resolve) => (receiveProject = resolve));
  }),
  restartClock: () => send({ kind: 'restart clock' }),
};

process.on('message', (message: Request | ProjectMessage) => {
  if (message.kind === 'project') return receiveProject(message.sources);
  const answer = message.kind === 'survey' ? surveySource(message, worker) : verifySymbol(message, worker);
  answer.then((value) => send({ kind: 'done', value }), fail);
});
process.on('uncaughtException', fail);

// The main process was killed: leave no tool running.
process.on('disconnect', () => process.kill(-process.pid, 'SIGKILL'));

function send(message: Reply<Survey | Verification> | Note): void {
  if (process.connected) process.send?.(message);
}

function fail(error: unknown): void {
  if (error instanceof RangeError && error.message.includes('call stack')) return send({ kind: 'too deep' });
  send({ kind: 'failed', message: error instanceof ToolError ? error.message : describeFault(error) });
}
