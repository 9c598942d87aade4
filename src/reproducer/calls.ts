/** Calls as C: of the user's functions, of the real library where it is modelled exactly, and else of stubs. */
import { callRole } from '../c';
import { builtinFor, convertsArgument, libraryContract, plainName } from '../lower';
import type { Expression, FunctionDeclaration, Statement } from '../syntax';
import { typeOf, valueType } from '../typing';
import { declare } from './declarations';
import { operand } from './expressions';
import { functionName } from './functions';
import { PRECEDENCE } from './precedence';
import type { Printer } from './printer';
import { allocation, callStub } from './stubs';
import { need } from './support';
import { quotedText } from './text';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

const ALLOCATORS = /^(malloc|calloc|alloca|aligned_alloc)$/;

function usedBody({ translation }: Printer, fn: FunctionDeclaration): Statement | undefined {
  return translation.subject.untranslatable.has(fn) ? undefined : fn.body;
}

/** The compiler's name for a function that has its real meaning, so that no header is needed. */
export function realFunction({ name }: FunctionDeclaration): string | undefined {
  const [plain, contract] = [plainName(name), libraryContract(name)];
  if (plain === 'explicit_bzero') return '__builtin_bzero';
  if (contract?.effect || contract?.result === 'length' || plain === 'free') return `__builtin_${plain}`;
  return builtinFor(name) ?? (plain === name || ALLOCATORS.test(plain) ? undefined : name);
}

/** A function as a value. */
export function functionAddress(printer: Printer, fn: FunctionDeclaration): string {
  const body = usedBody(printer, fn);
  if (body) return functionName(printer, fn, body);
  if (libraryContract(fn.name)?.effect) return realFunction(fn) as string;
  return `(*(${declare(printer, { kind: 'pointer', to: fn.type }, '')})${need(printer, 'unknown_function')})`;
}

function argumentsOf(printer: Printer, { args }: Node<'call'>, isInLibraryCall = false): string[] {
  const before = printer.isInLibraryCall;
  printer.isInLibraryCall = isInLibraryCall;
  const printed = args.map((arg) => operand(printer, arg, PRECEDENCE.assignment));
  printer.isInLibraryCall = before;
  return printed;
}

export function call(printer: Printer, source: Node<'call'>): string {
  const { callee } = source;
  if (callee.kind !== 'name' || callee.declaration.kind !== 'function') return callThroughPointer(printer, source);
  const fn = callee.declaration;
  const role = callRole(fn, printer.translation.subject.assertNames);
  if (role === 'fail') return `${need(printer, 'fail')}(${quotedText(`${fn.name}() is reached`)})`;
  if (role === 'stop') return `${need(printer, 'stop')}(${quotedText(`${fn.name}()`)})`;
  if (role === 'assert' || role === 'assume') {
    const macro = need(printer, role === 'assume' || printer.isAssuming ? 'assume' : 'assert');
    return `${macro}(${tested(printer, fn, source)})`;
  }
  const body = role === 'nondet' ? undefined : usedBody(printer, fn);
  if (body) return `${functionName(printer, fn, body)}(${argumentsOf(printer, source).join(', ')})`;
  if (ALLOCATORS.test(plainName(fn.name))) {
    const sizes = argumentsOf(printer, source, true).slice(plainName(fn.name) === 'aligned_alloc' ? 1 : 0);
    return allocation(printer, source, sizes);
  }
  const real = realFunction(fn);
  const name = real ?? callStub(printer, source, fn.type, fn);
  return `${name}(${argumentsOf(printer, source, real !== undefined).join(', ')})`;
}

function callThroughPointer(printer: Printer, source: Node<'call'>): string {
  const type = valueType(typeOf(printer.translation, source.callee));
  const signature = type.kind === 'pointer' && type.to.kind === 'function' ? type.to.signature : undefined;
  const pointer = operand(printer, source.callee, PRECEDENCE.postfix);
  const callee =
    signature && mayCallUnknownCode(printer)
      ? `${need(printer, 'CALLEE')}(${pointer}, ${callStub(printer, source, signature)})`
      : pointer;
  return `${callee}(${argumentsOf(printer, source).join(', ')})`;
}

function mayCallUnknownCode(printer: Printer): boolean {
  const targets = [...printer.translation.pointsTo.slots.values()].flatMap((slot) => [...slot.targets.values()]);
  return targets.some(
    ({ target }) => target.kind === 'unknown function' || (target.kind === 'function' && !usedBody(printer, target.fn)),
  );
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
