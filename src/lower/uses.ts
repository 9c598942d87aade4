/** Questions about how the source uses an object. */
import { childrenOf, nodesIn } from '../syntax';
import type { CType, Expression, FunctionDeclaration, ObjectDeclaration, SyntaxNode, Unit } from '../syntax';

const changedIn = new WeakMap<FunctionDeclaration, ReadonlySet<object>>();
const escapingIn = new WeakMap<Unit, ReadonlySet<object>>();
const publishedIn = new WeakMap<Unit, ReadonlySet<object>>();

function changedBy(node: SyntaxNode): readonly Expression[] {
  if (node.kind === 'assign') return [node.target];
  if (node.kind === 'step' || (node.kind === 'unary' && node.operator === '&')) return [node.operand];
  return node.kind === 'barrier' ? node.outputs.map(({ target }) => target) : [];
}

/** Of a scalar: whether the function assigns to it, or takes its address. */
export function mayChange(fn: FunctionDeclaration, object: ObjectDeclaration): boolean {
  let changed = changedIn.get(fn);
  if (!changed) {
    const targets = fn.body ? nodesIn(fn.body).flatMap(changedBy) : [];
    changed = new Set(targets.flatMap((target) => (target.kind === 'name' ? [target.declaration] : [])));
    changedIn.set(fn, changed);
  }
  return changed.has(object);
}

/** The named object that an lvalue lies in, the lvalue's type as it is written, and the indices on the way. */
function partOfObject(node: SyntaxNode): { object: object; type?: CType; indices: Expression[] } | undefined {
  if (node.kind === 'name' && node.declaration.kind === 'object')
    return { object: node.declaration, type: node.declaration.type, indices: [] };
  if (node.kind === 'index') {
    const outer = partOfObject(node.array);
    if (outer?.type?.kind !== 'array') return undefined;
    return { ...outer, type: outer.type.of, indices: [...outer.indices, node.index] };
  }
  const outer = node.kind === 'member' ? partOfObject(node.of) : undefined;
  if (node.kind !== 'member' || outer?.type?.kind !== 'record') return undefined;
  return { ...outer, type: outer.type.record.members?.find(({ name }) => name === node.member)?.type };
}

/** Whether any code of the unit makes a pointer into the object, so that a caller could have one. */
export function addressEscapes(unit: Unit, object: ObjectDeclaration): boolean {
  let escaping = escapingIn.get(unit);
  if (!escaping) {
    const roots = [...unit.functions.map(({ body }) => body), ...unit.globals.map(({ initialiser }) => initialiser)];
    escapingIn.set(unit, (escaping = escapingObjects(roots)));
  }
  return escaping.has(object);
}

/** These keep no pointer and return none that is commonly used. */
const KEEP_NO_POINTER = /^(__builtin_)?(memset|memcpy|memmove|memcmp)$/;

function escapingObjects(roots: readonly (SyntaxNode | undefined)[]): Set<object> {
  const escaping = new Set<object>();
  const pending: SyntaxNode[] = roots.filter((root) => root !== undefined);
  for (let node = pending.pop(); node; node = pending.pop()) {
    const call = node.kind === 'expression' && node.expression.kind === 'call' ? node.expression : undefined;
    if (call?.callee.kind === 'name' && KEEP_NO_POINTER.test(call.callee.declaration.name)) {
      for (const arg of call.args) pending.push(...(partOfObject(arg)?.indices ?? [arg]));
      continue;
    }
    const isAddress = node.kind === 'unary' && node.operator === '&';
    const part = partOfObject(node.kind === 'unary' && isAddress ? node.operand : node);
    if (part && (isAddress || !part.type || part.type.kind === 'array' || part.type.kind === 'typeof'))
      escaping.add(part.object);
    for (const child of part?.indices ?? childrenOf(node)) pending.push(child);
  }
  return escaping;
}

function parentOf(fn: FunctionDeclaration, child: SyntaxNode): SyntaxNode | undefined {
  return fn.body && nodesIn(fn.body).find((node) => childrenOf(node).includes(child));
}

/** The variable that gets the expression's value, as it is written. */
export function receiverOf(fn: FunctionDeclaration, source: Expression): string | undefined {
  const parent = parentOf(fn, source);
  if (parent?.kind === 'cast') return receiverOf(fn, parent);
  if (parent?.kind === 'assign') return parent.target.kind === 'name' ? parent.target.text : `(${parent.target.text})`;
  return parent?.kind === 'declare' ? parent.declaration.name : undefined;
}

/** Whether all that matters of the expression's value is that it is or is not 0. */
export function isOnlyTested(fn: FunctionDeclaration, source: Expression): boolean {
  const parent = parentOf(fn, source);
  if (parent?.kind === 'unary') return parent.operator === '!';
  if (parent?.kind === 'loop' || parent?.kind === 'conditional')
    return parent.condition === source && (parent.kind === 'loop' || parent.then !== undefined);
  if (parent?.kind === 'call') return parent.callee.kind === 'name' && parent.callee.declaration.name === 'assert';
  if (parent?.kind !== 'binary') return parent?.kind === 'if';
  const isWithZero = [parent.left, parent.right].some((side) => side.kind === 'number' && side.value === 0n);
  return ['&&', '||'].includes(parent.operator) || (isWithZero && ['==', '!='].includes(parent.operator));
}

/** Whether the expression's value goes, through arithmetic, into nothing but a test. */
export function isOnlyCompared(fn: FunctionDeclaration, source: Expression): boolean {
  const parent = parentOf(fn, source);
  if (isOnlyTested(fn, source) || (parent?.kind === 'binary' && /^([<>]=?|[=!]=)$/.test(parent.operator))) return true;
  return (parent?.kind === 'binary' || parent?.kind === 'cast') && isOnlyCompared(fn, parent);
}

/** The objects whose address the unit puts into a non-static global, where any function can find it. */
export function publishedObjects(unit: Unit): ReadonlySet<object> {
  let published = publishedIn.get(unit);
  if (!published) {
    const isPublic = (object: object | undefined): boolean =>
      unit.globals.some((each) => each === object && each.storage === 'global');
    const assigned = unit.functions
      .flatMap(({ body }) => (body ? nodesIn(body) : []))
      .flatMap((node) => (node.kind === 'assign' && isPublic(partOfObject(node.target)?.object) ? [node.value] : []));
    const initial = unit.globals.flatMap(({ storage, initialiser }) =>
      storage === 'global' && initialiser ? [initialiser] : [],
    );
    publishedIn.set(
      unit,
      (published = escapingObjects([...assigned.filter(({ kind }) => kind !== 'call'), ...initial])),
    );
  }
  return published;
}
