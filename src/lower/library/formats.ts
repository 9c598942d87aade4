/** The formats of `printf` and `scanf`. */
import { add, int, isWithin, maximum, ONE, ZERO, type Term } from '../../ir';
import type { MachineModel } from '../../machine';
import type { IntegerRank } from '../../syntax';
import { integerType, sizeType, type IntegerType } from '../../typing';
import type { Value } from '../model/values';

export interface Conversion {
  /** Its last letter, or `[`. */
  readonly letter: string;
  readonly flags: string;
  /** `*` takes it from an argument in `printf`. In `scanf` it means that nothing is stored. */
  readonly width?: number | '*';
  readonly precision?: number | '*';
  readonly length: string;
}

export interface Format {
  readonly conversions: readonly Conversion[];
  /** How many characters stand outside the conversions. */
  readonly plain: number;
}

const PATTERNS = {
  printf: /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hljztL]?)([diouxXcspfFeEgGaA%])/g,
  scanf: /%()(\*\d*|\d*)()(hh|ll|[hljztL]?)(\[\^?\]?[^\]]*\]|[diouxXcspnfFeEgGaA%])/g,
};

function amount(text: string | undefined): number | '*' | undefined {
  if (text === undefined) return undefined;
  return text.startsWith('*') ? '*' : Number(text);
}

/** Undefined if it has a conversion that is not known, as `printf`'s `%n` is not. */
export function parseFormat(text: string, dialect: 'printf' | 'scanf'): Format | undefined {
  const rest = text.replace(PATTERNS[dialect], '');
  if (rest.includes('%')) return undefined;
  const all = [...text.matchAll(PATTERNS[dialect])].map(
    ([, flags = '', width, precision, length = '', letter = '']) => ({
      letter: letter.charAt(0),
      flags,
      width: amount(width || undefined),
      precision: amount(precision),
      length,
    }),
  );
  const conversions = all.filter(({ letter }) => letter !== '%');
  return { conversions, plain: rest.length + all.length - conversions.length };
}

const RANKS: Readonly<Record<string, IntegerRank>> = { hh: 'char', h: 'short', '': 'int', l: 'long' };

/** The type that the conversion takes an integer to have, whatever its argument is. */
function integerOf({ letter, length }: Conversion, machine: MachineModel): IntegerType {
  const isSigned = letter === 'd' || letter === 'i';
  if (length === 'z' || length === 't') return sizeType(machine, isSigned);
  return integerType(RANKS[length] ?? 'long long', isSigned, machine);
}

/** How many bytes `scanf` stores. Undefined for a string of any length. */
export function scannedBytes(conversion: Conversion, machine: MachineModel): number | undefined {
  const { letter, length, width } = conversion;
  if (letter === 'p') return machine.pointerBytes;
  if ('diouxXn'.includes(letter)) return integerOf(conversion, machine).bytes;
  // These are the most that any machine has.
  if (!'cs['.includes(letter)) return { '': 4, l: 8 }[length] ?? 16;
  const characterBytes = length ? 4 : 1;
  if (letter === 'c') return Number(width ?? 1) * characterBytes;
  return width === undefined ? undefined : (Number(width) + 1) * characterBytes;
}

/** A bound on what `printf` makes of anything but a string, before it is padded to its width. */
export function mostCharacters(
  conversion: Conversion,
  arg: Value,
  precision: Term | undefined,
  machine: MachineModel,
): Term | undefined {
  const { letter, flags, length } = conversion;
  if (letter === 'c') return length ? undefined : ONE;
  if (letter === 'p') return int(Math.max(2 + 2 * machine.pointerBytes, 5));
  const type = integerOf(conversion, machine);
  if (arg.kind !== 'integer' || !type.range || !'diouxX'.includes(letter)) return undefined;
  const isPassedWhole = type.bytes <= Math.max(arg.type.bytes, integerType('int', true, machine).bytes);
  const given = isPassedWhole ? arg.term.range : undefined;
  const { low, high } = given && isWithin(given, type.range) ? given : type.range;
  const digits = (-low > high ? -low : high).toString({ o: 8, x: 16, X: 16 }[letter] ?? 10).length;
  const hasSign = low < 0n || /[+ ]/.test(flags);
  return add(maximum(int(digits), precision ?? ZERO), int(Number(hasSign) + (flags.includes('#') ? 2 : 0)));
}
