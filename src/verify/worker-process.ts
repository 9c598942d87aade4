/** One worker, seen from the main process. Killing it kills its process group, so no solver outlives it. */
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Note, ProjectMessage, Reply, Request } from './protocol';

/** Terms are walked recursively. This stays inside the 8 MB that systems give a process by default. */
const STACK_KILOBYTES = 7000;
/** At its default, V8 spends longer optimising tree-sitter than a whole run takes. Code that stays hot still is. */
const WASM_TIERING_BUDGET = 500_000_000;
/**
 * Node 20 optimises whatever is warm, on threads that take the cores from the other workers. With these it waits for
 * code that is hot. Later versions have a cheaper compiler for warm code, and reject the first flag.
 */
const LATE_OPTIMISATION = process.versions.v8.startsWith('11.3.')
  ? ['--ticks-before-optimization=60', '--max-bytecode-size-for-early-opt=0']
  : [];

export type WorkerReply<T> = Reply<T> | { readonly kind: 'killed' };

export interface WorkerProcess {
  /** After any reply but `done`, the worker is dead. */
  ask(request: Request, onNote: (note: Note) => void): Promise<WorkerReply<unknown>>;
  tell(message: ProjectMessage): void;
  /** Kills it, and gives this reply in its place. */
  stop(reply: WorkerReply<never>): void;
  isAlive(): boolean;
  kill(): void;
}

export function startWorker(temporaryFolder: string | undefined): WorkerProcess {
  const script = fileURLToPath(new URL('./worker-loader.js', import.meta.url));
  // Loading extra certificates doubles Node's start-up, and a worker uses no network.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, TMPDIR: temporaryFolder ?? process.env.TMPDIR };
  const flags = [`--stack-size=${STACK_KILOBYTES}`, `--wasm-tiering-budget=${WASM_TIERING_BUDGET}`];
  const child = spawn(process.execPath, [...flags, ...LATE_OPTIMISATION, script], {
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    env,
  });
  let lastWords = '';
  let death: WorkerReply<never> | undefined;
  let deliver: ((reply: WorkerReply<unknown>) => void) | undefined;
  let listen: ((note: Note) => void) | undefined;
  let groupIsGone = false;

  const kill = (): void => {
    if (groupIsGone || child.pid === undefined) return;
    groupIsGone = true;
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // Every member has already ended.
    }
  };
  const receive = (reply: WorkerReply<unknown>): void => {
    if (reply.kind !== 'done') {
      death ??= reply;
      kill();
    }
    deliver?.(reply);
    [deliver, listen] = [undefined, undefined];
  };

  child.stderr?.on('data', (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(-8192)));
  child.on('message', (message: Reply<unknown> | Note) =>
    message.kind === 'restart clock' || message.kind === 'wants project' ? listen?.(message) : receive(message),
  );
  child.on('error', (error) => receive({ kind: 'failed', message: `a worker could not be reached: ${error.message}` }));
  child.on('exit', (code, signal) =>
    receive({ kind: 'failed', message: describeDeath(signal ?? `exit code ${code}`, lastWords) }),
  );

  return {
    kill,
    isAlive: () => death === undefined,
    stop: receive,
    tell: (message) => void (death ?? child.send(message)),
    async ask(request, onNote) {
      if (death) return death;
      listen = onNote;
      child.send(request);
      return new Promise((resolve) => (deliver = resolve));
    },
  };
}

function describeDeath(how: string, lastWords: string): string {
  if (how === 'SIGKILL' || /out of memory/i.test(lastWords))
    return `its worker was stopped (${how}), most likely for want of memory. Lower --jobs, or allow more memory.`;
  const cause = process.env.TILECHECK_DEBUG ? lastWords : /^\w*Error\b.*/m.exec(lastWords)?.[0];
  return `its worker crashed (${cause ?? how}). Check the tools with \`tilecheck doctor\`; if they work, please report this.`;
}
