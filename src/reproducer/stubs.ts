/** Stand-ins for undefined functions, volatile reads and `malloc`, which give the values of the failing run. */
import { elementType, isBlock, isShared, type Storage } from '../lower';
import type { Expression, FunctionDeclaration, FunctionType } from '../syntax';
import { sizeType } from '../typing';
import { CannotReproduce } from './cannot-reproduce';
import { assignments, byVisit, cellIn, cellPath, limited, runsOf, switched, valueInRun, type Placer } from './cells';
import { declare, declareResolved, staticObject } from './declarations';
import { signature } from './functions';
import { inputCell } from './inputs';
import { declaredName, type Printer } from './printer';
import type { Supply } from './replay';
import { need } from './support';
import { braced, literal } from './text';

type Call = Extract<Expression, { kind: 'call' }>;

/** Asks for the address of a local or a heap block to be kept where any function can read it. */
export function anchorOf(printer: Printer, storage: Storage): string {
  const node = storage.declaration ?? storage.allocation;
  if (!node || storage.instances > 0) throw new CannotReproduce();
  const key = `anchor ${printer.translation.names.numberOf(node)}`;
  const name = declaredName(printer, key, `${storage.name}_address`, (own) => {
    printer.sections.globals.push(`static char *${own};`);
  });
  printer.anchors.set(node, name);
  return name;
}

function objectAt(printer: Printer, storage: Storage, address: string): string {
  const type = isBlock(storage) ? elementType(printer.translation, storage) : storage.type;
  return `(${isBlock(storage) ? '' : '*'}(${declareResolved(printer, type, '*')})${address})`;
}

/** The struct that an undefined function returns. */
export function isReturned({ key }: Storage): boolean {
  return key.startsWith('returned ');
}

function fromAnywhere(printer: Printer): Placer {
  return (storage, indices) => {
    if (storage.kind === 'pointee' || isShared(printer.translation, storage))
      return inputCell(printer, storage, indices);
    if (storage.kind === 'global') return cellIn(printer, staticObject(printer, storage), storage, indices);
    const object = isReturned(storage) ? 'result' : objectAt(printer, storage, anchorOf(printer, storage));
    return cellIn(printer, object, storage, indices);
  };
}

function returns(supplies: readonly Supply[]): string[] {
  const points = supplies
    .filter(({ site }) => site.kind === 'result')
    .map(({ visit, value }) => [BigInt(visit), value] as const);
  return limited(
    runsOf(points).map((run) => {
      const test =
        run.count === 1 ? `call_ == ${run.first}` : `${run.first} <= call_ && call_ < ${run.first + BigInt(run.count)}`;
      return `if (${test}) return ${valueInRun(run, 'call_')};`;
    }),
  );
}

function counted(lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ['static long calls_;', 'long call_ = calls_++;', ...lines];
}

function stubBody(printer: Printer, source: Call, { returns: type }: FunctionType): string[] {
  const supplies = printer.replay.supplies.get(source) ?? [];
  const effects = switched(byVisit(supplies), 'call_', (each) => assignments(printer, each, fromAnywhere(printer)));
  if (type.kind === 'void') return counted(effects);
  if (type.kind === 'record')
    return [`${declare(printer, type, 'result', false)} = { 0 };`, ...counted(effects), 'return result;'];
  if (type.kind === 'pointer') {
    // What is chosen of a pointer is whether it is null.
    const nulls = returns(supplies).map((line) => line.replace(/return .*/, 'return 0;'));
    return [...counted([...effects, ...nulls]), 'return (void *)"";'];
  }
  const [only] = supplies;
  const isOnce = only?.site.kind === 'result' && supplies.length === 1 && printer.replay.visits.get(source) === 1;
  return isOnce ? [`return ${literal(only.value)};`] : [...counted([...effects, ...returns(supplies)]), 'return 0;'];
}

/**
 * Each call in the source has a stub of its own, so the order in which operands are evaluated does not matter.
 * Without `fn`, the call is through a pointer.
 */
export function callStub(printer: Printer, source: Call, type: FunctionType, fn?: FunctionDeclaration): string {
  const { clause, failingCall, replay } = printer;
  const ownTest = failingCall?.source === source ? failingCall.lines : [];
  const key = fn && !replay.supplies.has(source) && ownTest.length === 0 ? fn : source;
  return declaredName(printer, key, `${fn?.writtenName ?? fn?.name ?? source.callee.text}_stub`, (name) => {
    const test = clause?.kind === 'requires' && clause.fn === fn ? printer.test : ownTest;
    const ending = fn?.neverReturns ? [`${need(printer, 'stop')}("${name}");`] : [];
    // `void f();` may be called with any arguments.
    const open = { ...type, variadic: type.variadic || source.args.length > type.parameters.length };
    const lines = [...test, ...ending, ...stubBody(printer, source, type)];
    printer.sections.stubs.push(braced(signature(printer, open, name), lines));
  });
}

/** The call that replaces the expression, if it reads a volatile. */
export function volatileStub(printer: Printer, source: Expression): string | undefined {
  const type = printer.translation.provenance.types.get(source);
  if (type?.kind !== 'integer' || !printer.translation.provenance.volatileReads.has(source)) return undefined;
  const name = declaredName(printer, source, `read_${source.text}`, (own) => {
    const body = [...counted(returns(printer.replay.supplies.get(source) ?? [])), 'return 0;'];
    printer.sections.stubs.push(braced(`static ${declareResolved(printer, type, `${own}(void)`)}`, body));
  });
  return `${name}()`;
}

/** Of a block that is allocated in a loop, the visit is the instance. */
function allocationSupplies(printer: Printer, source: Expression): Supply[] {
  return (printer.replay.supplies.get(source) ?? []).map((supply) => {
    const { site, indices } = supply;
    const isInLoop = 'storage' in site && site.storage.instances > 0;
    return isInLoop ? { ...supply, visit: Number(cellPath(printer, site.storage, indices)[0]) } : supply;
  });
}

export function allocation(printer: Printer, source: Expression, args: readonly string[]): string {
  const sizeOfMachine = sizeType(printer.translation.machine);
  const [supplies, anchor] = [allocationSupplies(printer, source), printer.anchors.get(source)];
  const [count, bytes] = args.length === 2 ? args : ['1', ...args];
  const isPlain = supplies.length === 0 && !anchor;
  if (isPlain && !printer.tracksObjects && sizeOfMachine.bytes === 8) return `__builtin_calloc(${count}, ${bytes})`;
  const name = declaredName(printer, isPlain ? 'allocate' : source, 'allocate', (own) => {
    const place: Placer = (storage, indices) => cellIn(printer, objectAt(printer, storage, 'block'), storage, indices);
    const lines = [
      'char *block = __builtin_calloc(count, size);',
      ...(anchor ? [`${anchor} = block;`] : []),
      ...(printer.tracksObjects ? [`${need(printer, 'track')}(block, count * size);`] : []),
      ...counted(switched(byVisit(supplies), 'call_', (each) => assignments(printer, each, place))),
      'return block;',
    ];
    const size = declareResolved(printer, sizeOfMachine, '');
    printer.sections.stubs.push(braced(`static void *${own}(${size} count, ${size} size)`, lines));
  });
  return `${name}(${count}, ${bytes})`;
}
