/** The machines that an x86-64 host can play. */
export interface Machine {
  readonly name: string;
  /** For GCC and, through a compile command, for tilecheck. */
  readonly flags: readonly string[];
}

const HOST: Machine = { name: 'x86-64', flags: [] };
const MACHINES: readonly Machine[] = [
  HOST,
  { name: 'unsigned plain char', flags: ['-funsigned-char'] },
  HOST,
  { name: 'short enums and unsigned plain char', flags: ['-fshort-enums', '-funsigned-char'] },
  HOST,
  { name: 'short enums', flags: ['-fshort-enums'] },
];

/** So many neighbours are for the same machine, and can be compiled together. */
export const PROGRAMS_IN_A_BATCH = 50;

export function machineFor(id: number): Machine {
  return MACHINES[Math.floor(id / PROGRAMS_IN_A_BATCH) % MACHINES.length] as Machine;
}
