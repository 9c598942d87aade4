/** The failing ACSL or CBMC clause as a C expression. ACSL's integers are 128 bits wide. */
import { nodesIn, type Dialect, type Expression, type ObjectDeclaration, type SyntaxNode } from '../syntax';
import { behavioursOf } from '../lower';
import { isLvalue } from '../syntax';
import { resolve } from '../typing';
import { declare, parameterList } from './declarations';
import { mathematicalType } from './host';
import { lvalue, operand, printed } from './expressions';
import { PRECEDENCE, precedenceOf, type Printed } from './precedence';
import { CannotReproduce } from './cannot-reproduce';
import { declaredName, freshName, localName, type Printer } from './printer';
import { braced, literal } from './text';
import { boundOf, premisesOf } from './quantified-range';
import { need } from './support';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

export interface Reading {
  readonly dialect: Dialect;
  /** Of bound variables, and of a prototype's parameters. */
  readonly names: ReadonlyMap<ObjectDeclaration, string>;
  /** From a predicate's labels to the function's. Undefined is the present. */
  readonly labels: ReadonlyMap<string, string | undefined>;
  readonly label?: string;
  readonly rangeEnd?: 'low' | 'high';
}

const MOST_LABELS = 8;
/** How far a quantified variable is followed where its formula does not bound it. */
const OPEN_END = 4096n;
const ARITHMETIC = ['+', '-', '*', '/', '%', '<<', '>>', '&', '|', '^'];
const { assignment, conditional, postfix, unary } = PRECEDENCE;

export function labelName(printer: Printer, label: string): string {
  return declaredName(printer, `label ${label}`, `at_${label}`, (name) => {
    if (printer.labels.size === MOST_LABELS) throw new CannotReproduce();
    printer.sections.tags.push(`enum { ${name} = ${printer.labels.size} };`);
    printer.labels.add(label);
    printer.tracksObjects = true;
  });
}

export function recalled(printer: Printer, text: string, label: string): Printed {
  return [`${need(printer, 'AT')}(${labelName(printer, label)}, ${text})`, postfix];
}

function labelOf({ labels }: Reading, label: string): string | undefined {
  if (labels.has(label)) return labels.get(label);
  if (label === 'Here' || label === 'Post') return undefined;
  if (label.startsWith('Loop')) throw new CannotReproduce();
  return label === 'Old' ? 'Pre' : label;
}

/** Undefined where the expression is printed as any C is. */
export function clauseTerm(printer: Printer, source: Expression, reading: Reading): Printed | undefined {
  const part = (node: Expression, least: number): string => operand(printer, node, least, reading);
  switch (source.kind) {
    case 'name': {
      const name = source.declaration.kind === 'object' ? reading.names.get(source.declaration) : undefined;
      return name ? [name, postfix] : undefined;
    }
    case 'number':
      return reading.dialect === 'acsl' ? [literal(source.value), source.value < 0n ? unary : postfix] : undefined;
    case 'result':
      return ['result', postfix];
    case 'unary':
      if (reading.dialect !== 'acsl' || !'-~'.includes(source.operator)) return undefined;
      return [
        `${source.operator}${source.operand.kind === 'number' && source.operand.value < 1n << 63n ? part(source.operand, postfix) : `(${wide(printer, source.operand, 0, reading)})`}`,
        unary,
      ];
    case 'index': {
      const array = printer.translation.provenance.types.get(source.array);
      if (reading.rangeEnd || array?.kind !== 'array' || array.length?.kind !== 'int') return undefined;
      return [
        `${part(source.array, postfix)}[${need(printer, 'within')}(${part(source.index, assignment)}, ${array.length.value})]`,
        postfix,
      ];
    }
    case 'binary':
      return binary(printer, source, reading);
    case 'conditional':
      if (reading.dialect !== 'acsl' || !source.then) return undefined;
      return [
        `${part(source.condition, conditional + 1)} ? ${wide(printer, source.then, assignment, reading)} : ${part(source.otherwise, conditional)}`,
        conditional,
      ];
    case 'at': {
      const inner = { ...reading, label: labelOf(reading, source.label) };
      const isArray =
        isLvalue(source.operand) && printer.translation.provenance.types.get(source.operand)?.kind === 'array';
      if (isArray && inner.label) return recalled(printer, lvalue(printer, source.operand, inner), inner.label);
      return printed(printer, source.operand, inner);
    }
    case 'range': {
      const end = reading.rangeEnd && source[reading.rangeEnd];
      return end && printed(printer, end, reading);
    }
    case 'let': {
      const name = freshName(printer, source.bound.name);
      const inner = { ...reading, names: new Map([...reading.names, [source.bound, name]]) };
      return [
        `({ __auto_type ${name} = ${part(source.value, assignment)}; ${operand(printer, source.body, 0, inner)}; })`,
        postfix,
      ];
    }
    case 'quantifier':
      return [quantifier(printer, source, reading), postfix];
    case 'builtin':
      return builtin(printer, source, reading);
    case 'logic call':
      return [logicCall(printer, source, reading), postfix];
    case 'call':
      return memoryCall(printer, source, reading);
    default:
      return undefined;
  }
}

