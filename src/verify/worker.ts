/** The entry point of a worker process, which leads a process group of its own. It answers one request at a time. */
import { describeFault, locateTools, openSolver, ToolError } from '../tools';
import type { Reply, Request, Survey, Verification } from './protocol';
import { surveySource, verifySymbol } from './requests';

// Z3 starts while the first file is being read.
const solver = openSolver(locateTools());

process.on('message', (request: Request) => {
  const answer = request.kind === 'survey' ? surveySource(request) : verifySymbol(request, solver);
  answer.then((value) => send({ kind: 'done', value }), fail);
});
process.on('uncaughtException', fail);

// The main process was killed: leave no tool running.
process.on('disconnect', () => process.kill(-process.pid, 'SIGKILL'));

function send(reply: Reply<Survey | Verification>): void {
  if (process.connected) process.send?.(reply);
}

function fail(error: unknown): void {
  if (error instanceof RangeError && error.message.includes('call stack')) return send({ kind: 'too deep' });
  send({ kind: 'failed', message: error instanceof ToolError ? error.message : describeFault(error) });
}
