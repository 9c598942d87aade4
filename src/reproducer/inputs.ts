/** The memory that the target is given, and the call to it. */
import { add } from '../ir';
import {
  globalLength,
  bytesInto,
  addressOfStorage,
  elementType,
  ownerOf,
  wholeType,
  type Storage,
  isShared,
} from '../lower';
import { byteOffset } from '../typing';
import { assignments, cellPath, cellText, type Placer } from './cells';
import { declareResolved, globalName } from './declarations';
import { functionName } from './functions';
import { CannotReproduce, declaredName, freshName, type Buffer, type Printer } from './printer';
import { need } from './support';

/** Elements further apart than this lie in different buffers. */
const WIDEST_GAP = 1n << 25n;

function pointeesOf({ translation }: Printer): Storage[] {
  return [...translation.pointsTo.objects.values()].filter(({ kind }) => kind === 'pointee');
}

/** The elements that a precondition promises, counted from the pointer. */
export function promisedElements({ translation, replay }: Printer, storage: Storage): [bigint, bigint][] {
  const extents = (translation.promises.extents.get(storage.key) ?? []).filter(
    ({ bound, unit, guard }) => bound.length === 0 && unit === 'element' && replay.valueOf(guard) !== 0n,
  );
  return extents.map(({ low, end }): [bigint, bigint] => [replay.valueOf(low), replay.valueOf(end)]);
}

/** Each pointer to the object: its indices in the region that holds it, and the element that it points to. */
function pointersTo(printer: Printer, storage: Storage): { cell: bigint[]; instance: string; element: bigint }[] {
  const { translation, replay } = printer;
  if (storage.isCommon) {
    const own = (replay.supplies.get(undefined) ?? []).filter(
      ({ site }) => site.kind === 'address' && site.storage === storage,
    );
    return own.map(({ indices, value }) => ({ cell: [...indices], instance: '', element: value }));
  }
  if (storage.instances === 0)
    return [{ cell: [], instance: '', element: replay.valueOf(addressOfStorage(translation, storage)) }];
  return [...(replay.used.get(storage)?.keys() ?? [])].map((instance) => ({
    cell: instance.split(',').map(BigInt),
    instance,
    element: 0n,
  }));
}

/** By instance, enough of the elements that must exist to tell where they all lie. */
function neededElements(printer: Printer, owner: Storage): Map<string, bigint[]> {
  const { translation, replay } = printer;
  const needed = new Map([...(replay.used.get(owner) ?? [])].map(([instance, elements]) => [instance, [...elements]]));
  const note = (instance: string, ...elements: bigint[]): unknown =>
    needed.set(instance, [...(needed.get(instance) ?? []), ...elements]);
  for (const storage of pointeesOf(printer)) {
    if (ownerOf(translation, storage) === owner)
      for (const { instance, element } of pointersTo(printer, storage)) {
        const promised = promisedElements(printer, storage).filter(([low, end]) => low < end && end - low < WIDEST_GAP);
        note(instance, element, ...promised.flatMap(([low, end]) => [element + low, element + end - 1n]));
      }
    if (storage.holder?.storage !== owner) continue;
    for (const { cell } of pointersTo(printer, storage)) {
      const path = isShared(translation, owner) ? cell : cellPath(printer, owner, cell);
      note(path.slice(0, owner.instances).join(), path[owner.instances] ?? 0n);
    }
  }
  return needed;
}

function globalBuffers(printer: Printer, owner: Storage): Buffer[] {
  const { translation, replay } = printer;
  return (translation.regions.aliasClasses.get(owner.key)?.members ?? []).flatMap((global) => {
    if (global.kind !== 'global' || !global.declaration) return [];
    const name = globalName(printer, global.declaration);
    const low = replay.valueOf(addressOfStorage(translation, global));
    return [
      {
        name: global.type.kind === 'array' ? name : `(&${name})`,
        instance: '',
        low,
        end: low + globalLength(global) + 1n,
        isGlobal: true,
      },
    ];
  });
}

function buffersOf(printer: Printer, owner: Storage): Buffer[] {
  const known = printer.buffers.get(owner);
  if (known) return known;
  const buffers = globalBuffers(printer, owner);
  const [first = owner] = pointeesOf(printer).filter((storage) => ownerOf(printer.translation, storage) === owner);
  for (const [instance, elements] of neededElements(printer, owner)) {
    const ranges: { low: bigint; end: bigint }[] = [];
    for (const element of elements
      .map(wrapped)
      .filter((each) => !findIn(buffers, instance, each))
      .sort((a, b) => Number(a - b))) {
      const last = ranges.at(-1);
      if (last && element - last.end < WIDEST_GAP) last.end = element + 1n;
      else ranges.push({ low: element, end: element + 1n });
    }
    const starts = pointeesOf(printer).flatMap((storage) =>
      ownerOf(printer.translation, storage) === owner ? pointersTo(printer, storage) : [],
    );
    for (const { low, end } of ranges) {
      // Cells that far from every pointer would need more memory than a machine has.
      if (!starts.some((start) => start.instance === instance && low <= start.element && start.element < end))
        throw new CannotReproduce();
      const name = freshName(printer, `${first.name}_cells`);
      printer.sections.globals.push(
        `static ${declareResolved(printer, elementType(printer.translation, first), `*${name}`)};`,
      );
      buffers.push({ name, instance, low, end });
    }
  }
  printer.buffers.set(owner, buffers);
  return buffers;
}

