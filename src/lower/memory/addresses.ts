/** Conversions between pointers and integers. */

import { add, implies, inRange, read, unsignedRange, ZERO, type Term } from '../../ir';
import { numberOf, refuse, variableFor, type Context } from '../context';
import { convertInteger } from '../conversions';
import { arbitrary, assume, havoc, inexact } from '../emit';
import { MODEL } from '../sites';
import { sizeType, wordBytes, type IntegerType, type PointerType } from '../types';
import { integer, pointer, select, type Case, type Integer, type Pointer } from '../values';
import { positionOf } from './comparison';
import { ownerOf, storageFor, type Storage } from './storage';

/** A constant address is that of a device's registers: reads give anything, and writes change no object. */
export function pointerAt(cx: Context, address: Term, type: PointerType): Pointer {
  if (address === ZERO) return pointer(type, { kind: 'null' });
  if (address.kind !== 'int' || type.to.kind === 'function')
    return refuse(cx, 'a conversion of an integer to a pointer');
  const name = `0x${address.value.toString(16)}`;
  const key = `device ${name} ${type.to.kind === 'record' ? numberOf(cx, type.to.record) : type.to.kind === 'integer' ? type.to.bytes : type.to.kind}`;
  const storage = storageFor(cx, { key, name, kind: 'device', type: type.to, start: 'input', instances: 0, born: -1 });
  return pointer(type, { kind: 'data', storage, path: [], offset: ZERO });
}

/** Each input lies at some address, of which nothing is known. That is enough for tests of alignment and of overlap. */
export function addressAsInteger(cx: Context, { cases }: Pointer, type: IntegerType): Integer {
  if (cx.spec) refuse(cx, 'a conversion of a pointer to an integer');
  const range = unsignedRange(8 * wordBytes(cx.pass.unit.dataModel));
  const numberFor = ({ guard, target }: Case): Term => {
    if (target.kind === 'null') return ZERO;
    const isInput =
      target.kind === 'data' && ['pointee', 'global'].includes(target.storage.kind) && target.storage.instances === 0;
    if (!isInput) return arbitrary(cx, 'address', range, MODEL);
    const address = add(baseOf(cx, ownerOf(cx, target.storage)), positionOf(cx, target));
    assume(cx, implies(guard, inRange(address, range)));
    return address;
  };
  inexact(cx, 'where objects lie in memory is not modelled');
  return convertInteger(integer(sizeType(cx.pass.unit.dataModel), select(cases, numberFor, ZERO)), type);
}

function baseOf(cx: Context, { key, name }: Storage): Term {
  const base = variableFor(cx, `base ${key}`, `address of ${name}`);
  if (!cx.pass.steady.has(base)) havoc({ ...cx, out: cx.pass.inputs }, base, MODEL);
  cx.pass.steady.add(base);
  return read(base);
}
