/** The result types of the compiler's own functions, which no header declares. */
import type { MachineModel } from '../machine';
import { BOOL, charType, floatType, integerOfWidth, integerType, intType, pointerTo, sizeType, VOID } from './types';
import type { Type } from './types';

type Result = (machine: MachineModel) => Type | undefined;

/** By the name after `__builtin_`. */
const RESULTS: readonly (readonly [RegExp, Result])[] = [
  [/^(clz|ctz|clrsb|ffs|popcount|parity)l{0,2}$/, intType],
  [/^(constant_p|classify_type|abs|memcmp|bcmp|strn?(case)?cmp|(v?s?n?|f)printf|puts|putchar|LINE)$/, intType],
  [/^(is[a-z_]+|signbit[fl]?|fpclassify|toupper|tolower)$/, intType],
  [/^(expect|expect_with_probability|labs)$/, (machine) => integerType('long', true, machine)],
  [/^llabs$/, (machine) => integerType('long long', true, machine)],
  [/^bswap16$/, (machine) => integerOfWidth(16, false, machine)],
  [/^bswap32$/, (machine) => integerType(machine.int32Rank, false, machine)],
  [/^bswap64$/, (machine) => integerOfWidth(64, false, machine)],
  [/^[su]?(add|sub|mul)l{0,2}_overflow(_p)?$/, () => BOOL],
  [/^(strn?len|strc?spn|(dynamic_)?object_size)$/, (machine) => sizeType(machine)],
  [/^(mem(p?cpy|move|set|chr)|[mc]alloc|realloc|alloca|aligned_alloc|assume_aligned)$/, () => pointerTo(VOID)],
  [/^(return|frame)_address$/, () => pointerTo(VOID)],
  [/^(st[rp]n?cpy|strn?cat|strr?chr|strstr|strpbrk|strn?dup)$/, (machine) => pointerTo(charType(machine))],
  [/^(unreachable|trap|abort|exit|free|prefetch|bzero|assume|va_(start|end|copy)|__clear_cache)$/, () => VOID],
  [/^(inf|nan|huge_val|fabs|sqrt|copysign|floor|ceil|fmin|fmax)f$/, (machine) => floatType('float', machine)],
  [/^(inf|nan|huge_val|fabs|sqrt|copysign|floor|ceil|fmin|fmax)$/, (machine) => floatType('double', machine)],
];

export function isBuiltinName(name: string): boolean {
  return /^__(builtin|sync|atomic)_/.test(name);
}

/** `pointee` gives the type that the first argument points to. Undefined for a function that is not listed. */
export function builtinResult(name: string, machine: MachineModel, pointee: () => Type): Type | undefined {
  if (name.startsWith('__builtin_')) {
    const short = name.slice('__builtin_'.length);
    return RESULTS.find(([names]) => names.test(short))?.[1](machine);
  }
  if (/_(synchronize|fence|release|store|store_n|load|exchange|clear)$/.test(name) && !name.includes('compare'))
    return VOID;
  if (/bool_compare|compare_exchange|lock_free|atomic_test_and_set/.test(name)) return BOOL;
  return /fetch|_n$|val_compare|lock_test_and_set/.test(name) ? pointee() : undefined;
}
