/** A long-lived `z3 -in`. */
import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { ToolError } from './error';
import { ARITHMETIC_SOLVER, parseValue, type Backend, type Constant, type Limits, type Status } from './solver-backend';

const END = 'end-of-answer';
/** How long past its own timeout Z3 may take before it counts as hung. */
const GRACE_MILLISECONDS = 3000;
const PREAMBLE = `(set-option :produce-unsat-cores true)(set-option :smt.arith.solver ${ARITHMETIC_SOLVER})\n`;

/** Z3 frees and takes back large tables at each reset. Unless glibc keeps them, that is most of a short proof. */
const ALLOCATOR = { GLIBC_TUNABLES: `glibc.malloc.mmap_threshold=${1 << 25}:glibc.malloc.trim_threshold=${1 << 27}` };

export class NativeZ3 implements Backend {
  private child: ChildProcessByStdio<Writable, Readable, null> | undefined;
  private pending = '';
  private state: 'new' | 'scoped' | 'spent' = 'new';
  private onOutput: (chunk: string) => void = () => undefined;
  private onEnd: (cause: string) => void = () => undefined;

  constructor(private readonly path: string) {
    // Z3 builds its solver at the first scope, which can overlap with reading the C.
    this.start().stdin.write(`${this.pending}(push)(pop)\n`);
    this.pending = '';
  }

  begin(afresh: boolean): void {
    if (!this.child) this.start();
    if (this.state === 'spent' || (afresh && this.state === 'scoped')) this.pending = `(reset)${PREAMBLE}`;
    else if (this.state === 'scoped') this.pending += '(pop)';
    if (!afresh) this.pending += '(push)';
    this.state = afresh ? 'spent' : 'scoped';
  }

  forget(): void {
    if (this.state === 'scoped') this.state = 'spent';
  }

  async check(commands: string, assumptions: readonly string[], limits: Limits): Promise<Status> {
    const check = assumptions.length > 0 ? `(check-sat-assuming (${assumptions.join(' ')}))` : '(check-sat)';
    const limit = `(set-option :rlimit ${limits.resources})(set-option :timeout ${limits.milliseconds})`;
    const unlimit = '(set-option :rlimit 0)(set-option :timeout 4294967295)';
    const answer = await this.ask(`${commands}${limit}${check}${unlimit}`, limits.milliseconds);
    if (answer === undefined) return 'unknown';
    const status = parseStatus(answer);
    if (!status) throw this.nonsense(answer);
    return status;
  }

  async values(constants: readonly Constant[]): Promise<bigint[]> {
    const names = constants.map(({ name }) => name);
    const answer = (await this.ask(`(get-value (${names.join(' ')}))`, 0)) ?? '';
    const values = parseValues(answer, names);
    if (!values) throw this.nonsense(answer);
    return values;
  }

  async core(): Promise<string[]> {
    const answer = (await this.ask('(get-unsat-core)', 0)) ?? '';
    if (!/^\([n\d\s]*\)$/.test(answer)) throw this.nonsense(answer);
    return answer.match(/n\d+/g) ?? [];
  }

  close(): Promise<void> {
    this.stop();
    return Promise.resolve();
  }

  private start(): ChildProcessByStdio<Writable, Readable, null> {
    const child = spawn(this.path, ['-in', '-smt2'], {
      stdio: ['pipe', 'pipe', 'ignore'],
      env: { ...ALLOCATOR, ...process.env },
    });
    const ended = (cause: string): void => {
      if (this.child !== child) return;
      this.child = undefined;
      this.onEnd(cause);
    };
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => this.child === child && this.onOutput(chunk));
    child.stdin.on('error', () => undefined);
    child.on('error', (error) => ended(error.message));
    child.on('close', (code, signal) => ended(signal ? `signal ${signal}` : `exit code ${code}`));
    [this.child, this.pending, this.state] = [child, PREAMBLE, 'new'];
    return child;
  }

  private stop(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  /** Undefined when Z3 hung and was killed. The assertions are gone then, so the caller must begin again. */
  private ask(commands: string, milliseconds: number): Promise<string | undefined> {
    const { child, pending } = this;
    if (!child) return Promise.reject(this.failure('stopped before it was asked'));
    this.pending = '';
    return new Promise((resolve, reject) => {
      let output = '';
      const timer = setTimeout(() => {
        this.stop();
        resolve(undefined);
      }, milliseconds + GRACE_MILLISECONDS);
      this.onOutput = (chunk): void => {
        output += chunk;
        if (!output.trimEnd().endsWith(END)) return;
        clearTimeout(timer);
        resolve(output.trimEnd().slice(0, -END.length).trim());
      };
      this.onEnd = (cause): void => {
        clearTimeout(timer);
        reject(this.failure(`stopped (${cause})`));
      };
      child.stdin.write(`${pending}${commands}(echo "${END}")\n`);
    });
  }

  private nonsense(answer: string): ToolError {
    this.stop();
    return this.failure(`gave an answer that could not be read (${answer.slice(0, 200).replace(/\s+/g, ' ')})`);
  }

  private failure(what: string): ToolError {
    return new ToolError(
      `Z3 at ${this.path} ${what}. Check it with \`tilecheck doctor\`, or set TILECHECK_Z3=embedded.`,
    );
  }
}

/** Anything beside the status, such as an `(error ...)`, voids it. */
export function parseStatus(answer: string): Status | undefined {
  if (answer === 'sat' || answer === 'unsat' || answer === 'unknown') return answer;
  const ranOut = /^\(error "[^"\n]*(max\. resource limit exceeded|canceled)"\)(\s+unknown)?$/.test(answer);
  return ranOut ? 'unknown' : undefined;
}

export function parseValues(answer: string, names: readonly string[]): bigint[] | undefined {
  const pairs = answer.matchAll(/\((n\d+)\s+(\w+|\(-\s+\d+\))\)/g);
  const found = new Map([...pairs].map(([, name, text]) => [name, parseValue(text ?? '')]));
  const values = names.flatMap((name) => found.get(name) ?? []);
  return values.length === names.length && !answer.includes('(error') ? values : undefined;
}
