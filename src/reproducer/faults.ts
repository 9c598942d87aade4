/** Explicit tests for a failing access or operation, so that the reproducer needs no sanitizer. */
import { FALSE, ZERO, type Term } from '../ir';
import { nodesIn, type Expression } from '../syntax';
import {
  allocatedBytes,
  bytesInto,
  elementType,
  isBlock,
  typeAt,
  wholeType,
  type Storage,
  type Subject,
} from '../lower';
import { byteOffset, byteSize, type Step } from '../typing';
import { globalName } from './declarations';
import { lvalue, operand } from './expressions';
import { PRECEDENCE } from './precedence';
import { promisedElements, startOf } from './inputs';
import { braced, CannotReproduce, literal, quotedText, type Printer } from './printer';
import { anchorOf, volatileStub } from './stubs';
import { need } from './support';

const OVERFLOW_TESTS: Readonly<Record<string, string>> = {
  '+': '__builtin_add_overflow(a_, b_, &c_)',
  '-': '__builtin_sub_overflow(a_, b_, &c_)',
  '*': '__builtin_mul_overflow(a_, b_, &c_)',
  '/': 'b_ == 0 || ((__typeof__(c_))-1 < 0 && b_ == -1 && __builtin_sub_overflow(0, a_, &c_))',
  '<<': 'b_ < 0 || b_ >= 8 * sizeof a_',
};

export function prepareFault(printer: Printer, subject: Subject | undefined): void {
  if (subject && ['other', 'string', 'index', 'assigns'].includes(subject.kind)) throw new CannotReproduce();
  if (subject?.kind === 'operation')
    printer.fault = { source: subject.source, print: () => checkedOperation(printer, subject.source) };
  if (subject?.kind === 'span') {
    const { storage, path } = subject.span.address;
    defineChecked(printer, subject, storage, path, bytesInto(printer.translation, subject.span.address));
    const counter = subject.size;
    if (!counter) throw new CannotReproduce();
    const size = (): string => operand(printer, counter, PRECEDENCE.assignment);
    printer.fault = { source: subject.source, print: (plain) => `checked(${plain()}, ${size()})` };
  }
  if (subject?.kind === 'access') {
    const location = subject.locations.find(({ guard }) => printer.replay.valueOf(guard) !== 0n);
    if (!location) throw new CannotReproduce();
    const { storage, path, stray = FALSE } = location;
    const isStray = printer.replay.valueOf(stray) !== 0n;
    const base = isStray ? path : path.slice(0, failingStep(printer, storage, path));
    const rest = isStray
      ? undefined
      : byteOffset(printer.translation, typeAt(printer.translation, storage, base), path.slice(base.length));
    defineChecked(printer, subject, storage, base, location.byte ? undefined : rest);
    const print = (plain: () => string): string =>
      `(*({ __auto_type at_ = &${plain()}; (__typeof__(at_))checked(at_, sizeof *at_); }))`;
    printer.fault = { source: subject.source, print };
  }
}

/** The first index of the path that is out of a declared range. Failing that, the block's own. */
function failingStep({ translation, replay }: Printer, storage: Storage, path: readonly Step[]): number {
  const found = path.findIndex((step, at) => {
    const type = typeAt(translation, storage, path.slice(0, at));
    if (typeof step === 'string' || type.kind !== 'array' || !type.length) return false;
    return replay.valueOf(step) < 0n || replay.valueOf(step) >= replay.valueOf(type.length);
  });
  return Math.max(found, 0);
}

/** The bytes of the part at `base`, counted from the start of its object. */
function usableBytes(printer: Printer, storage: Storage, base: readonly Step[]): [bigint, bigint][] {
  const { translation, replay } = printer;
  if (base.length > 0 || !isBlock(storage)) {
    const start = replay.valueOf(byteOffset(translation, wholeType(printer.translation, storage), base));
    return [[start, start + replay.valueOf(byteSize(translation, typeAt(translation, storage, base)))]];
  }
  if (storage.kind === 'heap') return [[0n, replay.valueOf(allocatedBytes(printer.translation, storage, base))]];
  const size = replay.valueOf(byteSize(translation, elementType(printer.translation, storage)));
  return promisedElements(printer, storage).map(([low, end]) => [low * size, end * size]);
}

