/** Compiling C with GCC, and running the result. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** GCC defines what a left shift does to the sign, and tilecheck follows it, so only the count is checked. */
export const ARITHMETIC = '-fsanitize=signed-integer-overflow,shift-exponent,integer-divide-by-zero';

/** What runtime/endings.h needs. */
export const SANITIZED = [
  ARITHMETIC,
  '-fsanitize=address,bounds-strict,vla-bound',
  '-fno-sanitize-address-use-after-scope',
  '-fsanitize-coverage=trace-pc',
  `-I${fileURLToPath(new URL('./runtime', import.meta.url))}`,
];

export type Execution = { readonly output: string } | { readonly error: string };

const LIMITS = { encoding: 'utf8', maxBuffer: 1 << 29, timeout: 300_000 } as const;

export function compileAndRun(folder: string, source: string, flags: readonly string[]): Execution {
  const [file, binary] = [join(folder, 'run.c'), join(folder, 'run')];
  writeFileSync(file, source);
  const built = spawnSync('gcc', ['-w', '-O0', '-pipe', '-fsigned-char', ...flags, file, '-o', binary], LIMITS);
  if (built.error) throw new Error(`gcc could not be run: ${built.error.message}`);
  if (built.status !== 0) return { error: built.stderr.slice(0, 2000) };
  const ran = spawnSync(binary, LIMITS);
  return ran.status === 0
    ? { output: ran.stdout }
    : { error: `ended with ${ran.signal ?? ran.status}: ${ran.stderr.slice(0, 2000)}` };
}

/** One result for each item, from one compilation. Where that fails, the items are halved until the culprit is alone. */
export function inOneRun<Item, Result>(
  items: readonly Item[],
  run: (items: readonly Item[]) => Execution,
  parse: (output: string) => Result[],
  broken: (error: string, item: Item) => Result,
): Result[] {
  if (items.length === 0) return [];
  const execution = run(items);
  if ('output' in execution) return parse(execution.output);
  if (items.length === 1) return [broken(execution.error, items[0] as Item)];
  const halves = [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
  return halves.flatMap((half) => inOneRun(half, run, parse, broken));
}

const KEYWORDS = new Set(
  `auto break case char const continue default define do double else enum extern float for goto if inline int long register
  restrict return short signed sizeof static struct switch typedef union unsigned void volatile while _Bool _Alignof
  NULL size_t abort exit malloc calloc free memset memcpy memmove`.split(/\s+/),
);

/** Gives the program's own names a suffix, so that many programs can share a file. */
export function renamed(source: string, suffix: string): string {
  return source.replace(/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'|\b[A-Za-z_]\w*/g, (word) =>
    /^(?:["']|__)/.test(word) || KEYWORDS.has(word) ? word : `${word}_${suffix}`,
  );
}
