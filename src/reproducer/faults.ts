/** Makes the failing access or operation show: by an explicit test where there can be one, and else by a sanitizer. */
import { libraryContract, type Subject, type Translation } from '../lower';
import { nodesIn, type Expression, type FunctionDeclaration, type SyntaxNode } from '../syntax';
import { defineChecked, isTestable, overrunAt, overrunOf } from './bounds';
import { realFunction } from './calls';
import { CannotReproduce } from './cannot-reproduce';
import { lvalue, operand } from './expressions';
import { contractReading } from './functions';
import { checkedOperation } from './operations';
import { PRECEDENCE } from './precedence';
import type { ClauseSubject, Printer } from './printer';
import { need } from './support';

type About<Kind> = Extract<Subject, { kind: Kind }>;
type Call = Extract<Expression, { kind: 'call' }>;

export const SANITIZERS = '-fsanitize=address,bounds -fno-sanitize-recover=all';

export function prepareFault(printer: Printer, subject: Subject | undefined): void {
  if (!subject || 'clause' in subject) return;
  if (!prepareTest(printer, subject)) printer.flags.add(SANITIZERS);
}

/** False where a sanitizer has to see the fault. */
function prepareTest(printer: Printer, subject: Exclude<Subject, ClauseSubject>): boolean {
  switch (subject.kind) {
    case 'operation':
      printer.fault = { source: subject.source, print: () => checkedOperation(printer, subject.source) };
      return true;
    case 'access':
      return testAccess(printer, subject);
    case 'index':
      return testIndex(printer, subject);
    case 'span':
      return testSpan(printer, subject);
    case 'assigns':
      return testAssigns(printer, subject);
    case 'string':
      return testString(printer, subject);
    case 'other':
      return false;
  }
}

function testAccess(printer: Printer, subject: About<'access'>): boolean {
  const { translation, replay } = printer;
  let location = subject.locations.find(({ guard }) => replay.valueOf(guard) !== 0n);
  let { source } = subject;
  if (!location) throw new CannotReproduce();
  const type = translation.provenance.types.get(source);
  if (source.kind === 'member' && type?.kind === 'integer' && type.isBitField) {
    // It has no address, so its struct is tested.
    if (typeof location.path.at(-1) !== 'string') return false;
    [source, location] = [source.of, { ...location, path: location.path.slice(0, -1) }];
  }
  const overrun = overrunAt(printer, location);
  const isTested = isTestable(printer, overrun);
  if (isTested) defineChecked(printer, source, overrun);
  // The compiler drops a read whose value is not used, and a sanitizer would not see it.
  const test = isTested ? 'checked' : need(printer, 'touched');
  const print = (plain: () => string): string =>
    `(*({ __auto_type at_ = &${plain()}; (__typeof__(at_))${test}(at_, sizeof *at_); }))`;
  printer.fault = { source, print };
  return isTested;
}

function testIndex(printer: Printer, { source, length }: About<'index'>): boolean {
  if (source.kind !== 'index') return false;
  const isSwapped = printer.translation.provenance.types.get(source.array)?.kind === 'integer';
  const [array, index] = isSwapped ? [source.index, source.array] : [source.array, source.index];
  const print = (): string => {
    const bounds = `${operand(printer, index, PRECEDENCE.assignment)}, ${printer.replay.valueOf(length)}`;
    return `${operand(printer, array, PRECEDENCE.postfix)}[${need(printer, 'within')}(${bounds})]`;
  };
  printer.fault = { source, print };
  return true;
}

function nodesOfBodies({ subject }: Translation): SyntaxNode[] {
  return subject.unit.functions.flatMap(({ body }) => (body ? nodesIn(body) : []));
}

function calleeOf({ callee }: Call): FunctionDeclaration | undefined {
  return callee.kind === 'name' && callee.declaration.kind === 'function' ? callee.declaration : undefined;
}

/** The call that has this argument. */
function callWith({ translation }: Printer, argument: Expression): Call | undefined {
  return nodesOfBodies(translation).find((node): node is Call => node.kind === 'call' && node.args.includes(argument));
}

