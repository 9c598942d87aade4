/** The user's functions as C. The failing clause of a contract is tested in a wrapper around its function. */
import { attempt } from '../lower';
import {
  nodesIn,
  type Dialect,
  type FunctionDeclaration,
  type FunctionType,
  type ObjectDeclaration,
  type Statement,
} from '../syntax';
import { byteSize, Unsupported } from '../typing';
import { assignments, cellIn, perVisit, type Placer } from './cells';
import { labelName, type Reading } from './clauses';
import { constantText, declare, initialiser, parameterList, parameterName } from './declarations';
import { expression, lvalue, operand } from './expressions';
import { PRECEDENCE } from './precedence';
import { declaredName, freshName, localName, type ClauseSubject, type Printer } from './printer';
import { need } from './support';
import { braced, indented, quotedText } from './text';

type Node<Kind> = Extract<Statement, { kind: Kind }>;

/** A larger local array would overflow the stack, so it is allocated. */
const LARGEST_LOCAL = 1n << 18n;

export function signature(printer: Printer, type: FunctionType, name: string): string {
  return `static ${declare(printer, type.returns, `${name}(${parameterList(printer, type.parameters, type.variadic)})`)}`;
}

/** For the clauses of a function's contracts, which may name its parameters otherwise than its definition does. */
export function contractReading({ contracts, type }: FunctionDeclaration, dialect: Dialect): Reading {
  const parameters = contracts.flatMap((contract) => [...contract.parameters.entries()]);
  const names = parameters.map(([at, each]) => [each, parameterName(type.parameters[at] ?? each, at)] as const);
  return { dialect, names: new Map(names), labels: new Map() };
}

/** The failing clause, if it is in a contract or a body, as a statement. */
export function clauseTest(printer: Printer, subject: ClauseSubject): string[] {
  const { dialect, condition, text } = subject.clause;
  const isInContract = subject.kind !== 'assert';
  const reading = isInContract
    ? contractReading(subject.fn, dialect)
    : { dialect, names: new Map(), labels: new Map() };
  const onEntry = { ...reading, label: subject.kind === 'ensures' ? 'Pre' : undefined };
  const guards = (isInContract ? subject.behaviour.assumes : []).map(
    (assumed) => `${operand(printer, assumed.condition, PRECEDENCE.unary, onEntry)} && `,
  );
  return [
    `if (${guards.join('')}!${operand(printer, condition, PRECEDENCE.unary, reading)})`,
    `    ${need(printer, 'fail')}(${quotedText(text)});`,
  ];
}

export function functionName(printer: Printer, fn: FunctionDeclaration, body: Statement): string {
  return declaredName(printer, fn, fn.writtenName ?? fn.name, (name) => {
    const { isAssuming, isInLibraryCall } = printer;
    printer.isAssuming = printer.isInLibraryCall = false;
    if (fn !== printer.translation.subject.target)
      printer.sections.prototypes.push(`${signature(printer, fn.type, name)};`);
    const isWrapped = printer.clause?.kind !== 'assert' && printer.clause?.fn === fn;
    const inner = isWrapped ? freshName(printer, `${name}_body`) : name;
    const isHere = nodesIn(body).some((node) => node.kind === 'assert' && isFailing(printer, node));
    const lines = [...onEntry(printer, fn, isHere), ...statements(printer, body.kind === 'block' ? body.body : [body])];
    printer.sections.functions.push(braced(signature(printer, fn.type, inner), lines));
    if (isWrapped)
      printer.sections.functions.push(braced(signature(printer, fn.type, name), wrapper(printer, fn, inner)));
    Object.assign(printer, { isAssuming, isInLibraryCall });
  });
}

function isFailing(printer: Printer, { clause }: { clause: object }): boolean {
  return printer.clause?.kind === 'assert' && printer.clause.clause === clause;
}

function noted(printer: Printer, declaration: ObjectDeclaration, address: string, size: string): string[] {
  const anchor = printer.anchors.get(declaration);
  return [
    ...(anchor ? [`${anchor} = (char *)${address};`] : []),
    ...(printer.tracksObjects ? [`${need(printer, 'track')}(${address}, ${size});`] : []),
  ];
}

function remembered(printer: Printer, label: string): string[] {
  return printer.labels.has(label) ? [`${need(printer, 'remember')}(${labelName(printer, label)});`] : [];
}

function onEntry(printer: Printer, fn: FunctionDeclaration, remembers: boolean): string[] {
  const parameters = fn.type.parameters.flatMap((parameter, at) => {
    const name = parameterName(parameter, at);
    return remembers || printer.anchors.has(parameter) ? noted(printer, parameter, `&${name}`, `sizeof ${name}`) : [];
  });
  return [...parameters, ...(remembers ? remembered(printer, 'Pre') : [])];
}

function wrapper(printer: Printer, fn: FunctionDeclaration, inner: string): string[] {
  const call = `${inner}(${fn.type.parameters.map(parameterName).join(', ')});`;
  const isVoid = fn.type.returns.kind === 'void';
  if (printer.clause?.kind === 'requires') return [...printer.test, isVoid ? call : `return ${call}`];
  const run = isVoid ? call : `${declare(printer, fn.type.returns, 'result')} = ${call}`;
  return [...remembered(printer, 'Pre'), run, ...printer.test, ...(isVoid ? [] : ['return result;'])];
}

export function statements(printer: Printer, list: readonly Statement[]): string[] {
  return list.flatMap((each) => {
    const wasAssuming = printer.isAssuming;
    printer.isAssuming ||= printer.translation.subject.entryAssertions.has(each);
    const lines = statement(printer, each);
    printer.isAssuming = wasAssuming;
    return lines;
  });
}

