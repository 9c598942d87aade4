/** Keeping a value as it is now, whatever is written later. */
import { asBoolean, asInteger, type Term } from '../../ir';
import { mapTerms, type Value } from '../model/values';
import type { Context } from './context';
import { held } from './emit';

export function heldTerm(cx: Context, term: Term, name: string): Term {
  if (!term.isBoolean) return held(cx, term, name, term.range);
  const number = asInteger(term);
  return asBoolean(held(cx, number, name, number.range));
}

/** Of a place, it is where it is that is kept. */
export function heldValue<T extends Value>(cx: Context, value: T, name: string): T {
  return mapTerms(value, (term) => heldTerm(cx, term, name));
}
