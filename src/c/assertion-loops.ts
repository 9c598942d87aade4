/** Recognises an assertion about array elements inside a loop, however the element reaches it. */
import {
  childrenOf,
  nodesIn,
  type Declaration,
  type FunctionDeclaration,
  type Statement,
  type SyntaxNode,
} from '../syntax';
import { calleeOf, isAssertion, roleOf } from './roles';

interface Search {
  readonly assertNames: readonly string[];
  /** The functions that check something when called, at any depth. */
  readonly asserting: ReadonlySet<FunctionDeclaration>;
}

export function assertsElementsInLoop(
  statements: readonly Statement[],
  assertNames: readonly string[],
  asserting: ReadonlySet<FunctionDeclaration>,
): boolean {
  const nodes = statements.flatMap(nodesIn);
  // `do { ... } while (0)` only wraps a macro.
  const loops = nodes.filter(
    (node) => node.kind === 'loop' && !(node.condition?.kind === 'number' && node.condition.value === 0n),
  );
  const repeated = jumpsBack(nodes) ? [statements] : loops.map((loop) => [loop]);
  return repeated.some((body) => assertsElements(body, { assertNames, asserting }, new Set()));
}

function jumpsBack(nodes: readonly SyntaxNode[]): boolean {
  const passed = new Set<string>();
  return nodes.some((node) => {
    if (node.kind === 'label') passed.add(node.label);
    return node.kind === 'goto' && passed.has(node.label);
  });
}

/** `visited` holds the helpers that have been searched already. */
function assertsElements(body: readonly SyntaxNode[], search: Search, visited: Set<FunctionDeclaration>): boolean {
  const nodes = body.flatMap(nodesIn);
  const checks = (node: SyntaxNode): boolean =>
    isAssertion(node, search.assertNames) || search.asserting.has(calleeOf(node)!);
  if (!nodes.some(checks)) return false;
  const readsElement = elementTest(nodes);
  const isAboutElements = (node: SyntaxNode): boolean => {
    if (readsElement(node)) return true;
    const callee = calleeOf(node);
    if (!callee || !search.asserting.has(callee) || visited.has(callee)) return false;
    visited.add(callee);
    return assertsElements([callee.body!], search, visited);
  };
  const guards = nodes.filter((node) => ['if', 'conditional', 'switch', 'binary'].includes(node.kind) && isGuard(node));
  const elementGuards = guards.filter((guard) => readsElement(childrenOf(guard)[0]!));
  return (
    nodes.some((node) => checks(node) && isAboutElements(node)) ||
    elementGuards.some((guard) => nodesIn(guard).some(checks)) ||
    // `if (a[j] == 0) continue; reach_error();`
    (elementGuards.length > 0 && nodes.some((node) => alwaysFails(node, search.assertNames)))
  );
}

function isGuard(node: SyntaxNode): boolean {
  return node.kind !== 'binary' || node.operator === '&&' || node.operator === '||';
}

function alwaysFails(node: SyntaxNode, assertNames: readonly string[]): boolean {
  const role = roleOf(node, assertNames);
  return role === 'fail' || (role === 'assert' && node.kind === 'call' && node.args[0]?.kind === 'number');
}

/** Tests for a use of an element, or of a variable that these nodes fill from one. */
function elementTest(nodes: readonly SyntaxNode[]): (node: SyntaxNode) => boolean {
  const writes = nodes.flatMap(writeIn);
  const changing = new Set(writes.map(({ variable }) => variable));
  const copies = new Set<Declaration>();
  const mentions = (node: SyntaxNode, variables: ReadonlySet<Declaration>): boolean =>
    nodesIn(node).some((each) => each.kind === 'name' && variables.has(each.declaration));
  const isElement = (node: SyntaxNode): boolean => {
    if (node.kind === 'index') return true;
    if (node.kind === 'name') return copies.has(node.declaration);
    if (node.kind === 'unary') return node.operator === '*' && mentions(node, changing);
    if (node.kind !== 'call' && node.kind !== 'logic call') return false;
    // `is_valid(a + j)`, `check(p)` and `cell(a, j)` leave the reading to the callee.
    const callee = calleeOf(node);
    const reads = node.kind === 'logic call' || (callee?.body !== undefined && nodesIn(callee.body).some(isAccess));
    return reads && mentions(node, changing);
  };
  const readsElement = (node: SyntaxNode): boolean => nodesIn(node).some(isElement);
  for (let known = -1; known < copies.size;) {
    known = copies.size;
    for (const { variable, value } of writes)
      if (value && !copies.has(variable) && readsElement(value)) copies.add(variable);
  }
  return readsElement;
}

function isAccess(node: SyntaxNode): boolean {
  return node.kind === 'index' || (node.kind === 'unary' && node.operator === '*');
}

function writeIn(node: SyntaxNode): { variable: Declaration; value?: SyntaxNode }[] {
  if (node.kind === 'declare') return [{ variable: node.declaration, value: node.declaration.initialiser }];
  if (node.kind === 'step' && node.operand.kind === 'name') return [{ variable: node.operand.declaration }];
  return node.kind === 'assign' && node.target.kind === 'name'
    ? [{ variable: node.target.declaration, value: node.value }]
    : [];
}