function addressOf(printer: Printer, storage: Storage): string {
  if (storage.kind === 'pointee' && storage.instances === 0 && !storage.isCommon)
    return `(${startOf(printer, storage)})`;
  if (storage.kind === 'global' && storage.declaration) return `&${globalName(printer, storage.declaration)}`;
  return anchorOf(printer, storage);
}

/** Where the same source reaches other objects or other rows too, only the failing address is tested. */
function defineChecked(
  printer: Printer,
  subject: Subject & { source: Expression },
  storage: Storage,
  base: readonly Step[],
  into: Term | undefined,
): void {
  const { translation, replay } = printer;
  const ranges = usableBytes(printer, storage, base);
  const copies = new Set(
    [...translation.provenance.subjects.values()].flatMap((each) => {
      if (!('source' in each) || each.source !== subject.source) return [];
      return each.kind === 'access'
        ? each.locations.map((location) => location.storage)
        : each.kind === 'span'
          ? [each.span.address.storage]
          : [];
    }),
  );
  const isAlone =
    copies.size === 1 &&
    base.every((step) => typeof step === 'string' || step === ZERO) &&
    isInTarget(printer, subject.source);
  const start = replay.valueOf(byteOffset(translation, wholeType(printer.translation, storage), base));
  const only = !isAlone && into ? `offset == ${literal(BigInt.asIntN(64, start + replay.valueOf(into)))} &&  ` : '';
  const inside = ranges.map(([low, end]) => `${low} <= offset && offset + size <= ${end}`).join(' || ') || '0';
  const message = quotedText(`${subject.source.text} reaches outside ${storage.name}`);
  printer.sections.stubs.push(
    braced('static void *checked(const void *at, __int128 size)', [
      `long long offset = (const char *)at - (const char *)${addressOf(printer, storage)};`,
      `if (${only}size != 0 && !(${inside}))`,
      `    ${need(printer, 'fail')}(${message});`,
      'return (void *)at;',
    ]),
  );
}

function isInTarget({ translation }: Printer, source: Expression): boolean {
  const { body } = translation.subject.target;
  return body !== undefined && nodesIn(body).includes(source);
}

function checkedOperation(printer: Printer, source: Expression): string {
  const value = (node: Expression): string => `+${operand(printer, node, PRECEDENCE.postfix)}`;
  const test = (operator: string, a: string, b: string, result: string): string => {
    const fails = OVERFLOW_TESTS[{ '%': '/', '>>': '<<' }[operator] ?? operator];
    const failure = `${need(printer, 'fail')}(${quotedText(`${source.text} is undefined`)})`;
    return `__auto_type a_ = ${a}; __auto_type b_ = ${b}; __typeof__(a_ + b_) c_; if (${fails}) ${failure}; ${result};`;
  };
  if (source.kind === 'binary')
    return `({ ${test(source.operator, value(source.left), value(source.right), `a_ ${source.operator} b_`)} })`;
  if (source.kind === 'unary') return `({ ${test('-', '0', value(source.operand), '-b_')} })`;
  if (source.kind === 'call' && source.args[0])
    return `({ ${test('-', '0', value(source.args[0]), 'b_ < 0 ? -b_ : b_')} })`;
  if (source.kind !== 'assign' && source.kind !== 'step') throw new CannotReproduce();
  const node = source.kind === 'step' ? source.operand : source.target;
  const operator = source.kind === 'step' ? source.operator.slice(1) : (source.operator ?? '');
  const result = `*at_ = a_ ${operator} b_${source.kind === 'step' && !source.prefix ? '; a_' : ''}`;
  const before = volatileStub(printer, node) ?? '+*at_';
  return `({ __auto_type at_ = &${lvalue(printer, node)}; ${test(operator, before, source.kind === 'step' ? '1' : value(source.value), result)} })`;
}
