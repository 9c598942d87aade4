/** The library's functions from integers to integers. */
import {
  add,
  any,
  atMost,
  between,
  inRange,
  int,
  ite,
  multiply,
  nonNegative,
  not,
  subtract,
  wrap,
  ZERO,
  type Term,
} from '../../ir';
import type { FunctionDeclaration, IntegerRank } from '../../syntax';
import { argumentsOf, type Call } from '../calls';
import { refuse, type Context } from '../context';
import { termAs } from '../conversions';
import { arbitrary, inexact, refuseUnless } from '../emit';
import { bytesOf, checkAccess, fromBytes } from '../memory/access';
import { store } from '../memory/bulk';
import { dereferenced } from '../memory/pointers';
import { unary } from '../operators';
import { heldValue } from '../order';
import { pointerOf } from '../places';
import { MODEL } from '../sites';
import { INT, integerType, type IntegerType } from '../types';
import { isOnlyTested } from '../uses';
import { integer, NOTHING, truthValue, type Value } from '../values';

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
const SWAPPED = new Map<string, IntegerRank>([
  ['bswap16', 'short'],
  ['htons', 'short'],
  ['ntohs', 'short'],
  ['bswap32', 'int'],
  ['htonl', 'int'],
  ['ntohl', 'int'],
  ['bswap64', 'long long'],
]);
const ABSOLUTE = new Map<string, IntegerRank>([
  ['abs', 'int'],
  ['labs', 'long'],
  ['llabs', 'long long'],
]);
const OVERFLOWING = new Map<string, (a: Term, b: Term) => Term>([
  ['__builtin_add_overflow', add],
  ['__builtin_sub_overflow', subtract],
  ['__builtin_mul_overflow', multiply],
]);

/** The compiler has a function of the same name and meaning, which a reproducer can call. */
export function builtinFor(name: string): string | undefined {
  const plain = name.replace(/^__builtin_/, '');
  const rank = SWAPPED.get(plain);
  if (rank) return `__builtin_bswap${integerType(rank, false, 'LP64').bits}`;
  return CLASSES.has(plain) || CASE_CHANGES.has(plain) || ABSOLUTE.has(plain) || OVERFLOWING.has(name)
    ? `__builtin_${plain}`
    : undefined;
}

/** Undefined for any other function. */
export function numberCall(cx: Context, fn: FunctionDeclaration, source: Call): Value | undefined {
  const name = fn.name.replace(/^__builtin_/, '');
  const typeOf = (rank: IntegerRank, signed: boolean): IntegerType => integerType(rank, signed, cx.pass.unit.dataModel);
  const argument = (type: IntegerType): Term => termAs(cx, argumentsOf(cx, source)[0], type);
  const [members, change, swapped, absolute, operation] = [
    CLASSES.get(name),
    CASE_CHANGES.get(name),
    SWAPPED.get(name),
    ABSOLUTE.get(name),
    OVERFLOWING.get(fn.name),
  ];
  if (members || change) cx.pass.assumptions.add('the locale is "C"');
  if (members) return classified(cx, source, isAmong(argument(INT), members));
  if (change) {
    const character = argument(INT);
    // A library may give back a negative `char` as an unsigned one.
    refuseUnless(cx, atMost(int(-1), character), `${name} of a negative char: cast it to unsigned char`);
    return integer(INT, ite(isAmong(character, change.of), add(character, int(change.by)), character));
  }
  if (swapped) {
    const type = typeOf(swapped, false);
    return integer(type, fromBytes(bytesOf(argument(type), type).reverse(), type));
  }
  if (absolute) {
    const type = typeOf(absolute, true);
    const term = argument(type);
    return integer(type, ite(nonNegative(term), term, termAs(cx, unary(cx, '-', integer(type, term), source), type)));
  }
  if (operation) return overflowing(cx, source, operation);
  const [, longs] = /^__builtin_(?:popcount|parity|ffs)(l{0,2})$/.exec(fn.name) ?? [];
  if (longs === undefined) return undefined;
  argumentsOf(cx, source);
  inexact(cx, `only the range of what ${fn.name} computes is modelled`);
  const { bits } = typeOf(longs === '' ? 'int' : longs === 'l' ? 'long' : 'long long', false);
  return integer(INT, arbitrary(cx, source.text, { low: 0n, high: BigInt(bits) }, MODEL));
}

function isAmong(character: Term, pairs: string): Term {
  const spans = pairs.match(/../gs) ?? [];
  return any(spans.map((span) => between(int(span.charCodeAt(0)), character, int(span.charCodeAt(1) + 1))));
}

/** Which value stands for true is up to the library. */
function classified(cx: Context, source: Call, isMember: Term): Value {
  if (isOnlyTested(cx.frame.fn, source)) return truthValue(isMember);
  inexact(cx, `only whether ${source.callee.text} returns 0 is modelled`);
  return integer(INT, ite(isMember, arbitrary(cx, source.text, { low: 1n, high: INT.range?.high ?? 1n }, MODEL), ZERO));
}

function overflowing(cx: Context, source: Call, operation: (a: Term, b: Term) => Term): Value {
  const [a, b, result = NOTHING] = argumentsOf(cx, source).map((arg) => heldValue(cx, arg, 'operand'));
  const place = dereferenced(cx, pointerOf(cx, result), source, source.text);
  const { type } = place;
  if (a?.kind !== 'integer' || b?.kind !== 'integer' || type.kind !== 'integer' || !type.range)
    return refuse(cx, `\`${source.text}\``);
  const exact = operation(a.term, b.term);
  checkAccess(cx, place, { kind: 'other' });
  store(cx, place, integer(type, wrap(exact, type.range)));
  return truthValue(not(inRange(exact, type.range)));
}
