import type { Pool } from './pool';
import type { Job, Source, WorkerSettings } from './protocol';
import type { Scope } from './scope';

export interface Progress {
  readonly stage: 'reading' | 'verifying';
  readonly done: number;
  readonly total: number;
}

/** What every step of one run shares. */
export interface Session {
  readonly pool: Pool;
  readonly settings: WorkerSettings;
  readonly scope: Scope;
  /** From the start of the process. `Infinity` without `--total-timeout`. */
  readonly totalSeconds: number;
  readonly onProgress: (progress: Progress) => void;
}

/** The working tree or, under `diff`, the base: a session with that side's own settings and files. */
export interface Side extends Session {
  readonly name: Job['side'];
  /** The files in which definitions are looked for. It is called only when one is wanted, once by each worker. */
  readonly project: () => Promise<readonly Source[]>;
  /** Where a header that the flags do not lead to may lie. */
  readonly headers: readonly string[];
}

/** Starts all the work at once, as the pool queues it, and keeps the order of `items`. */
export async function withProgress<T, R>(
  session: Session,
  stage: Progress['stage'],
  items: readonly T[],
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  let done = 0;
  if (items.length > 0) session.onProgress({ stage, done, total: items.length });
  return Promise.all(
    items.map(async (item) => {
      const result = await work(item);
      session.onProgress({ stage, done: ++done, total: items.length });
      return result;
    }),
  );
}

/** Rewrites every `file` field in plain data. */
export function mapFiles<T>(value: T, rename: (file: string) => string): T {
  if (Array.isArray(value)) return value.map((item: unknown) => mapFiles(item, rename)) as T;
  if (typeof value !== 'object' || value === null) return value;
  const fields = Object.entries(value).map(([key, field]: [string, unknown]) => [
    key,
    key === 'file' && typeof field === 'string' ? field && rename(field) : mapFiles(field, rename),
  ]);
  return Object.fromEntries(fields) as T;
}