function headed(printer: Printer, head: string, body: Statement, bracesAlways = false): string[] {
  const isList = body.kind === 'block' && !asFor(printer, body);
  const lines = statements(printer, isList ? body.body : [body]);
  const isBare = !bracesAlways && !isList && lines.length === 1;
  return isBare ? [head, ...indented(lines)] : [`${head} {`, ...indented(lines), '}'];
}

/** A block of one plain statement and a loop is what a `for` with a first clause was read as. */
function asFor(
  printer: Printer,
  { body: [first, loop, ...rest] }: Node<'block'>,
): [Statement, Node<'loop'>] | undefined {
  if (!first || loop?.kind !== 'loop' || !loop.testsFirst || rest.length > 0 || printer.tracksObjects) return undefined;
  const isPlain =
    first.kind === 'declare' &&
    first.declaration.storage === 'local' &&
    first.declaration.initialiser &&
    !printer.anchors.has(first.declaration);
  return isPlain || first.kind === 'expression' ? [first, loop] : undefined;
}

function loopLines(printer: Printer, { testsFirst, condition, step, body }: Node<'loop'>, first?: string): string[] {
  const test = condition ? expression(printer, condition) : '';
  if (!testsFirst) return [...headed(printer, 'do', body, true).slice(0, -1), `} while (${test});`];
  if (!first && !step && test) return headed(printer, `while (${test})`, body);
  return headed(printer, `for (${first ?? ';'} ${test}; ${step ? expression(printer, step) : ''})`, body);
}

function statement(printer: Printer, source: Statement): string[] {
  switch (source.kind) {
    case 'block': {
      const parts = asFor(printer, source);
      if (parts) return loopLines(printer, parts[1], statement(printer, parts[0]).join(' '));
      return ['{', ...indented(statements(printer, source.body)), '}'];
    }
    case 'declare':
      return source.declaration.storage === 'local' ? local(printer, source.declaration) : [];
    case 'expression':
      return [`${expression(printer, source.expression)};`];
    case 'if': {
      const then = headed(printer, `if (${expression(printer, source.condition)})`, source.then, !!source.otherwise);
      return source.otherwise ? [...then.slice(0, -1), ...headed(printer, '} else', source.otherwise, true)] : then;
    }
    case 'loop':
      return loopLines(printer, source);
    case 'switch':
      return [`switch (${expression(printer, source.subject)}) {`, ...indented(statements(printer, source.body)), '}'];
    case 'case':
      if (!source.value) return ['default:;'];
      return [
        `case ${constantText(printer, source.value)}${source.last ? ` ... ${constantText(printer, source.last)}` : ''}:;`,
      ];
    case 'label':
      return [`${localName(source.label)}:;`, ...remembered(printer, source.label)];
    case 'goto':
      return [`goto ${localName(source.label)};`];
    case 'break':
    case 'continue':
      return [`${source.kind};`];
    case 'return':
      return [source.value ? `return ${expression(printer, source.value)};` : 'return;'];
    case 'assert':
      return isFailing(printer, source) ? printer.test : [];
    case 'admit':
      return [];
    case 'assembly':
      return assembly(printer, source);
    case 'unsupported':
      return [`${need(printer, 'stop')}("code that was left out");`];
  }
}

/**
 * A failing run passes only assembly that has no effect, so its operands are all that is left of it. An input whose
 * constraint is the number of an output goes to that output.
 */
function assembly(printer: Printer, { inputs, outputs }: Node<'assembly'>): string[] {
  const reads = inputs.map(({ constraint, value }) => {
    const output = /^\d+$/.test(constraint) ? outputs[Number(constraint)] : undefined;
    return `${output ? `${expression(printer, output.target)} = ` : '(void)'}(${expression(printer, value)});`;
  });
  return [...outputs.map(({ target }) => `(void)(${lvalue(printer, target)});`), ...reads];
}

function isLarge(printer: Printer, declaration: ObjectDeclaration): boolean {
  const { translation, replay } = printer;
  const copies = [...translation.pointsTo.objects.values()].filter((storage) => storage.declaration === declaration);
  const sizes = copies.map(({ type }) => attempt(() => replay.valueOf(byteSize(translation, type))));
  return sizes.some((size) => !(size instanceof Unsupported) && size > LARGEST_LOCAL);
}

/** An object that C leaves uninitialised gets the values of the failing run. */
function local(printer: Printer, declaration: ObjectDeclaration): string[] {
  const { type, initialiser: given } = declaration;
  const name = localName(declaration.name);
  const notes = noted(printer, declaration, `&${name}`, `sizeof ${name}`);
  if (given) return [`${declare(printer, type, name)} = ${initialiser(printer, given)};`, ...notes];
  const place: Placer = (storage, indices) => cellIn(printer, name, storage, indices);
  const values = perVisit(printer, declaration, (supplies) => assignments(printer, supplies, place));
  if (type.kind === 'array' && type.length && isLarge(printer, declaration)) {
    if (type.length.kind === 'number' && type.length.value < LARGEST_LOCAL << 6n && type.of.kind !== 'array')
      return [
        `static ${declare(printer, type, name, false)};`,
        `__builtin_memset(${name}, 0, sizeof ${name});`,
        ...notes,
        ...values,
      ];
    const length = constantText(printer, type.length);
    const block = `${declare(printer, type.of, `*${name}`, false)} = __builtin_calloc(${length}, sizeof *${name});`;
    return [block, ...noted(printer, declaration, name, `(${length}) * sizeof *${name}`), ...values];
  }
  const text = declare(printer, type, name, false);
  const isScalar = ['integer', 'enum', 'pointer', 'float'].includes(type.kind);
  return [
    ...(isScalar ? [`${text} = 0;`] : [`${text};`, `__builtin_memset(&${name}, 0, sizeof ${name});`]),
    ...notes,
    ...values,
  ];
}
