/** The types of numbers as they are written. */
import type { Expression } from '../syntax';
import { refuse, type TypeScope } from './scope';
import { canHold, floatType, integerType, type FloatType, type IntegerType } from './types';

export function typeOfNumber(scope: TypeScope, number: Extract<Expression, { kind: 'number' }>): IntegerType {
  const { value, suffix, decimal } = number;
  const ranks = (['int', 'long', 'long long'] as const).slice(suffix.replace(/u/i, '').length);
  const signs = /u/i.test(suffix) ? [false] : decimal ? [true] : [true, false];
  const types = ranks.flatMap((rank) => signs.map((signed) => integerType(rank, signed, scope.machine)));
  const isPlainC90 = scope.machine.isC90 && decimal && /^l?$/i.test(suffix);
  if (isPlainC90) types.splice(-1, 0, integerType('long', false, scope.machine));
  const fitting = types.find((type) => canHold(type, value));
  return fitting ?? refuse(scope, `the constant ${value}, which is too large for its type`);
}

export function typeOfFloat(scope: TypeScope, literal: string): FloatType {
  if (/[\d.]f\d+x?$/i.test(literal.replace(/^0x.*p/i, ''))) refuse(scope, `the constant ${literal}`);
  if (/l$/i.test(literal)) return floatType('long double', scope.machine);
  const isSingle = /f$/i.test(literal) || scope.machine.hasSinglePrecisionConstants;
  return floatType(isSingle ? 'float' : 'double', scope.machine);
}
