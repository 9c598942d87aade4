/** Which machine a compile command is for, from the compiler's name and the flags that choose a target. */
import { MACHINES, type MachineModel, type MachineName } from './model';
import { lastValue } from './processors';

const GNU_DRIVER = /^(?:(.+)-)?(gcc|g\+\+|cc|c\+\+|c[89]9|(?:arm|tiarm)?clang(?:\+\+)?)(?:-[\d.]+)?$/;
/** They stand where a target's name would, but build for the host. */
const HOST_PREFIXES = /^(musl|afl|hfuzz|llvm|goto|gnu)$/;
const BIG_ENDIAN_TARGET =
  /^(armv?\w*eb|thumbv?\w*eb|aarch64_be|riscv\d+be|(powerpc|ppc|mips)(64)?|sparc\w*|s390x?|m68k)(-|$)/;
const BIG_ENDIAN_FLAG = /^-(mbig-endian|mbe8|mbe32|EB)$/;
/** Their ABIs differ from those of Linux and of bare metal. */
const OTHER_SYSTEMS = /mingw|windows|cygwin|msvc|apple|darwin|x32$|ilp32$/;

export function isBigEndian(program: string, flags: readonly string[]): boolean {
  return BIG_ENDIAN_TARGET.test(targetOf(program, flags) ?? '') || flags.some((flag) => BIG_ENDIAN_FLAG.test(flag));
}

/** A name such as `arm-none-eabi`, or nothing for the host's own compiler. */
export function targetOf(program: string, flags: readonly string[]): string | undefined {
  const prefix = GNU_DRIVER.exec(program)?.[1];
  return lastValue(flags, '--target') ?? (prefix && !HOST_PREFIXES.test(prefix) ? prefix : undefined);
}

/** Undefined if it is none of the known ones. */
export function machineOfCommand(program: string, flags: readonly string[]): MachineModel | undefined {
  const driver = GNU_DRIVER.exec(program)?.[2];
  const target = targetOf(program, flags) ?? targetByFlags(flags, driver);
  const name = driver && !OTHER_SYSTEMS.test(target) ? nameOf(target, flags) : undefined;
  if (!name) return undefined;
  const isLinux = target.includes('linux') || name === 'x86_64' || name === 'i386';
  const machine: MachineModel = { ...MACHINES[name], isLinux, ...(isLinux && { int32Rank: 'int' }) };
  return driver?.includes('clang') ? asClangHasIt(machine, driver) : machine;
}

function asClangHasIt(machine: MachineModel, driver: string): MachineModel {
  const int32Rank = machine.name === 'avr' ? 'long' : 'int';
  return { ...machine, isClang: true, hasShortEnums: driver === 'tiarmclang', int32Rank };
}

/** A compiler that is just called `cc` may still be a cross compiler, as its flags show. */
function targetByFlags(flags: readonly string[], driver: string | undefined): string {
  const processor = lastValue(flags, '-mcpu') ?? lastValue(flags, '-march') ?? '';
  if (lastValue(flags, '-arch')) return 'apple';
  if (/^(at(mega|tiny|xmega|90)|avr)/.test(lastValue(flags, '-mmcu') ?? '')) return 'avr';
  if (/^rv(32|64)/.test(processor)) return 'riscv';
  if (/^(cortex-[mr]|armv[\d.]+[es]?-[mr])/.test(processor) || driver?.includes('armclang')) return 'arm-none-eabi';
  if (flags.some((flag) => /^-m(thumb|arm|fpu=.*|float-abi=.*)$/.test(flag))) return 'arm-linux-gnueabihf';
  if (/^(armv[89]|neoverse|cortex-(a[3-7]\d|x))/.test(processor)) return 'aarch64-linux-gnu';
  return /^(arm|cortex)/.test(processor) ? 'arm-linux-gnueabihf' : 'x86_64-linux-gnu';
}

function nameOf(target: string, flags: readonly string[]): MachineName | undefined {
  const [processor = ''] = target.split('-');
  if (/^(x86_64|amd64|i[3-6]86)$/.test(processor)) {
    const width = flags.findLast((flag) => flag === '-m32' || flag === '-m64');
    return (width ? width === '-m32' : processor.endsWith('86')) ? 'i386' : 'x86_64';
  }
  if (/^riscv(32|64)?$/.test(processor)) {
    const chosen = lastValue(flags, '-march') ?? lastValue(flags, '-mabi') ?? processor;
    return /^(rv64|lp64|riscv64)/.test(chosen) ? 'riscv64' : 'riscv32';
  }
  if (/^(aarch64|arm64)$/.test(processor)) return 'aarch64';
  if (processor === 'avr') return 'avr';
  if (!/^(arm|thumb)/.test(processor) || !target.includes('eabi')) return undefined;
  return target.includes('linux') ? 'arm-linux-gnueabihf' : 'arm-none-eabi';
}