/** An integer operand as a mathematical one. */
function wide(printer: Printer, source: Expression, least: number, reading: Reading): string {
  const inner = source.kind === 'at' ? source.operand : source;
  const type = printer.translation.provenance.types.get(inner);
  const isWide =
    (inner.kind === 'binary' && ARITHMETIC.includes(inner.operator)) ||
    (inner.kind === 'name' && type?.kind === 'integer' && !type.range);
  if (type?.kind !== 'integer' || isWide) return operand(printer, source, least, reading);
  return `(${mathematicalType(printer)})${operand(printer, source, unary, reading)}`;
}

function binary(printer: Printer, { operator, left, right }: Node<'binary'>, reading: Reading): Printed | undefined {
  const part = (node: Expression, least: number): string => operand(printer, node, least, reading);
  if (printer.translation.provenance.types.get(left.kind === 'at' ? left.operand : left)?.kind === 'record')
    throw new CannotReproduce();
  if (operator === '==>') return [`!${part(left, unary)} || ${part(right, precedenceOf('||'))}`, precedenceOf('||')];
  if (operator === '<==>' || operator === '^^')
    return [`!${part(left, unary)} ${operator === '^^' ? '!=' : '=='} !${part(right, unary)}`, precedenceOf('==')];
  if ((operator === '/' || operator === '%') && right.kind !== 'number') {
    const [dividend, divisor] = [
      reading.dialect === 'acsl' ? wide(printer, left, unary, reading) : part(left, unary),
      part(right, unary),
    ];
    return [`${divisor} ? ${dividend} ${operator} ${divisor} : 0`, conditional];
  }
  if (reading.dialect !== 'acsl' || ['&&', '||', ','].includes(operator)) return undefined;
  const isUnsigned = [left, right].some((side) => {
    const type = printer.translation.provenance.types.get(side.kind === 'at' ? side.operand : side);
    return !type || (type.kind === 'integer' && !type.signed && type.bits >= 32);
  });
  if (!isUnsigned && !ARITHMETIC.includes(operator)) return undefined;
  const level = precedenceOf(operator);
  return [`${wide(printer, left, level, reading)} ${operator} ${part(right, level + 1)}`, level];
}

function quantifier(printer: Printer, { universal, bound, body }: Node<'quantifier'>, outer: Reading): string {
  const names = bound.map((variable) => [variable, localName(variable.name)] as const);
  const reading = { ...outer, names: new Map([...outer.names, ...names]) };
  const [premises, verdict] = [premisesOf(body, universal), freshName(printer, universal ? 'for_all' : 'exists')];
  const loops = bound.map((variable, at) => {
    const type = resolve(printer.translation, variable.type);
    const range = type.kind === 'integer' ? type.range : undefined;
    const [low, high] = [false, true].map((isUpper) => {
      const found = boundOf(premises, variable, isUpper, bound.slice(at));
      if (found) return operand(printer, found, precedenceOf('+'), reading);
      return literal(isUpper ? OPEN_END : range?.low === 0n ? 0n : -OPEN_END);
    });
    const name = localName(variable.name);
    const counter = range ? freshName(printer, `each_${name}`) : name;
    const loop = `for (${mathematicalType(printer)} ${counter} = ${low}; ${universal ? '' : '!'}${verdict} && ${counter} <= ${high}; ${counter}++)`;
    return range
      ? `${loop} { ${declare(printer, variable.type, name)} = ${counter}; if (${name} == ${counter})`
      : `${loop} {`;
  });
  const step = `${verdict} = ${operand(printer, body, assignment, reading)};`;
  return `({ _Bool ${verdict} = ${Number(universal)}; ${loops.join(' ')} ${step}${' }'.repeat(loops.length)} ${verdict}; })`;
}

