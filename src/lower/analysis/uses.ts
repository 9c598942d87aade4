/** Questions about what the source does with a value or a variable. */
import { childrenOf, nodesIn } from '../../syntax';
import type { Expression, FunctionDeclaration, ObjectDeclaration, SyntaxNode } from '../../syntax';

interface Index {
  readonly parents: ReadonlyMap<SyntaxNode, SyntaxNode>;
  readonly changed: ReadonlySet<object>;
}

const indices = new WeakMap<FunctionDeclaration, Index>();

function changedBy(node: SyntaxNode): readonly SyntaxNode[] {
  if (node.kind === 'assign') return [node.target];
  if (node.kind === 'step' || (node.kind === 'unary' && node.operator === '&')) return [node.operand];
  if (node.kind === 'generic') return childrenOf(node);
  return 'outputs' in node ? node.outputs.map(({ target }) => target) : [];
}

function indexOf(fn: FunctionDeclaration): Index {
  const known = indices.get(fn);
  if (known) return known;
  const nodes = fn.body ? nodesIn(fn.body) : [];
  const index = {
    parents: new Map(nodes.flatMap((node) => childrenOf(node).map((child) => [child, node] as const))),
    changed: new Set(
      nodes.flatMap(changedBy).flatMap((target) => (target.kind === 'name' ? [target.declaration] : [])),
    ),
  };
  indices.set(fn, index);
  return index;
}

/** Of a scalar: whether the function assigns to it, or takes its address. */
export function mayChange(fn: FunctionDeclaration, object: ObjectDeclaration): boolean {
  return indexOf(fn).changed.has(object);
}

/** The variable that gets the expression's value, as it is written. */
export function receiverOf(fn: FunctionDeclaration, source: Expression): string | undefined {
  const parent = indexOf(fn).parents.get(source);
  if (parent?.kind === 'cast') return receiverOf(fn, parent);
  if (parent?.kind === 'assign') return parent.target.kind === 'name' ? parent.target.text : `(${parent.target.text})`;
  return parent?.kind === 'declare' ? parent.declaration.name : undefined;
}

/** Whether all that matters of the expression's value is that it is or is not 0. */
export function isOnlyTested(fn: FunctionDeclaration, source: Expression): boolean {
  const parent = indexOf(fn).parents.get(source);
  if (parent?.kind === 'unary') return parent.operator === '!';
  if (parent?.kind === 'loop' || parent?.kind === 'conditional')
    return parent.condition === source && (parent.kind === 'loop' || parent.then !== undefined);
  if (parent?.kind === 'call') return parent.callee.kind === 'name' && parent.callee.declaration.name === 'assert';
  if (parent?.kind !== 'binary') return parent?.kind === 'if';
  const isWithZero = [parent.left, parent.right].some((side) => side.kind === 'number' && side.value === 0n);
  return ['&&', '||'].includes(parent.operator) || (isWithZero && ['==', '!='].includes(parent.operator));
}

/** Whether the expression's value goes, through arithmetic, into nothing but a test, or is cut down to its alignment. */
export function isOnlyCompared(fn: FunctionDeclaration, source: Expression): boolean {
  const parent = indexOf(fn).parents.get(source);
  if (isOnlyTested(fn, source)) return true;
  if (parent?.kind === 'cast') return parent.type.kind !== 'pointer' && isOnlyCompared(fn, parent);
  if (parent?.kind !== 'binary') return false;
  const keepsLowBits =
    ['&', '%'].includes(parent.operator) && parent.right.kind === 'number' && parent.right.value <= 256n;
  return keepsLowBits || /^([<>]=?|[=!]=)$/.test(parent.operator) || isOnlyCompared(fn, parent);
}
