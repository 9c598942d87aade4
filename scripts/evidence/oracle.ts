/** What generated programs do when they are compiled. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { compileAndRun, run, sanitized, type Execution } from './compiler';
import type { Generated } from './generate/program';

/** `excluded` by a precondition. `stray` is a fault that tilecheck may report and need not: see runtime/memory.c. */
export type Ending = 'passed' | 'failed' | 'excluded' | 'overflow' | 'bounds' | 'undefined' | 'stray' | 'unfinished';

/** How many runs ended in each way. */
export type Endings = Readonly<Partial<Record<Ending, number>>>;

export interface Trace {
  readonly ending: Ending;
  /** Of each input, or of what it points to. */
  readonly addresses: Readonly<Record<string, number>>;
  /** The contents are in hexadecimal. */
  readonly objects: readonly { readonly start: number; readonly before: string; readonly after: string }[];
}

export interface Behaviour {
  readonly endings: Endings;
  /** In decimal. */
  readonly recorded: readonly string[];
  readonly traces: readonly Trace[];
  /** Many more runs, in which the scalar inputs have these values. It works until other programs are observed. */
  readonly runWith: (inputs: readonly { name: string; value: string }[]) => Endings;
}

const TRACED = 16;
const HEADER = '#include "programs.h"\n';

/** The two files of one executable. */
export function oracleSources(programs: readonly Generated[]): [string, string] {
  const entries = programs.map(({ id, inputs }) => `  { drive_${id}, ${id}, ${inputs ? TRACED : 0} },\n`);
  const table = `static const struct program programs[] = {\n${entries.join('')}  { 0 }\n};\n`;
  const main = 'int main(int count, char **arguments) { return run_programs(programs, arguments); }\n';
  return [
    HEADER + programs.map(({ twin }) => twin.main).join('') + table + main,
    HEADER + programs.map(({ twin }) => twin.second).join(''),
  ];
}

/** The programs are for one machine. */
export function observe(folder: string, programs: readonly Generated[]): Behaviour[] {
  const own = join(folder, 'oracle');
  mkdirSync(own, { recursive: true });
  const flags = [...sanitized(folder), ...(programs[0]?.machine ?? [])];
  const parsed = parse(compileAndRun(own, oracleSources(programs), flags), programs);
  return programs.map((program, at) => ({
    ...(parsed[at] as Printed),
    runWith: (inputs) => {
      const pins = inputs.map(({ name, value }) => `${name}=${value}`);
      return (parse(run(own, [`${program.id}`, ...pins]), [program])[0] as Printed).endings;
    },
  }));
}

type Printed = Omit<Behaviour, 'runWith'>;

function parse(execution: Execution, programs: readonly Generated[]): Printed[] {
  if ('error' in execution)
    throw new Error(`The oracle could not run the programs from number ${programs[0]?.id} on:\n${execution.error}`);
  const printed: Printed[] = [];
  let traces: Trace[] = [];
  for (const line of execution.output.split('\n').slice(0, -1)) {
    const value = JSON.parse(line) as Trace | Omit<Printed, 'traces'>;
    if ('ending' in value) traces.push(value);
    else {
      printed.push({ ...value, traces });
      traces = [];
    }
  }
  return printed;
}
