/**
 * Starts a worker from V8's code cache. Compiling takes a good part of a short run, and Node 20 keeps no cache itself.
 * The cache is in the user's own folder, and a run goes on without it wherever it cannot be read or written.
 */
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

/** Set by the build. V8 checks its own version and flags, but only the length of the source. */
declare const WORKER_HASH: string;

const bundle = fileURLToPath(new URL('./worker.js', import.meta.url));
const { XDG_CACHE_HOME, HOME = '' } = process.env;
const cache = join(XDG_CACHE_HOME || join(HOME, '.cache'), 'tilecheck', `worker-${process.version}`);

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    // A relative path would lie in the repository that is being checked.
    return isAbsolute(cache) ? work() : undefined;
  } catch {
    return undefined;
  }
}

const stored = attempt(() => readFileSync(cache));
const isCurrent = stored?.toString('latin1', 0, WORKER_HASH.length) === WORKER_HASH;
const cachedData = isCurrent ? stored.subarray(WORKER_HASH.length) : undefined;
const source = `(function (require, __filename, __dirname, module, exports) {//${readFileSync(bundle, 'utf8')}\n})`;
const script = new Script(source, { filename: bundle, cachedData });

// The cache holds the functions that have run, so it is written once the prover has.
if (!cachedData || script.cachedDataRejected)
  (process as NodeJS.EventEmitter).once('warm', () =>
    attempt(() => {
      const partial = `${cache}.${process.pid}`;
      mkdirSync(dirname(cache), { recursive: true, mode: 0o700 });
      writeFileSync(partial, Buffer.concat([Buffer.from(WORKER_HASH), script.createCachedData()]));
      renameSync(partial, cache);
    }),
  );

const exported = {};
const start = script.runInThisContext() as (...scope: unknown[]) => void;
start(createRequire(bundle), bundle, dirname(bundle), { exports: exported }, exported);
