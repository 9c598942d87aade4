/** Paths from an object to its parts. */
import { add, int, multiply, ZERO, type Term } from '../ir';
import { fieldsOf } from './fields';
import { byteSize, layoutOf } from './layout';
import { refuse, type TypeScope } from './scope';
import type { Type } from './types';

/** A field's name, or an index. */
export type Step = string | Term;

function typeAfter(scope: TypeScope, type: Type, step: Step): Type {
  if (type.kind === 'array') return type.of;
  const field = type.kind === 'record' ? fieldsOf(scope, type).find(({ name }) => name === step) : undefined;
  return field?.type ?? refuse(scope, 'memory that is used as two different types');
}

export function typeAlong(scope: TypeScope, type: Type, path: readonly Step[]): Type {
  return path.reduce((outer: Type, step) => typeAfter(scope, outer, step), type);
}

export function byteOffset(scope: TypeScope, type: Type, path: readonly Step[]): Term {
  let [outer, offset] = [type, ZERO];
  for (const step of path) {
    const inner = typeAfter(scope, outer, step);
    if (typeof step !== 'string') offset = step === ZERO ? offset : add(offset, multiply(step, byteSize(scope, inner)));
    else if (outer.kind === 'record') offset = add(offset, int(layoutOf(scope, outer).offsets.get(step) ?? 0));
    outer = inner;
  }
  return offset;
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
export function dimensionsAlong(scope: TypeScope, type: Type, path: readonly Step[]): { index: Term; length?: Term }[] {
  const found: { index: Term; length?: Term }[] = [];
  let outer = type;
  for (const step of path) {
    if (typeof step !== 'string')
      found.push({ index: step, length: outer.kind === 'array' ? outer.length : undefined });
    outer = typeAfter(scope, outer, step);
  }
  return found;
}
