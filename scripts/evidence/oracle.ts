/** What generated programs do when they are compiled. */
import { compileAndRun, inOneRun, SANITIZED } from './compiler';
import type { Generated } from './generate/program';

/** `excluded` by a precondition. `stray` is an access outside what the oracle allocated. */
export type Ending = 'passed' | 'failed' | 'excluded' | 'overflow' | 'bounds' | 'undefined' | 'stray' | 'unfinished';

export interface Trace {
  readonly ending: Ending;
  /** Of each input, or of what it points to. */
  readonly addresses: Readonly<Record<string, number>>;
  /** The contents are in hexadecimal. */
  readonly objects: readonly { readonly start: number; readonly before: string; readonly after: string }[];
}

export interface Behaviour {
  readonly endings: readonly Ending[];
  readonly traces: readonly Trace[];
}

const RUNS = 200;
const TRACED = 16;

export function oracleSource(programs: readonly Generated[]): string {
  const calls = programs.map(({ id }) => `  run_program(drive_${id}, ${id}, ${RUNS}, ${TRACED});\n`);
  return `#include "programs.h"\n${programs.map(({ twin }) => twin).join('\n')}\nRUNTIME int main(void)\n{\n${calls.join('')}}\n`;
}

export function observe(folder: string, programs: readonly Generated[]): Behaviour[] {
  const run = (some: readonly Generated[]) => compileAndRun(folder, oracleSource(some), SANITIZED);
  return inOneRun(programs, run, parse, (error, { twin }) => {
    throw new Error(`The oracle could not run this program:\n${twin}\n${error}`);
  });
}

function parse(output: string): Behaviour[] {
  const behaviours: Behaviour[] = [];
  let traces: Trace[] = [];
  for (const line of output.trimEnd().split('\n')) {
    if (line.startsWith('{')) traces.push(JSON.parse(line) as Trace);
    else {
      behaviours.push({ endings: JSON.parse(line) as Ending[], traces });
      traces = [];
    }
  }
  return behaviours;
}
