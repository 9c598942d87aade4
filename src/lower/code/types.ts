/** Types as a run has them: with the lengths of variable-length arrays. */
import { atMost, less, ZERO, type Term } from '../../ir';
import type { CType, Expression, ObjectDeclaration } from '../../syntax';
import { parameterType, resolve, type Dynamic, type Type } from '../../typing';
import { keyOf, type Context } from '../emit/context';
import { check, held } from '../emit/emit';
import { evaluateInteger } from './expressions';

export function dynamicOf(cx: Context): Dynamic {
  return {
    lengthOf: (length) => lengthOf(cx, length),
    typeOfObject: (declaration) => (cx.spec?.bound.get(declaration) ?? cx.frame.objects.get(declaration))?.type,
  };
}

export function resolved(cx: Context, type: CType): Type {
  return resolve(cx, type, dynamicOf(cx));
}

export function resolvedParameter(cx: Context, parameter: ObjectDeclaration): Type {
  return parameterType(cx, parameter, dynamicOf(cx));
}

/** GCC allows the length 0. Every access to such an array is out of bounds, so it is assumed away only with those. */
function lengthOf(cx: Context, length: Expression): Term {
  const { term } = evaluateInteger(cx, length);
  if (term.kind === 'int' && term.value >= 0n) return term;
  const here = { ...cx, position: length.position };
  if (cx.subject.checksBounds) check(here, 'undefined', atMost(ZERO, term), `the array length ${length.text} >= 0`);
  else check(here, 'undefined', less(ZERO, term), `the array length ${length.text} > 0`);
  return cx.spec ? term : held(cx, term, length.text, undefined, `length ${keyOf(cx, length)}`);
}
