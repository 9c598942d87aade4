/** RISC-V processors: the macros that `-march` and `-mabi` set. */
import { atomicMacros, defined } from '../macros';
import { lastValue, type ProcessorFamily } from './family';

/** Each base letter's macro gives the version of its specification. */
const VERSIONS = new Map(
  Object.entries({ i: 2001000, e: 1009000, m: 2000000, a: 2001000, f: 2002000, d: 2002000, c: 2000000 }),
);

export const RISCV: ProcessorFamily = {
  flags: /^-m(arch=rv(32|64).*|abi=(ilp32[efd]?|lp64[fd]?)|cpu=.*)$/,
  describe(machine, flags) {
    const is64 = machine.name === 'riscv64';
    const architecture = lastValue(flags, '-march');
    const [base = '', ...named] = (architecture?.slice('rv32'.length) ?? (is64 ? 'gc' : 'imac')).split(/_|(?=[zx])/);
    const letters = base.replace(/\d+p\d+/g, '').replace('g', 'imafd');
    const has = (letter: string): boolean => letters.includes(letter);
    const abi = lastValue(flags, '-mabi') ?? (has('d') ? 'd' : '');
    const macros = {
      ...defined('__riscv __riscv_arch_test'),
      __riscv_xlen: 8 * machine.pointerBytes,
      ...Object.fromEntries([...letters].map((letter) => [`__riscv_${letter}`, VERSIONS.get(letter)])),
      ...defined('__riscv_mul __riscv_div __riscv_muldiv', has('m')),
      ...defined('__riscv_atomic', has('a')),
      ...defined('__riscv_compressed', has('c')),
      ...defined('__riscv_fdiv __riscv_fsqrt', has('f')),
      ...defined('__riscv_32e', has('e')),
      ...defined('__riscv_abi_rve', abi.endsWith('e')),
      ...defined(`__riscv_float_abi_${abi.endsWith('d') ? 'double' : abi.endsWith('f') ? 'single' : 'soft'}`),
      __riscv_flen: has('d') ? 64 : has('f') ? 32 : undefined,
      __riscv_zicsr: has('f') || named.includes('zicsr') ? 2000000 : undefined,
      __riscv_zifencei: named.includes('zifencei') ? 2000000 : undefined,
      ...atomicMacros(machine, has('a') ? [4, machine.pointerBytes] : []),
    };
    if (!architecture && lastValue(flags, '-mcpu')) return { macros, unsureMacros: /^__riscv_(?!xlen)/ };
    const isKnown =
      [...letters].every((letter) => VERSIONS.has(letter)) && named.every((name) => /^(zicsr|zifencei|)$/.test(name));
    return { macros, unsureMacros: isKnown ? undefined : /^__riscv_([bhpqv]$|[zxv])/ };
  },
};
