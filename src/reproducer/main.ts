/** The reproducer's `main`, which sets the inputs and calls the target. */
import {
  addressOfStorage,
  bytesIntoObject,
  elementType,
  isShared,
  leavesOf,
  type Holder,
  type Storage,
} from '../lower';
import { assignments, cellIn, cellText, type Placer } from './cells';
import { declareResolved, staticObject } from './declarations';
import { functionAddress } from './calls';
import { inputCell, pointeesOf, pointersTo, pointerText, startOf } from './inputs';
import { declaredName, type Printer } from './printer';
import type { Supply } from './replay';
import { need } from './support';

function argumentName(printer: Printer, { key, name }: Storage): string {
  return declaredName(printer, `argument ${key}`, name || 'argument', () => undefined);
}

function placeInput(printer: Printer): Placer {
  return (storage, indices) => {
    if (storage.kind === 'pointee' || isShared(printer.translation, storage))
      return inputCell(printer, storage, indices);
    const object = storage.kind === 'global' ? staticObject(printer, storage) : argumentName(printer, storage);
    return cellIn(printer, object, storage, indices);
  };
}

function pointerAssignment(
  printer: Printer,
  { storage, leaf }: Holder,
  at: readonly bigint[],
  value: string,
): string[] {
  const cell = placeInput(printer)(storage, at);
  return cell ? [`${cellText(cell.root, storage, leaf, cell.indices.map(String))} = ${value};`] : [];
}

/** Each pointer among the inputs points into its buffer. */
function dataPointers(printer: Printer): string[] {
  const { translation } = printer;
  return pointeesOf(printer).flatMap((storage) => {
    const { holder } = storage;
    if (!holder) return [];
    const [declared, element] = [storage.type, elementType(translation, storage)];
    const isCast =
      declared.kind !== 'void' && declareResolved(printer, declared, '') !== declareResolved(printer, element, '');
    return pointersTo(printer, storage).flatMap(({ cell, instance, element }) => {
      const address = pointerText(printer, storage, instance, element);
      return pointerAssignment(printer, holder, cell, isCast ? `(void *)(${address})` : address);
    });
  });
}

/** Of an array of them, only the first is set. The others are called all the same, but are null to a test. */
function functionPointers(printer: Printer): string[] {
  const { translation, replay } = printer;
  const inputs = [...translation.pointsTo.objects.values()].filter(
    ({ start, kind }) => start === 'input' && kind !== 'outside',
  );
  return inputs.flatMap((storage) => {
    const first = replay.valueOf(addressOfStorage(translation, storage));
    return leavesOf(translation, storage).flatMap((leaf) => {
      if (leaf.type.kind !== 'pointer' || leaf.type.to.kind !== 'function') return [];
      const at = Array.from({ length: leaf.rank }, (_, dimension) => (dimension === 0 ? first : 0n));
      return pointerAssignment(printer, { storage, leaf }, at, `(void *)${need(printer, 'unknown_function')}`);
    });
  });
}

/** The pointer that was put into an input of another type. */
function placedPointer(printer: Printer): string[] {
  const { translation, replay } = printer;
  if (!translation.provenance.placed) return [];
  const { holder, address } = translation.provenance.placed;
  const { storage } = address;
  const start = storage.kind === 'global' ? `&${staticObject(printer, storage)}` : `(${startOf(printer, storage)})`;
  const bytes = replay.valueOf(bytesIntoObject(translation, address));
  return pointerAssignment(printer, holder, [], `(void *)((char *)${start} + ${bytes})`);
}

/** The pointers that point to a constant or to nothing. Null comes last, as it overrules the other. */
function otherPointers(printer: Printer, supplies: readonly Supply[]): string[] {
  const toConstants = supplies.flatMap(({ site, indices, value }) => {
    if (site.kind !== 'constant' || site.target.kind !== 'data') return [];
    const { storage } = site.target;
    const start = `${storage.type.kind === 'array' ? '' : '&'}${staticObject(printer, storage)}`;
    return pointerAssignment(printer, site, indices, `(void *)(${start} + ${value - 1n})`);
  });
  const nulls = supplies.flatMap(({ site, indices }) =>
    site.kind === 'null' ? pointerAssignment(printer, site, indices, '0') : [],
  );
  return [...toConstants.toReversed(), ...nulls];
}

export function mainLines(printer: Printer): string[] {
  const { translation, replay } = printer;
  const { parameters } = translation;
  const callee = functionAddress(printer, translation.subject.target);
  const supplies = replay.supplies.get(undefined) ?? [];
  let settings = [
    ...dataPointers(printer),
    ...functionPointers(printer),
    ...placedPointer(printer),
    ...otherPointers(printer, supplies),
    ...assignments(printer, supplies, placeInput(printer)),
  ];
  // The last assignment to an argument becomes its initialiser.
  const declarations = parameters.map((storage) => {
    const name = argumentName(printer, storage);
    const isOwn = (line: string): boolean => line.startsWith(`${name} = `);
    const own = settings.findLast(isOwn)?.slice(name.length) ?? ` = ${storage.type.kind === 'record' ? '{ 0 }' : '0'};`;
    settings = settings.filter((line) => !isOwn(line));
    return declareResolved(printer, storage.type, name) + own;
  });
  const buffers = [...printer.buffers.values()].flat().filter(({ isGlobal }) => !isGlobal);
  const tracked = [
    ...buffers.map(({ name, length }) => `${name}, ${length} * sizeof *${name}`),
    ...printer.globals.map((name) => `&${name}, sizeof ${name}`),
  ];
  return [
    ...buffers.map(({ name, length }) => `${name} = __builtin_calloc(${length}, sizeof *${name});`),
    ...declarations,
    ...settings,
    ...(printer.tracksObjects ? tracked.map((each) => `${need(printer, 'track')}(${each});`) : []),
    `${callee}(${parameters.map((storage) => argumentName(printer, storage)).join(', ')});`,
    'return 0;',
  ];
}
