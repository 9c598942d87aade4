/** The machines that an x86-64 host can play. */
/** The flags go to GCC and, as in a compile command, to tilecheck. */
export type Machine = readonly string[];

const MACHINES: readonly Machine[] = [
  [],
  ['-funsigned-char'],
  [],
  ['-fshort-enums', '-funsigned-char'],
  [],
  ['-fshort-enums', '-fwrapv', '-funsigned-bitfields'],
];

/** So many neighbours are for the same machine, and can be compiled together. */
export const PROGRAMS_IN_A_BATCH = 50;

export function machineFor(id: number): Machine {
  return MACHINES[Math.floor(id / PROGRAMS_IN_A_BATCH) % MACHINES.length] as Machine;
}
