/** The formats of `printf` and `scanf`. */

export interface Conversion {
  /** Its last letter, or `[`. */
  readonly letter: string;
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
  printf: /%[-+ #0']*(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hljztL]?)([diouxXcspfFeEgGaA%])/g,
  scanf: /%(\*\d*|\d*)()(hh|ll|[hljztL]?)(\[\^?\]?[^\]]*\]|[diouxXcspnfFeEgGaA%])/g,
};

function amount(text: string | undefined): number | '*' | undefined {
  if (text === undefined) return undefined;
  return text.startsWith('*') ? '*' : Number(text);
}

/** Undefined if it has a conversion that is not known, as `printf`'s `%n` is not. */
export function parseFormat(text: string, dialect: 'printf' | 'scanf'): Format | undefined {
  const rest = text.replace(PATTERNS[dialect], '');
  if (rest.includes('%')) return undefined;
  const all = [...text.matchAll(PATTERNS[dialect])].map(([, width, precision, length = '', letter = '']) => ({
    letter: letter.charAt(0),
    width: amount(width || undefined),
    precision: amount(precision),
    length,
  }));
  const conversions = all.filter(({ letter }) => letter !== '%');
  return { conversions, plain: rest.length + all.length - conversions.length };
}
