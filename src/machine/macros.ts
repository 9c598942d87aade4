/** The macros that GCC 12 predefines to describe the language, the system and the types. */
import type { MacroTable } from './flags';
import type { MachineModel } from './model';

type Rank = 'char' | 'short' | 'int' | 'long' | 'long long';

const LANGUAGE: MacroTable = {
  __STDC_VERSION__: '201710L',
  __STDC_HOSTED__: 1,
  __GNUC__: 12,
  __GNUC_MINOR__: 2,
  __GNUC_PATCHLEVEL__: 0,
  __VERSION__: '"12.2.0"',
  __GNUC_STDC_INLINE__: 1,
  // Kept under -O too: without it, a C library brings its own inline bodies for functions that have a model.
  __NO_INLINE__: 1,
  __ELF__: 1,
  __CHAR_BIT__: 8,
  __ORDER_LITTLE_ENDIAN__: 1234,
  __ORDER_BIG_ENDIAN__: 4321,
  __ORDER_PDP_ENDIAN__: 3412,
  __BYTE_ORDER__: '__ORDER_LITTLE_ENDIAN__',
  __FLOAT_WORD_ORDER__: '__ORDER_LITTLE_ENDIAN__',
  __ATOMIC_RELAXED: 0,
  __ATOMIC_CONSUME: 1,
  __ATOMIC_ACQUIRE: 2,
  __ATOMIC_RELEASE: 3,
  __ATOMIC_ACQ_REL: 4,
  __ATOMIC_SEQ_CST: 5,
  __FINITE_MATH_ONLY__: 0,
  __FLT_RADIX__: 2,
  __FLT_EVAL_METHOD__: 0,
  __PRAGMA_REDEFINE_EXTNAME: 1,
  __REGISTER_PREFIX__: '',
  __USER_LABEL_PREFIX__: '',
};

/** Each of these names is 1. */
export function defined(names: string, isDefined = true): MacroTable {
  return isDefined ? Object.fromEntries(names.split(' ').map((name) => [name, 1])) : {};
}

export function languageMacros(machine: MachineModel): MacroTable {
  return {
    ...LANGUAGE,
    ...defined('__linux__ __linux linux __gnu_linux__ __unix__ __unix unix', machine.isLinux),
    ...defined('__LP64__ _LP64', machine.pointerBytes === 8),
    ...defined('__CHAR_UNSIGNED__', !machine.isCharSigned),
    ...(machine.hasInt128 && { __SIZEOF_INT128__: 16 }),
    __BIGGEST_ALIGNMENT__: machine.largestAlignment,
    __SIZEOF_POINTER__: machine.pointerBytes,
    ...integerMacros(machine),
    ...floatMacros(machine),
  };
}

/** The rank of each type that has macros of its own, and whether it is signed. */
function namedIntegers(machine: MachineModel): Record<string, readonly [Rank, boolean]> {
  const { name, isLinux, int32Rank, hasShortWchar } = machine;
  const isAvr = name === 'avr';
  const word = machine.pointerBytes === 8 ? 'long' : 'int';
  const int16 = isAvr ? 'int' : 'short';
  const int64 = machine.longBytes === 8 ? 'long' : 'long long';
  const exact = { 8: 'char', 16: int16, 32: int32Rank, 64: int64 } as const;
  const fast = isAvr
    ? exact
    : isLinux
      ? { 8: 'char', 16: word, 32: word, 64: int64 }
      : { 8: 'int', 16: 'int', 32: 'int', 64: int64 };
  const paired = [
    ...Object.entries(exact).flatMap(([bits, rank]) => [
      [`INT${bits}`, rank],
      [`INT_LEAST${bits}`, rank],
    ]),
    ...Object.entries(fast).map(([bits, rank]) => [`INT_FAST${bits}`, rank]),
    ['INTMAX', int64],
    ['INTPTR', word],
  ] as [string, Rank][];
  const isArm = name.startsWith('arm') || name === 'aarch64';
  return {
    ...Object.fromEntries(paired.map(([type, rank]) => [type, [rank, true]])),
    ...Object.fromEntries(paired.map(([type, rank]) => [`U${type}`, [rank, false]])),
    SIZE: [word, false],
    PTRDIFF: [word, true],
    WCHAR: hasShortWchar ? ['short', false] : [name === 'i386' ? 'long' : 'int', !isArm],
    WINT: ['int', isAvr],
    SIG_ATOMIC: [isAvr ? 'char' : 'int', true],
    CHAR16: [int16, false],
    CHAR32: [int32Rank, false],
  };
}

