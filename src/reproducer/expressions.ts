/** Expressions as C, with no more parentheses than they need. */
import type { Expression, FunctionDeclaration } from '../syntax';
import { callRole } from '../c';
import { convertsArgument, attempt, builtinFor } from '../lower';
import { isLvalue } from '../syntax';
import { constantOf } from '../typing';
import { clauseTerm, recalled, type Reading } from './clauses';
import { declare, enumeratorName, globalName, initialiser } from './declarations';
import { functionName, statements } from './functions';
import { atLeast, PRECEDENCE, precedenceOf, type Printed } from './precedence';
import { CannotReproduce, literal, localName, quoted, quotedText, type Printer } from './printer';
import { allocation, callStub, volatileStub } from './stubs';
import { need } from './support';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

const BUILTINS =
  /^(?:__builtin_)?(memset|memcpy|memmove|memcmp|strlen|strnlen|strcpy|free)$|^__builtin_(expect|assume_aligned|prefetch|unreachable)$/;

export function expression(printer: Printer, source: Expression, reading?: Reading): string {
  return printed(printer, source, reading)[0];
}

export function operand(printer: Printer, source: Expression, least: number, reading?: Reading): string {
  return atLeast(printed(printer, source, reading), least);
}

/** As a value: a volatile is read from its stub, and under a label memory is read as it was. */
export function printed(printer: Printer, source: Expression, reading?: Reading): Printed {
  const stub = isLvalue(source) ? volatileStub(printer, source) : undefined;
  if (stub)
    return source.kind === 'name' ? [stub, PRECEDENCE.postfix] : [`(void)&${lvalue(printer, source)}, ${stub}`, 0];
  const plain = unread(printer, source, reading);
  const isRead = isLvalue(source) && printer.translation.provenance.types.get(source)?.kind !== 'array';
  return reading?.label && isRead ? recalled(printer, plain[0], reading.label) : plain;
}

export function lvalue(printer: Printer, source: Expression, reading?: Reading): string {
  return atLeast(unread(printer, source, reading), PRECEDENCE.postfix);
}

function unread(printer: Printer, source: Expression, reading: Reading | undefined): Printed {
  const { fault } = printer;
  const plain = (): Printed => (reading && clauseTerm(printer, source, reading)) ?? inC(printer, source, reading);
  return fault?.source === source
    ? [fault.print(() => atLeast(plain(), PRECEDENCE.postfix)), PRECEDENCE.postfix]
    : plain();
}

function number(printer: Printer, { value, suffix, decimal }: Node<'number'>): Printed {
  const kept =
    printer.translation.subject.unit.dataModel === 'ILP32' && !/ll/i.test(suffix) ? suffix.replace(/l/i, '') : suffix;
  if (value < 0n) return [literal(value), PRECEDENCE.unary];
  return [`${decimal || value < 10n ? value : `0x${value.toString(16)}`}${kept}`, PRECEDENCE.postfix];
}

function inC(printer: Printer, source: Expression, reading: Reading | undefined): Printed {
  const { assignment, conditional, postfix, unary } = PRECEDENCE;
  const part = (node: Expression, least: number): string => operand(printer, node, least, reading);
  switch (source.kind) {
    case 'number':
      return number(printer, source);
    case 'float':
      return [source.literal, postfix];
    case 'string':
      return [quoted(source.bytes), postfix];
    case 'name':
      return [nameOf(printer, source), postfix];
    case 'unary': {
      if (source.operator === '&') return [`&${lvalue(printer, source.operand, reading)}`, unary];
      const text = part(source.operand, unary);
      return [`${source.operator}${/^[-+]/.test(text) ? ' ' : ''}${text}`, unary];
    }
    case 'step':
    case 'assign':
      return assigning(printer, source);
    case 'binary': {
      const level = precedenceOf(source.operator);
      if (level === PRECEDENCE.conditional) return inClause(printer, source);
      return [
        `${part(source.left, level)}${level ? ' ' : ''}${source.operator} ${part(source.right, level + 1)}`,
        level,
      ];
    }
    case 'conditional': {
      const then = source.then ? ` ${part(source.then, assignment)} ` : '';
      return [
        `${part(source.condition, conditional + 1)} ?${then}: ${part(source.otherwise, conditional)}`,
        conditional,
      ];
    }
    case 'cast':
      return [
        `(${declare(printer, source.type, '')})${isDevice(printer, source) ? need(printer, 'device') : part(source.operand, unary)}`,
        unary,
      ];
    case 'sizeof': {
      const { type } = source;
      const size = `sizeof(${type.kind === 'typeof' ? lvalue(printer, type.of, reading) : declare(printer, type, '')})`;
      return [printer.translation.subject.unit.dataModel === 'ILP32' ? `(unsigned)${size}` : size, unary];
    }
    case 'offsetof':
      return [`__builtin_offsetof(${declare(printer, source.type, '')}, ${source.members.join('.')})`, postfix];
    case 'index':
      return [`${part(source.array, postfix)}[${part(source.index, 0)}]`, postfix];
    case 'member':
      if (source.of.kind === 'unary' && source.of.operator === '*')
        return [`${part(source.of.operand, postfix)}->${source.member}`, postfix];
      return [`${lvalue(printer, source.of, reading)}.${source.member}`, postfix];
    case 'call':
      return [call(printer, source), postfix];
    case 'compound literal':
      return [`(${declare(printer, source.type, '')})${initialiser(printer, source.initialiser)}`, postfix];
    case 'statement expression':
      return [
        `({ ${statements(printer, source.body)
          .map((line) => line.trim())
          .join(' ')} })`,
        postfix,
      ];
    case 'alignof':
    case 'generic':
    case 'unsupported':
      return [`${need(printer, 'stop')}("code that was left out"), 0`, PRECEDENCE.comma];
    default:
      return inClause(printer, source);
  }
}

