/**
 * The standard library as contracts: what each function reads and writes, and so what must be in bounds. A function
 * that is not here is an undefined one like any other. None of these keeps a pointer, unless its row says so.
 */

/** A count of bytes: a product of arguments, or what it takes to hold strings. Numbers are positions of arguments. */
export type Size =
  | { readonly of: 'arguments'; readonly factors: readonly number[] }
  /** The characters of those strings together, and a zero. */
  | { readonly of: 'strings'; readonly strings: readonly number[] }
  | { readonly of: 'formatted text' }
  /** One object of the type that the argument points to. */
  | { readonly of: 'pointed type' };

export type Parameter =
  | { readonly role: 'number' }
  /** A `FILE *`, which is not followed. */
  | { readonly role: 'handle' }
  /** Read byte by byte, for as long as the function's effect says. */
  | { readonly role: 'searched' }
  /** Read up to its zero, or to as many characters as the argument `limit` says. */
  | { readonly role: 'string'; readonly limit?: number; readonly isAppendedTo?: Size }
  /** A string that says how the arguments after it are used. */
  | { readonly role: 'format'; readonly dialect: 'printf' | 'scanf' }
  | { readonly role: 'reads' | 'writes'; readonly size: Size }
  /** It gets a string, with its zero, of at most that size. It may be null if the size is 0. */
  | { readonly role: 'gets text'; readonly size: Size }
  /** The `char **` that gets the end of a number, unless it is null. */
  | { readonly role: 'end' };

export type Result =
  | 'first argument'
  /** Null, or a pointer into what the first argument points to. */
  | 'null or inside'
  | 'null or first argument'
  /** The length of the first argument, or no more than that. */
  | 'length'
  | 'within length'
  /** It follows from the arguments, in a way that is not modelled. */
  | 'computed'
  /** The world outside chooses it, within these limits if there are any. */
  | 'input'
  | 'character'
  | 'random';

/** The functions whose effect is modelled exactly. */
export type Effect =
  | 'set'
  | 'zero'
  | 'copy'
  | 'move'
  | 'compare'
  | 'copy string'
  | 'copy and pad'
  | 'append'
  | 'duplicate'
  | 'compare strings'
  | 'find byte'
  | 'find character';

export interface LibraryContract {
  readonly parameters: readonly Parameter[];
  readonly result: Result;
  /** Without one, what it writes is arbitrary, and it may touch fewer bytes than the sizes say. */
  readonly effect?: Effect;
}

const NUMBER: Parameter = { role: 'number' };
const HANDLE: Parameter = { role: 'handle' };
const SEARCHED: Parameter = { role: 'searched' };
const STRING: Parameter = { role: 'string' };
const PRINTF: Parameter = { role: 'format', dialect: 'printf' };
const SCANF: Parameter = { role: 'format', dialect: 'scanf' };
const END: Parameter = { role: 'end' };

const bytes = (...factors: number[]): Size => ({ of: 'arguments', factors });
const text = (...strings: number[]): Size => ({ of: 'strings', strings });
const reads = (size: Size): Parameter => ({ role: 'reads', size });
const writes = (size: Size): Parameter => ({ role: 'writes', size });
const getsText = (size: Size): Parameter => ({ role: 'gets text', size });
const stringUpTo = (limit: number): Parameter => ({ role: 'string', limit });
const appendedTo = (size: Size): Parameter => ({ role: 'string', isAppendedTo: size });

const REAL_FUNCTIONS = `sqrt cbrt fabs floor ceil trunc round lround llround rint lrint llrint nearbyint sin cos tan asin
  acos atan sinh cosh tanh asinh acosh atanh exp exp2 expm1 log log2 log10 log1p`;
const withPrecisions = (names: string): string => names.replace(/\w+/g, '$& $&f $&l');

