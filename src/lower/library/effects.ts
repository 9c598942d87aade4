/** What the functions that are modelled exactly do, once their arguments have been checked. */
import { add, asInteger, between, div, equal, FALSE, forall, implies, int, isZero, ite, less, mod } from '../../ir';
import { newVariable, not, ONE, or, read, subtract, ZERO, type Term } from '../../ir';
import { BYTE, innermost, intType, pointerTo, sameShape, type IntegerType } from '../../typing';
import { isOnlyTested } from '../analysis/uses';
import { approximateValue } from '../emit/approximate';
import type { Context } from '../emit/context';
import { check, inEachCase, inexact } from '../emit/emit';
import { load } from '../memory/access';
import { advanced } from '../memory/arithmetic';
import { spansDisjoint } from '../memory/bounds';
import { orNull } from '../memory/pointees';
import { dereferenced } from '../memory/pointers';
import { copyBytes, setBytes, spanAt } from '../memory/spans';
import { elementOf, shareRegions } from '../model/geometry';
import { hasPlainBytes } from '../model/scalars';
import { integer, pointer, type Pointer, type Span, type Value } from '../model/values';
import { termAs } from '../values/conversions';
import type { Arguments } from './arguments';
import type { Effect } from './contracts';
import { allocate } from './heap';
import { asBytes, characterAt, scan } from './strings';

/** Gives the result, where the contract does not say it. */
type Model = (cx: Context, call: Arguments) => Value | void;

function spansAt(cx: Context, { cases }: Pointer, bytes: Term): { guard: Term; span: Span }[] {
  return cases.flatMap(({ guard, target }) =>
    target.kind === 'data' ? [{ guard, span: spanAt(cx, target, bytes) }] : [],
  );
}

function set(cx: Context, to: Pointer, bytes: Term, byte: Term): void {
  inEachCase(cx, spansAt(cx, to, bytes), (inner, { span }) => setBytes(inner, span, byte));
}

function copy(cx: Context, call: Arguments, to: Pointer, bytes: Term, mayOverlap = false): void {
  inEachCase(cx, spansAt(cx, to, bytes), (outer, { span }) =>
    inEachCase(outer, spansAt(outer, call.pointer(1), bytes), (inner, { span: from }) => {
      if (!mayOverlap && shareRegions(cx, span.address.storage, from.address.storage))
        check(inner, 'undefined', spansDisjoint(inner, span, from), `the ranges of ${call.source.text} do not overlap`);
      copyBytes(inner, span, from.address);
    }),
  );
}

function after(cx: Context, start: Pointer, bytes: Term): Pointer {
  return advanced(cx, asBytes(start), bytes);
}

/** The standard fixes only the sign of a comparison's result. */
function withSign(cx: Context, { source, name }: Arguments, isSame: Term, isBelow?: Term): Value {
  const type = intType(cx.machine);
  if (isOnlyTested(cx.frame.fn, source)) return integer(type, asInteger(not(isSame)));
  const reason = `only whether ${name} returns 0 is modelled`;
  const size = approximateValue(cx, source.text, { low: 1n, high: type.range?.high ?? 1n }, reason);
  const isNegative = isBelow ?? isZero(approximateValue(cx, `${source.text} > 0`, { low: 0n, high: 1n }, reason));
  return integer(type, ite(isSame, ZERO, ite(isNegative, subtract(ZERO, size), size)));
}

/** Arrays of one type of integer are compared by their elements, and all else by bytes. */
function comparedUnit(cx: Context, pointers: readonly Pointer[], bytes: Term): IntegerType {
  const addresses = pointers.flatMap((each) => spansAt(cx, each, bytes).map(({ span }) => span.address));
  const elements = addresses.map((address) => innermost(elementOf(cx, address)));
  const [first] = elements;
  if (!first || !hasPlainBytes(first) || mod(bytes, int(first.bytes)) !== ZERO) return BYTE;
  return elements.every((each) => sameShape(each, first)) && addresses.every(({ grain }) => !grain) ? first : BYTE;
}

function compare(cx: Context, call: Arguments): Value {
  const [pointers, bytes] = [[call.pointer(0), call.pointer(1)], call.size(2)];
  const unit = { ...comparedUnit(cx, pointers, bytes), isVolatile: undefined };
  const index = newVariable('k');
  const [a = ZERO, b = ZERO] = pointers.map((each) => {
    const quiet = { ...cx, out: [] };
    const cases = spansAt(cx, each, bytes).map(({ guard, span }) => ({ guard, target: span.address }));
    const cell = advanced(quiet, { kind: 'pointer', type: pointerTo(unit), cases }, read(index));
    return termAs(quiet, load(quiet, dereferenced(quiet, cell, undefined, call.source.text)), unit);
  });
  return withSign(
    cx,
    call,
    forall([index], implies(between(ZERO, read(index), div(bytes, int(unit.bytes))), equal(a, b))),
  );
}

function compareStrings(cx: Context, call: Arguments): Value {
  const texts = [call.text(0), call.text(1)];
  const limit = call.args.length > 2 ? call.size(2) : undefined;
  const count = scan(cx, texts, ([a = ZERO, b = ZERO]) => or(not(equal(a, b)), isZero(a)), limit);
  const [a = ZERO, b = ZERO] = texts.map((text) => characterAt(cx, text, count));
  return withSign(cx, call, or(limit ? equal(count, limit) : FALSE, equal(a, b)), less(a, b));
}

function find(cx: Context, call: Arguments, limit?: Term): Value {
  const [text, wanted] = [call.text(0), termAs(cx, call.args[1], BYTE)];
  const count = scan(cx, [text], ([byte = ZERO]) => or(equal(byte, wanted), limit ? FALSE : isZero(byte)), limit);
  const isFound = limit ? less(count, limit) : equal(characterAt(cx, text, count), wanted);
  const found = after(cx, text.pointer, count);
  return { ...found, cases: orNull(not(isFound), found.cases) };
}

function duplicate(cx: Context, call: Arguments): Value {
  // A reproducer could not tell where the library puts the copy.
  inexact(cx, `where ${call.name} puts its copy`);
  const address = allocate(cx, call.source, add(call.length(0), ONE), { start: 'zero' });
  const block = pointer(pointerTo(BYTE), address);
  inEachCase(cx, spansAt(cx, call.pointer(0), call.length(0)), (inner, { span }) =>
    copyBytes(inner, { address, bytes: span.bytes }, span.address),
  );
  return block;
}

export const EFFECTS: Readonly<Record<Effect, Model>> = {
  set: (cx, call) => set(cx, call.pointer(0), call.size(2), termAs(cx, call.args[1], BYTE)),
  zero: (cx, call) => set(cx, call.pointer(0), call.size(1), ZERO),
  copy: (cx, call) => copy(cx, call, call.pointer(0), call.size(2)),
  move: (cx, call) => copy(cx, call, call.pointer(0), call.size(2), true),
  compare,
  'copy string': (cx, call) => copy(cx, call, call.pointer(0), add(call.length(1), ONE)),
  'copy and pad'(cx, call) {
    copy(cx, call, call.pointer(0), call.length(1));
    set(cx, after(cx, call.pointer(0), call.length(1)), subtract(call.size(2), call.length(1)), ZERO);
  },
  append(cx, call) {
    const end = after(cx, call.pointer(0), call.length(0));
    copy(cx, call, end, call.length(1));
    set(cx, after(cx, end, call.length(1)), ONE, ZERO);
  },
  duplicate,
  'compare strings': compareStrings,
  'find byte': (cx, call) => find(cx, call, call.size(2)),
  'find character': (cx, call) => find(cx, call),
};
