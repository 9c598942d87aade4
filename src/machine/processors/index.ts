import type { MachineName } from '../model';
import { AARCH64, ARM } from './arm';
import { AVR } from './avr';
import type { ProcessorFamily } from './family';
import { RISCV } from './riscv';
import { X86 } from './x86';

export { lastValue } from './family';

export const PROCESSOR_FAMILIES: Readonly<Record<MachineName, ProcessorFamily>> = {
  x86_64: X86,
  i386: X86,
  aarch64: AARCH64,
  'arm-none-eabi': ARM,
  'arm-linux-gnueabihf': ARM,
  riscv32: RISCV,
  riscv64: RISCV,
  avr: AVR,
};
