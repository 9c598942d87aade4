/** Expressions as C, with no more parentheses than they need. */
import { attempt } from '../lower';
import { isLvalue, type Expression } from '../syntax';
import { constantOf, selectedAssociation, sizeType } from '../typing';
import { call, functionAddress } from './calls';
import { CannotReproduce } from './cannot-reproduce';
import { clauseTerm, recalled, type Reading } from './clauses';
import { declare, enumeratorName, globalName, initialiser, staticObject } from './declarations';
import { statements } from './functions';
import { hasOtherLayoutOnHost, integerName, narrowType, suffixOf } from './host';
import { atLeast, PRECEDENCE, precedenceOf, type Printed } from './precedence';
import { localName, type Printer } from './printer';
import { volatileStub } from './stubs';
import { need } from './support';
import { literal, quoted } from './text';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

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

function number(printer: Printer, source: Node<'number'>): Printed {
  const { value, decimal } = source;
  if (value < 0n) return [literal(value), PRECEDENCE.unary];
  return [
    `${decimal || value < 10n ? value : `0x${value.toString(16)}`}${suffixOf(printer, source)}`,
    PRECEDENCE.postfix,
  ];
}

function string(printer: Printer, { bytes }: Node<'string'>): Printed {
  if (bytes.some((byte) => (byte & 255) > 127))
    printer.flags.add(printer.translation.machine.isCharSigned ? '-fsigned-char' : '-funsigned-char');
  return [quoted(bytes), PRECEDENCE.postfix];
}

function binary(printer: Printer, source: Node<'binary'>, reading: Reading | undefined): Printed {
  const { operator, left, right } = source;
  const level = precedenceOf(operator);
  if (level === PRECEDENCE.conditional) return inClause(printer, source);
  const isSequence = ['&&', '||', ','].includes(operator);
  const narrow = isSequence || reading?.dialect === 'acsl' ? undefined : narrowType(printer, operator, left, right);
  const side = (node: Expression, least: number): string =>
    narrow ? `(${narrow})${operand(printer, node, PRECEDENCE.unary, reading)}` : operand(printer, node, least, reading);
  const text = `${side(left, level)}${operator === ',' ? '' : ' '}${operator} ${side(right, level + 1)}`;
  return narrow ? [`(${narrow})(${text})`, PRECEDENCE.unary] : [text, level];
}

function unaryOperation(printer: Printer, source: Node<'unary'>, reading: Reading | undefined): Printed {
  const { operator } = source;
  if (operator === '&') return [`&${lvalue(printer, source.operand, reading)}`, PRECEDENCE.unary];
  const text = operand(printer, source.operand, PRECEDENCE.unary, reading);
  const narrow = '-~'.includes(operator) ? narrowType(printer, operator, source.operand) : undefined;
  return [`${narrow ? `(${narrow})` : ''}${operator}${/^[-+]/.test(text) ? ' ' : ''}${text}`, PRECEDENCE.unary];
}

/** The host's own answer, unless it lays the type out otherwise than the machine does. */
function measure(printer: Printer, source: Node<'sizeof' | 'offsetof' | 'alignof'>, reading?: Reading): Printed {
  const { translation } = printer;
  const { type } = source;
  const size = sizeType(translation.machine);
  const cast = `(${integerName(printer, size)})`;
  const hasIndex = source.kind === 'offsetof' && source.members.some((member) => typeof member !== 'string');
  if (source.kind === 'alignof' || hasIndex || (hasOtherLayoutOnHost(printer, type) && !printer.isInLibraryCall))
    return [`${cast}${constantOf(translation, source)}`, PRECEDENCE.unary];
  const text =
    source.kind === 'offsetof'
      ? `__builtin_offsetof(${declare(printer, type, '')}, ${source.members.join('.')})`
      : `sizeof(${type.kind === 'typeof' ? lvalue(printer, type.of, reading) : declare(printer, type, '')})`;
  return [size.bytes === 8 ? text : `${cast}${text}`, PRECEDENCE.unary];
}

function compoundLiteral(printer: Printer, source: Node<'compound literal'>): string {
  const { pointsTo, names } = printer.translation;
  const storage = pointsTo.objects.get(`literal ${names.numberOf(source)}`);
  if (storage) return staticObject(printer, storage);
  const text = `(${declare(printer, source.type, '')})${initialiser(printer, source.initialiser)}`;
  const anchor = printer.anchors.get(source);
  return anchor ? `(*(__typeof__(&${text}))(${anchor} = (char *)&${text}))` : text;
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
      return string(printer, source);
    case 'name':
      return [nameOf(printer, source), postfix];
    case 'unary':
      return unaryOperation(printer, source, reading);
    case 'step':
    case 'assign':
      return assigning(printer, source);
    case 'binary':
      return binary(printer, source, reading);
    case 'conditional': {
      const then = source.then ? ` ${part(source.then, assignment)} ` : '';
      return [
        `${part(source.condition, conditional + 1)} ?${then}: ${part(source.otherwise, conditional)}`,
        conditional,
      ];
    }
    case 'cast': {
      const value = isDevice(printer, source) ? need(printer, 'device') : part(source.operand, unary);
      return [`(${declare(printer, source.type, '')})${value}`, unary];
    }
    case 'sizeof':
    case 'offsetof':
    case 'alignof':
      return measure(printer, source, reading);
    case 'generic':
      return printed(printer, selectedAssociation(printer.translation, source), reading);
    case 'index':
      return [`${part(source.array, postfix)}[${part(source.index, 0)}]`, postfix];
    case 'member':
      if (source.of.kind === 'unary' && source.of.operator === '*')
        return [`${part(source.of.operand, postfix)}->${source.member}`, postfix];
      return [`${lvalue(printer, source.of, reading)}.${source.member}`, postfix];
    case 'call':
      return [call(printer, source), postfix];
    case 'compound literal':
      return [compoundLiteral(printer, source), postfix];
    case 'statement expression': {
      const lines = statements(printer, source.body).map((line) => line.trim());
      return [`({ ${lines.join(' ')} })`, postfix];
    }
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
  if (declaration.kind === 'function') return functionAddress(printer, declaration);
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
