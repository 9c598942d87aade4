/** x86 processors: the macros of their instruction sets. */
import { atomicMacros, defined } from '../macros';
import { lastValue, type ProcessorFamily } from './family';

/** Each extension, with those that it brings with it. */
const EXTENSIONS = new Map(
  Object.entries({
    mmx: [],
    sse: ['mmx'],
    sse2: ['sse'],
    sse3: ['sse2'],
    ssse3: ['sse3'],
    'sse4.1': ['ssse3'],
    'sse4.2': ['sse4.1', 'popcnt', 'crc32'],
    avx: ['sse4.2', 'xsave'],
    avx2: ['avx'],
    avx512f: ['avx2'],
    fma: ['avx'],
    f16c: ['avx'],
    aes: ['sse2'],
    pclmul: ['sse2'],
    sha: ['sse2'],
    ...Object.fromEntries(
      'popcnt crc32 xsave bmi bmi2 adx lzcnt movbe rdrnd rdseed'.split(' ').map((name) => [name, []]),
    ),
  }),
);
const EXTENSION_FLAG =
  /^-m(no-)?(mmx|3dnowa?|s?sse[\d.a]*|avx[\w.-]*|fma4?|f16c|v?aes|v?pclmul(qdq)?|sha|gfni|popcnt|crc32|xsave\w*|bmi2?|adx|lzcnt|movbe|rdrnd|rdseed|cx16|80387|general-regs-only)$/;
const EXTENSION_MACROS =
  /^__(MMX|3dNOW|S?SSE|AVX|FMA|F16C|V?AES|V?PCLMUL|SHA|GFNI|POPCNT|CRC32|XSAVE|BMI|ADX|LZCNT|MOVBE|RDRND|RDSEED|FSGSBASE|BIGGEST|i[4-6]86)/;

function withImplied(name: string): string[] {
  return [name, ...(EXTENSIONS.get(name) ?? []).flatMap(withImplied)];
}

export const X86: ProcessorFamily = {
  flags: new RegExp(`^-march=|${EXTENSION_FLAG.source}`),
  describe(machine, flags) {
    const is64 = machine.name === 'x86_64';
    const chosen = flags.filter((flag) => EXTENSION_FLAG.test(flag)).map((flag) => flag.slice('-m'.length));
    const extensions = [...(is64 ? ['sse2'] : []), ...chosen.filter((name) => EXTENSIONS.has(name))].flatMap(
      withImplied,
    );
    const isBaseline = /^(x86-64|i686)$/.test(lastValue(flags, '-march') ?? 'i686');
    const macros = {
      ...defined('__x86_64__ __x86_64 __amd64__ __amd64 __SSE_MATH__ __SSE2_MATH__ __FXSR__', is64),
      ...defined('__i386__ __i386 i386 __i686__ __i686 __ILP32__ _ILP32', !is64),
      ...Object.fromEntries(extensions.map((name) => [`__${name.toUpperCase().replace('.', '_')}__`, 1])),
      ...atomicMacros(machine, [1, 2, 4, 8]),
      __BIGGEST_ALIGNMENT__: extensions.includes('avx512f') ? 64 : extensions.includes('avx') ? 32 : 16,
      __FLT_EVAL_METHOD__: is64 ? 0 : 2,
      __SIZEOF_FLOAT80__: machine.longDoubleBytes,
      __SIZEOF_FLOAT128__: 16,
    };
    const isKnown = isBaseline && chosen.every((name) => EXTENSIONS.has(name));
    return { macros, unsureMacros: isKnown ? undefined : EXTENSION_MACROS };
  },
};
