/** Searches along the bytes that a pointer leads to, with each byte that is read checked. */
import {
  add,
  any,
  atMost,
  FALSE,
  int,
  isZero,
  less,
  minimum,
  newVariable,
  ONE,
  read,
  subtract,
  TRUE,
  ZERO,
  type Term,
} from '../../ir';
import type { Expression } from '../../syntax';
import { BYTE, byteSize, pointerTo, sizeType } from '../../typing';
import type { Context } from '../emit/context';
import { assign, assume, block, captured, check, emit, exit, when } from '../emit/emit';
import { checkAccess, checkSpan, load } from '../memory/access';
import { advanced } from '../memory/arithmetic';
import { hasEnd, noteIfUnbounded } from '../memory/bounds';
import { addressesOf, dereferenced } from '../memory/pointers';
import { byteAt, spanAt } from '../memory/spans';
import { has } from '../model/facts';
import { bytesInto, typeAt } from '../model/geometry';
import { isBlock } from '../model/storage';
import type { Pointer } from '../model/values';
import { termAs } from '../values/conversions';

/** Up to this many bytes, that a string ends inside its array is one check and no loop. */
const MOST_BYTES_IN_ONE_CHECK = 128n;

/** An argument that is read as bytes. */
export interface Text {
  readonly pointer: Pointer;
  readonly source: Expression;
}

export function asBytes(pointer: Pointer): Pointer {
  return { ...pointer, type: pointerTo(BYTE) };
}

/** The characters of a string literal, up to its first zero. */
export function literalAt({ cases }: Pointer): string | undefined {
  const [only, ...others] = cases.map(({ target }) => target);
  if (only?.kind !== 'data' || others.length > 0 || only.offset.kind !== 'int' || only.path.length > 0)
    return undefined;
  const { initialiser, isReadOnly, type } = only.storage;
  if (initialiser?.kind !== 'string' || !isReadOnly || type.kind !== 'array') return undefined;
  const start = Number(only.offset.value);
  const isTerminated = type.length?.kind === 'int' && type.length.value > initialiser.bytes.length;
  if (!isTerminated || start < 0 || start > initialiser.bytes.length) return undefined;
  return Buffer.from(initialiser.bytes.slice(start)).toString('latin1').split('\0')[0];
}

/** The byte that far along. Nothing is checked. */
export function characterAt(cx: Context, { pointer, source }: Text, distance: Term): Term {
  const quiet = { ...cx, out: [] };
  return termAs(
    cx,
    load(quiet, dereferenced(quiet, advanced(quiet, asBytes(pointer), distance), undefined, source.text)),
    BYTE,
  );
}

/** A loop that reads the texts side by side. Gives the count of bytes before those at which it stops, or the limit. */
export function scan(
  cx: Context,
  texts: readonly Text[],
  stopsAt: (bytes: Term[]) => Term,
  limit?: Term,
  isChecked = false,
): Term {
  const { range } = sizeType(cx.machine);
  const counter = newVariable(`length of ${texts[0]?.source.text}`, 0, range);
  const [count, { position }] = [read(counter), cx];
  assign(cx, counter, ZERO);
  block(cx, (around, end) => {
    const { statements: body } = captured(around, (top) => {
      if (limit) when(top, atMost(limit, count), (inner) => exit(inner, end));
      for (const { pointer, source } of isChecked ? [] : texts) {
        const cell = dereferenced(top, advanced(top, asBytes(pointer), count), source, source.text);
        checkAccess(top, cell, { kind: 'string', source });
      }
      when(top, stopsAt(texts.map((text) => characterAt(top, text, count))), (inner) => exit(inner, end));
      assume(top, less(count, int(range?.high ?? 0n)));
      assign(top, counter, add(count, ONE));
    });
    emit(around, { kind: 'loop', body, hints: [], position });
  });
  return count;
}

/** Checks in one step that the string ends inside a short array, if it lies in one. */
function checkShortString(cx: Context, { pointer, source }: Text, limit: Term | undefined): boolean {
  const [only, ...others] = pointer.cases.map(({ target }) => target);
  if (only?.kind !== 'data' || others.length > 0 || isBlock(only.storage) || only.member) return false;
  const type = typeAt(cx, only.storage, only.path);
  const room = type.kind === 'array' && type.length ? subtract(byteSize(cx, type), bytesInto(cx, only)) : undefined;
  if (
    room?.kind !== 'int' ||
    room.value > MOST_BYTES_IN_ONE_CHECK ||
    only.offset.kind !== 'int' ||
    only.offset.value < 0n
  )
    return false;
  const zeros = Array.from({ length: Math.max(Number(room.value), 0) }, (_, at) => isZero(byteAt(cx, only, int(at))));
  const ends = any([limit ? atMost(limit, room) : FALSE, ...zeros]);
  checkSpan(cx, TRUE, spanAt(cx, only, limit ? minimum(limit, ONE) : ONE), source, { kind: 'string', source });
  check(cx, 'bounds', ends, `the string ${source.text}`, undefined, { kind: 'string', source });
  return true;
}

/** Checks that the string ends within its object, and gives its length, which is at most the limit. */
export function stringLength(cx: Context, text: Text, limit?: Term): Term {
  const literal = literalAt(text.pointer);
  if (literal !== undefined) return limit ? minimum(int(literal.length), limit) : int(literal.length);
  return scan(cx, [text], ([byte = ZERO]) => isZero(byte), limit, checkShortString(cx, text, limit));
}

/** For a string whose length is of no interest. Where no extent is known, there is nothing to check. */
export function checkString(cx: Context, text: Text, limit?: Term): void {
  if (literalAt(text.pointer) !== undefined || checkShortString(cx, text, limit)) return;
  const addresses = text.pointer.cases.flatMap(({ target }) => (target.kind === 'data' ? [target] : []));
  const isCheckable = addresses.some((address) => hasEnd(cx, address) || has(cx, address.storage, 'freed'));
  if (isCheckable) return void stringLength(cx, text, limit);
  for (const { target } of addressesOf(cx, text.pointer, text.source.text))
    noteIfUnbounded(cx, target.storage, target.path);
}
