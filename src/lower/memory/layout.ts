/** Sizes and offsets, as GCC lays objects out on x86. */
import { add, int, multiply, ONE, ZERO, type Term } from '../../ir';
import type { RecordDefinition } from '../../syntax';
import { refuse, type Context } from '../context';
import { constantOf, fieldsOf } from '../resolve';
import { innermost, wordBytes, type RecordType, type Type } from '../types';
import { storedFields } from './unions';

/** A field's name, or an index. */
export type Step = string | Term;

interface RecordLayout {
  readonly bytes: number;
  readonly alignment: number;
  readonly offsets: ReadonlyMap<string, number>;
  /** Of the bit-fields. */
  readonly firstBits: ReadonlyMap<string, number>;
}

export function byteSize(cx: Context, type: Type): Term {
  switch (type.kind) {
    case 'void':
    case 'function':
      return ONE;
    case 'integer':
    case 'float':
      return int(type.bytes);
    case 'pointer':
      return int(wordBytes(cx.pass.unit.dataModel));
    case 'array':
      return multiply(type.length ?? refuse(cx, 'the size of an array without a length'), byteSize(cx, type.of));
    case 'record':
      return int(layoutOf(cx, type).bytes);
    case 'unreadable':
      return refuse(cx, type.construct);
  }
}

function fixedSize(cx: Context, type: Type): number {
  const size = type.kind === 'array' && !type.length ? ZERO : byteSize(cx, type);
  return size.kind === 'int' ? Number(size.value) : refuse(cx, 'a struct with a member of variable length');
}

function alignmentOf(cx: Context, type: Type): number {
  if (type.kind === 'array') return alignmentOf(cx, type.of);
  if (type.kind === 'record') return layoutOf(cx, type).alignment;
  return Math.min(fixedSize(cx, type), cx.pass.unit.dataModel === 'LP64' ? 16 : 4);
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

export function layoutOf(cx: Context, type: RecordType): RecordLayout {
  const { record } = type;
  if (!record.members) refuse(cx, 'the size of an incomplete type');
  if (record.unusualLayout) refuse(cx, 'the layout of a struct under #pragma pack, or with packed or aligned members');
  const [offsets, firstBits] = [new Map<string, number>(), new Map<string, number>()];
  let alignment = record.alignment ? Number(constantOf(cx, record.alignment)) : 1;
  let endBit = 0;
  for (const field of fieldsOf(cx, type)) {
    const [unit, whole] = [record.isPacked ? 8 : 8 * alignmentOf(cx, field.type), 8 * fixedSize(cx, field.type)];
    const width = field.type.kind === 'integer' && field.type.isBitField ? field.type.bits : undefined;
    const next = record.keyword === 'union' ? 0 : endBit;
    const start = width && (next % unit) + width <= whole ? next : roundUp(next, unit);
    offsets.set(field.name, Math.floor(start / 8));
    if (width) firstBits.set(field.name, start);
    endBit = Math.max(endBit, start + (width ?? whole));
    if (!field.isPadding) alignment = Math.max(alignment, unit / 8);
  }
  return { bytes: roundUp(Math.ceil(endBit / 8), alignment), alignment, offsets, firstBits };
}

function typeAfter(cx: Context, type: Type, step: Step): Type {
  if (type.kind === 'array') return type.of;
  const field = type.kind === 'record' ? fieldsOf(cx, type).find(({ name }) => name === step) : undefined;
  return field?.type ?? refuse(cx, 'memory that is used as two different types');
}

export function typeAlong(cx: Context, type: Type, path: readonly Step[]): Type {
  return path.reduce((outer: Type, step) => typeAfter(cx, outer, step), type);
}

export function byteOffset(cx: Context, type: Type, path: readonly Step[]): Term {
  let [outer, offset] = [type, ZERO];
  for (const step of path) {
    const inner = typeAfter(cx, outer, step);
    if (typeof step !== 'string') offset = step === ZERO ? offset : add(offset, multiply(step, byteSize(cx, inner)));
    else if (outer.kind === 'record') offset = add(offset, int(layoutOf(cx, outer).offsets.get(step) ?? 0));
    outer = inner;
  }
  return offset;
}

/** The way to each scalar inside a type, with ZERO for every index. A union of which no member is used counts as one scalar. */
export function scalarPaths(cx: Context, type: Type): Step[][] {
  if (type.kind === 'array') return scalarPaths(cx, type.of).map((path) => [ZERO, ...path]);
  if (type.kind !== 'record') return [[]];
  const fields = storedFields(cx, type);
  if (type.record.keyword === 'union' && fields.length === 0) return [[]];
  return fields.flatMap((field) => scalarPaths(cx, field.type).map((path) => [field.name, ...path]));
}

export function indicesOf(path: readonly Step[]): Term[] {
  return path.filter((step) => typeof step !== 'string');
}

export function withIndices(path: readonly Step[], indices: readonly Term[]): Step[] {
  let at = 0;
  return path.map((step) => (typeof step === 'string' ? step : (indices[at++] ?? ZERO)));
}

/** The same for every path that differs only in its indices. */
export function shapeOf(path: readonly Step[]): string {
  return path.map((step) => (typeof step === 'string' ? `.${step}` : '[]')).join('');
}

/** Each index of a path, with the length of its array where the type gives one. */
export function dimensionsAlong(cx: Context, type: Type, path: readonly Step[]): { index: Term; length?: Term }[] {
  const found: { index: Term; length?: Term }[] = [];
  let outer = type;
  for (const step of path) {
    if (typeof step !== 'string')
      found.push({ index: step, length: outer.kind === 'array' ? outer.length : undefined });
    outer = typeAfter(cx, outer, step);
  }
  return found;
}

export function holdsRecord(cx: Context, outer: Type, test: (record: RecordDefinition) => boolean): boolean {
  const type = innermost(outer);
  return (
    type.kind === 'record' &&
    (test(type.record) || fieldsOf(cx, type).some((field) => holdsRecord(cx, field.type, test)))
  );
}

export function holdsUnion(cx: Context, type: Type): boolean {
  return holdsRecord(cx, type, ({ keyword }) => keyword === 'union');
}