/** In C, how many bytes the library function needs at that argument. */
function bytesNeeded(printer: Printer, call: Call, argument: Expression): string | undefined {
  const parameters = libraryContract(calleeOf(call)?.name ?? '')?.parameters ?? [];
  const parameter = parameters[call.args.indexOf(argument)];
  const size =
    parameter?.role === 'string' ? parameter.isAppendedTo : parameter && 'size' in parameter && parameter.size;
  const arg = (at: number): string => operand(printer, call.args[at] as Expression, PRECEDENCE.unary);
  const length = (at: number): string => {
    const each = parameters[at];
    const limit = each?.role === 'string' ? each.limit : undefined;
    return limit === undefined ? `__builtin_strlen(${arg(at)})` : `__builtin_strnlen(${arg(at)}, ${arg(limit)})`;
  };
  if (!size) return undefined;
  if (size.of === 'arguments') return size.factors.map(arg).join(' * ');
  return size.of === 'strings' ? `${size.strings.map(length).join(' + ')} + 1` : undefined;
}

function testSpan(printer: Printer, { source, size, span }: About<'span'>): boolean {
  const [overrun, call] = [overrunOf(printer, span), callWith(printer, source)];
  const isTested = isTestable(printer, overrun);
  // The arguments are printed once more for their size, and this time as they are.
  const bytes = size ? operand(printer, size, PRECEDENCE.assignment) : call && bytesNeeded(printer, call, source);
  if (isTested) defineChecked(printer, source, overrun);
  const test = isTested ? 'checked' : need(printer, 'touched');
  printer.fault = { source, print: (plain) => `${test}(${plain()}, ${bytes ?? overrun.size})` };
  return isTested;
}

/** The stub tests each range that the contract names. */
function testAssigns(printer: Printer, { source, span }: About<'assigns'>): boolean {
  const fn = source.kind === 'call' ? calleeOf(source) : undefined;
  if (!fn) throw new CannotReproduce();
  const overrun = overrunOf(printer, span);
  const isTested = isTestable(printer, overrun);
  if (isTested) defineChecked(printer, source, overrun);
  const test = isTested ? 'checked' : need(printer, 'touched');
  const lines = fn.contracts.flatMap(({ dialect, behaviours }) => {
    const reading = contractReading(fn, dialect);
    const argument = (node: Expression): string => operand(printer, node, PRECEDENCE.assignment, reading);
    return behaviours
      .flatMap(({ assigns = [] }) => assigns)
      .flatMap((target) => {
        if (target.kind === 'call') return target.args.length === 2 ? [target.args.map(argument).join(', ')] : [];
        if (nodesIn(target).filter(({ kind }) => kind === 'range').length !== 1) return [];
        const [low, high] = (['low', 'high'] as const).map(
          (rangeEnd) => `&${lvalue(printer, target, { ...reading, rangeEnd })}`,
        );
        return [`${low}, (char *)(${high} + 1) - (char *)${low}`];
      });
  });
  printer.failingCall = { source, lines: lines.map((range) => `${test}(${range});`) };
  return isTested;
}

/** The string has no end within its array. */
function testString(printer: Printer, { source }: About<'string'>): boolean {
  const call = callWith(printer, source);
  const fn = call && calleeOf(call);
  const type = printer.translation.provenance.types.get(source);
  // A sanitizer does not see a read that runs from a member into the next.
  if (source.kind === 'member' && type?.kind === 'array' && type.length && fn && !/^(mem|strn)/.test(fn.name)) {
    printer.fault = { source, print: (plain) => `${need(printer, 'terminated')}(${plain()}, sizeof ${plain()})` };
    return true;
  }
  if (!fn || !realFunction(fn) || !/^(mem|strn)/.test(fn.name))
    printer.fault = { source, print: (plain) => `${need(printer, 'terminated')}(${plain()}, -1)` };
  return false;
}

/** The clause that fails, or the one in which the failing access is made. */
export function failingClause(translation: Translation, subject: Subject | undefined): ClauseSubject | undefined {
  if (!subject || 'clause' in subject) return subject;
  if (!('source' in subject)) return undefined;
  return [...translation.provenance.subjects.values()].find(
    (each): each is ClauseSubject => 'clause' in each && nodesIn(each.clause.condition).includes(subject.source),
  );
}
