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

/** What the sanitizers print when they stop a run at a bad access. A wild one, which merely faults, does not count. */
const REPORTED = /AddressSanitizer: (?!SEGV)|runtime error: index/;
const SANITIZER_OPTIONS = `const char *__asan_default_options(void)
{
    return "detect_stack_use_after_return=1:detect_leaks=0:symbolize=0:log_path=stdout:print_legend=0";
}
const char *__ubsan_default_options(void) { return "log_path=stdout"; }`;

/** Those that its heading names. */
function flagsOf(reproducer: string): string {
  return /To see it: cc -w (.*?) ?reproducer\.c/.exec(reproducer)?.[1] ?? '';
}

function runTogether(folder: string, reproducers: readonly string[], flags: string): (string | undefined)[] {
  const isSanitized = flags.includes('-fsanitize');
  const all = [
    ...(flags.match(/\S+/g) ?? []),
    ...(isSanitized ? [] : [ARITHMETIC, '-fsanitize-undefined-trap-on-error']),
  ];
  const execute = (some: readonly string[]) => {
    const main = `int main(void) { ${some.map((_, at) => `run(main_${at}_);`).join(' ')} }`;
    const source = [...some.map((text, at) => renamed(text, `${at}_`)), SANITIZER_OPTIONS, RUNNER, main].join('\n');
    return compileAndRun(folder, [source], all);
  };
  const fails = (text: string): boolean =>
    /^FAILED: .*\nstatus 256\n$/.test(text) || (isSanitized && REPORTED.test(text));
  const parse = (output: string): (string | undefined)[] =>
    [...output.matchAll(/[^]*?status \d+\n/g)].map(([text]) => (fails(text) ? undefined : text.trim().slice(0, 300)));
  return inOneRun(reproducers, execute, parse, (error) => error);
}

/** For each, nothing if it fails as it should with no undefined arithmetic on the way, and otherwise what happened. */
export function complaintsAbout(folder: string, reproducers: readonly string[]): (string | undefined)[] {
  const complaints = new Map<string, string | undefined>();
  for (const flags of new Set(reproducers.map(flagsOf))) {
    const alike = reproducers.filter((text) => flagsOf(text) === flags);
    runTogether(folder, alike, flags).forEach((complaint, at) => complaints.set(alike[at] as string, complaint));
  }
  return reproducers.map((text) => complaints.get(text));
}
