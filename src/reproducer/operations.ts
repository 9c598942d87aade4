/** An explicit test for the operation that overflows, shifts too far or divides by zero. */
import type { Expression } from '../syntax';
import { CannotReproduce } from './cannot-reproduce';
import { lvalue, operand } from './expressions';
import { narrowType } from './host';
import { PRECEDENCE } from './precedence';
import type { Printer } from './printer';
import { volatileStub } from './stubs';
import { need } from './support';
import { quotedText } from './text';

const DIVISION = 'b_ == 0 || ((__typeof__(c_))-1 < 0 && b_ == -1 && __builtin_sub_overflow(0, a_, &c_))';
const SHIFT = 'b_ < 0 || b_ >= 8 * sizeof a_';

/** When `a_ OP b_` is undefined. `c_` has the type of the result. */
const IS_UNDEFINED: Readonly<Record<string, string>> = {
  '+': '__builtin_add_overflow(a_, b_, &c_)',
  '-': '__builtin_sub_overflow(a_, b_, &c_)',
  '*': '__builtin_mul_overflow(a_, b_, &c_)',
  '/': DIVISION,
  '%': DIVISION,
  '<<': SHIFT,
  '>>': SHIFT,
};

interface Operation {
  readonly operator: string;
  readonly a: string;
  readonly b: string;
  /** The type in which it is done, if the host would choose another. */
  readonly narrow: string | undefined;
  /** What comes before the test, and the value after it. */
  readonly before?: string;
  readonly result: string;
}

function operationOf(printer: Printer, source: Expression): Operation {
  const value = (node: Expression): string => `+${operand(printer, node, PRECEDENCE.postfix)}`;
  const negation = (node: Expression, result: string): Operation => {
    return { operator: '-', a: '0', b: value(node), narrow: narrowType(printer, '-', node), result };
  };
  if (source.kind === 'unary') return negation(source.operand, '-b_');
  if (source.kind === 'call' && source.args[0]) return negation(source.args[0], 'b_ < 0 ? -b_ : b_');
  if (source.kind === 'binary') {
    const { operator, left, right } = source;
    const narrow = narrowType(printer, operator, left, right);
    return { operator, a: value(left), b: value(right), narrow, result: `a_ ${operator} b_` };
  }
  if (source.kind !== 'assign' && source.kind !== 'step') throw new CannotReproduce();
  const isStep = source.kind === 'step';
  const [target, right] = isStep ? [source.operand, undefined] : [source.target, source.value];
  const operator = isStep ? source.operator.slice(1) : (source.operator ?? '');
  // A bit-field has no address, so a member is reached through its struct.
  const [held, cell] = target.kind === 'member' ? [target.of, `at_->${target.member}`] : [target, '*at_'];
  return {
    operator,
    a: volatileStub(printer, target) ?? `+${cell}`,
    b: right ? value(right) : '1',
    narrow: narrowType(printer, operator, target, right),
    before: `__auto_type at_ = &${lvalue(printer, held)}; `,
    result: `${cell} = a_ ${operator} b_${isStep && !source.prefix ? '; a_' : ''}`,
  };
}

export function checkedOperation(printer: Printer, source: Expression): string {
  const { operator, a, b, narrow, before = '', result } = operationOf(printer, source);
  const operands = `${narrow ?? '__auto_type'} a_ = ${a}; __auto_type b_ = ${b}; ${narrow ?? '__typeof__(a_ + b_)'} c_;`;
  const failure = `${need(printer, 'fail')}(${quotedText(`${source.text} is undefined`)})`;
  return `({ ${before}${operands} if (${IS_UNDEFINED[operator]}) ${failure}; ${result}; })`;
}
