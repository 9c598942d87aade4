/** The functions of the standard library whose meaning is known. */
import {
  add,
  and,
  asInteger,
  between,
  div,
  equal,
  FALSE,
  forall,
  implies,
  int,
  isZero,
  ite,
  mod,
  multiply,
} from '../ir';
import { newVariable, nonNegative, not, ONE, read, ZERO, type Term } from '../ir';
import { wordSet, type FunctionDeclaration } from '../syntax';
import { argumentsOf, type Call } from './calls';
import { keyOf, knows, learn, refuse, variableFor, type Context } from './context';
import { convert } from './conversions';
import { assign, assume, check, fill, held, inEachCase, inexact } from './emit';
import { evaluate } from './expressions';
import { load } from './memory/access';
import { beginLife } from './memory/birth';
import { freedFlag, isAlive } from './memory/bounds';
import { copyBytes, setBytes, spanInBounds, spanRespectsGlobals, spansDisjoint, type Span } from './memory/bytes';
import { byteOffset, byteSize, indicesOf } from './memory/layout';
import { addressesOf, advanced, bytesInto, dereferenced, elementOf } from './memory/pointers';
import { ownerOf, storageFor, typeAt } from './memory/storage';
import { unary } from './operators';
import { heldValue } from './order';
import { arbitraryResult, enclosingArray, writeThroughArguments } from './outside';
import { namedValues, pointerOf } from './places';
import { BYTE, innermost, INT, integerType, pointerTo, sameShape, sizeType, VOID, type IntegerType } from './types';
import { isOnlyTested, receiverOf } from './uses';
import { integer, NOTHING, pointer, type Address, type Case, type Pointer, type Value } from './values';

/** They write nothing that the program can read, and their results depend on the world outside. */
const OUTPUT = /^(f?printf|f?puts|putchar|f?putc|fflush|perror|fwrite)$/;
/** Their results follow from their arguments in ways that are not modelled. They write no global. */
const UNMODELLED = wordSet(`
  strlen strnlen strcmp strncmp strcpy strncpy strcat strncat strchr strrchr strstr strspn strcspn strdup memchr
  strtol strtoul atoi atol sprintf snprintf sscanf isalpha isdigit isalnum isspace isupper islower isprint isxdigit
  ispunct tolower toupper rand getchar htons htonl ntohs ntohl sqrt sqrtf fabs fabsf pow floor ceil sin cos exp log`);
const ABSOLUTE = { abs: 'int', labs: 'long', llabs: 'long long' } as const;

/** Undefined for a function that is not one of them. */
export function libraryCall(cx: Context, fn: FunctionDeclaration, source: Call): Value | undefined {
  const name = fn.name.replace(/^__builtin_/, '');
  const withArguments = (count: number): Value[] =>
    source.args.length === count ? argumentsOf(cx, source) : refuse(cx, `${name} with ${source.args.length} arguments`);
  switch (name) {
    case 'malloc':
    case 'alloca':
      return allocate(cx, source, sizeArgument(cx, withArguments(1)[0]), 'uninitialised');
    case 'calloc':
      return allocate(cx, source, multiply(...withArguments(2).map((arg) => sizeArgument(cx, arg))), 'zero');
    case 'free':
      return release(cx, source, withArguments(1)[0]);
    case 'memset':
      return memset(cx, source, withArguments(3));
    case 'memcpy':
    case 'memmove':
      return memcpy(cx, source, withArguments(3), name === 'memmove');
    case 'memcmp':
      return memcmp(cx, fn, source, withArguments(3));
    case 'abs':
    case 'labs':
    case 'llabs':
      return absolute(cx, source, integerType(ABSOLUTE[name], true, cx.pass.unit.dataModel), withArguments(1)[0]);
    case 'expect':
      return convert(cx, withArguments(2)[0] ?? NOTHING, integerType('long', true, cx.pass.unit.dataModel));
    case 'unreachable':
      check(cx, 'undefined', FALSE, `${source.text} is not reached`);
      return NOTHING;
    case 'realloc':
    case 'setjmp':
    case 'longjmp':
      return refuse(cx, name);
    default:
      return unmodelled(cx, fn, source);
  }
}

