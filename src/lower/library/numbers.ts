/** The library's functions from integers to integers. */
import {
  add,
  any,
  atMost,
  between,
  equal,
  inRange,
  int,
  isZero,
  ite,
  less,
  multiply,
  nonNegative,
  not,
  subtract,
} from '../../ir';
import { wrap, ZERO, type Term } from '../../ir';
import type { IntegerRank } from '../../syntax';
import { integerOfWidth, integerType, intType, refuse, type IntegerType } from '../../typing';
import { isOnlyTested } from '../analysis/uses';
import { approximateValue } from '../emit/approximate';
import type { Context } from '../emit/context';
import { check, refuseUnless } from '../emit/emit';
import { heldTerm, heldValue } from '../emit/hold';
import { checkAccess } from '../memory/access';
import { pointerOf } from '../memory/arithmetic';
import { bitsOf, bytesOf, fromBytes } from '../memory/bits';
import { dereferenced } from '../memory/pointers';
import { store } from '../memory/store';
import { integer, NOTHING, truthValue, type Value } from '../model/values';
import { termAs } from '../values/conversions';
import { unary } from '../values/operators';
import type { Call, LibraryCall } from './call';
import { plainName } from './contracts';

/** Each class of <ctype.h> in the C locale, as pairs of a first and a last character. */
const CLASSES = new Map(
  Object.entries({
    isalnum: '09AZaz',
    isalpha: 'AZaz',
    isblank: '\t\t  ',
    iscntrl: '\0\x1f\x7f\x7f',
    isdigit: '09',
    isgraph: '!~',
    islower: 'az',
    isprint: ' ~',
    ispunct: '!/:@[`{~',
    isspace: '\t\r  ',
    isupper: 'AZ',
    isxdigit: '09AFaf',
  }),
);
const CASE_CHANGES = new Map([
  ['toupper', { of: 'az', by: -32 }],
  ['tolower', { of: 'AZ', by: 32 }],
]);
/** With their widths. */
const SWAPPED = new Map(
  Object.entries({ bswap16: 16, htons: 16, ntohs: 16, bswap32: 32, htonl: 32, ntohl: 32, bswap64: 64 }),
);
const ABSOLUTE = new Map<string, IntegerRank>([
  ['abs', 'int'],
  ['labs', 'long'],
  ['llabs', 'long long'],
]);
const OPERATIONS = new Map<string, (a: Term, b: Term) => Term>(Object.entries({ add, sub: subtract, mul: multiply }));
const OVERFLOWING = /^__builtin_([su]?)(add|sub|mul)(l{0,2})_overflow$/;
const COUNTING = /^__builtin_(popcount|parity|ffs|clz|ctz)(l{0,2})$/;
const RANKS: readonly IntegerRank[] = ['int', 'long', 'long long'];

/** The compiler has a function of the same name and meaning, which a reproducer can call. */
export function builtinFor(name: string): string | undefined {
  const plain = plainName(name);
  if (SWAPPED.has(plain)) return `__builtin_bswap${SWAPPED.get(plain)}`;
  const isKnown = CLASSES.has(plain) || CASE_CHANGES.has(plain) || ABSOLUTE.has(plain);
  return isKnown || OVERFLOWING.test(name) || COUNTING.test(name) ? `__builtin_${plain}` : undefined;
}