/** The first byte of a range of pointers, and the one past its last. */
function endsOf(printer: Printer, source: Expression, reading: Reading): string {
  const at = (rangeEnd: 'low' | 'high'): string =>
    operand(printer, source, precedenceOf('+'), { ...reading, rangeEnd });
  return `${at('low')}, ${at('high')} + 1`;
}

function builtin(printer: Printer, { name, args }: Node<'builtin'>, reading: Reading): Printed {
  if (name === '\\true' || name === '\\false' || name === '\\null') return [name === '\\true' ? '1' : '0', postfix];
  if (name === '\\separated') {
    const ends = args.map((arg) => endsOf(printer, arg, reading));
    const pairs = ends.flatMap((a, at) => ends.slice(at + 1).map((b) => `${need(printer, 'are_apart')}(${a}, ${b})`));
    return [pairs.join(' && ') || '1', precedenceOf('&&')];
  }
  if (name.startsWith('\\valid')) {
    printer.tracksObjects = true;
    return [
      args.map((arg) => `${need(printer, 'is_valid')}(${endsOf(printer, arg, reading)})`).join(' && '),
      precedenceOf('&&'),
    ];
  }
  const [a, b] = args.map((arg) => wide(printer, arg, postfix, reading));
  if (name === '\\abs') return [`${a} < 0 ? -${a} : ${a}`, conditional];
  return [`${a} ${name === '\\min' ? '<' : '>'} ${b} ? ${a} : ${b}`, conditional];
}

function isCallTo(node: SyntaxNode, name: RegExp): node is Node<'call'> {
  return node.kind === 'call' && node.callee.kind === 'name' && name.test(node.callee.declaration.name);
}

/** What is fresh is valid, and apart from what the callee's earlier clauses call fresh. */
function memoryCall(printer: Printer, source: Node<'call'>, reading: Reading): Printed {
  if (!isCallTo(source, /^__CPROVER_((r|w|rw)_ok|is_fresh)$/)) throw new CannotReproduce();
  printer.tracksObjects = true;
  const ends = ({ args: [pointer, size] }: Node<'call'>): string => {
    if (!pointer) throw new CannotReproduce();
    const start = operand(printer, pointer, unary, reading);
    return size
      ? `${start}, (char *)${start} + ${operand(printer, size, unary, reading)}`
      : endsOf(printer, pointer, reading);
  };
  const { clause } = printer;
  const clauses = clause?.kind === 'requires' ? behavioursOf(clause.fn).flatMap(({ requires }) => requires) : [];
  const fresh = clauses.flatMap(({ condition }) => nodesIn(condition)).filter((node) => isCallTo(node, /_is_fresh$/));
  const earlier = fresh.slice(0, Math.max(fresh.indexOf(source), 0));
  const apart = earlier.map((other) => ` && ${need(printer, 'are_apart')}(${ends(other)}, ${ends(source)})`);
  return [`${need(printer, 'is_valid')}(${ends(source)})${apart.join('')}`, precedenceOf('&&')];
}

/** A predicate becomes one function for each choice of labels. */
function logicCall(printer: Printer, source: Node<'logic call'>, reading: Reading): string {
  const definition = printer.translation.provenance.overloads.get(source);
  const body = definition?.body;
  if (!definition || !body) return '0';
  const given = source.labels.length > 0 ? source.labels.map((label) => labelOf(reading, label)) : [reading.label];
  const [label] = given;
  const labels = new Map([['Here', label], ...definition.labels.map((each, at) => [each, given[at]] as const)]);
  const { file, line } = definition.position;
  const name = declaredName(
    printer,
    `${definition.name} ${file}:${line} ${definition.parameters.length} ${given.join()}`,
    definition.name,
    (own) => {
      const head = declare(
        printer,
        definition.returns,
        `${own}(${parameterList(printer, definition.parameters, false)})`,
      );
      const result = operand(printer, body, 0, { dialect: 'acsl', names: new Map(), labels, label });
      printer.sections.stubs.push(braced(`static ${head}`, [`return ${result};`]));
    },
  );
  return `${name}(${source.args.map((arg) => operand(printer, arg, assignment, reading)).join(', ')})`;
}
