/** Runs requests on up to `jobs` workers, each under a deadline that is enforced by killing. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeFault } from '../tools';
import { unitKeyOf, type Answer, type Note, type Request, type Source } from './protocol';
import { startWorker, type WorkerProcess, type WorkerReply } from './worker-process';

/** A worker has this long to read a request's files, before the request's own time starts. */
export const READING_SECONDS = 60;

export interface Deadline {
  /** For this request. */
  readonly seconds: number;
  /** For the run, from the start of the process. */
  readonly totalSeconds: number;
}

export type PoolReply<T> = (WorkerReply<T> | { readonly kind: 'not reached' }) & { readonly seconds: number };

/** The files of the request's project. */
type FetchProject = () => Promise<readonly Source[]>;

export interface Pool {
  run<R extends Request>(request: R, deadline: Deadline, fetchProject: FetchProject): Promise<PoolReply<Answer<R>>>;
  close(): void;
}

interface Task {
  readonly request: Request;
  readonly unitKey: string;
  readonly deadline: Deadline;
  readonly fetchProject: FetchProject;
  readonly deliver: (reply: PoolReply<unknown>) => void;
}

/** A place for one worker, with the units that it has read. */
interface Lane {
  worker?: WorkerProcess;
  readonly unitKeys: Set<string>;
  isBusy: boolean;
}

/** The first worker starts at once, so that it loads while the caller looks for files. */
export function openPool(jobs: number): Pool {
  const folder = makeTemporaryFolder();
  const lanes: Lane[] = [{ worker: startWorker(folder), unitKeys: new Set(), isBusy: false }];
  const queue: Task[] = [];

  const cleanUp = (): void => {
    for (const { worker } of lanes) worker?.kill();
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  process.once('exit', cleanUp);

  /** Tasks go in order, except that a worker first takes those whose units it need not read again. */
  function nextFor({ unitKeys }: Lane): Task | undefined {
    const own = queue[0]?.request.kind === 'verify' ? queue.findIndex(({ unitKey }) => unitKeys.has(unitKey)) : 0;
    return queue.splice(Math.max(own, 0), 1)[0];
  }

  function workerOf(lane: Lane): WorkerProcess {
    // One that died while idle must not cost this request its answer.
    if (lane.worker?.isAlive()) return lane.worker;
    lane.unitKeys.clear();
    return (lane.worker = startWorker(folder));
  }

  async function work(lane: Lane, first: Task): Promise<void> {
    lane.isBusy = true;
    for (let task: Task | undefined = first; task; task = nextFor(lane)) {
      const isLate = process.uptime() >= task.deadline.totalSeconds;
      task.deliver(isLate ? { kind: 'not reached', seconds: 0 } : await attempt(workerOf(lane), task));
      lane.unitKeys.add(task.unitKey);
    }
    lane.isBusy = false;
  }

  function submit(task: Task): void {
    const idle = lanes.filter(({ isBusy }) => !isBusy);
    const lane = idle.find(({ unitKeys }) => unitKeys.has(task.unitKey)) ?? idle[0];
    if (lane) return void work(lane, task);
    if (lanes.length >= jobs) return void queue.push(task);
    lanes.push({ unitKeys: new Set(), isBusy: false });
    submit(task);
  }

  return {
    run: <R extends Request>(request: R, deadline: Deadline, fetchProject: FetchProject) =>
      new Promise<PoolReply<unknown>>((deliver) =>
        submit({ request, unitKey: unitKeyOf(request), deadline, fetchProject, deliver }),
      ) as Promise<PoolReply<Answer<R>>>,
    close() {
      process.off('exit', cleanUp);
      cleanUp();
    },
  };
}

async function attempt(worker: WorkerProcess, { request, deadline, fetchProject }: Task): Promise<PoolReply<unknown>> {
  const started = process.uptime();
  let timer: NodeJS.Timeout | undefined;
  let isCutShort = false;
  const allow = (seconds: number): void => {
    const left = deadline.totalSeconds - process.uptime();
    isCutShort = left < seconds;
    clearTimeout(timer);
    timer = setTimeout(() => worker.stop({ kind: 'killed' }), Math.min(seconds, left) * 1000);
  };
  const onNote = ({ kind }: Note): void => {
    if (kind === 'restart clock') return allow(deadline.seconds);
    fetchProject().then(
      (sources) => worker.tell({ kind: 'project', sources }),
      (error: unknown) => worker.stop({ kind: 'failed', message: describeFault(error) }),
    );
  };

  allow(READING_SECONDS);
  const reply = await worker.ask(request, onNote);
  clearTimeout(timer);
  const seconds = Math.round((process.uptime() - started) * 1000) / 1000;
  return { ...(reply.kind === 'killed' && isCutShort ? { kind: 'not reached' } : reply), seconds };
}

/** The workers' own TMPDIR, so that a killed one leaves no files. Most runs need none, and can go on without it. */
function makeTemporaryFolder(): string | undefined {
  try {
    return mkdtempSync(join(tmpdir(), 'tilecheck-'));
  } catch {
    return undefined;
  }
}
