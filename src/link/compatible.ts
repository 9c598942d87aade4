/**
 * Whether two files agree on a type (C17 6.2.7). Each file has its own `RecordDefinition` of a struct, so the records
 * that are found to agree are unified, in a union-find structure whose roots are complete wherever one is.
 */
import { isDeepStrictEqual } from 'node:util';
import type { FunctionType, ObjectDeclaration, RecordDefinition } from '../syntax';
import {
  fieldsOf,
  innermost,
  layoutOf,
  parameterType,
  resolve,
  Unsupported,
  valueType,
  withLengthFrom,
  type Type,
  type TypeScope,
} from '../typing';
import type { External } from './symbols';

export class Unifier {
  private readonly parents = new Map<RecordDefinition, RecordDefinition>();
  /** The records that the current trial has given a parent. */
  private joined: RecordDefinition[] = [];

  constructor(private readonly scope: TypeScope) {}

  rootOf(record: RecordDefinition): RecordDefinition {
    const parent = this.parents.get(record);
    return parent ? this.rootOf(parent) : record;
  }

  unifyDeclarations(declared: External, defined: External): boolean {
    return this.trial(() => {
      if (declared.kind === 'function' && defined.kind === 'function')
        return this.signatures(declared.type, defined.type);
      if (declared.kind === 'function' || defined.kind === 'function') return false;
      const [a, b] = [this.typeOfObject(declared), this.typeOfObject(defined)];
      return isConstant(a) === isConstant(b) && this.types(a, b);
    });
  }

  unifyRecords(a: RecordDefinition, b: RecordDefinition): boolean {
    return this.trial(() => this.records(a, b));
  }

  /** A failure leaves nothing unified. */
  private trial(agree: () => boolean): boolean {
    this.joined = [];
    if (unlessRefused(agree) === true) return true;
    for (const record of this.joined) this.parents.delete(record);
    return false;
  }

  private typeOfObject({ type, initialiser }: ObjectDeclaration): Type {
    const resolved = resolve(this.scope, type);
    return initialiser ? withLengthFrom(this.scope, resolved, initialiser) : resolved;
  }

  /** A `const` that one file leaves out changes no value that passes between them. */
  private types(a: Type, b: Type): boolean {
    if (!a.isVolatile !== !b.isVolatile) return false;
    if (a.kind === 'integer' && b.kind === 'integer')
      return a.rank === b.rank && a.signed === b.signed && a.bits === b.bits;
    if (a.kind === 'float' && b.kind === 'float') return a.rank === b.rank;
    if (a.kind === 'pointer' && b.kind === 'pointer') return this.types(a.to, b.to);
    if (a.kind === 'record' && b.kind === 'record') return this.records(a.record, b.record);
    if (a.kind === 'array' && b.kind === 'array')
      return (!a.length || !b.length || a.length === b.length) && this.types(a.of, b.of);
    if (a.kind === 'function' && b.kind === 'function')
      return !!a.signature && !!b.signature && this.signatures(a.signature, b.signature);
    if (a.kind === 'unreadable' && b.kind === 'unreadable') return a.construct === b.construct;
    return a.kind === 'void' && b.kind === 'void';
  }

  private signatures(a: FunctionType, b: FunctionType): boolean {
    const { scope } = this;
    if (!this.types(valueType(resolve(scope, a.returns)), valueType(resolve(scope, b.returns)))) return false;
    const [left = [], right = []] = [a, b].map(({ parameters }) =>
      parameters.map((parameter) => valueType(parameterType(scope, parameter))),
    );
    if (left.length === 0 || right.length === 0) return [...left, ...right].every(needsNoPrototype);
    return (
      a.variadic === b.variadic &&
      left.length === right.length &&
      left.every((type, at) => this.types(type, right[at]!))
    );
  }

  private records(first: RecordDefinition, second: RecordDefinition): boolean {
    const [a, b] = [this.rootOf(first), this.rootOf(second)];
    if (a === b) return true;
    if (a.keyword !== b.keyword || a.tag !== b.tag) return false;
    // They are joined first, so that a member which points back at them finds them equal.
    const [root, child] = a.members ? [a, b] : [b, a];
    this.parents.set(child, root);
    this.joined.push(child);
    if (!a.members || !b.members) return true;
    const namesOf = ({ members = [] }: RecordDefinition): string => members.map(({ name }) => name).join();
    if (namesOf(a) !== namesOf(b) || !a.mayAlias !== !b.mayAlias) return false;
    const [left, right] = [a, b].map((record) => ({
      fields: fieldsOf(this.scope, { kind: 'record', record }),
      layout: unlessRefused(() => layoutOf(this.scope, { kind: 'record', record })),
    }));
    return (
      isDeepStrictEqual(left!.layout, right!.layout) &&
      left!.fields.every(({ type }, at) => this.types(type, right!.fields[at]!.type))
    );
  }
}

/** The value, or the construct that could not be worked out. */
function unlessRefused<T>(compute: () => T): T | string {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Unsupported) return error.construct;
    throw error;
  }
}

function isConstant(type: Type): boolean {
  return innermost(type).isConst === true;
}

/** After `int f();` no argument is converted to its parameter's type, so only these arrive as they are meant. */
function needsNoPrototype(type: Type): boolean {
  return type.kind === 'pointer' || (type.kind === 'integer' && type.rank === 'int');
}
