/** The keywords that make up types, which C and the specification languages share. */
import type { CType, IntegerRank, Qualifiers } from './tree';

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

export const TYPE_KEYWORDS = wordSet(`
  void char short int long float double signed unsigned _Bool __int128 __int128_t __uint128_t __CPROVER_bool
  __CPROVER_size_t __CPROVER_ssize_t __auto_type _Complex _Imaginary __builtin_va_list __float80 __float128 __fp16 __bf16
  _Float16 _Float32 _Float32x _Float64 _Float64x _Float128 _Decimal32 _Decimal64 _Decimal128`);
export const QUALIFIER_KEYWORDS = wordSet('const volatile restrict _Atomic');
export const TAG_KEYWORDS = wordSet('struct union enum');

export const INT: CType = { kind: 'integer', rank: 'int', signed: true };

const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  __int128_t: ['__int128'],
  __uint128_t: ['unsigned', '__int128'],
  __CPROVER_bool: ['_Bool'],
  __CPROVER_size_t: ['unsigned', 'long'],
  __CPROVER_ssize_t: ['long'],
};

const RANKS: Readonly<Record<string, IntegerRank>> = {
  '': 'int',
  char: 'char',
  short: 'short',
  long: 'long',
  'long long': 'long long',
  __int128: 'int128',
};

/** The type that these keywords name, in any order. None at all is `int`. */
export function basicType(keywords: readonly string[]): CType {
  const words = keywords.flatMap((word) => SYNONYMS[word] ?? [word]).sort();
  const all = words.join(' ');
  if (all === 'void') return { kind: 'void' };
  if (all === '_Bool') return { kind: 'integer', rank: 'bool', signed: false };
  if (all === 'float' || all === 'double') return { kind: 'float', rank: all };
  if (all === 'double long') return { kind: 'float', rank: 'long double' };
  const rank = RANKS[words.filter((word) => !['int', 'signed', 'unsigned'].includes(word)).join(' ')];
  if (!rank) return { kind: 'unsupported', construct: `the type ${keywords.join(' ')}` };
  const signed = !words.includes('unsigned');
  return { kind: 'integer', rank, signed, ...(signed && !words.includes('signed') && { isPlain: true }) };
}

/** Qualifying an array type qualifies its elements. */
export function qualified(type: CType, keywords: readonly string[]): CType {
  if (keywords.includes('_Atomic')) return { kind: 'unsupported', construct: 'an _Atomic type' };
  if (type.kind === 'function' || !keywords.some((word) => QUALIFIER_KEYWORDS.has(word))) return type;
  return type.kind === 'array' ? { ...type, of: qualified(type.of, keywords) } : { ...type, ...qualifiersIn(keywords) };
}

export function qualifiersIn(keywords: readonly string[]): Qualifiers {
  return {
    ...(keywords.includes('const') && { isConst: true }),
    ...(keywords.includes('volatile') && { isVolatile: true }),
    ...(keywords.includes('restrict') && { isRestrict: true }),
  };
}