// prettier-ignore
const ROWS: readonly (readonly [names: string, parameters: readonly Parameter[], result: Result, effect?: Effect])[] = [
  ['memset',                  [writes(bytes(2)), NUMBER, NUMBER],                 'first argument', 'set'],
  ['bzero explicit_bzero',    [writes(bytes(1)), NUMBER],                         'first argument', 'zero'],
  ['memcpy',                  [writes(bytes(2)), reads(bytes(2)), NUMBER],        'first argument', 'copy'],
  ['memmove',                 [writes(bytes(2)), reads(bytes(2)), NUMBER],        'first argument', 'move'],
  ['memcmp bcmp',             [reads(bytes(2)), reads(bytes(2)), NUMBER],         'computed', 'compare'],
  ['memchr',                  [SEARCHED, NUMBER, NUMBER],                         'null or inside', 'find byte'],
  ['strlen',                  [STRING],                                           'length'],
  ['strnlen',                 [stringUpTo(1), NUMBER],                            'length'],
  ['strcpy',                  [writes(text(1)), STRING],                          'first argument', 'copy string'],
  ['strncpy',                 [writes(bytes(2)), stringUpTo(2), NUMBER],          'first argument', 'copy and pad'],
  ['strcat',                  [appendedTo(text(0, 1)), STRING],                   'first argument', 'append'],
  ['strncat',                 [appendedTo(text(0, 1)), stringUpTo(2), NUMBER],    'first argument', 'append'],
  ['strcmp',                  [SEARCHED, SEARCHED],                               'computed', 'compare strings'],
  ['strncmp',                 [SEARCHED, SEARCHED, NUMBER],                       'computed', 'compare strings'],
  ['strchr',                  [SEARCHED, NUMBER],                                 'null or inside', 'find character'],
  ['bcopy',                   [reads(bytes(2)), writes(bytes(2)), NUMBER],        'computed'],
  ['mempcpy',                 [writes(bytes(2)), reads(bytes(2)), NUMBER],        'null or inside'],
  ['memccpy',                 [writes(bytes(3)), reads(bytes(3)), NUMBER, NUMBER], 'null or inside'],
  ['memrchr',                 [reads(bytes(2)), NUMBER, NUMBER],                  'null or inside'],
  ['memmem',                  [reads(bytes(1)), NUMBER, reads(bytes(3)), NUMBER], 'null or inside'],
  ['memset_s',                [writes(bytes(1)), NUMBER, NUMBER, NUMBER],         'computed'],
  ['memcpy_s memmove_s',      [writes(bytes(1)), NUMBER, reads(bytes(3)), NUMBER], 'computed'],
  ['stpcpy',                  [writes(text(1)), STRING],                          'null or inside'],
  ['stpncpy',                 [writes(bytes(2)), stringUpTo(2), NUMBER],          'null or inside'],
  ['strlcpy',                 [getsText(bytes(2)), STRING, NUMBER],               'computed'],
  ['strlcat strxfrm',         [writes(bytes(2)), STRING, NUMBER],                 'computed'],
  ['strcasecmp strcoll',      [STRING, STRING],                                   'computed'],
  ['strncasecmp',             [stringUpTo(2), stringUpTo(2), NUMBER],             'computed'],
  ['strrchr',                 [STRING, NUMBER],                                   'null or inside'],
  ['strstr strpbrk',          [STRING, STRING],                                   'null or inside'],
  ['strspn strcspn',          [STRING, STRING],                                   'within length'],
  ['strdup',                  [STRING],                                           'computed', 'duplicate'],
  ['strndup',                 [stringUpTo(1), NUMBER],                            'computed', 'duplicate'],
  ['atoi atol atoll atof',    [STRING],                                           'computed'],
  ['strtol strtoll strtoul strtoull', [STRING, END, NUMBER],                      'computed'],
  ['strtof strtod strtold',   [STRING, END],                                      'computed'],
  ['ffs isascii',             [NUMBER],                                           'computed'],
  ['div ldiv lldiv',          [NUMBER, NUMBER],                                   'computed'],
  [withPrecisions(REAL_FUNCTIONS), [NUMBER],                                      'computed'],
  [withPrecisions('pow fmod fmin fmax hypot atan2 copysign ldexp'), [NUMBER, NUMBER], 'computed'],
  [withPrecisions('frexp modf'), [NUMBER, writes({ of: 'pointed type' })],        'computed'],
  ['sprintf',                 [getsText({ of: 'formatted text' }), PRINTF],       'computed'],
  ['snprintf',                [getsText(bytes(1)), NUMBER, PRINTF],               'computed'],
  ['sscanf',                  [STRING, SCANF],                                    'computed'],
  ['printf',                  [PRINTF],                                           'input'],
  ['fprintf',                 [HANDLE, PRINTF],                                   'input'],
  ['scanf',                   [SCANF],                                            'input'],
  ['fscanf',                  [HANDLE, SCANF],                                    'input'],
  ['puts perror',             [STRING],                                           'input'],
  ['fputs',                   [STRING, HANDLE],                                   'input'],
  ['putchar srand srandom',   [NUMBER],                                           'input'],
  ['putc fputc',              [NUMBER, HANDLE],                                   'input'],
  ['fflush',                  [HANDLE],                                           'input'],
  ['fwrite',                  [reads(bytes(1, 2)), NUMBER, NUMBER, HANDLE],       'input'],
  ['fread',                   [writes(bytes(1, 2)), NUMBER, NUMBER, HANDLE],      'input'],
  ['fgets',                   [getsText(bytes(1)), NUMBER, HANDLE],               'null or first argument'],
  ['getchar',                 [],                                                 'character'],
  ['getc fgetc',              [HANDLE],                                           'character'],
  ['rand random',             [],                                                 'random'],
];

