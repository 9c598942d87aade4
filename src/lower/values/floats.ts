/** Floating-point constants, as in `(int16_t)(0.5 * 32768)`. No other float has a known value. */
import type { ArithmeticOperator } from '../../syntax';
import { typeOfFloat, type Type, type TypeScope } from '../../typing';
import type { Value } from '../model/values';

const OPERATIONS: Partial<Record<ArithmeticOperator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

export function floatValue(type: Type, exact?: number): Value {
  if (type.kind !== 'float' || type.bytes > 8 || exact === undefined) return { kind: 'opaque', type };
  return { kind: 'opaque', type, constant: type.bytes === 4 ? Math.fround(exact) : exact };
}

export function floatLiteral(scope: TypeScope, literal: string): Value {
  const [, digits] = /^([\d.]+(?:e[+-]?\d+)?)f?$/i.exec(literal) ?? [];
  return floatValue(typeOfFloat(scope, literal), digits ? Number(digits) : undefined);
}

export function constantIn(value: Value): number | undefined {
  if (value.kind === 'opaque') return value.constant;
  const number = value.kind === 'integer' && value.term.kind === 'int' ? Number(value.term.value) : undefined;
  return Number.isSafeInteger(number) ? number : undefined;
}

export function floatArithmetic(operator: ArithmeticOperator, left: Value, right: Value, type: Type): Value {
  const [a, b] = [left, right].map((each) => constantIn(floatValue(type, constantIn(each))));
  return floatValue(type, a === undefined || b === undefined ? undefined : OPERATIONS[operator]?.(a, b));
}
