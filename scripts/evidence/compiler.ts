/** Compiling C with GCC, and running the result. */
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** GCC defines what a left shift does to the sign, and tilecheck follows it, so only the count is checked. */
export const ARITHMETIC = '-fsanitize=signed-integer-overflow,shift-exponent,integer-divide-by-zero';

const RUNTIME = fileURLToPath(new URL('./runtime', import.meta.url));

export type Execution = { readonly output: string } | { readonly error: string };

const LIMITS = { encoding: 'utf8', maxBuffer: 1 << 29, timeout: 300_000 } as const;

/** GCC's complaint, if it has one. */
function gcc(args: readonly string[]): string | undefined {
  const built = spawnSync('gcc', ['-w', '-O0', '-pipe', '-fno-asynchronous-unwind-tables', ...args], LIMITS);
  if (built.error) throw new Error(`gcc could not be run: ${built.error.message}`);
  return built.status === 0 ? undefined : built.stderr.slice(0, 2000);
}

/** The arguments that put code under the sanitizers and link it with runtime/, which is compiled once in the folder. */
export function sanitized(folder: string): string[] {
  const object = join(folder, 'runtime.o');
  const parts = ['endings.c', 'memory.c', 'library.c', 'programs.c'].map((name) => join(RUNTIME, name));
  const complaint = existsSync(object) ? undefined : gcc(['-O1', '-fPIE', '-r', ...parts, '-o', object]);
  if (complaint) throw new Error(`The oracle's runtime could not be compiled: ${complaint}`);
  return [
    ARITHMETIC,
    '-fsanitize=address,bounds-strict,vla-bound',
    // Each access calls the runtime, and each basic block uses up some of its fuel.
    '--param=asan-instrumentation-with-call-threshold=0',
    '-fsanitize-coverage=trace-pc',
    '-fno-builtin',
    `-I${RUNTIME}`,
    object,
  ];
}

/** Runs the program that was last compiled in the folder. */
export function run(folder: string, args: readonly string[] = []): Execution {
  const ran = spawnSync(join(folder, 'run'), args, LIMITS);
  return ran.status === 0
    ? { output: ran.stdout }
    : { error: `ended with ${ran.signal ?? ran.status}: ${ran.stderr.slice(0, 2000)}` };
}

export function compileAndRun(folder: string, sources: readonly string[], flags: readonly string[]): Execution {
  const files = sources.map((source, at) => {
    const file = join(folder, `run${at}.c`);
    writeFileSync(file, source);
    return file;
  });
  const error = gcc([...flags, ...files, '-o', join(folder, 'run')]);
  return error === undefined ? run(folder) : { error };
}

/** One result for each item, from one compilation. Where that fails, the items are halved until the culprit is alone. */
export function inOneRun<Item, Result>(
  items: readonly Item[],
  execute: (items: readonly Item[]) => Execution,
  parse: (output: string) => Result[],
  broken: (error: string, item: Item) => Result,
): Result[] {
  if (items.length === 0) return [];
  const execution = execute(items);
  if ('output' in execution) return parse(execution.output);
  if (items.length === 1) return [broken(execution.error, items[0] as Item)];
  const halves = [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
  return halves.flatMap((half) => inOneRun(half, execute, parse, broken));
}

const KEYWORDS = new Set(
  `auto break case char const continue default define do double else enum extern float for goto if inline int long register
  restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
  NULL size_t abort exit malloc calloc realloc free snprintf sprintf`.split(/\s+/),
);
const LIBRARY = /^(?:_[_A-Z]|mem(?:set|cpy|move|cmp|chr)$|st[rp]n?(?:len|cpy|cat|cmp|r?chr|str|c?spn|tok|dup)$)/;
/** A word, or text whose words are not names: a literal, a pragma or an attribute. */
const TOKEN =
  /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'|#pragma.*|__attribute__\(\((?:[^()]|\([^()]*\))*\)\)|\b[A-Za-z_]\w*/g;

/** Gives the program's own names a suffix, so that many programs can share a file. */
export function renamed(source: string, suffix: string): string {
  return source.replace(TOKEN, (word) =>
    /^["'#]/.test(word) || LIBRARY.test(word) || KEYWORDS.has(word) ? word : `${word}_${suffix}`,
  );
}
