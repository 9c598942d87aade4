/** Arm processors: the macros of the architecture that `-mcpu` or `-march` names, as Arm's ACLE defines them. */
import type { MacroTable } from '../flags';
import { atomicMacros, defined } from '../macros';
import type { MachineModel } from '../model';
import { lastValue, type ProcessorFamily } from './family';

interface Architecture {
  /** As in `__ARM_ARCH_7EM__`. */
  readonly tag: string;
  readonly profile?: 'M' | 'R' | 'A';
  /** Of `thumb2`, `clz`, `sat`, `dsp`, `simd`, `div`, `unaligned`. */
  readonly features: string;
  /** One bit for each size that LDREX can load. */
  readonly exclusives?: number;
}

const MAINLINE = 'thumb2 clz sat unaligned';
const ARMV8_M: Architecture = { tag: '8M_MAIN', profile: 'M', features: `${MAINLINE} div`, exclusives: 7 };
const ARCHITECTURES = new Map<string, Architecture>([
  ['armv4t', { tag: '4T', features: '' }],
  ['armv5te', { tag: '5TE', features: 'clz dsp' }],
  ['armv6m', { tag: '6M', profile: 'M', features: '' }],
  ['armv6sm', { tag: '6M', profile: 'M', features: '' }],
  ['armv7m', { tag: '7M', profile: 'M', features: `${MAINLINE} div`, exclusives: 7 }],
  ['armv7em', { tag: '7EM', profile: 'M', features: `${MAINLINE} div dsp simd`, exclusives: 7 }],
  ['armv8m.base', { tag: '8M_BASE', profile: 'M', features: 'div', exclusives: 7 }],
  ['armv8m.main', ARMV8_M],
  ['armv8.1m.main', ARMV8_M],
  ['armv7r', { tag: '7R', profile: 'R', features: `${MAINLINE} dsp simd`, exclusives: 15 }],
  ['armv7a', { tag: '7A', profile: 'A', features: `${MAINLINE} dsp simd`, exclusives: 15 }],
]);

/** Each processor's architecture, with the extensions that it has unless the flags take them away. */
const PROCESSORS: readonly (readonly [RegExp, string])[] = [
  [/^arm(7tdmi|920t?)/, 'armv4t'],
  [/^cortex-m(0|0plus|1)(\.small-multiply)?$/, 'armv6m'],
  [/^cortex-m3$/, 'armv7m'],
  [/^cortex-m4$/, 'armv7em+fp'],
  [/^cortex-m7$/, 'armv7em+fp.dp'],
  [/^cortex-m23$/, 'armv8m.base'],
  [/^cortex-m(33|35p)$/, 'armv8m.main+dsp+fp'],
  [/^cortex-m(52|55|85)$/, 'armv8.1m.main+dsp+fp.dp+mve.fp'],
  [/^cortex-r[4578]f?$/, 'armv7r+other'],
  [/^cortex-a(5|7|8|9|12|15|17)$/, 'armv7a+other'],
];

const ALL_FEATURES = /^__(ARM_(ARCH|FEATURE|FP|NEON|32BIT)|thumb|THUMB|SOFTFP|GCC_(ATOMIC|HAVE_SYNC))/;
const OPTIONAL_FEATURES = /^__ARM_(FEATURE_(?!DSP|SAT|SIMD32|CLZ|QBIT|LDREX|UNALIGNED|MVE)|ARCH_EXT|FP16|NEON_FP)/;
const OPTIONAL_AND_FLOAT_FEATURES = new RegExp(`${OPTIONAL_FEATURES.source}|^__ARM_(FP|NEON)`);

/** Such as `armv7em+fp`. */
function architectureName(machine: MachineModel, flags: readonly string[], target = ''): string {
  const [processor, ...changes] = lastValue(flags, '-mcpu')?.toLowerCase().split('+') ?? [];
  const ofProcessor = processor && [PROCESSORS.find(([names]) => names.test(processor))?.[1], ...changes].join('+');
  const ofTarget = /^(?:arm|thumb)(v[^-]+)/.exec(target)?.[1];
  const ofFlag = lastValue(flags, '-march')?.replace('-', '');
  return ofFlag ?? ofProcessor ?? (ofTarget ? `arm${ofTarget}` : machine.isLinux ? 'armv7a+fp.dp' : 'armv4t');
}