function integerMacros(machine: MachineModel): MacroTable {
  const bytes = { char: 1, short: 2, int: machine.intBytes, long: machine.longBytes, 'long long': 8 };
  const suffixOf = (rank: Rank, signed: boolean): string =>
    (signed || bytes[rank] < bytes.int ? '' : 'U') + (rank === 'long long' ? 'LL' : rank === 'long' ? 'L' : '');
  const largest = (rank: Rank, signed: boolean): string =>
    `0x${signed ? '7f' : 'ff'}${'ff'.repeat(bytes[rank] - 1)}${suffixOf(rank, signed)}`;
  const macros: Record<string, string | number> = {};
  const basic = { SCHAR: 'char', SHRT: 'short', INT: 'int', LONG: 'long', LONG_LONG: 'long long' } as const;
  for (const [name, rank] of Object.entries(basic)) {
    macros[`__${name}_MAX__`] = largest(rank, true);
    macros[`__${name}_WIDTH__`] = 8 * bytes[rank];
    if (rank !== 'char') macros[`__SIZEOF_${rank.toUpperCase().replace(' ', '_')}__`] = bytes[rank];
  }
  for (const [name, [rank, signed]] of Object.entries(namedIntegers(machine))) {
    const suffix = suffixOf(rank, signed);
    macros[`__${name}_TYPE__`] = spelled(rank, signed);
    if (!name.startsWith('CHAR')) macros[`__${name}_MAX__`] = largest(rank, signed);
    if (!/^(U|CHAR|INT\d)/.test(name)) macros[`__${name}_WIDTH__`] = 8 * bytes[rank];
    if (/^U?INT(\d+|MAX)$/.test(name)) macros[`__${name}_C(c)`] = suffix ? `c ## ${suffix}` : 'c';
    if (/^(W|SIG)/.test(name)) macros[`__${name}_MIN__`] = signed ? `(-__${name}_MAX__ - 1)` : `0${suffix}`;
    if (/^(W|SIZE|PTRDIFF)/.test(name)) macros[`__SIZEOF_${name}_T__`] = bytes[rank];
  }
  return macros;
}

function spelled(rank: Rank, signed: boolean): string {
  if (rank === 'char') return signed ? 'signed char' : 'unsigned char';
  return `${rank === 'int' ? '' : `${rank} `}${signed ? '' : 'unsigned '}int`;
}

/** IEEE 754's formats and the x87's, each by the digits of its significand. */
const FLOAT_FORMATS = {
  24: { DIG: 6, DECIMAL_DIG: 9, MAX_EXP: 128, MAX_10_EXP: 38, MIN_10_EXP: '(-37)' },
  53: { DIG: 15, DECIMAL_DIG: 17, MAX_EXP: 1024, MAX_10_EXP: 308, MIN_10_EXP: '(-307)' },
  64: { DIG: 18, DECIMAL_DIG: 21, MAX_EXP: 16384, MAX_10_EXP: 4932, MIN_10_EXP: '(-4931)' },
  113: { DIG: 33, DECIMAL_DIG: 36, MAX_EXP: 16384, MAX_10_EXP: 4932, MIN_10_EXP: '(-4931)' },
};

function floatMacros({ name, doubleBytes, longDoubleBytes }: MachineModel): MacroTable {
  const widest = name === 'x86_64' || name === 'i386' ? 64 : 113;
  const digitsIn = (bytes: number): keyof typeof FLOAT_FORMATS => (bytes === 4 ? 24 : bytes === 8 ? 53 : widest);
  return {
    __SIZEOF_FLOAT__: 4,
    __SIZEOF_DOUBLE__: doubleBytes,
    __SIZEOF_LONG_DOUBLE__: longDoubleBytes,
    __DECIMAL_DIG__: FLOAT_FORMATS[digitsIn(longDoubleBytes)].DECIMAL_DIG,
    ...formatMacros('FLT', 24, 'F'),
    ...formatMacros('DBL', digitsIn(doubleBytes), ''),
    ...formatMacros('LDBL', digitsIn(longDoubleBytes), 'L'),
  };
}

function formatMacros(type: string, digits: keyof typeof FLOAT_FORMATS, suffix: string): MacroTable {
  const { MAX_EXP } = FLOAT_FORMATS[digits];
  const scaled = (whole: bigint, exponent: number): string => {
    const decimal = (Number(whole) * 2 ** exponent).toExponential(16);
    return digits <= 53 ? decimal + suffix : `0x${whole.toString(16)}p${exponent}${suffix}`;
  };
  const values = {
    ...FLOAT_FORMATS[digits],
    MANT_DIG: digits,
    MIN_EXP: `(${3 - MAX_EXP})`,
    MAX: scaled((1n << BigInt(digits)) - 1n, MAX_EXP - digits),
    MIN: scaled(1n, 2 - MAX_EXP),
    DENORM_MIN: scaled(1n, 3 - MAX_EXP - digits),
    EPSILON: scaled(1n, 1 - digits),
    HAS_DENORM: 1,
    HAS_INFINITY: 1,
    HAS_QUIET_NAN: 1,
  };
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [`__${type}_${name}__`, value]));
}

/** For a processor with atomic instructions on objects of these sizes. */
export function atomicMacros(
  { intBytes, longBytes, pointerBytes }: MachineModel,
  sizes: readonly number[],
): MacroTable {
  const types = {
    BOOL: 1,
    CHAR: 1,
    SHORT: 2,
    CHAR16_T: 2,
    CHAR32_T: 4,
    WCHAR_T: intBytes,
    INT: intBytes,
    LONG: longBytes,
    LLONG: 8,
    POINTER: pointerBytes,
  };
  return Object.fromEntries([
    ['__GCC_ATOMIC_TEST_AND_SET_TRUEVAL', 1],
    ...sizes.map((bytes) => [`__GCC_HAVE_SYNC_COMPARE_AND_SWAP_${bytes}`, 1]),
    ...Object.entries(types).map(([type, bytes]) => [`__GCC_ATOMIC_${type}_LOCK_FREE`, sizes.includes(bytes) ? 2 : 1]),
  ]) as MacroTable;
}
