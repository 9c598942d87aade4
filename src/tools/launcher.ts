/**
 * Starts programs from a long-lived shell. Node starts one by forking itself, which in a worker with a large heap costs
 * more than preprocessing a small file does.
 */
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';

export type LaunchFailure =
  | { readonly cause: 'too much output' }
  | { readonly cause: 'too slow' }
  | { readonly cause: 'ended'; readonly how: string };

export interface Launched {
  /** Absent after exit code 0. */
  readonly failure?: LaunchFailure;
  /** One character for each byte. */
  readonly stdout: string;
  readonly stderr: string;
}

export class Launcher {
  private readonly shell = spawn('/bin/sh', [], { env: { ...process.env, LC_ALL: 'C' } });
  /** Ends each program's output. No program can know it. */
  private readonly mark = randomUUID();
  private readonly output = { stdout: [] as string[], stderr: [] as string[], bytes: 0 };
  private finish: ((failure: LaunchFailure | undefined) => void) | undefined;
  private status: { stdout?: number; stderr?: number } = {};
  private isAlive = true;

  constructor(private readonly mostBytes: number) {
    this.shell.stdin.on('error', () => undefined);
    this.shell.on('error', ({ message }) => this.end({ cause: 'ended', how: message }));
    this.shell.on('exit', (code, signal) => this.end({ cause: 'ended', how: signal ?? `exit code ${code}` }));
    for (const stream of ['stdout', 'stderr'] as const)
      this.shell[stream].setEncoding('latin1').on('data', (chunk: string) => this.receive(stream, chunk));
  }

  /** Undefined if it is busy or gone, or cannot pass the words on. There is no time limit. */
  run(words: readonly string[]): Promise<Launched> | undefined {
    if (!this.isAlive || this.shell.pid === undefined || this.finish || words.join('').includes('\0')) return undefined;
    const command = words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' ');
    this.shell.stdin.write(`${command} </dev/null; echo ${this.mark} $?; echo ${this.mark} 0 >&2\n`);
    return new Promise((resolve) => {
      this.finish = (failure): void => {
        const [stdout = '', stderr = ''] = [this.output.stdout, this.output.stderr].map(
          (chunks) => chunks.splice(0).join('').split(this.mark)[0],
        );
        [this.finish, this.status, this.output.bytes] = [undefined, {}, 0];
        resolve({ failure, stdout, stderr: Buffer.from(stderr, 'latin1').toString() });
      };
    });
  }

  private receive(stream: 'stdout' | 'stderr', chunk: string): void {
    const chunks = this.output[stream];
    chunks.push(chunk);
    this.output.bytes += chunk.length;
    if (this.output.bytes > this.mostBytes) return this.end({ cause: 'too much output' });
    const [, status] = chunks.slice(-2).join('').split(this.mark);
    if (status?.endsWith('\n')) this.status[stream] = Number(status);
    const { stdout: code, stderr } = this.status;
    if (code !== undefined && stderr !== undefined)
      this.finish?.(code === 0 ? undefined : { cause: 'ended', how: `exit code ${code}` });
  }

  /** With its pipes closed, a program that is still writing ends too. */
  private end(failure: LaunchFailure): void {
    this.isAlive = false;
    for (const pipe of [this.shell.stdin, this.shell.stdout, this.shell.stderr]) pipe.destroy();
    this.finish?.(failure);
  }
}