function architectureMacros(
  architecture: Architecture,
  has: (feature: string) => boolean,
  isThumb: boolean,
): MacroTable {
  const { tag, profile, exclusives } = architecture;
  return {
    __ARM_ARCH: Number.parseInt(tag),
    [`__ARM_ARCH_${tag}__`]: 1,
    __ARM_ARCH_PROFILE: profile?.charCodeAt(0),
    __ARM_ARCH_ISA_THUMB: has('thumb2') ? 2 : 1,
    __ARM_FEATURE_LDREX: exclusives,
    ...defined('__ARM_ARCH_ISA_ARM', profile !== 'M'),
    ...defined('__ARM_32BIT_STATE', !isThumb || has('thumb2')),
    ...defined('__thumb__ __THUMBEL__', isThumb),
    ...defined('__thumb2__', isThumb && has('thumb2')),
    ...defined('__ARM_FEATURE_CLZ', has('clz')),
    ...defined('__ARM_FEATURE_SAT', has('sat')),
    ...defined('__ARM_FEATURE_DSP', has('dsp')),
    ...defined('__ARM_FEATURE_QBIT', has('sat') || has('dsp')),
    ...defined('__ARM_FEATURE_SIMD32', has('dsp') && has('sat')),
    ...defined('__ARM_FEATURE_IDIV __ARM_ARCH_EXT_IDIV__', has('div')),
    ...defined('__ARM_FEATURE_UNALIGNED', has('unaligned')),
  };
}

/** The floating-point unit, which the program does not see under the soft ABI. */
function floatMacros(unit: string | undefined, abi: string, has: (feature: string) => boolean): MacroTable {
  const hasUnit = abi !== 'soft' && (unit ? unit !== 'none' : has('fp') || has('fp.dp'));
  const isSingle = unit ? /sp|xd/.test(unit) : !has('fp.dp');
  const isFused = unit ? /v[458]/.test(unit) : has('M');
  const hasVectors = abi !== 'soft' && (has('mve') || has('mve.fp'));
  return {
    ...defined(abi === 'hard' ? '__ARM_PCS_VFP' : '__ARM_PCS'),
    ...defined('__SOFTFP__', abi === 'soft'),
    ...defined('__ARM_FEATURE_FMA', hasUnit && isFused),
    ...defined('__ARM_NEON __ARM_NEON__', hasUnit && /neon/.test(unit ?? '')),
    __ARM_FP: hasUnit ? (isSingle ? 4 : isFused ? 14 : 12) : undefined,
    __ARM_FEATURE_MVE: hasVectors ? (has('mve.fp') ? 3 : 1) : undefined,
  };
}

/** `+nodsp` takes `dsp` away, and what needs it. */
function withExtensions(features: readonly string[], extensions: readonly string[]): Set<string> {
  const found = new Set(features);
  const removals = new Map([
    ['nodsp', ['dsp', 'mve', 'mve.fp']],
    ['nofp', ['fp', 'fp.dp', 'mve.fp']],
    ['nofp.dp', ['fp.dp']],
    ['nomve.fp', ['mve.fp']],
    ['nomve', ['mve', 'mve.fp']],
  ]);
  for (const extension of extensions) {
    found.add(extension);
    if (extension.startsWith('mve')) found.add('mve').add('dsp');
    if (extension.includes('fp') && !extension.startsWith('no')) found.add('fp');
    for (const removed of removals.get(extension) ?? []) found.delete(removed);
  }
  return found;
}

/** Beyond Cortex-M, processors of one architecture differ in their options, which are not listed here. */
function unsureFeatures(extensions: readonly string[], unit: string | undefined, abi: string): RegExp | undefined {
  const areListed = extensions.every((each) => /^(no)?(dsp|fp|fp\.dp|mve|mve\.fp)$/.test(each));
  if (abi !== 'soft' && (unit ? unit.includes('fp16') : !areListed)) return OPTIONAL_AND_FLOAT_FEATURES;
  const hasVectors = /mve|neon|armv8/.test([...extensions, unit].join());
  return areListed && !hasVectors ? undefined : OPTIONAL_FEATURES;
}

