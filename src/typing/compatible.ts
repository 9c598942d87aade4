/** C's compatibility of types, by which `_Generic` chooses. */
import type { FunctionType } from '../syntax';
import { parameterType, resolve } from './resolve';
import { refuse, type TypeScope } from './scope';
import { valueType, type IntegerType, type Type } from './types';

export function areCompatible(scope: TypeScope, a: Type, b: Type): boolean {
  if (a.kind === 'unreadable') refuse(scope, a.construct);
  if (b.kind === 'unreadable') refuse(scope, b.construct);
  if (!a.isConst !== !b.isConst || !a.isVolatile !== !b.isVolatile || !a.isRestrict !== !b.isRestrict) return false;
  if (a.kind === 'integer' && b.kind === 'integer') return areSameInteger(scope, a, b);
  if (a.kind === 'float' && b.kind === 'float') return a.rank === b.rank;
  if (a.kind === 'pointer' && b.kind === 'pointer') return areCompatible(scope, a.to, b.to);
  if (a.kind === 'record' && b.kind === 'record') return a.record === b.record;
  if (a.kind === 'function' && b.kind === 'function') return areSameFunction(scope, a.signature, b.signature);
  if (a.kind !== 'array' || b.kind !== 'array') return a.kind === b.kind;
  const areFixed = a.length && b.length && !a.isVariable && !b.isVariable;
  return (!areFixed || a.length === b.length) && areCompatible(scope, a.of, b.of);
}

function areSameInteger(scope: TypeScope, a: IntegerType, b: IntegerType): boolean {
  if (a.isBitField || b.isBitField) refuse(scope, 'a choice by the type of a bit-field');
  if (a.enumerators && b.enumerators) return a.enumerators === b.enumerators;
  return a.rank === b.rank && a.signed === b.signed && !a.isPlainChar === !b.isPlainChar;
}

function areSameFunction(scope: TypeScope, a?: FunctionType, b?: FunctionType): boolean {
  if (!a || !b) return refuse(scope, 'a choice by the type of a function');
  if (!areCompatible(scope, resolve(scope, a.returns), resolve(scope, b.returns))) return false;
  // The tree does not tell `f(void)` from `f()`, which is compatible with more.
  if ((a.parameters.length === 0) !== (b.parameters.length === 0)) refuse(scope, 'a choice by the type of a function');
  if (a.variadic !== b.variadic || a.parameters.length !== b.parameters.length) return false;
  return a.parameters.every((parameter, at) =>
    areCompatible(
      scope,
      valueType(parameterType(scope, parameter)),
      valueType(parameterType(scope, b.parameters[at]!)),
    ),
  );
}