const CONTRACTS = new Map(
  ROWS.flatMap(([names, parameters, result, effect]) =>
    names.split(/\s+/).map((name) => [name, { parameters, result, effect }] as const),
  ),
);

/**
 * Functions that do more than a row can say, as they keep a pointer or call back. They count as undefined, and the
 * bytes that they must find at one argument are checked first. Without a size, nothing limits what they write.
 */
// prettier-ignore
const BUFFER_ROWS: readonly (readonly [names: string, at: number, size?: Size])[] = [
  ['qsort',                                                                     0, bytes(1, 2)],
  ['bsearch',                                                                   1, bytes(2, 3)],
  ['vsnprintf strftime getrandom getentropy arc4random_buf getcwd snprintf_P',  0, bytes(1)],
  ['strcpy_s strncpy_s strcat_s strncat_s sprintf_s snprintf_s',                0, bytes(1)],
  ['memcpy_P strncpy_P strlcpy_P eeprom_read_block',                            0, bytes(2)],
  ['strerror_r read write pread pwrite recv send recvfrom sendto readlink swab', 1, bytes(2)],
  ['inet_ntop',                                                                 2, bytes(3)],
  ['gets vsprintf wmemset wmemcpy wmemmove wcscpy wcsncpy wcscat wcsncat',      0],
];

const BUFFERS = new Map(
  BUFFER_ROWS.flatMap(([names, at, size]) => names.split(' ').map((name) => [name, { at, size }] as const)),
);

/** Of other functions that count as undefined: the arguments that are read as strings, unless they are null. */
const STRING_ARGUMENTS = new Map(
  Object.entries({
    'strtok strtok_r fopen freopen popen rename': [0, 1],
    'getenv system remove unlink open stat mkdir chdir opendir vprintf inet_addr': [0],
    'strsep vfprintf vsprintf fdopen': [1],
    'vsnprintf strftime': [2],
  }).flatMap(([names, positions]) => names.split(' ').map((name) => [name, positions] as const)),
);

export function stringArguments(name: string): readonly number[] {
  return STRING_ARGUMENTS.get(plainName(name)) ?? [];
}

/** What these do follows from their arguments, so a run in which one does just anything is no counterexample. */
const DETERMINED =
  /^(strtok(_r)?|strsep|qsort|bsearch|posix_memalign|vsn?printf|vf?printf|vsscanf|strftime|strerror(_r)?|w(cs|mem)\w+|\w+_P|(strn?(cpy|cat)|sn?printf)_s|swab|inet_ntop)$/;

export function isDetermined(name: string): boolean {
  return DETERMINED.test(plainName(name));
}

/** `__builtin_memcpy` is `memcpy`. */
export function plainName(name: string): string {
  return name.replace(/^__builtin_/, '');
}

export function libraryContract(name: string): LibraryContract | undefined {
  return CONTRACTS.get(plainName(name));
}

export function libraryBuffer(name: string): { readonly at: number; readonly size?: Size } | undefined {
  return BUFFERS.get(plainName(name));
}