function sizeMacros({ hasShortEnums, hasShortWchar }: MachineModel): MacroTable {
  return { __ARM_SIZEOF_MINIMAL_ENUM: hasShortEnums ? 1 : 4, __ARM_SIZEOF_WCHAR_T: hasShortWchar ? 2 : 4 };
}

export const ARM: ProcessorFamily = {
  flags:
    /^-m((cpu|arch|fpu)=.*|float-abi=(soft|softfp|hard)|(soft|hard)-float|abi=aapcs(-linux)?|thumb|arm|cmse|(no-)?unaligned-access)$/,
  macrosOfModel: sizeMacros,
  describe(machine, flags, target) {
    const last = (pattern: RegExp): string | undefined =>
      flags.map((flag) => pattern.exec(flag)?.[1]).findLast(Boolean);
    const [name = '', ...extensions] = architectureName(machine, flags, target).split('+');
    const known = ARCHITECTURES.get(name);
    const architecture = known ?? ARCHITECTURES.get('armv7a')!;
    const { tag, profile = '', exclusives = 0 } = architecture;
    const features = withExtensions([...architecture.features.split(' '), profile], extensions);
    if (last(/^-m(no-unaligned|unaligned)-access$/) === 'no-unaligned') features.delete('unaligned');
    const has = (feature: string): boolean => features.has(feature);
    const isThumb = profile === 'M' || (last(/^-m(thumb|arm)$/) ?? (machine.isLinux ? 'thumb' : 'arm')) === 'thumb';
    const isHard = target ? target.endsWith('hf') : machine.isLinux;
    const abi = last(/^-m(?:float-abi=)?(soft|softfp|hard)(?:-float)?$/) ?? (isHard ? 'hard' : 'soft');
    const unit = last(/^-mfpu=(?!auto)(.*)/);
    const macros = {
      ...defined('__arm__ __ARMEL__ __ARM_EABI__ __APCS_32__ __VFP_FP__ __THUMB_INTERWORK__'),
      ...defined('__USES_INITFINI__', !machine.isLinux),
      ...architectureMacros(architecture, has, isThumb),
      ...floatMacros(unit, abi, has),
      __FLT_EVAL_METHOD__: abi !== 'soft' && has('mve.fp') ? 16 : 0,
      __ARM_FEATURE_CMSE: tag.startsWith('8M') ? (flags.includes('-mcmse') ? 3 : 1) : undefined,
      ...atomicMacros(
        machine,
        [1, 2, 4, 8].filter((bytes) => exclusives & bytes),
      ),
    };
    const isSure = known && (!isThumb || has('thumb2') || profile === 'M');
    const abiName = lastValue(flags, '-mabi');
    return {
      macros,
      unsureMacros: isSure ? unsureFeatures(extensions, unit, abi) : ALL_FEATURES,
      model: abiName && !machine.isClang ? { hasShortEnums: abiName === 'aapcs' } : {},
    };
  },
};

export const AARCH64: ProcessorFamily = {
  flags: /^-m((cpu|arch)=.*|abi=lp64|general-regs-only)$/,
  macrosOfModel: sizeMacros,
  describe(machine, flags) {
    const macros = {
      ...defined('__aarch64__ __AARCH64EL__ __ARM_64BIT_STATE __ARM_ARCH_8A __ARM_ARCH_ISA_A64 __ARM_PCS_AAPCS64'),
      ...defined('__ARM_FEATURE_CLZ __ARM_FEATURE_FMA __ARM_FEATURE_IDIV __ARM_FEATURE_NUMERIC_MAXMIN'),
      ...defined('__ARM_FEATURE_UNALIGNED __ARM_NEON __ARM_FP16_ARGS __ARM_FP16_FORMAT_IEEE'),
      __ARM_ARCH: 8,
      __ARM_ARCH_PROFILE: 65,
      __ARM_FP: 14,
      ...atomicMacros(machine, [1, 2, 4, 8, 16]),
    };
    if (flags.some((flag) => /general-regs-only|\+no/.test(flag))) return { macros, unsureMacros: ALL_FEATURES };
    const isBaseline = !flags.some((flag) => /^-m(cpu=|arch=(?!armv8-a$))/.test(flag));
    return {
      macros,
      unsureMacros: isBaseline ? undefined : /^__ARM_FEATURE_(?!CLZ|FMA$|IDIV|UNALIGNED|DSP|SAT|SIMD32|MVE)/,
    };
  },
};
