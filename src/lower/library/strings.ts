/** The functions of <string.h>. */
import {
  add,
  asInteger,
  atMost,
  between,
  div,
  equal,
  forall,
  implies,
  int,
  isZero,
  less,
  mod,
  newVariable,
  not,
  ONE,
  read,
  ZERO,
  type Term,
} from '../../ir';
import type { FunctionDeclaration } from '../../syntax';
import type { Call } from '../calls';
import { refuse, type Context } from '../context';
import { asSize, convert, termAs, truthOf } from '../conversions';
import { assign, assume, block, captured, check, emit, exit, inEachCase, inexact, when } from '../emit';
import { checkAccess, load } from '../memory/access';
import { isAlive } from '../memory/bounds';
import {
  copyBytes,
  setBytes,
  spanAt,
  spanInBounds,
  spanRespectsGlobals,
  spansDisjoint,
  type Span,
} from '../memory/bytes';
import { addressesOf, advanced, dereferenced, elementOf } from '../memory/pointers';
import { ownerOf } from '../memory/storage';
import { heldValue } from '../order';
import { arbitraryResult } from '../outside';
import { namedValues, pointerOf } from '../places';
import type { Subject } from '../sites';
import { BYTE, innermost, INT, pointerTo, sameShape, sizeType, VOID } from '../types';
import { isOnlyTested } from '../uses';
import { integer, NOTHING, type Address, type Case, type Integer, type Value } from '../values';

function checkedSpans(cx: Context, source: Call, at: number, args: Value[]): { guard: Term; span: Span }[] {
  const bytes = asSize(cx, args[2]);
  const addresses: Case<Address>[] = addressesOf(cx, pointerOf(cx, args[at] ?? NOTHING), source.args[at]?.text ?? '');
  return addresses.map(({ guard, target }) => {
    const span = spanAt(cx, target, bytes);
    const [pointer, size] = [source.args[at], source.args[2]];
    const subject: Subject = pointer && size ? { kind: 'span', source: pointer, size, span } : { kind: 'other' };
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

export function memset(cx: Context, source: Call, given: Value[]): Value {
  const args = heldArguments(cx, source, given);
  const byte = termAs(cx, args[1], BYTE);
  inEachCase(cx, checkedSpans(cx, source, 0, args), (inner, { span }) => setBytes(inner, span, byte));
  return convert(cx, args[0] ?? NOTHING, pointerTo(VOID));
}

export function memcpy(cx: Context, source: Call, given: Value[], mayOverlap: boolean): Value {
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
export function memcmp(cx: Context, fn: FunctionDeclaration, source: Call, args: Value[]): Value {
  const spans = [0, 1].flatMap((at) => checkedSpans(cx, source, at, args));
  const elements = spans.map(({ span }) => innermost(elementOf(cx, span.address)));
  const bytes = asSize(cx, args[2]);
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

/** A loop that looks for the first zero, among at most `most` characters. */
export function strlen(cx: Context, source: Call, given: Value | undefined, most?: Term): Integer {
  const type = sizeType(cx.pass.unit.dataModel);
  const start = { ...pointerOf(cx, given ?? NOTHING), type: pointerTo(BYTE) };
  const counter = newVariable(source.text, 0, type.range);
  const [count, { position }] = [read(counter), cx];
  assign(cx, counter, ZERO);
  block(cx, (around, end) => {
    const { statements: body } = captured(around, (top) => {
      if (most) when(top, atMost(most, count), (inner) => exit(inner, end));
      const cell = dereferenced(top, advanced(top, start, count), source, source.args[0]?.text ?? source.text);
      checkAccess(top, cell, { kind: 'other' });
      when(top, not(truthOf(top, load(top, cell))), (inner) => exit(inner, end));
      assume(top, less(count, int(type.range?.high ?? 0n)));
      assign(top, counter, add(count, ONE));
    });
    emit(around, { kind: 'loop', body, hints: [], position });
  });
  return integer(type, count);
}

export function strcpy(cx: Context, source: Call, args: Value[]): Value {
  const { type, term } = strlen(cx, source, args[1]);
  return memcpy(cx, source, [...args, integer(type, add(term, ONE))], false);
}
