/** All that the meaning of C depends on besides the source: the processor's ABI, as the compiler's flags change it. */

export const MACHINE_NAMES = [
  'x86_64',
  'i386',
  'aarch64',
  'arm-none-eabi',
  'arm-linux-gnueabihf',
  'riscv32',
  'riscv64',
  'avr',
] as const;

export type MachineName = (typeof MACHINE_NAMES)[number];

/** Plain data. Every machine is little-endian, with 8-bit bytes, a 2-byte `short` and an 8-byte `long long`. */
export interface MachineModel {
  readonly name: MachineName;
  /** Otherwise it has no operating system, and its C library is newlib or avr-libc. */
  readonly isLinux: boolean;
  /** Clang promotes a bit-field that is wider than `int` to its declared type, where GCC keeps its width. */
  readonly isClang: boolean;
  readonly intBytes: number;
  readonly longBytes: number;
  readonly pointerBytes: number;
  /** Of the processor's registers: what the attribute `mode(word)` means. */
  readonly wordBytes: number;
  readonly doubleBytes: number;
  readonly longDoubleBytes: number;
  readonly hasInt128: boolean;
  /** What `int32_t` is. */
  readonly int32Rank: 'int' | 'long';
  /** A scalar is aligned to its size, or to this if it is less. */
  readonly largestScalarAlignment: number;
  /** What the attribute `aligned` means without a number. */
  readonly largestAlignment: number;
  /**
   * `System V`: a bit-field stays within one unit of its type, and a named one aligns the struct as that type would.
   * `AAPCS`: the same, but unnamed ones align it too. `dense`: bit-fields follow each other whatever their types.
   */
  readonly bitFieldRule: 'System V' | 'AAPCS' | 'dense';
  readonly isCharSigned: boolean;
  /** False under `-funsigned-bitfields`. */
  readonly isPlainBitFieldSigned: boolean;
  /** An enum takes the fewest bytes that hold its values, rather than at least an `int`. */
  readonly hasShortEnums: boolean;
  /** `-fshort-wchar`: `wchar_t` is an `unsigned short`. */
  readonly hasShortWchar: boolean;
  /** `-fpack-struct`: every struct is `packed`. */
  readonly packsStructs: boolean;
  /** `-fpack-struct=N`: what `#pragma pack` starts from. */
  readonly largestMemberAlignment?: number;
  /** `-fsingle-precision-constant`: `1.0` is a `float`. */
  readonly hasSinglePrecisionConstants: boolean;
  /** In C90 a decimal constant that is too large for `long` is an `unsigned long`. */
  readonly isC90: boolean;
  /** `-fwrapv` or `-fno-strict-overflow`. */
  readonly signedOverflowWraps: boolean;
  /** False under `-fno-strict-aliasing`. */
  readonly strictAliasing: boolean;
}

const COMMON = {
  isLinux: false,
  isClang: false,
  isC90: false,
  intBytes: 4,
  int32Rank: 'int',
  doubleBytes: 8,
  longDoubleBytes: 16,
  largestScalarAlignment: 16,
  largestAlignment: 16,
  bitFieldRule: 'System V',
  isCharSigned: false,
  isPlainBitFieldSigned: true,
  hasShortEnums: false,
  hasShortWchar: false,
  packsStructs: false,
  hasSinglePrecisionConstants: false,
  signedOverflowWraps: false,
  strictAliasing: true,
} as const;
const LP64 = { ...COMMON, longBytes: 8, pointerBytes: 8, wordBytes: 8, hasInt128: true };
const ILP32 = { ...COMMON, longBytes: 4, pointerBytes: 4, wordBytes: 4, hasInt128: false };
const ARM = {
  ...ILP32,
  longDoubleBytes: 8,
  largestScalarAlignment: 8,
  largestAlignment: 8,
  bitFieldRule: 'AAPCS',
} as const;

/** As each machine's GCC has it without flags. */
export const MACHINES: Readonly<Record<MachineName, MachineModel>> = {
  x86_64: { ...LP64, name: 'x86_64', isLinux: true, isCharSigned: true },
  i386: { ...ILP32, name: 'i386', isLinux: true, isCharSigned: true, longDoubleBytes: 12, largestScalarAlignment: 4 },
  aarch64: { ...LP64, name: 'aarch64', isLinux: true, bitFieldRule: 'AAPCS' },
  'arm-none-eabi': { ...ARM, name: 'arm-none-eabi', hasShortEnums: true, int32Rank: 'long' },
  'arm-linux-gnueabihf': { ...ARM, name: 'arm-linux-gnueabihf', isLinux: true },
  riscv32: { ...ILP32, name: 'riscv32', int32Rank: 'long' },
  riscv64: { ...LP64, name: 'riscv64' },
  avr: {
    ...ILP32,
    name: 'avr',
    intBytes: 2,
    int32Rank: 'long',
    pointerBytes: 2,
    wordBytes: 1,
    doubleBytes: 4,
    longDoubleBytes: 4,
    largestScalarAlignment: 1,
    largestAlignment: 1,
    bitFieldRule: 'dense',
    isCharSigned: true,
  },
};
