/** Runs a tool on a trivial input, to tell one that works from one that is only present. */
import { spawn } from 'node:child_process';

const PROBE_SECONDS = 5;

export type Probe =
  { readonly kind: 'answered'; readonly output: string } | { readonly kind: 'broken'; readonly cause: string };

export function probe(program: string, args: readonly string[], input = ''): Promise<Probe> {
  // In a group of its own, so that a wrapper script's children end with it.
  const child = spawn(program, args, { detached: true });
  let output = '';
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      resolve({ kind: 'broken', cause: `it gave no answer within ${PROBE_SECONDS} s` });
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      try {
        if (child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
      } catch {
        // The group has already ended.
      }
    }, PROBE_SECONDS * 1000);
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk: Buffer) => (output += chunk.toString()));
    child.stdin.on('error', () => undefined).end(input);
    child.on('error', (error) => resolve({ kind: 'broken', cause: error.message }));
    child.on('close', (code, signal) => {
      clearTimeout(timer);
      const cause = `it ended with ${signal ?? `exit code ${code}`}`;
      resolve(code === 0 ? { kind: 'answered', output } : { kind: 'broken', cause });
    });
  });
}

/** Its output is Z3's version. */
export async function probeZ3(z3: string): Promise<Probe> {
  const result = await probe(z3, ['-in'], '(get-info :version)\n(assert false)\n(check-sat)\n(exit)\n');
  if (result.kind === 'broken') return result;
  if (!/^unsat$/m.test(result.output)) return { kind: 'broken', cause: 'it answered a trivial query wrongly' };
  return { kind: 'answered', output: /"(.*)"/.exec(result.output)?.[1] ?? '' };
}

/** The warning for a CBMC before version 6, which has other flags and defaults. Ubuntu 24.04 packages such a one. */
export async function outdatedCbmc(cbmc: string): Promise<string | undefined> {
  const result = await probe(cbmc, ['--version']);
  const [version, major] = (result.kind === 'answered' && /(\d+)(?:\.\d+)+/.exec(result.output)) || [];
  if (version === undefined || Number(major) >= 6) return undefined;
  return `CBMC ${version} (${cbmc}) is too old, and is not used. Install CBMC 6 or later to decide more.`;
}
