/** AVR processors: the macro of the device that `-mmcu` names, and the sizes of `double`. */
import type { MacroTable } from '../flags';
import { atomicMacros, defined } from '../macros';
import { lastValue, type ProcessorFamily } from './family';

const CORE_MACROS = /^__(AVR_(ARCH|HAVE_|[23]_BYTE|ENHANCED|X?MEGA|TINY|SFR|PM_|ERRATA|ISA)|FLASH\d)/;

/** The classic ATmega devices. Their names begin with the size of their flash in KB, which decides their core. */
function megaMacros(device: string): MacroTable | undefined {
  const flash = /^atmega(256|128|64|32|16|8|4)(?:[014589]|[45][09]|u[2-6])?(?:a|p|pa|pb)?$/.exec(device)?.[1];
  if (!flash || /^atmega(8|16|32)u2$/.test(device)) return undefined;
  const kilobytes = Number(flash);
  return {
    __AVR_ARCH__: kilobytes <= 8 ? 4 : kilobytes <= 64 ? 5 : kilobytes === 128 ? 51 : 6,
    ...defined('__AVR_ENHANCED__ __AVR_HAVE_MUL__ __AVR_HAVE_MOVW__ __AVR_HAVE_LPMX__'),
    ...defined('__AVR_MEGA__ __AVR_HAVE_JMP_CALL__', kilobytes > 8),
    ...defined('__AVR_HAVE_ELPM__ __AVR_HAVE_ELPMX__ __AVR_HAVE_RAMPZ__ __FLASH1', kilobytes > 64),
    ...defined('__AVR_3_BYTE_PC__ __AVR_HAVE_EIJMP_EICALL__ __FLASH2 __FLASH3', kilobytes > 128),
    ...(kilobytes > 128 && { __AVR_2_BYTE_PC__: undefined }),
  };
}

/** `atmega328p` gives `__AVR_ATmega328P__`. */
function deviceMacro(device: string): string {
  return `__AVR_${device.toUpperCase().replace(/(?<=^AT)(X?MEGA|TINY)/, (series) => series.toLowerCase())}__`;
}

export const AVR: ProcessorFamily = {
  flags: /^-m(mcu=\w+|(long-)?double=(32|64))$/,
  describe(machine, flags) {
    const device = lastValue(flags, '-mmcu');
    const core = device === undefined ? {} : megaMacros(device);
    const isDevice = device !== undefined && !/^avr(xmega\d|tiny|\d+)$/.test(device);
    const doubleBytes = Number(lastValue(flags, '-mdouble') ?? 32) / 8;
    const longDoubleBytes = Math.max(doubleBytes, Number(lastValue(flags, '-mlong-double') ?? 32) / 8);
    const macros = {
      ...defined('AVR __AVR __AVR__ __WITH_AVRLIBC__ __AVR_2_BYTE_PC__ __AVR_HAVE_16BIT_SP__ __AVR_HAVE_SPH__ __FLASH'),
      __SIG_ATOMIC_TYPE__: 'char',
      __AVR_ARCH__: 2,
      __AVR_SFR_OFFSET__: '0x20',
      // A keyword that puts a constant in flash, from where it is read like any other.
      __flash: '',
      ...(isDevice && { [deviceMacro(device)]: 1, __AVR_DEVICE_NAME__: device }),
      ...core,
      ...atomicMacros(machine, []),
    };
    return { macros, unsureMacros: core ? undefined : CORE_MACROS, model: { doubleBytes, longDoubleBytes } };
  },
};
