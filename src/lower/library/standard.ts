/** A call of a function that has a row in `contracts.ts`: its checks come from the row, and so does what it may write. */
import {
  add,
  atMost,
  FALSE,
  implies,
  int,
  isZero,
  ite,
  less,
  maximum,
  minimum,
  negate,
  not,
  ONE,
  ZERO,
  type Range,
  type Term,
} from '../../ir';
import { BYTE, intType, refuse, resolve, sizeType, type Type } from '../../typing';
import { approximateValue } from '../emit/approximate';
import type { Context } from '../emit/context';
import { assume, inEachCase, inexact, when } from '../emit/emit';
import { checkAccess } from '../memory/access';
import { advanced, isNull, moved } from '../memory/arithmetic';
import { orNull } from '../memory/pointees';
import { dereferenced } from '../memory/pointers';
import { havocBytes, setBytes, spanAt } from '../memory/spans';
import { store } from '../memory/store';
import { arbitraryResult, writeAnything } from '../memory/unknown-code';
import { MODEL } from '../model/provenance';
import { integer, NOTHING, type Pointer, type Value } from '../model/values';
import { convert, termAs } from '../values/conversions';
import { Arguments, type GuardedSpan } from './arguments';
import type { LibraryCall } from './call';
import type { LibraryContract, Parameter } from './contracts';
import { EFFECTS } from './effects';
import { mostCharacters, parseFormat, scannedBytes, type Conversion } from './formats';
import { asBytes, checkString, literalAt, stringLength } from './strings';

/** A function of the user's that only shares its name with one of the library's takes other arguments. */
export function fitsContract({ args }: LibraryCall, { parameters }: LibraryContract): boolean {
  const isVariadic = parameters.at(-1)?.role === 'format';
  if (args.length < parameters.length || (args.length > parameters.length && !isVariadic)) return false;
  return parameters.every(({ role }, at) => {
    const arg = args[at] ?? NOTHING;
    if (role === 'number') return arg.kind === 'integer' || arg.type.kind === 'float';
    return role === 'handle' || arg.kind === 'pointer' || (arg.kind === 'integer' && arg.term === ZERO);
  });
}

export function callStandard(cx: Context, given: LibraryCall, contract: LibraryContract): Value {
  const { parameters, effect, result } = contract;
  const call = new Arguments(
    cx,
    given,
    parameters.map((each) => (each.role === 'string' ? each.limit : undefined)),
  );
  const type = resolve(cx, given.fn.type.returns);
  if (effect || result === 'length')
    parameters.forEach(({ role }, at) => {
      if (role !== 'number' && role !== 'writes') call.refuseVolatile(at);
    });
  if (result === 'length') return integer(sizeType(cx.machine), call.length(0));
  if (!effect) return callApproximately(cx, call, contract, type);
  parameters.forEach((parameter, at) => {
    const size = sizeOf(parameter);
    if (size) call.checked(at, call.bytes(size, at) ?? ZERO, size);
    else if (parameter.role === 'string') call.length(at);
  });
  const value = EFFECTS[effect](cx, call) ?? call.pointer(0);
  return asDeclared(cx, value, type);
}

function sizeOf(parameter: Parameter): Extract<Parameter, { size: unknown }>['size'] | undefined {
  if (parameter.role === 'string') return parameter.isAppendedTo;
  return 'size' in parameter ? parameter.size : undefined;
}

/** A builtin has no declaration, and a call without a prototype seems to give an `int`. */
function asDeclared(cx: Context, value: Value, type: Type): Value {
  if (type.kind === 'void') return NOTHING;
  return value.kind === 'pointer' && type.kind === 'pointer' ? { ...value, type } : value;
}

function callApproximately(cx: Context, call: Arguments, { parameters, result }: LibraryContract, type: Type): Value {
  const formatAt = parameters.findIndex(({ role }) => role === 'format');
  const format = parameters[formatAt];
  const needsLength =
    ['null or inside', 'within length'].includes(result) || parameters.some(({ role }) => role === 'end');
  parameters.forEach(({ role }, at) => {
    if (role === 'string' && at === 0 && needsLength) call.length(at);
    else if (role === 'string' || role === 'format') checkString(cx, call.text(at), call.limitOf(at));
  });
  const isPrinted = format?.role === 'format' && format.dialect === 'printf';
  const printedBytes = isPrinted
    ? checkPrinted(cx, call, formatAt, parameters[0]?.role === 'gets text' && formatAt === 1)
    : undefined;
  const writesNothing =
    parameters.every(({ role }) => role !== 'writes' && role !== 'gets text') && (isPrinted || !format);
  if (!writesNothing || !['input', 'character', 'random'].includes(result))
    inexact(cx, `what ${call.name} does is not modelled`);
  const mayFail = result === 'null or inside' || result === 'null or first argument';
  const fails = mayFail
    ? isZero(approximateValue(cx, `${call.name}() != NULL`, { low: 0n, high: 1n }, call.name))
    : FALSE;
  const extents = parameters.map((parameter, at) => {
    if (!('size' in parameter)) return undefined;
    const bytes = call.bytes(parameter.size, at) ?? printedBytes;
    if (!bytes) return void writeUnlimited(cx, call, at);
    const spans = call.checked(at, bytes, parameter.size);
    if (parameter.role !== 'reads') overwrite(cx, call, spans, parameter.role === 'gets text' ? not(fails) : FALSE);
    return bytes;
  });
  if (format && !isPrinted) writeScanned(cx, call, formatAt);
  const inside = (): Term => offsetUpTo(cx, call, extents[0] ?? call.length(0));
  const endAt = parameters.findIndex(({ role }) => role === 'end');
  if (endAt >= 0) storeEnd(cx, call, endAt, advanced(cx, asBytes(call.pointer(0)), inside()));
  if (result === 'within length') return integer(sizeType(cx.machine), inside());
  // Not every value can be returned: `fwrite` gives no more than it was asked to write.
  if (result === 'input' && type.kind === 'integer')
    return integer(
      type,
      approximateValue(cx, `${call.name}()`, type.range, `what ${call.name} returns is not modelled`),
    );
  if (!mayFail) return arbitraryResult(cx, type, `${call.name}()`, call.source, resultRange(cx, result));
  const found = advanced(cx, asBytes(call.pointer(0)), result === 'null or inside' ? inside() : ZERO);
  return asDeclared(cx, { ...found, cases: orNull(fails, found.cases) }, type);
}

