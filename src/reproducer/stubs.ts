/** Stand-ins for undefined functions, volatile reads and `malloc`, which give the values of the failing run. */
import type { Expression, FunctionDeclaration } from '../syntax';
import { elementType, isBlock, type Storage, isShared } from '../lower';
import { assignments, byVisit, cellPath, limited, runsOf, switched, valueInRun, type Placer } from './cells';
import { declare, declareResolved, globalName } from './declarations';
import { signature } from './functions';
import { inputCell } from './inputs';
import { braced, CannotReproduce, declaredName, literal, type Printer } from './printer';
import type { Supply } from './replay';
import { need } from './support';

/** Asks for the address of a local or a heap block to be kept where any function can read it. */
export function anchorOf(printer: Printer, storage: Storage): string {
  const node = storage.declaration ?? storage.allocation;
  if (!node || storage.instances > 0) throw new CannotReproduce();
  const name = declaredName(
    printer,
    `anchor ${printer.translation.names.numberOf(node)}`,
    `${storage.name}_address`,
    (own) => {
      printer.sections.globals.push(`static char *${own};`);
    },
  );
  printer.anchors.set(node, name);
  return name;
}

function objectAt(printer: Printer, storage: Storage, address: string): string {
  const type = isBlock(storage) ? elementType(printer.translation, storage) : storage.type;
  return `(${isBlock(storage) ? '' : '*'}(${declareResolved(printer, type, '*')})${address})`;
}

export function isReturned({ kind, declaration }: Storage): boolean {
  return kind === 'local' && !declaration;
}

function fromAnywhere(printer: Printer): Placer {
  return (storage, indices) => {
    if (storage.kind === 'pointee' || isShared(printer.translation, storage))
      return inputCell(printer, storage, indices);
    if (storage.kind === 'global' && storage.declaration) return globalName(printer, storage.declaration);
    return isReturned(storage) ? 'result' : objectAt(printer, storage, anchorOf(printer, storage));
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

/** Each call in the source has a stub of its own, so the order in which operands are evaluated does not matter. */
export function callStub(printer: Printer, fn: FunctionDeclaration, node: Expression | FunctionDeclaration): string {
  const supplies = printer.replay.supplies.get(node) ?? [];
  return declaredName(printer, supplies.length > 0 ? node : fn, `${fn.writtenName ?? fn.name}_stub`, (name) => {
    const { subject } = printer;
    const type = fn.type.returns;
    const test = subject?.kind === 'requires' && subject.fn === fn ? printer.test : [];
    const effects = switched(byVisit(supplies), 'call_', (each) => assignments(printer, each, fromAnywhere(printer)));
    const nulls = returns(supplies).map((line) => line.replace(/return .*/, 'return 0;'));
    const bodies: Partial<Record<typeof type.kind, string[]>> = {
      void: counted(effects),
      record: [`${declare(printer, type, 'result', false)} = { 0 };`, ...counted(effects), 'return result;'],
      pointer: [...counted([...effects, ...nulls]), 'return (void *)"";'],
    };
    const [only] = supplies;
    const isOnce = only?.site.kind === 'result' && supplies.length === 1 && printer.replay.visits.get(node) === 1;
    const body =
      bodies[type.kind] ??
      (isOnce ? [`return ${literal(only.value)};`] : [...counted([...effects, ...returns(supplies)]), 'return 0;']);
    const ending = fn.neverReturns ? [`${need(printer, 'stop')}("${name}");`] : [];
    // `void f();` may be called with any arguments.
    const open = {
      ...fn,
      type: {
        ...fn.type,
        variadic: fn.type.variadic || (node.kind === 'call' && node.args.length > fn.type.parameters.length),
      },
    };
    printer.sections.stubs.push(braced(signature(printer, open, name), [...test, ...ending, ...body]));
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

export function allocation(printer: Printer, source: Expression, args: readonly string[]): string {
  const size = printer.translation.subject.unit.dataModel === 'ILP32' ? 'unsigned' : 'unsigned long';
  const supplies = (printer.replay.supplies.get(source) ?? []).map((supply) => {
    const inLoop = 'storage' in supply.site && supply.site.storage.instances > 0;
    return inLoop && 'storage' in supply.site
      ? { ...supply, visit: Number(cellPath(printer, supply.site.storage, supply.indices)[0]) }
      : supply;
  });
  const anchor = printer.anchors.get(source);
  const [count, bytes] = args.length === 2 ? args : ['1', ...args];
  if (supplies.length === 0 && !anchor && !printer.tracksObjects && size !== 'unsigned')
    return `__builtin_calloc(${count}, ${bytes})`;
  const isPlain = supplies.length === 0 && !anchor;
  const name = declaredName(printer, isPlain ? 'allocate' : source, 'allocate', (own) => {
    const place: Placer = (storage) => objectAt(printer, storage, 'block');
    const lines = [
      'char *block = __builtin_calloc(count, size);',
      ...(anchor ? [`${anchor} = block;`] : []),
      ...(printer.tracksObjects ? [`${need(printer, 'track')}(block, count * size);`] : []),
      ...counted(switched(byVisit(supplies), 'call_', (each) => assignments(printer, each, place))),
      'return block;',
    ];
    printer.sections.stubs.push(braced(`static void *${own}(${size} count, ${size} size)`, lines));
  });
  return `${name}(${count}, ${bytes})`;
}
