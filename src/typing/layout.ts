/** Sizes, alignments and the places of members, as GCC lays objects out. */
import { int, multiply, ONE, ZERO, type Term } from '../ir';
import type { Expression, Member, RecordDefinition } from '../syntax';
import { constantOf } from './constants';
import { fieldsOf, type Field } from './fields';
import { MachineCache, refuse, type TypeScope } from './scope';
import type { IntegerType, RecordType, Type } from './types';

export interface RecordLayout {
  readonly bytes: number;
  readonly alignment: number;
  readonly offsets: ReadonlyMap<string, number>;
  /** Of the bit-fields, from the start of the record. */
  readonly firstBits: ReadonlyMap<string, number>;
}

/** What attributes, pragmas and flags ask for one member. Alignments are in bytes. */
interface Packing {
  readonly isPacked: boolean;
  /** From `aligned` or `_Alignas`, else 0. */
  readonly requested: number;
  /** From `#pragma pack`, else infinite. It overrules the rest. */
  readonly limit: number;
}

interface Placed {
  readonly firstBit: number;
  readonly bits: number;
  /** What the member asks of its record. */
  readonly alignment: number;
}

const layouts = new MachineCache<RecordDefinition, RecordLayout>();

export function byteSize(scope: TypeScope, type: Type): Term {
  switch (type.kind) {
    case 'void':
    case 'function':
      return ONE;
    case 'integer':
    case 'float':
      return int(type.bytes);
    case 'pointer':
      return int(scope.machine.pointerBytes);
    case 'array':
      return multiply(type.length ?? refuse(scope, 'the size of an array without a length'), byteSize(scope, type.of));
    case 'record':
      return int(layoutOf(scope, type).bytes);
    case 'unreadable':
      return refuse(scope, type.construct);
  }
}

function fixedSize(scope: TypeScope, type: Type): number {
  const size = type.kind === 'array' && !type.length ? ZERO : byteSize(scope, type);
  return size.kind === 'int' ? Number(size.value) : refuse(scope, 'a struct with a member of variable length');
}

/** As `_Alignof` gives it, and as a member of this type has it. */
export function alignmentOf(scope: TypeScope, type: Type): number {
  if (type.alignment) return type.alignment;
  if (type.kind === 'array') return alignmentOf(scope, type.of);
  if (type.kind === 'record') return layoutOf(scope, type).alignment;
  return Math.min(fixedSize(scope, type), scope.machine.largestScalarAlignment);
}

/** As `__alignof__` gives it. On i386 an 8-byte scalar is aligned to 8 unless it is a member. */
export function preferredAlignment(scope: TypeScope, type: Type): number {
  if (type.alignment) return type.alignment;
  if (type.kind === 'array') return preferredAlignment(scope, type.of);
  const isRaised = scope.machine.name === 'i386' && type.kind !== 'record' && fixedSize(scope, type) === 8;
  return isRaised ? 8 : alignmentOf(scope, type);
}

/** The strictest of them, or 0. */
function requestedAlignment(scope: TypeScope, alignments: readonly Expression[] = []): number {
  return Math.max(0, ...alignments.map((each) => Number(constantOf(scope, each))));
}

export function layoutOf(scope: TypeScope, type: RecordType): RecordLayout {
  return layouts.get(scope, type.record, () => layOut(scope, type));
}

function layOut(scope: TypeScope, type: RecordType): RecordLayout {
  const { record } = type;
  if (!record.members) refuse(scope, 'the size of an incomplete type');
  const [offsets, firstBits] = [new Map<string, number>(), new Map<string, number>()];
  let alignment = requestedAlignment(scope, record.alignment && [record.alignment]) || 1;
  let endBit = 0;
  for (const [at, field] of fieldsOf(scope, type).entries()) {
    const packing = packingOf(scope, record, record.members[at]!);
    const placed = place(scope, field, packing, record.keyword === 'union' ? 0 : endBit);
    offsets.set(field.name, Math.floor(placed.firstBit / 8));
    if (isBitField(field.type) && placed.bits > 0) firstBits.set(field.name, placed.firstBit);
    endBit = Math.max(endBit, placed.firstBit + placed.bits);
    alignment = Math.max(alignment, placed.alignment);
  }
  return { bytes: alignedBit(endBit, alignment) / 8, alignment, offsets, firstBits };
}

function packingOf(scope: TypeScope, record: RecordDefinition, member: Member): Packing {
  const { packsStructs, largestMemberAlignment } = scope.machine;
  // GCC ignores the pragma under -fpack-struct.
  const pragma = packsStructs ? undefined : record.pragmaPack;
  return {
    isPacked: packsStructs || record.isPacked === true || member.isPacked === true,
    requested: requestedAlignment(scope, member.alignments),
    limit: (pragma ?? largestMemberAlignment) || Infinity,
  };
}

function isBitField(type: Type): type is IntegerType & { isBitField: true } {
  return type.kind === 'integer' && type.isBitField === true;
}

function place(scope: TypeScope, { type, isPadding }: Field, packing: Packing, nextBit: number): Placed {
  if (isBitField(type)) {
    const placed = (type.bits === 0 ? placeSeparator : placeBitField)(scope, type, packing, nextBit);
    return isPadding && scope.machine.bitFieldRule === 'System V' ? { ...placed, alignment: 1 } : placed;
  }
  const natural = packing.isPacked ? 1 : alignmentOf(scope, type);
  const alignment = Math.min(Math.max(natural, packing.requested), packing.limit);
  return { firstBit: alignedBit(nextBit, alignment), bits: 8 * fixedSize(scope, type), alignment };
}

/** A bit-field of width 0 ends the unit, whatever `packed` and the pragma say. */
function placeSeparator(scope: TypeScope, type: IntegerType, { requested }: Packing, nextBit: number): Placed {
  const limit = scope.machine.largestMemberAlignment ?? Infinity;
  const alignment = Math.min(Math.max(alignmentOf(scope, type), requested), limit);
  return { firstBit: alignedBit(nextBit, alignment), bits: 0, alignment };
}

function placeBitField(scope: TypeScope, type: IntegerType, packing: Packing, nextBit: number): Placed {
  if (type.alignment) refuse(scope, 'a bit-field whose type has the attribute aligned');
  const { isPacked, limit } = packing;
  const requested = Math.min(packing.requested, limit);
  const unit = alignmentOf(scope, type);
  const start = requested ? alignedBit(nextBit, requested) : nextBit;
  const isLimited = limit < Infinity;
  const mayStraddle = isPacked || isLimited || scope.machine.bitFieldRule === 'dense';
  const straddles = (start % (8 * unit)) + type.bits > 8 * type.bytes;
  return {
    firstBit: straddles && !mayStraddle ? alignedBit(start, unit) : start,
    bits: type.bits,
    alignment: Math.max(requested, isPacked && !isLimited ? 1 : Math.min(unit, limit)),
  };
}

function alignedBit(bit: number, bytes: number): number {
  return Math.ceil(bit / (8 * bytes)) * 8 * bytes;
}