function resultRange(cx: Context, result: LibraryContract['result']): Range | undefined {
  if (result === 'character') return { low: -1n, high: 255n };
  return result === 'random' ? { low: 0n, high: intType(cx.machine).bits > 16 ? 0x7fffffffn : 0x7fffn } : undefined;
}

function offsetUpTo(cx: Context, { name }: Arguments, most: Term): Term {
  const offset = approximateValue(cx, `position from ${name}`, sizeType(cx.machine).range, name);
  assume(cx, atMost(offset, maximum(most, ZERO)));
  return offset;
}

function overwrite(cx: Context, call: Arguments, spans: readonly GuardedSpan[], isText: Term): void {
  inEachCase(cx, spans, (inner, { span }) => {
    havocBytes(inner, span, () => MODEL);
    if (isText === FALSE) return;
    const length = approximateValue(inner, `length from ${call.name}`, sizeType(cx.machine).range, call.name);
    assume(inner, implies(less(ZERO, span.bytes), less(length, span.bytes)));
    setBytes(
      inner,
      spanAt(inner, moved(inner, span.address, BYTE, length), ite(isText, minimum(span.bytes, ONE), ZERO)),
      ZERO,
    );
  });
}

function writeUnlimited(cx: Context, call: Arguments, at: number): void {
  call.checkUnlimited(at);
  writeAnything(cx, call.source, call.name, [{ value: call.pointer(at), isWritable: true }]);
}

function storeEnd(cx: Context, call: Arguments, at: number, end: Pointer): void {
  const pointer = call.pointer(at);
  when(cx, not(isNull(cx, pointer)), (inner) => {
    const cases = pointer.cases.filter(({ target }) => target.kind !== 'null');
    const place = dereferenced(inner, { ...pointer, cases }, call.written(at), call.written(at).text);
    checkAccess(inner, place, { kind: 'other' });
    store(inner, place, convert(inner, end, place.type));
  });
}

function conversionsOf(
  cx: Context,
  call: Arguments,
  at: number,
  dialect: 'printf' | 'scanf',
): ReturnType<typeof parseFormat> {
  const text = literalAt(call.pointer(at));
  const format = text === undefined ? undefined : parseFormat(text, dialect);
  const hasPointers = call.args.slice(at + 1).some(({ kind }) => kind === 'pointer');
  if (!format && hasPointers) refuse(cx, `${call.name} with pointers, and a format that cannot be read`);
  return format;
}

/** Checks the strings that are printed. If it is wanted and can be told, gives a bound on the text with its zero. */
function checkPrinted(cx: Context, call: Arguments, formatAt: number, wantsSize: boolean): Term | undefined {
  const format = conversionsOf(cx, call, formatAt, 'printf');
  let next = formatAt + 1;
  const amountOf = (amount: Conversion['width']): Term | undefined => {
    if (amount !== '*') return amount === undefined ? undefined : int(amount);
    return termAs(cx, call.args[next++], intType(cx.machine));
  };
  const sizes = (format?.conversions ?? []).map((conversion) => {
    const [signedWidth = ZERO, precision, at] = [amountOf(conversion.width), amountOf(conversion.precision), next++];
    const width = maximum(signedWidth, negate(signedWidth));
    if (conversion.letter !== 's') {
      const most = mostCharacters(conversion, call.args[at] ?? NOTHING, precision, cx.machine);
      return most && maximum(width, most);
    }
    if (conversion.length) refuse(cx, 'a wide string');
    // A negative precision is none.
    const limit = precision && ite(less(precision, ZERO), int(sizeType(cx.machine).range?.high ?? 0n), precision);
    if (wantsSize) return maximum(width, stringLength(cx, call.text(at), limit));
    return void checkString(cx, call.text(at), limit);
  });
  const known = sizes.filter((size) => size !== undefined);
  return format && known.length === sizes.length ? add(int(format.plain + 1), ...known) : undefined;
}

function writeScanned(cx: Context, call: Arguments, formatAt: number): void {
  const stored = (conversionsOf(cx, call, formatAt, 'scanf')?.conversions ?? []).filter(({ width }) => width !== '*');
  stored.forEach((conversion, position) => {
    const [at, bytes] = [formatAt + 1 + position, scannedBytes(conversion, cx.machine)];
    if (bytes === undefined) writeUnlimited(cx, call, at);
    else overwrite(cx, call, call.checked(at, int(bytes)), FALSE);
  });
}
