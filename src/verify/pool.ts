/** Runs requests in order on up to `jobs` workers, each under a deadline that is enforced by killing. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Answer, Request } from './protocol';
import { startWorker, type WorkerProcess, type WorkerReply } from './worker-process';

export interface Deadline {
  /** For this request, from when a worker takes it. */
  readonly seconds: number;
  /** For the run, from the start of the process. */
  readonly totalSeconds: number;
}

export type PoolReply<T> = (WorkerReply<T> | { readonly kind: 'not reached' }) & { readonly seconds: number };

export interface Pool {
  run<R extends Request>(request: R, deadline: Deadline): Promise<PoolReply<Answer<R>>>;
  close(): void;
}

/** The first worker starts at once, so that it loads while the caller looks for files. */
export function openPool(jobs: number): Pool {
  const folder = makeTemporaryFolder();
  const workers = new Set<WorkerProcess>();
  const start = (): WorkerProcess => {
    const worker = startWorker(folder);
    workers.add(worker);
    return worker;
  };
  // The worker that was used last is used next: it is warm, and may still hold the unit.
  const idle = [start()];
  const waiting: (() => void)[] = [];
  let freeSlots = jobs;

  const cleanUp = (): void => {
    for (const worker of workers) worker.kill();
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  process.once('exit', cleanUp);

  async function attempt(request: Request, { seconds, totalSeconds }: Deadline): Promise<PoolReply<unknown>> {
    const started = process.uptime();
    const left = totalSeconds - started;
    if (left <= 0) return { kind: 'not reached', seconds: 0 };
    // One that died while idle must not cost this request its answer.
    while (idle.at(-1)?.isAlive() === false) idle.pop();
    const worker = idle.pop() ?? start();
    const reply = await worker.ask(request, Math.min(seconds, left) * 1000);
    if (reply.kind === 'done') idle.push(worker);
    else workers.delete(worker);
    const taken = Math.round((process.uptime() - started) * 1000) / 1000;
    return { ...(reply.kind === 'killed' && left < seconds ? { kind: 'not reached' } : reply), seconds: taken };
  }

  return {
    async run<R extends Request>(request: R, deadline: Deadline) {
      if (freeSlots > 0) freeSlots--;
      else await new Promise<void>((resolve) => waiting.push(resolve));
      const reply = await attempt(request, deadline);
      const next = waiting.shift();
      if (next) next();
      else freeSlots++;
      return reply as PoolReply<Answer<R>>;
    },
    close() {
      process.off('exit', cleanUp);
      cleanUp();
    },
  };
}

/** The workers' own TMPDIR, so that a killed one leaves no files. Most runs need none, and can go on without it. */
function makeTemporaryFolder(): string | undefined {
  try {
    return mkdtempSync(join(tmpdir(), 'tilecheck-'));
  } catch {
    return undefined;
  }
}