function isDevice({ translation }: Printer, { type, operand: address }: Node<'cast'>): boolean {
  if (type.kind !== 'pointer' || translation.provenance.types.get(address)?.kind !== 'integer') return false;
  return attempt(() => constantOf(translation, address)) !== 0n;
}

/** A CBMC quantifier or implication in the middle of C code. */
function inClause(printer: Printer, source: Expression): Printed {
  const text = clauseTerm(printer, source, { dialect: 'cbmc', names: new Map(), labels: new Map() });
  if (!text) throw new CannotReproduce();
  return text;
}

function nameOf(printer: Printer, { declaration }: Node<'name'>): string {
  if (declaration.kind === 'enumerator') return enumeratorName(printer, declaration);
  if (declaration.kind === 'function') return functionName(printer, declaration);
  const isStatic = ['global', 'static global', 'static local'].includes(declaration.storage);
  return isStatic ? globalName(printer, declaration) : localName(declaration.name);
}

function assigning(printer: Printer, source: Node<'step' | 'assign'>): Printed {
  const node = source.kind === 'step' ? source.operand : source.target;
  const target = atLeast(
    unread(printer, node, undefined),
    source.kind === 'step' ? PRECEDENCE.postfix : PRECEDENCE.unary,
  );
  const operator = source.kind === 'step' ? source.operator.slice(1) : source.operator;
  const right = source.kind === 'step' ? '1' : operand(printer, source.value, PRECEDENCE.assignment);
  const stub = operator && volatileStub(printer, node);
  if (stub && source.kind === 'step' && !source.prefix)
    return [`(${target} = ${stub} ${operator} 1) ${operator} -1`, precedenceOf('+')];
  if (stub) return [`${target} = ${stub} ${operator} (${right})`, PRECEDENCE.assignment];
  if (source.kind === 'assign') return [`${target} ${operator ?? ''}= ${right}`, PRECEDENCE.assignment];
  return source.prefix ? [source.operator + target, PRECEDENCE.unary] : [target + source.operator, PRECEDENCE.postfix];
}

function call(printer: Printer, source: Node<'call'>): string {
  const { callee } = source;
  const args = (): string[] => source.args.map((arg) => operand(printer, arg, PRECEDENCE.assignment));
  if (callee.kind !== 'name' || callee.declaration.kind !== 'function')
    return `${operand(printer, callee, PRECEDENCE.postfix)}(${args().join(', ')})`;
  const fn = callee.declaration;
  const role = callRole(fn, printer.translation.subject.assertNames);
  if (role === 'fail') return `${need(printer, 'fail')}(${quotedText(`${fn.name}() is reached`)})`;
  if (role === 'stop') return `${need(printer, 'stop')}(${quotedText(`${fn.name}()`)})`;
  if (role === 'assert' || role === 'assume')
    return `${need(printer, role === 'assume' || printer.isAssuming ? 'assume' : 'assert')}(${tested(printer, fn, source)})`;
  if (fn.body && !printer.translation.subject.untranslatable.has(fn) && role !== 'nondet')
    return `${functionName(printer, fn)}(${args().join(', ')})`;
  if (/^(__builtin_)?(malloc|calloc|alloca)$/.test(fn.name)) return allocation(printer, source, args());
  if (fn.name === 'aligned_alloc') return allocation(printer, source, args().slice(1));
  if (/^(__builtin_|explicit_)?bzero$/.test(fn.name)) return `__builtin_bzero(${args().join(', ')})`;
  const builtin = BUILTINS.test(fn.name) ? fn.name.replace(/^(__builtin_)?/, '__builtin_') : builtinFor(fn.name);
  return `${builtin ?? callStub(printer, fn, source)}(${args().join(', ')})`;
}

function tested(printer: Printer, fn: FunctionDeclaration, { args: [first] }: Node<'call'>): string {
  if (!first) return '1';
  const [parameter] = fn.type.parameters;
  const type = printer.translation.provenance.types.get(first);
  const narrows =
    parameter && convertsArgument(fn) && type?.kind === 'integer' && type.bits > 1 && !isComparisonLike(first);
  if (!narrows) return operand(printer, first, PRECEDENCE.assignment);
  return `(${declare(printer, parameter.type, '')})${operand(printer, first, PRECEDENCE.unary)}`;
}

function isComparisonLike(source: Expression): boolean {
  return source.kind === 'binary'
    ? /^(&&|\|\||[=!<>]=|[<>])$/.test(source.operator)
    : source.kind === 'unary' && source.operator === '!';
}
