/** Stores what an initialiser gives. The rest of its object has started as zero. */
import { int, wrap, ZERO } from '../../ir';
import type { Expression, Initialiser } from '../../syntax';
import { byteSize, fieldsOf, isUnion, planInitialiser, refuse, typeAlong, type Step, type Type } from '../../typing';
import type { Context } from '../emit/context';
import { heldValue } from '../emit/hold';
import { advanced, decayed } from '../memory/arithmetic';
import { fieldOf } from '../memory/members';
import { dereferenced, wholeObject } from '../memory/pointers';
import { store, unsettlePadding } from '../memory/store';
import { isRaw } from '../model/geometry';
import { hasPadding } from '../model/scalars';
import type { Storage } from '../model/storage';
import { integer, partOf, type Place, type Value } from '../model/values';
import { convert } from '../values/conversions';
import { evaluate } from './expressions';
import { dynamicOf } from './types';

/** The one expression that sets all of an object of that type, if there is one. */
export function wholeValueOf(cx: Context, type: Type, initialiser: Initialiser): Expression | undefined {
  if (type.kind === 'array') return undefined;
  const [first] = planInitialiser(cx, type, initialiser, dynamicOf(cx));
  return first?.path.length === 0 && typeof first.value !== 'number' ? first.value : undefined;
}

function placeAlong(cx: Context, whole: Place, path: readonly Step[]): Place {
  return path.reduce((outer, step) => {
    const { type } = outer;
    const field = type.kind === 'record' && fieldsOf(cx, type).find(({ name }) => name === step);
    if (field && field.type.kind === 'array' && !field.type.length)
      refuse(cx, 'an initialiser for a flexible array member');
    if (field) return fieldOf(cx, outer, field);
    if (type.kind !== 'array' || typeof step === 'string') return refuse(cx, 'this initialiser');
    if (!outer.window) return partOf(outer, type.of, [step]);
    return dereferenced(cx, advanced(cx, decayed(cx, outer), step), undefined, 'an initialiser');
  }, whole);
}

export function initialise(cx: Context, storage: Storage, initialiser: Initialiser, mayBeSkipped = false): void {
  const entries = planInitialiser(cx, storage.type, initialiser, dynamicOf(cx));
  const whole = wholeObject(cx, storage);
  const lastUses = new Map(entries.map(({ value }, at) => [value, at]));
  const shared = new Map<Expression, Value>();
  entries.forEach(({ path, value: given }, at) => {
    const type = typeAlong(cx, storage.type, path);
    const valueOf = (source: Expression): Value => {
      const value = shared.get(source) ?? convert(cx, evaluate(cx, source), type);
      // For `[0 ... 3] = next()` there is one call.
      if (lastUses.get(source) !== at && !shared.has(source)) shared.set(source, heldValue(cx, value, source.text));
      return shared.get(source) ?? value;
    };
    const value = typeof given === 'number' ? character(cx, type, given) : valueOf(given);
    const constant = value.kind === 'integer' && value.term.kind === 'int' ? value.term : undefined;
    if (constant === ZERO && storage.start === 'zero') return;
    const isConstant = storage.start === 'given' && type.isConst && !type.isVolatile && !isRaw(cx, storage);
    if (constant && isConstant && !mayBeSkipped) cx.output.constants.set(storage.key, constant);
    else store(cx, placeAlong(cx, whole, path), value, true);
  });
  if (storage.kind !== 'local' || storage.start !== 'zero') return;
  unsettlePadding(cx, whole);
  if (entries.some(({ path }) => setsPartOfUnion(cx, storage.type, path)))
    cx.notes.assumptions.add(`the initialiser of ${storage.name} clears all of a union, as it does before GCC 15`);
}

/** Whether the path leads through a member that does not fill its union. */
function setsPartOfUnion(cx: Context, type: Type, [step, ...rest]: readonly Step[]): boolean {
  if (step === undefined) return false;
  const part = typeAlong(cx, type, [step]);
  const leavesBytes = isUnion(type) && (byteSize(cx, part) !== byteSize(cx, type) || hasPadding(cx, part));
  return leavesBytes || setsPartOfUnion(cx, part, rest);
}

function character(cx: Context, type: Type, code: number): Value {
  if (type.kind !== 'integer' || !type.range) return refuse(cx, 'a wide string');
  return integer(type, wrap(int(code), type.range));
}
