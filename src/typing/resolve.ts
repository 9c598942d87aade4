/** From types as they are written to types with sizes and lengths. */
import { int } from '../ir';
import { nodesIn, type CType, type Expression, type ObjectDeclaration } from '../syntax';
import { constantOf, fold } from './constants';
import { enumType } from './enums';
import { typeOf } from './expressions';
import { refuse, type Dynamic, type TypeScope } from './scope';
import { BOOL, charType, floatType, integerOfWidth, integerType, MATHEMATICAL, pointerTo } from './types';
import { hasVariableLength, qualified, VOID, type Type } from './types';

export function resolve(scope: TypeScope, type: CType, dynamic?: Dynamic): Type {
  const plain = unqualified(scope, type, dynamic);
  const sized = type.mode ? inMode(scope, plain, type.mode) : plain;
  const resolved = qualified(sized, type);
  return type.alignment ? { ...resolved, alignment: Number(constantOf(scope, type.alignment)) } : resolved;
}

function unqualified(scope: TypeScope, type: CType, dynamic?: Dynamic): Type {
  const { machine } = scope;
  switch (type.kind) {
    case 'void':
      return VOID;
    case 'function':
      return { kind: 'function', signature: type };
    case 'integer':
      if (type.rank === 'int128' && !machine.hasInt128) return unreadable(`__int128 on ${machine.name}`);
      return type.rank === 'char' && type.isPlain ? charType(machine) : integerType(type.rank, type.signed, machine);
    case 'mathematical':
      return MATHEMATICAL;
    case 'boolean':
      return BOOL;
    case 'float':
      return floatType(type.rank, machine);
    case 'enum':
      return enumType(scope, type);
    case 'pointer':
      return pointerTo(resolve(scope, type.to, dynamic));
    case 'array':
      return arrayType(scope, type, dynamic);
    case 'record':
      return { kind: 'record', record: type.record, ...(type.record.mayAlias && { mayAlias: true }) };
    case 'typeof':
      return typeOfOperand(scope, type.of, dynamic);
    case 'unsupported':
      return unreadable(type.construct);
  }
}

/** `sizeof` and `typeof` do evaluate an operand whose type has a variable length. */
function typeOfOperand(scope: TypeScope, operand: Expression, dynamic?: Dynamic): Type {
  const type = typeOf(scope, operand, dynamic);
  if (hasVariableLength(type) && nodesIn(operand).some(({ kind }) => ['step', 'assign', 'call'].includes(kind)))
    refuse(scope, `a side effect in \`${operand.text}\`, whose type has a variable length`);
  return type;
}

function unreadable(construct: string): Type {
  return { kind: 'unreadable', construct };
}

function arrayType(scope: TypeScope, type: Extract<CType, { kind: 'array' }>, dynamic?: Dynamic): Type {
  const of = resolve(scope, type.of, dynamic);
  if (!type.length) return { kind: 'array', of };
  const length = fold(scope, type.length);
  if (length === undefined) return { kind: 'array', of, length: dynamic?.lengthOf(type.length), isVariable: true };
  if (length < 0n) refuse(scope, `the negative array length \`${type.length.text}\``);
  return { kind: 'array', of, length: int(length) };
}

/** The attribute `mode` gives an integer a size, and leaves its sign. */
function inMode({ machine }: TypeScope, type: Type, mode: string): Type {
  const { wordBytes: word, pointerBytes: pointer } = machine;
  const sizes = new Map(Object.entries({ QI: 1, byte: 1, HI: 2, SI: 4, DI: 8, TI: 16, word, pointer }));
  const isResizable = type.kind === 'integer' && type.rank !== 'bool';
  const resized = isResizable ? integerOfWidth(8 * (sizes.get(mode) ?? 0), type.signed, machine) : undefined;
  return resized ? qualified(resized, type) : unreadable(`the attribute mode(${mode})`);
}

/** An array parameter is a pointer, and its first length is not evaluated. */
export function parameterType(scope: TypeScope, { type }: ObjectDeclaration, dynamic?: Dynamic): Type {
  if (type.kind === 'array') return qualified(pointerTo(resolve(scope, type.of, dynamic)), type);
  const resolved = resolve(scope, type, dynamic);
  if (resolved.kind === 'array') return pointerTo(resolved.of);
  return resolved.kind === 'function' ? pointerTo(resolved) : resolved;
}
