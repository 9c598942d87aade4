/** The flags that mean the same on every processor: those that change the machine model, and those that set macros. */
import { isDeepStrictEqual } from 'node:util';
import { isHarmlessFlag } from './harmless-flags';
import type { MachineModel } from './model';

/** Names and what they expand to. A name may have parameters, as `__INT8_C(c)`. */
export type MacroTable = Readonly<Record<string, string | number | undefined>>;

const SWITCHES = new Map<string, (isOn: boolean) => Partial<MachineModel>>([
  ['signed-char', (isOn) => ({ isCharSigned: isOn })],
  ['unsigned-char', (isOn) => ({ isCharSigned: !isOn })],
  ['signed-bitfields', (isOn) => ({ isPlainBitFieldSigned: isOn })],
  ['unsigned-bitfields', (isOn) => ({ isPlainBitFieldSigned: !isOn })],
  ['short-enums', (isOn) => ({ hasShortEnums: isOn })],
  ['short-wchar', (isOn) => ({ hasShortWchar: isOn })],
  ['pack-struct', (isOn) => ({ packsStructs: isOn })],
  ['single-precision-constant', (isOn) => ({ hasSinglePrecisionConstants: isOn })],
  ['wrapv', (isOn) => ({ signedOverflowWraps: isOn })],
  ['strict-overflow', (isOn) => ({ signedOverflowWraps: !isOn })],
  ['strict-aliasing', (isOn) => ({ strictAliasing: isOn })],
]);

/** The machine under one more flag. Undefined for a flag that is not about the model. */
export function withMeaningOf(flag: string, machine: MachineModel): MachineModel | undefined {
  const limit = /^-fpack-struct=(1|2|4|8|16)$/.exec(flag)?.[1];
  if (limit) return { ...machine, largestMemberAlignment: Number(limit) };
  const [, negation, name = ''] = /^-f(no-)?(.*)/.exec(flag) ?? [];
  const change = SWITCHES.get(name)?.(!negation);
  return change && { ...machine, ...change };
}

/** Whether the tokens after the attribute or the pragma `optimize`, as `("O2,unroll-loops")`, leave C's meaning. */
export function optimisesOnly(operands: readonly string[], machine: MachineModel): boolean {
  const options = operands.flatMap((text) => text.split(/[\s"(),]+/)).filter(Boolean);
  return options.every((option) => changesNothing(asFlag(option), machine));
}

function asFlag(option: string): string {
  if (option.startsWith('-')) return option;
  return /^(O|\d|s$)/.test(option) ? `-O${option.replace(/^O/, '')}` : `-f${option}`;
}

function changesNothing(flag: string, machine: MachineModel): boolean {
  const changed = withMeaningOf(flag, machine);
  return changed ? isDeepStrictEqual(changed, machine) : isHarmlessFlag(flag) || macrosOf(flag) !== undefined;
}

/** Whether the flag must be kept: it changes the model or a macro, or it is not known to be harmless. */
export function mayMatter(flag: string): boolean {
  return !isHarmlessFlag(flag) || macrosOf(flag) !== undefined;
}

/** C90 has no number. */
const STANDARDS = new Map<string, string | undefined>([
  ...['89', '90', '1990'].map((name) => [name, undefined] as const),
  ['199409', '199409L'],
  ...['99', '9x', '1999'].map((name) => [name, '199901L'] as const),
  ...['11', '1x', '2011'].map((name) => [name, '201112L'] as const),
  ...['17', '18', '2017', '2018'].map((name) => [name, '201710L'] as const),
  ['2x', '202000L'],
  ...['23', '2024'].map((name) => [name, '202311L'] as const),
]);

/** C23's new keywords, in their older spellings. */
const C23_KEYWORDS = {
  bool: '_Bool',
  true: 1,
  false: 0,
  nullptr: '((void *)0)',
  alignas: '_Alignas',
  alignof: '_Alignof',
  thread_local: '_Thread_local',
};

function standardMacros(flag: string): MacroTable | undefined {
  const [, dialect, year = ''] = /^--?std=(c|gnu|iso9899:)(\w+)$/.exec(flag === '-ansi' ? '-std=c90' : flag) ?? [];
  if (!STANDARDS.has(year)) return undefined;
  const version = STANDARDS.get(year);
  const keywords = Object.entries(C23_KEYWORDS).map(([name, value]) => [
    name,
    version === '202311L' ? value : undefined,
  ]);
  return {
    ...(Object.fromEntries(keywords) as MacroTable),
    __STDC_VERSION__: version,
    __STRICT_ANSI__: dialect === 'gnu' ? undefined : 1,
  };
}

function optimisationMacros(level: string): MacroTable {
  return {
    __OPTIMIZE__: level === '0' ? undefined : 1,
    __OPTIMIZE_SIZE__: /^(s|z|min)$/.test(level) ? 1 : undefined,
    ...(level === 'fast' && fastMathMacros(true)),
  };
}

function fastMathMacros(isOn: boolean): MacroTable {
  return { __FAST_MATH__: isOn ? 1 : undefined, __FINITE_MATH_ONLY__: Number(isOn) };
}

/** The macros that a flag defines, or with `undefined` removes. Undefined for a flag that is not about macros. */
export function macrosOf(flag: string): MacroTable | undefined {
  const level = /^-O(\d*|[sgz]|fast|min|max)$/.exec(flag)?.[1];
  if (level !== undefined) return optimisationMacros(level);
  if (flag === '-pthread') return { _REENTRANT: 1 };
  const [, negation, name = ''] = /^-f(no-)?(.*)/.exec(flag) ?? [];
  const whenOn = (value: number): number | undefined => (negation ? undefined : value);
  if (name === 'freestanding') return { __STDC_HOSTED__: negation ? 1 : 0 };
  if (name === 'hosted') return { __STDC_HOSTED__: negation ? 0 : 1 };
  if (name === 'fast-math') return fastMathMacros(!negation);
  if (name === 'finite-math-only') return { __FINITE_MATH_ONLY__: negation ? 0 : 1 };
  if (/^openmp(=.*)?$/.test(name)) return { _OPENMP: whenOn(201511) };
  if (/^sanitize=(.*,)?(kernel-)?address(,|$)/.test(name)) return { __SANITIZE_ADDRESS__: whenOn(1) };
  if (/^sanitize=(.*,)?thread(,|$)/.test(name)) return { __SANITIZE_THREAD__: whenOn(1) };
  if (!/^(pic|pie|PIC|PIE)$/.test(name)) return standardMacros(flag);
  const reach = whenOn(name.startsWith('P') ? 2 : 1);
  const asProgram = /e$/i.test(name) ? reach : undefined;
  return { __PIC__: reach, __pic__: reach, __PIE__: asProgram, __pie__: asProgram };
}
