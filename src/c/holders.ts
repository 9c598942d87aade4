/** Rough names for the places that hold values, and which of them may be one place. */
import type { Declaration, Expression, Initialiser } from '../syntax';

/** A variable, what a function returns, a member of any struct by its name, or what another holder points to. */
export type Holder = Declaration | string | { readonly pointer: Holder };

/** A unification-based alias analysis, after Steensgaard. */
export class Holders {
  private readonly parents = new Map<Holder, Holder>();
  private readonly pointees = new Map<Holder, Holder>();

  rootOf(holder: Holder): Holder {
    const parent = this.parents.get(holder);
    return parent ? this.rootOf(parent) : holder;
  }

  /** The place that an lvalue designates. An array's elements share its holder. */
  of(source: Expression): Holder | undefined {
    if (source.kind === 'name') return source.declaration;
    if (source.kind === 'member') return source.member;
    if (source.kind === 'index') return this.pointedToBy(source.array);
    return source.kind === 'unary' && source.operator === '*' ? this.pointedToBy(source.operand) : undefined;
  }

  pointedToBy(source: Initialiser): Holder | undefined {
    if (source.kind === 'list') return undefined;
    if (source.kind === 'cast' || source.kind === 'step') return this.pointedToBy(source.operand);
    if (source.kind === 'unary' && source.operator === '&') return this.of(source.operand);
    if (source.kind === 'binary') return this.pointedToBy(source.operator === ',' ? source.right : source.left);
    const holder = this.of(source);
    const isArray =
      source.kind === 'name' && source.declaration.kind === 'object' && source.declaration.type.kind === 'array';
    return holder && (isArray ? holder : this.pointeeOf(holder));
  }

  /** After `pointer = value` both point to one place. */
  noteCopy(pointer: Holder | undefined, value: Initialiser | undefined): void {
    const target = value && this.pointedToBy(value);
    if (!pointer || !target) return;
    const [a, b] = [this.rootOf(this.pointeeOf(pointer)), this.rootOf(target)];
    if (a !== b) this.parents.set(a, b);
  }

  private pointeeOf(pointer: Holder): Holder {
    if (!this.pointees.has(pointer)) this.pointees.set(pointer, { pointer });
    return this.pointees.get(pointer)!;
  }
}

/** The variable that a write to this part of it changes too: it may be a union, or be copied whole. */
export function structAround(part: Expression): Holder | undefined {
  if (part.kind === 'member') return structAround(part.of);
  if (part.kind === 'index') return structAround(part.array);
  if (part.kind === 'cast' || (part.kind === 'unary' && part.operator === '&')) return structAround(part.operand);
  const variable = part.kind === 'name' && part.declaration.kind === 'object' ? part.declaration : undefined;
  return variable?.type.kind === 'record' ? variable : undefined;
}