function unmodelled(cx: Context, fn: FunctionDeclaration, source: Call): Value | undefined {
  if (fn.contracts.length > 0) return undefined;
  if (OUTPUT.test(fn.name)) {
    for (const arg of source.args) if (arg.kind !== 'string' && arg.kind !== 'name') evaluate(cx, arg, false);
    return arbitraryResult(cx, fn, source);
  }
  if (fn.name.startsWith('__CPROVER_')) refuse(cx, fn.name);
  if (!UNMODELLED.has(fn.name) && !fn.name.startsWith('__builtin_')) return undefined;
  const args = argumentsOf(cx, source);
  inexact(cx, `what ${fn.name} computes is not modelled`);
  writeThroughArguments(cx, fn, source, args);
  return arbitraryResult(cx, fn, source);
}

function termAs(cx: Context, value: Value | undefined, type: IntegerType): Term {
  const converted = convert(cx, value ?? NOTHING, type);
  return converted.kind === 'integer' ? converted.term : ZERO;
}

function sizeArgument(cx: Context, value: Value | undefined): Term {
  return termAs(cx, value, sizeType(cx.pass.unit.dataModel));
}

function absolute(cx: Context, source: Call, type: IntegerType, value: Value | undefined): Value {
  const term = termAs(cx, value, type);
  return integer(type, ite(nonNegative(term), term, termAs(cx, unary(cx, '-', integer(type, term), source), type)));
}

/** In a loop, each iteration has a block of its own. */
function allocate(cx: Context, source: Call, bytes: Term, start: 'uninitialised' | 'zero'): Pointer {
  const key = `heap ${keyOf(cx, source)}`;
  const name = receiverOf(cx.frame.fn, source) ?? `(${source.text})`;
  const instances = cx.loopTop ? 1 : 0;
  const born = cx.pass.clock++;
  const storage = storageFor(cx, { key, name, kind: 'heap', type: VOID, start, instances, born, allocation: source });
  const entry = { ...cx, out: cx.pass.inputs };
  const path: Term[] = [];
  const before = storage.bytes;
  if (cx.loopTop) {
    const counter = variableFor(cx, `count ${key}`, `${name}.number`);
    assign(entry, counter, int(-1));
    assign({ ...cx, out: cx.loopTop }, counter, add(read(counter), ONE));
    path.push(read(counter));
  }
  if (cx.loopTop && bytes.kind !== 'int') {
    const sizes = variableFor(cx, `bytes ${key}`, `${name}.bytes`, 1);
    fill(entry, sizes, () => ZERO);
    assign(cx, sizes, bytes, path);
    storage.bytes = sizes;
  } else storage.bytes = held(cx, bytes, `${name}.bytes`, bytes.range, `bytes ${key}`);
  if (before && before !== storage.bytes) cx.pass.learnt = true;
  if (knows(cx, `freed ${key}`)) fill(entry, freedFlag(cx, storage), () => ZERO);
  beginLife(cx, storage, cx.loopTop && cx.pass.inputs);
  return pointer(pointerTo(VOID), { kind: 'data', storage, path, offset: ZERO });
}

function release(cx: Context, source: Call, value: Value | undefined): Value {
  const freed = pointerOf(cx, convert(cx, value ?? NOTHING, pointerTo(VOID)));
  inEachCase(cx, freed.cases, (inner, { target }) => {
    if (target.kind === 'null' || target.kind === 'unknown') return;
    if (target.kind === 'data' && target.storage.kind === 'pointee')
      return void cx.pass.assumptions.add(`${target.storage.name} is not used after ${source.text}`);
    const text = `${source.text} is given a block that is still allocated`;
    if (target.kind !== 'data' || target.storage.kind !== 'heap') return check(inner, 'undefined', FALSE, text);
    const { storage, path, offset } = target;
    learn(cx, `freed ${storage.key}`);
    check(inner, 'undefined', and(isZero(offset), isAlive(inner, storage, path)), text);
    assign(inner, freedFlag(cx, storage), ONE, indicesOf(path).slice(0, storage.instances));
  });
  return NOTHING;
}

