/** The functions of the standard library whose meaning is known. */
import { FALSE, multiply, ZERO } from '../../ir';
import { wordSet, type FunctionDeclaration } from '../../syntax';
import { argumentsOf, type Call } from '../calls';
import { keyOf, refuse, type Context } from '../context';
import { asSize, convert } from '../conversions';
import { check, inexact } from '../emit';
import { evaluate } from '../expressions';
import { addressOf } from '../memory/pointers';
import { newLocal } from '../objects';
import { arbitraryResult, writeThroughArguments } from '../outside';
import { INT, integerType, pointerTo, VOID } from '../types';
import { integer, NOTHING, placeAt, type Value } from '../values';
import { allocate, reallocate, release } from './heap';
import { numberCall } from './numbers';
import { memcmp, memcpy, memset, strcpy, strlen } from './strings';

/** They write nothing that the program can read, and their results depend on the world outside. */
const OUTPUT = /^(f?printf|f?puts|putchar|f?putc|fflush|perror|fwrite|srand|srandom)$/;
/** They matter only to the processor and to other threads. */
const WITHOUT_EFFECT = /^(__builtin_prefetch|__sync_synchronize|__atomic_(thread|signal)_fence)$/;
/** They write nothing either, and their results have these ranges. */
const INPUT = new Map([
  ['rand', { low: 0n, high: 0x7fffffffn }],
  ['random', { low: 0n, high: 0x7fffffffn }],
  ['getchar', { low: -1n, high: 255n }],
  ['getc', { low: -1n, high: 255n }],
  ['fgetc', { low: -1n, high: 255n }],
]);
/** Their results follow from their arguments in ways that are not modelled. They write no global. */
const UNMODELLED = wordSet(`
  strcmp strncmp strcasecmp strncasecmp strcoll strxfrm stpcpy strncpy strlcpy strcat strncat strlcat strchr strrchr strstr
  strpbrk strspn strcspn strtok strtok_r strsep strdup strndup memchr memset_s memcpy_s bcopy bcmp ffs isascii
  strtol strtoll strtoul strtoull strtof strtod atoi atol atoll atof sprintf snprintf vsprintf vsnprintf sscanf
  div ldiv lldiv qsort bsearch posix_memalign`);
const MATHEMATICS =
  /^(sqrt|cbrt|fabs|pow|floor|ceil|trunc|l{0,2}round|l{0,2}rint|fmod|fmin|fmax|hypot|a?(sin|cos|tan)h?|atan2|exp2?|log(2|10)?)[fl]?$/;

/** Undefined for a function that is not one of them. */
export function libraryCall(cx: Context, fn: FunctionDeclaration, source: Call): Value | undefined {
  const name = fn.name.replace(/^__builtin_/, '');
  const withArguments = (count: number): Value[] =>
    source.args.length === count ? argumentsOf(cx, source) : refuse(cx, `${name} with ${source.args.length} arguments`);
  switch (name) {
    case 'malloc':
    case 'alloca':
      return allocate(cx, source, asSize(cx, withArguments(1)[0]), 'uninitialised');
    case 'aligned_alloc':
      return allocate(cx, source, asSize(cx, withArguments(2)[1]), 'uninitialised');
    case 'calloc':
      return allocate(cx, source, multiply(...withArguments(2).map((arg) => asSize(cx, arg))), 'zero');
    case 'realloc':
      return reallocate(cx, source, withArguments(2));
    case 'free':
      return release(cx, source, withArguments(1)[0]);
    case 'memset':
      return memset(cx, source, withArguments(3));
    case 'bzero':
    case 'explicit_bzero':
      return memset(cx, source, withArguments(2).toSpliced(1, 0, integer(INT, ZERO)));
    case 'memcpy':
    case 'memmove':
      return memcpy(cx, source, withArguments(3), name === 'memmove');
    case 'memcmp':
      return memcmp(cx, fn, source, withArguments(3));
    case 'strlen':
      return strlen(cx, source, withArguments(1)[0]);
    case 'strnlen': {
      const [text, most] = withArguments(2);
      return strlen(cx, source, text, asSize(cx, most));
    }
    case 'strcpy':
      return strcpy(cx, source, withArguments(2));
    case '__errno_location':
      inexact(cx, 'errno is not modelled');
      return addressOf(cx, placeAt(INT, newLocal(cx, keyOf(cx, source), 'errno', INT, 'uninitialised')));
    case 'setjmp':
    case '_setjmp':
    case 'longjmp':
      return refuse(cx, name);
    default:
      return (
        compilerHint(cx, fn, source) ??
        (fn.contracts.length > 0 ? undefined : (numberCall(cx, fn, source) ?? unmodelled(cx, fn, source)))
      );
  }
}

function compilerHint(cx: Context, { name }: FunctionDeclaration, source: Call): Value | undefined {
  const first = (): Value => argumentsOf(cx, source)[0] ?? NOTHING;
  if (name === '__builtin_expect') return convert(cx, first(), integerType('long', true, cx.pass.unit.dataModel));
  if (name === '__builtin_assume_aligned') return convert(cx, first(), pointerTo(VOID));
  if (name !== '__builtin_unreachable') return undefined;
  check(cx, 'undefined', FALSE, `${source.text} is not reached`);
  return NOTHING;
}

function unmodelled(cx: Context, fn: FunctionDeclaration, source: Call): Value | undefined {
  const range = INPUT.get(fn.name);
  if (range || OUTPUT.test(fn.name) || WITHOUT_EFFECT.test(fn.name)) {
    for (const arg of source.args) if (arg.kind !== 'string' && arg.kind !== 'name') evaluate(cx, arg, false);
    return arbitraryResult(cx, fn, source, range);
  }
  if (fn.name.startsWith('__CPROVER_')) refuse(cx, fn.name);
  if (!UNMODELLED.has(fn.name) && !MATHEMATICS.test(fn.name) && !/^__(builtin|sync|atomic)_/.test(fn.name))
    return undefined;
  const args = argumentsOf(cx, source);
  inexact(cx, `what ${fn.name} computes is not modelled`);
  writeThroughArguments(cx, fn, source, args);
  return arbitraryResult(cx, fn, source);
}
