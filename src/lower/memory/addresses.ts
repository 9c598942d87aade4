/** Addresses as numbers. Nothing is known of where an object lies, but it stays there. */
import {
  add,
  implies,
  inRange,
  isZero,
  not,
  read,
  TRUE,
  unsignedRange,
  wrap,
  ZERO,
  type Range,
  type Term,
} from '../../ir';
import { refuse, type PointerType } from '../../typing';
import { approximateValue } from '../emit/approximate';
import { keyOf, onEntry, type Context } from '../emit/context';
import { assign, assume, grouped, havoc, inexact } from '../emit/emit';
import { note } from '../model/facts';
import { ownerOf, positionOf } from '../model/geometry';
import { MODEL } from '../model/provenance';
import { holdsScalar } from '../model/scalars';
import type { Storage } from '../model/storage';
import { pointer, select, startOf, type Case, type Pointer } from '../model/values';
import { isNull } from './arithmetic';
import { known, orNull, outsideOffset, outsideTarget } from './pointees';

const UNKNOWN_ADDRESSES = 'where objects lie in memory is not modelled';

function addressRange(cx: Context): Range {
  return unsignedRange(8 * cx.machine.pointerBytes);
}

/** A constant address is that of a device's registers: reads give anything, and writes change no object. */
export function pointerAt(cx: Context, address: Term, type: PointerType): Pointer {
  if (address === ZERO) return pointer(type, { kind: 'null' });
  if (type.to.kind === 'function' || address.kind !== 'int') return pointerFromNumber(cx, address, type);
  const name = `0x${wrap(address, addressRange(cx)).range?.low.toString(16)}`;
  const { to } = type;
  const shape =
    to.kind === 'record' ? cx.names.numberOf(to.record) : to.kind === 'integer' ? `${to.bytes} bytes` : to.kind;
  const storage = known(cx, {
    key: `device ${name} ${shape}`,
    name,
    kind: 'device',
    type: to,
    start: 'input',
    instances: 0,
  });
  return pointer(type, startOf(storage));
}

function pointerFromNumber(cx: Context, address: Term, type: PointerType): Pointer {
  if (cx.spec) refuse(cx, 'a conversion of an integer to a pointer');
  // It may lead back into any object whose address has become a number, whatever the types.
  for (const { object } of cx.contacts.exposed) note(cx, object, 'reinterpreted');
  const name = `the pointer made at line ${cx.position.line}`;
  const target = outsideTarget(cx, keyOf(cx, cx.position), name, type, outsideOffset(cx, name));
  const isRegister = holdsScalar(cx, type.to, ({ isVolatile }) => isVolatile);
  if (target.kind === 'data' && !isRegister) note(cx, target.storage, 'reinterpreted');
  return { kind: 'pointer', type, cases: orNull(isZero(wrap(address, addressRange(cx))), [{ guard: TRUE, target }]) };
}

/** The number may come to be tested, so from now on an arbitrary pointer that gets here may be null. */
export function addressAsNumber(cx: Context, value: Pointer): Term {
  isNull(cx, value);
  return numberOfAddress(cx, value);
}

/** Of the width of a pointer, and not signed. If nothing comes to depend on it, the run stays exact. */
export function numberOfAddress(cx: Context, value: Pointer): Term {
  if (cx.spec) refuse(cx, 'an address as a number, in a specification');
  const range = addressRange(cx);
  if (value.cases.every(({ target }) => target.kind === 'null')) return ZERO;
  const result = cx.names.variableFor(`number ${cx.output.counts.temporaries++}`, 'address', 0, range);
  cx.output.steady.add(result);
  grouped(cx, [cx.output.approximations], (inner) => {
    const numberFor = ({ guard, target }: Case): Term => {
      if (target.kind === 'null') return ZERO;
      const isFixed =
        target.kind === 'data' && target.storage.instances === 0 && (!target.storage.scope || !cx.loopTop);
      const address = isFixed
        ? add(baseOf(inner, ownerOf(cx, target.storage)), positionOf(cx, target))
        : approximateValue(inner, 'address', range, UNKNOWN_ADDRESSES);
      assume(inner, implies(guard, inRange(address, range)));
      if (target.kind === 'data' && target.storage.kind !== 'device')
        assume(inner, implies(guard, not(isZero(address))));
      return address;
    };
    inexact(inner, UNKNOWN_ADDRESSES);
    assign(inner, result, select(value.cases, numberFor, ZERO));
  });
  return read(result);
}

function baseOf(cx: Context, { key, name }: Storage): Term {
  const base = cx.names.variableFor(`base ${key}`, `address of ${name}`);
  if (!cx.output.steady.has(base))
    grouped(onEntry(cx), [cx.output.approximations], (entry) => havoc(entry, base, MODEL));
  cx.output.steady.add(base);
  return read(base);
}