/** On a machine, `a[SIZE_MAX]` is `a[-1]`. */
function wrapped(element: bigint): bigint {
  return BigInt.asIntN(64, element);
}

function findIn(buffers: readonly Buffer[], instance: string, element: bigint): Buffer | undefined {
  return buffers.find((buffer) => buffer.instance === instance && buffer.low <= element && element < buffer.end);
}

/** A cell of a region that belongs to a pointee, or that one shares. */
export function inputCell(
  printer: Printer,
  storage: Storage,
  indices: readonly bigint[],
): { root: string; indices: bigint[] } | undefined {
  const path = isShared(printer.translation, storage) ? indices : cellPath(printer, storage, indices);
  const [first = 0n, ...rest] = path.slice(storage.instances);
  const element = wrapped(first);
  const buffer = findIn(
    buffersOf(printer, ownerOf(printer.translation, storage)),
    path.slice(0, storage.instances).join(),
    element,
  );
  if (!buffer || (buffer.isGlobal && element === buffer.end - 1n)) return undefined;
  return { root: buffer.name, indices: [element - buffer.low, ...rest] };
}

function pointerText(printer: Printer, storage: Storage, instance: string, element: bigint): string {
  const buffer = findIn(buffersOf(printer, ownerOf(printer.translation, storage)), instance, element);
  if (!buffer) throw new CannotReproduce();
  return element === buffer.low ? buffer.name : `${buffer.name} + ${element - buffer.low}`;
}

export function startOf(printer: Printer, storage: Storage): string {
  return pointerText(printer, storage, '', printer.replay.valueOf(addressOfStorage(printer.translation, storage)));
}

function argumentName(printer: Printer, storage: Storage): string {
  const key = `argument ${printer.translation.names.numberOf(storage)}`;
  return declaredName(printer, key, storage.name || 'argument', () => undefined);
}

function placeInput(printer: Printer): Placer {
  return (storage, indices) => {
    if (storage.kind === 'pointee' || isShared(printer.translation, storage))
      return inputCell(printer, storage, indices);
    return storage.kind === 'global' && storage.declaration
      ? globalName(printer, storage.declaration)
      : argumentName(printer, storage);
  };
}

function pointerAssignment(
  printer: Printer,
  { storage, leaf }: NonNullable<Storage['holder']>,
  cell: readonly bigint[],
  value: string,
): string[] {
  const found = placeInput(printer)(storage, cell);
  if (!found) return [];
  const { root, indices } = typeof found === 'string' ? { root: found, indices: cell } : found;
  return [`${cellText(root, storage, leaf, indices.map(String))} = ${value};`];
}

function placedPointer(printer: Printer): string[] {
  const { translation, replay } = printer;
  if (!translation.provenance.placed) return [];
  const { holder, address } = translation.provenance.placed;
  const { storage, path } = address;
  const start = storage.declaration ? `&${globalName(printer, storage.declaration)}` : `(${startOf(printer, storage)})`;
  const bytes = replay.valueOf(
    add(byteOffset(translation, wholeType(printer.translation, storage), path), bytesInto(translation, address)),
  );
  return pointerAssignment(printer, holder, [], `(void *)((char *)${start} + ${bytes})`);
}

export function mainLines(printer: Printer): string[] {
  const { translation, replay } = printer;
  const { target } = translation.subject;
  const callee = functionName(printer, target);
  const supplies = replay.supplies.get(undefined) ?? [];
  const parameters = translation.parameters;
  const pointers = pointeesOf(printer).flatMap((storage) =>
    pointersTo(printer, storage).flatMap(({ cell, instance, element }) =>
      storage.holder
        ? pointerAssignment(printer, storage.holder, cell, pointerText(printer, storage, instance, element))
        : [],
    ),
  );
  const nulls = supplies.flatMap(({ site, indices }) =>
    site.kind === 'null' ? pointerAssignment(printer, site, indices, '0') : [],
  );
  const values = assignments(printer, supplies, placeInput(printer));
  let settings = [...pointers, ...placedPointer(printer), ...nulls, ...values];
  const declarations = parameters.map((storage) => {
    const name = argumentName(printer, storage);
    const isOwn = (line: string): boolean => line.startsWith(`${name} = `);
    const own = settings.findLast(isOwn)?.slice(name.length) ?? ` = ${storage.type.kind === 'record' ? '{ 0 }' : '0'};`;
    settings = settings.filter((line) => !isOwn(line));
    return declareResolved(printer, storage.type, name) + own;
  });
  const buffers = [...printer.buffers.values()].flat().filter(({ isGlobal }) => !isGlobal);
  const allocations = buffers.map(({ name, low, end }) => `${name} = __builtin_calloc(${end - low}, sizeof *${name});`);
  const tracked = [
    ...buffers.map(({ name, low, end }) => `${name}, ${end - low} * sizeof *${name}`),
    ...printer.globals.map((name) => `&${name}, sizeof ${name}`),
  ];
  return [
    ...allocations,
    ...declarations,
    ...settings,
    ...(printer.tracksObjects ? tracked.map((each) => `${need(printer, 'track')}(${each});`) : []),
    `${callee}(${parameters.map((storage) => argumentName(printer, storage)).join(', ')});`,
    'return 0;',
  ];
}