/** A span that is plainly longer than the row where it starts is one over the whole array. */
export function spanAt(cx: Context, address: Address, bytes: Term): Span {
  const path = enclosingArray(address);
  if (path.length === address.path.length || bytes.kind !== 'int') return { address, bytes };
  const row = byteSize(cx, typeAt(cx, address.storage, address.path));
  if (row.kind !== 'int' || bytes.value <= row.value) return { address, bytes };
  const offset = add(
    byteOffset(cx, typeAt(cx, address.storage, path), address.path.slice(path.length)),
    bytesInto(cx, address),
  );
  return { address: { ...address, path, grain: 1n, offset }, bytes };
}

function checkedSpans(cx: Context, source: Call, at: number, args: Value[]): { guard: Term; span: Span }[] {
  const bytes = sizeArgument(cx, args[2]);
  const addresses: Case<Address>[] = addressesOf(cx, pointerOf(cx, args[at] ?? NOTHING), source.args[at]?.text ?? '');
  return addresses.map(({ guard, target }) => {
    const span = spanAt(cx, target, bytes);
    const subject = { kind: 'span', source: source.args[at] ?? source, size: source.args[2] ?? source, span } as const;
    if (innermost(elementOf(cx, target)).isVolatile) refuse(cx, `${source.text} on volatile memory`);
    check(
      cx,
      'undefined',
      implies(guard, isAlive(cx, target.storage, target.path)),
      `${source.text} uses no freed block`,
    );
    check(cx, 'bounds', implies(guard, spanInBounds(cx, span)), source.text, () => namedValues(cx, source), subject);
    cx.pass.spans.push(span);
    assume(cx, implies(guard, spanRespectsGlobals(cx, span)));
    return { guard, span };
  });
}

/** A struct is written one region after another, so no argument may read memory. */
function heldArguments(cx: Context, source: Call, args: Value[]): Value[] {
  return args.map((arg, at) => heldValue(cx, arg, source.args[at]?.text ?? 'argument'));
}

function memset(cx: Context, source: Call, given: Value[]): Value {
  const args = heldArguments(cx, source, given);
  const byte = termAs(cx, args[1], BYTE);
  inEachCase(cx, checkedSpans(cx, source, 0, args), (inner, { span }) => setBytes(inner, span, byte));
  return convert(cx, args[0] ?? NOTHING, pointerTo(VOID));
}

function memcpy(cx: Context, source: Call, given: Value[], mayOverlap: boolean): Value {
  const args = heldArguments(cx, source, given);
  const [targets, origins] = [checkedSpans(cx, source, 0, args), checkedSpans(cx, source, 1, args)];
  inEachCase(cx, targets, (outer, { span: to }) =>
    inEachCase(outer, origins, (inner, { span: from }) => {
      if (!mayOverlap && ownerOf(cx, to.address.storage) === ownerOf(cx, from.address.storage))
        check(inner, 'undefined', spansDisjoint(inner, to, from), `the ranges of ${source.text} do not overlap`);
      copyBytes(inner, to, from.address);
    }),
  );
  return convert(cx, args[0] ?? NOTHING, pointerTo(VOID));
}

/** Only whether the result is 0 is exact. */
function memcmp(cx: Context, fn: FunctionDeclaration, source: Call, args: Value[]): Value {
  const spans = [0, 1].flatMap((at) => checkedSpans(cx, source, at, args));
  const elements = spans.map(({ span }) => innermost(elementOf(cx, span.address)));
  const bytes = sizeArgument(cx, args[2]);
  const [first] = elements;
  const isEven =
    first?.kind === 'integer' &&
    elements.every((each) => sameShape(each, first)) &&
    mod(bytes, int(first.bytes)) === ZERO;
  const unit = isEven ? first : BYTE;
  const index = newVariable('k');
  const [a = ZERO, b = ZERO] = args.slice(0, 2).map((arg) => {
    const quiet = { ...cx, out: [] };
    const cell = advanced(quiet, { ...pointerOf(cx, arg), type: pointerTo(unit) }, read(index));
    return termAs(quiet, load(quiet, dereferenced(quiet, cell, source, source.text)), unit);
  });
  const same = forall([index], implies(between(ZERO, read(index), div(bytes, int(unit.bytes))), equal(a, b)));
  if (isOnlyTested(cx.frame.fn, source)) return integer(INT, asInteger(not(same)));
  inexact(cx, 'only whether memcmp returns 0 is modelled');
  const result = termAs(cx, arbitraryResult(cx, fn, source), INT);
  assume(cx, equal(isZero(result), same));
  return integer(INT, result);
}
