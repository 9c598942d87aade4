/** The members of structs and unions. */
import { ZERO } from '../ir';
import type { Member, RecordDefinition } from '../syntax';
import { constantOf } from './constants';
import { resolve } from './resolve';
import { MachineCache, refuse, type TypeScope } from './scope';
import { hasVariableLength, innermost, qualified, withWidth, type RecordType, type Type } from './types';

export interface Field {
  /** An anonymous member's begins with `#`. */
  readonly name: string;
  readonly type: Type;
  readonly isPadding: boolean;
}

const recordFields = new MachineCache<RecordDefinition, readonly Field[]>();

/** One for each member, in order. They bear the record's qualifiers. */
export function fieldsOf(scope: TypeScope, type: RecordType): readonly Field[] {
  const { record, isConst, isVolatile, mayAlias } = type;
  const { members } = record;
  if (!members) return [];
  const fields = recordFields.get(scope, record, () =>
    members.map((member, at) => ({
      name: member.name ?? `#${at}`,
      type: memberType(scope, member),
      isPadding: !member.name && !!member.bitWidth,
    })),
  );
  if (!isConst && !isVolatile && !mayAlias) return fields;
  return fields.map((field) => ({ ...field, type: qualified(field.type, { isConst, isVolatile, mayAlias }) }));
}

function memberType(scope: TypeScope, member: Member): Type {
  const type = resolve(scope, member.type);
  if (hasVariableLength(type)) refuse(scope, 'a struct with a member of variable length');
  // GNU's way to write a flexible array member.
  if (type.kind === 'array' && type.length === ZERO) return { ...type, length: undefined };
  if (!member.bitWidth || type.kind !== 'integer') return type;
  const bits = Number(constantOf(scope, member.bitWidth));
  if (bits < 0 || bits > type.bits) refuse(scope, `a bit-field of ${bits} bits in a type of ${type.bits}`);
  const isPlain = member.type.kind === 'integer' && member.type.isPlain;
  if (!scope.machine.isPlainBitFieldSigned && type.signed && member.type.kind !== 'integer')
    refuse(scope, 'the sign of this bit-field under -funsigned-bitfields');
  const signed = type.signed && (!isPlain || scope.machine.isPlainBitFieldSigned);
  return { ...withWidth({ ...type, signed }, bits), isBitField: true };
}

/** The fields that lead to a member, through any anonymous structs. */
function findMember(scope: TypeScope, type: RecordType, name: string): Field[] | undefined {
  for (const field of fieldsOf(scope, type)) {
    if (field.name === name) return [field];
    const inner = field.name.startsWith('#') && field.type.kind === 'record' && findMember(scope, field.type, name);
    if (inner) return [field, ...inner];
  }
  return undefined;
}

/** The same, for a member that must be there. */
export function fieldsTo(scope: TypeScope, type: Type, name: string): Field[] {
  if (type.kind === 'unreadable') refuse(scope, type.construct);
  const fields = type.kind === 'record' ? findMember(scope, type, name) : undefined;
  return fields ?? refuse(scope, `the member \`${name}\`, which its struct does not have`);
}

/** Whether it ends in an array without a length, so that an object of it may be longer than its size. */
export function hasFlexibleMember(scope: TypeScope, type: Type): boolean {
  if (type.kind !== 'record') return false;
  const fields = fieldsOf(scope, type);
  const last = type.record.keyword === 'union' ? fields : fields.slice(-1);
  return last.some(({ type: each }) => (each.kind === 'array' ? !each.length : hasFlexibleMember(scope, each)));
}

function holdsRecord(scope: TypeScope, outer: Type, test: (record: RecordDefinition) => boolean): boolean {
  const type = innermost(outer);
  if (type.kind !== 'record') return false;
  return test(type.record) || fieldsOf(scope, type).some((field) => holdsRecord(scope, field.type, test));
}

/** Whether it, or any part of it, has the attribute `may_alias`. */
export function holdsMayAlias(scope: TypeScope, outer: Type): boolean {
  const type = innermost(outer);
  if (type.mayAlias) return true;
  return type.kind === 'record' && fieldsOf(scope, type).some((field) => holdsMayAlias(scope, field.type));
}

export function holdsUnion(scope: TypeScope, type: Type): boolean {
  return holdsRecord(scope, type, ({ keyword }) => keyword === 'union');
}
