/** The predefined macros, held against each machine's GCC. */
import { expect } from '@jest/globals';
import { buildFor, MACHINE_NAMES } from '../../src/machine';
import { predefinedBy, testWithGcc } from './compilers';

/** Left out on purpose: types that are not modelled, and how this build of the compiler was configured. */
const NOT_GIVEN =
  /FRACT|ACCUM|_[FI]BIT__|^__(FLT\d|DEC\d|DEC_|DECIMAL_BID|BUILTIN_AVR|U?INT24|FP_FAST|GXX|GCC_(IEC|ASM|HAVE_DWARF|[A-Z]+_SIZE)|ATOMIC_HLE|HAVE_SPEC|SEG_|STDC_UTF|STDC__|has_|USING_|MEMX|k8|pentium|code_model|LAHF|MMX_WITH|riscv_cmodel|AARCH64_CMODEL|ARM_(ASM|ALIGN|FEATURE_COPROC)|AVR_ERRATA|GNUC_\w*EXEC)|_NORM_MAX|IS_IEC|TS_18661|METHOD_C99|haswell|core_avx2|SWAP_16/;
/** They differ between releases and distributions, or are ours. */
const MAY_DIFFER = /^__(GNUC(_MINOR|_PATCHLEVEL)?__|VERSION|PI[CE]__|pi[ce]__|NO_INLINE|flash)/;
/** Debian's avr-gcc is GCC 5. */
const SINCE_GCC_5 = /_WIDTH__|STDC_VERSION|LDBL_DECIMAL_DIG/;

const BUILDS = [
  ...MACHINE_NAMES.map((machine) => [machine, '']),
  ['x86_64', '-std=c99 -Os -funsigned-char -fshort-wchar -ffreestanding -pthread'],
  ['x86_64', '-mavx2 -mbmi2 -maes -mfma'],
  ['x86_64', '-march=haswell -mno-avx2'],
  ['aarch64', '-march=armv8.2-a+crypto -mstrict-align'],
  ...[
    '-mcpu=cortex-m0plus -mthumb',
    '-mcpu=cortex-m3 -mthumb -mno-unaligned-access -fno-short-enums',
    '-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16',
    '-mcpu=cortex-m4 -mfloat-abi=hard',
    '-mcpu=cortex-m7 -mfloat-abi=softfp -mfpu=fpv5-d16',
    '-mcpu=cortex-m23',
    '-mcpu=cortex-m33+nodsp -mcmse -mfloat-abi=hard',
    '-mcpu=cortex-m55',
    '-mcpu=cortex-m55 -mfloat-abi=hard',
    '-mcpu=cortex-a7 -mfloat-abi=hard -mfpu=neon-vfpv4',
    '-march=armv7e-m -mabi=aapcs-linux',
    '-march=armv8-m.main+dsp',
    '-mcpu=cortex-r5',
    '-mcpu=cortex-a9 -mfloat-abi=hard',
    '-mcpu=arm926ej-s',
  ].map((flags) => ['arm-none-eabi', flags]),
  ['riscv32', '-march=rv32imafc_zicsr_zifencei -mabi=ilp32f'],
  ['riscv32', '-march=rv32ec_zba -mabi=ilp32e'],
  ...'atmega328p atmega8 atmega88pa atmega32u4 atmega644p atmega1284p atmega2560 attiny85 atxmega128a1 at90usb1286'
    .split(' ')
    .map((device) => ['avr', `-mmcu=${device}`]),
];

/** A floating-point limit has many spellings. */
function meaningOf(name, text) {
  if (text === undefined || !/^__(FLT|L?DBL)_(MAX|MIN|EPSILON|DENORM_MIN)__$/.test(name)) return text;
  const [, whole, exponent] = /^0x(\w+)p(-?\d+)/.exec(text) ?? [];
  const [, digits, power = 0] = /([\d.]+)(?:e([+-]?\d+))?/.exec(text);
  const logarithm = whole
    ? Math.log10(parseInt(whole, 16)) + exponent * Math.log10(2)
    : Math.log10(digits) + Number(power);
  return logarithm.toFixed(7);
}

for (const [machine, line] of BUILDS)
  testWithGcc(machine, `the macros are GCC's on ${machine} ${line}`, () => {
    const flags = line.split(' ').filter(Boolean);
    const real = predefinedBy(machine, flags);
    const program = machine.startsWith('riscv')
      ? `${machine}-unknown-elf-gcc`
      : machine.startsWith('a') && machine !== 'aarch64'
        ? `${machine}-gcc`
        : `${machine}-linux-gnu-gcc`;
    const { macros, unsureMacros, refusal } = buildFor({ compiler: { program, flags } });
    const isCompared = (name) =>
      !MAY_DIFFER.test(name) &&
      !unsureMacros?.test(name) &&
      !(machine === 'avr' && SINCE_GCC_5.test(name)) &&
      !(NOT_GIVEN.test(name) && macros[name] === undefined);
    const differences = [...new Set([...real.keys(), ...Object.keys(macros)])]
      .filter(isCompared)
      .filter((name) => meaningOf(name, macros[name]?.toString()) !== meaningOf(name, real.get(name)))
      .map((name) => `${name} is ${real.get(name)}, not ${macros[name]}`);
    expect({ differences, refusal }).toEqual({ differences: [] });
  });
