/** From types as they are written to types with lengths, and the constants that they depend on. */
import { int, isWithin, less, spanning, ZERO, type Term } from '../ir';
import type { CType, Enumerator, Expression, ObjectDeclaration, RecordDefinition } from '../syntax';
import { keyOf, outsideSpecification, refuse, type Context } from './context';
import { check, held } from './emit';
import { evaluateInteger } from './expressions';
import { typeOfExpression } from './places';
import { INT, integerType, MATHEMATICAL, pointerTo, qualified, withWidth, wordBytes } from './types';
import type { IntegerType, RecordType, Type } from './types';

export interface Field {
  /** An anonymous member's begins with `#`. */
  readonly name: string;
  readonly type: Type;
  readonly isPadding: boolean;
}

const enumeratorValues = new WeakMap<Enumerator, bigint>();
const recordFields = new WeakMap<RecordDefinition, readonly Field[]>();

export function resolve(cx: Context, type: CType): Type {
  return qualified(unqualified(cx, type), type);
}

function unqualified(cx: Context, type: CType): Type {
  const model = cx.pass.unit.dataModel;
  switch (type.kind) {
    case 'void':
    case 'function':
      return { kind: type.kind };
    case 'integer':
      return integerType(type.rank, type.signed, model);
    case 'mathematical':
      return MATHEMATICAL;
    case 'boolean':
      return integerType('bool', false, model);
    case 'float':
      return { kind: 'float', bytes: { float: 4, double: 8, 'long double': 8 + wordBytes(model) }[type.rank] };
    case 'enum':
      return smallestHolding(cx, [0n, ...type.enumerators.map((each) => enumeratorValue(cx, each))]);
    case 'pointer':
      return pointerTo(resolve(cx, type.to));
    case 'array':
      return { kind: 'array', of: resolve(cx, type.of), length: type.length && lengthOf(cx, type.length) };
    case 'record':
      return { kind: 'record', record: type.record };
    case 'typeof':
      return typeOfExpression(cx, type.of);
    case 'unsupported':
      return { kind: 'unreadable', construct: type.construct };
  }
}

function lengthOf(cx: Context, length: Expression): Term {
  const { term } = evaluateInteger(cx, length);
  if (term.kind === 'int' && term.value >= 0n) return term;
  check({ ...cx, position: length.position }, 'undefined', less(ZERO, term), `the array length ${length.text} > 0`);
  return cx.spec ? term : held(cx, term, length.text, undefined, `length ${keyOf(cx, length)}`);
}

/** An array parameter is a pointer. */
export function parameterType(cx: Context, { type }: ObjectDeclaration): Type {
  if (type.kind === 'array') return { ...pointerTo(resolve(cx, type.of)), isRestrict: type.isRestrict };
  const resolved = resolve(cx, type);
  if (resolved.kind === 'array') return pointerTo(resolved.of);
  return resolved.kind === 'function' ? pointerTo(resolved) : resolved;
}

/** GCC's choice for an enum: unsigned unless a value is negative. */
function smallestHolding(cx: Context, values: bigint[]): IntegerType {
  const range = spanning(...values);
  const types = (['int', 'long long'] as const).map((rank) =>
    integerType(rank, range.low < 0n, cx.pass.unit.dataModel),
  );
  return types.find((type) => type.range && isWithin(range, type.range)) ?? refuse(cx, 'an enum wider than 64 bits');
}

export function enumeratorValue(cx: Context, enumerator: Enumerator): bigint {
  const pending: Enumerator[] = [];
  for (let each: Enumerator | undefined = enumerator; each && !enumeratorValues.has(each); each = each.previous) {
    pending.push(each);
    if (each.value) break;
  }
  for (const each of pending.reverse()) {
    const following = each.previous ? (enumeratorValues.get(each.previous) ?? 0n) + 1n : 0n;
    enumeratorValues.set(each, each.value ? constantOf(cx, each.value) : following);
  }
  return enumeratorValues.get(enumerator) ?? 0n;
}

export function enumeratorType(cx: Context, value: bigint): IntegerType {
  return INT.range && isWithin(int(value).range, INT.range) ? INT : smallestHolding(cx, [value]);
}

export function constantOf(cx: Context, expression: Expression): bigint {
  const { term } = evaluateInteger(outsideSpecification(cx, []), expression);
  return term.kind === 'int' ? term.value : refuse(cx, `\`${expression.text}\` where a constant is needed`);
}

/** They bear the record's qualifiers. */
export function fieldsOf(cx: Context, type: RecordType): readonly Field[] {
  let fields = recordFields.get(type.record);
  if (!fields) {
    const plain = outsideSpecification(cx, []);
    fields = (type.record.members ?? []).map((member, at): Field => {
      let resolved = resolve(plain, member.type);
      // GNU's way to write a flexible array member.
      if (resolved.kind === 'array' && resolved.length === ZERO) resolved = { ...resolved, length: undefined };
      if (member.bitWidth && resolved.kind === 'integer')
        resolved = { ...withWidth(resolved, Number(constantOf(cx, member.bitWidth))), isBitField: true };
      return { name: member.name ?? `#${at}`, type: resolved, isPadding: !member.name && !!member.bitWidth };
    });
    if (plain.out.length > 0) refuse(cx, 'a struct with a member of variable length');
    if (type.record.members) recordFields.set(type.record, fields);
  }
  const { isConst, isVolatile } = type;
  if (!isConst && !isVolatile) return fields;
  return fields.map((field) => ({ ...field, type: qualified(field.type, { isConst, isVolatile }) }));
}

/** The fields that lead to a member, through any anonymous structs. */
export function findMember(cx: Context, type: RecordType, name: string): Field[] | undefined {
  for (const field of fieldsOf(cx, type)) {
    if (field.name === name) return [field];
    const inner = field.name.startsWith('#') && field.type.kind === 'record' && findMember(cx, field.type, name);
    if (inner) return [field, ...inner];
  }
  return undefined;
}