/** Undefined for any other function. */
export function numberCall(cx: Context, call: LibraryCall): Value | undefined {
  const { fn, name, source, args } = call;
  if (OVERFLOWING.test(fn.name)) return overflowing(cx, call);
  if (args.length !== 1 || args[0]?.kind !== 'integer') return undefined;
  const argument = (type: IntegerType): Term => termAs(cx, args[0], type);
  const [members, change, swapped, absolute] = [
    CLASSES.get(name),
    CASE_CHANGES.get(name),
    SWAPPED.get(name),
    ABSOLUTE.get(name),
  ];
  const INT = intType(cx.machine);
  if (members || change) cx.notes.assumptions.add('the locale is "C"');
  if (members) return classified(cx, source, isAmong(argument(INT), members));
  if (change) {
    const character = argument(INT);
    // A library may give back a negative `char` as an unsigned one.
    refuseUnless(cx, atMost(int(-1), character), `${name} of a negative char: cast it to unsigned char`);
    return integer(INT, ite(isAmong(character, change.of), add(character, int(change.by)), character));
  }
  if (swapped) {
    const type = integerOfWidth(swapped, false, cx.machine) ?? refuse(cx, name);
    return integer(type, fromBytes(bytesOf(argument(type), type).reverse(), type));
  }
  if (absolute) {
    const type = integerType(absolute, true, cx.machine);
    const term = argument(type);
    return integer(type, ite(nonNegative(term), term, termAs(cx, unary(cx, '-', integer(type, term), source), type)));
  }
  const [, counted, longs = ''] = COUNTING.exec(fn.name) ?? [];
  if (!counted) return undefined;
  const type = integerType(RANKS[longs.length] ?? 'int', false, cx.machine);
  const word = heldTerm(cx, argument(type), 'word');
  if (counted === 'clz' || counted === 'ctz')
    check(cx, 'undefined', not(isZero(word)), `the argument of ${source.text} is not 0`);
  return integer(INT, countBits(counted, word, type.bits));
}

function countBits(counted: string, word: Term, width: number): Term {
  const positions = Array.from({ length: width }, (_, at) => at);
  const count = (holds: (at: number) => Term): Term => add(...positions.map((at) => ite(holds(at), int(1), ZERO)));
  const trailingZeros = (): Term => count((at) => isZero(bitsOf(word, 0, at + 1)));
  if (counted === 'clz') return count((at) => less(word, int(1n << BigInt(at))));
  if (counted === 'ctz') return trailingZeros();
  if (counted === 'ffs') return ite(isZero(word), ZERO, add(trailingZeros(), int(1)));
  const ones = count((at) => equal(bitsOf(word, at, 1), int(1)));
  return counted === 'parity' ? bitsOf(ones, 0, 1) : ones;
}

function isAmong(character: Term, pairs: string): Term {
  const spans = pairs.match(/../gs) ?? [];
  return any(spans.map((span) => between(int(span.charCodeAt(0)), character, int(span.charCodeAt(1) + 1))));
}

/** Which value stands for true is up to the library. */
function classified(cx: Context, source: Call, isMember: Term): Value {
  if (isOnlyTested(cx.frame.fn, source)) return truthValue(isMember);
  const type = intType(cx.machine);
  const reason = `only whether ${source.callee.text} returns 0 is modelled`;
  return integer(
    type,
    ite(isMember, approximateValue(cx, source.text, { low: 1n, high: type.range?.high ?? 1n }, reason), ZERO),
  );
}

function overflowing(cx: Context, { fn, source, args }: LibraryCall): Value {
  const [, sign, operator = ''] = OVERFLOWING.exec(fn.name) ?? [];
  const [a, b, result = NOTHING] = args.map((arg) => heldValue(cx, arg, 'operand'));
  const place = dereferenced(cx, pointerOf(cx, result), source, source.text);
  const [{ type }, operation] = [place, OPERATIONS.get(operator)];
  if (a?.kind !== 'integer' || b?.kind !== 'integer' || type.kind !== 'integer' || !type.range || !operation)
    return refuse(cx, `\`${source.text}\``);
  // The forms that name a type convert their operands to it.
  const exact = sign ? operation(termAs(cx, a, type), termAs(cx, b, type)) : operation(a.term, b.term);
  checkAccess(cx, place, { kind: 'other' });
  store(cx, place, integer(type, wrap(exact, type.range)));
  return truthValue(not(inRange(exact, type.range)));
}
