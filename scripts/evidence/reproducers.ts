/** Runs the reproducers of counterexamples. */
import { ARITHMETIC, compileAndRun, inOneRun, renamed } from './compiler';

/** A child process each, which prints `FAILED: ...` and exits with 1 when it reproduces a failure. */
const RUNNER = `int fork(void), wait(int *), fflush(void *), alarm(unsigned);
static void run(int (*reproducer)(void))
{
    int status;
    if (fork() == 0) {
        alarm(60);
        __builtin_exit(reproducer());
    }
    wait(&status);
    __builtin_printf("status %d\\n", status);
    fflush(0);
}`;

/** The complaint about a run that the sanitizer stopped, by SIGILL with or without a core dump. */
export const TRAPPED = /^status (?:4|132)$/;

/** For each, nothing if it fails as it should with no undefined arithmetic on the way, and otherwise what happened. */
export function complaintsAbout(
  folder: string,
  reproducers: readonly string[],
  flags: readonly string[] = [],
): (string | undefined)[] {
  const run = (some: readonly string[]) => {
    const main = `int main(void) { ${some.map((_, at) => `run(main_${at}_);`).join(' ')} }`;
    const source = [...some.map((text, at) => renamed(text, `${at}_`)), RUNNER, main].join('\n');
    return compileAndRun(folder, [source], [...flags, ARITHMETIC, '-fsanitize-undefined-trap-on-error']);
  };
  const parse = (output: string): (string | undefined)[] =>
    [...output.matchAll(/[^]*?status \d+\n/g)].map(([text]) =>
      /^FAILED: .*\nstatus 256\n$/.test(text) ? undefined : text.trim(),
    );
  return inOneRun(reproducers, run, parse, (error) => error);
}
