/** Recognises an assertion about array elements inside a loop, however the element reaches it. */
import {
  childrenOf,
  nodesIn,
  type Declaration,
  type FunctionDeclaration,
  type Statement,
  type SyntaxNode,
} from '../syntax';
import { alwaysFails, labelsOfFailures } from './failures';
import { calleeOf, isAssertion } from './roles';

interface Search {
  readonly assertNames: readonly string[];
  /** The functions that check something when called, at any depth. */
  readonly asserting: ReadonlySet<FunctionDeclaration>;
  readonly failingLabels: ReadonlySet<string>;
}

/** A variable, or by its name a member of any struct. */
type Holder = Declaration | string;

const READING_LIBRARY = /^(?:__builtin_)?(?:memcmp|memchr|strn?cmp|strn?len|strr?chr)$/;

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
  const failingLabels = labelsOfFailures(statements, assertNames);
  return repeated.some((body) => assertsElements(body, { assertNames, asserting, failingLabels }, new Set()));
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
    isAssertion(node, search.assertNames) ||
    search.asserting.has(calleeOf(node)!) ||
    (node.kind === 'goto' && search.failingLabels.has(node.label));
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

/** Tests for a use of an element, or of a variable that these nodes fill from one. */
function elementTest(nodes: readonly SyntaxNode[]): (node: SyntaxNode) => boolean {
  const writes = nodes.flatMap(writeIn);
  const changing = new Set(writes.map(({ variable }) => variable));
  const copies = new Set<Holder | undefined>();
  const mentions = (node: SyntaxNode, variables: ReadonlySet<Holder | undefined>): boolean =>
    nodesIn(node).some((each) => variables.has(holderOf(each)));
  const isElement = (node: SyntaxNode): boolean => {
    if (node.kind === 'index') return true;
    if (node.kind === 'name' || node.kind === 'member') return copies.has(holderOf(node));
    if (node.kind === 'unary') return node.operator === '*' && mentions(node, changing);
    if (node.kind !== 'call' && node.kind !== 'logic call') return false;
    // `is_valid(a + j)`, `check(p)` and `cell(a, j)` leave the reading to the callee.
    const callee = calleeOf(node);
    const reads =
      node.kind === 'logic call' ||
      (callee?.body ? nodesIn(callee.body).some(isAccess) : READING_LIBRARY.test(callee?.name ?? ''));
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

function holderOf(node: SyntaxNode): Holder | undefined {
  return node.kind === 'name' ? node.declaration : node.kind === 'member' ? node.member : undefined;
}

function writeIn(node: SyntaxNode): { variable: Holder; value?: SyntaxNode }[] {
  const write = (target: SyntaxNode, value?: SyntaxNode): ReturnType<typeof writeIn> => {
    const variable = holderOf(target);
    return variable ? [{ variable, value }] : [];
  };
  if (node.kind === 'declare') return [{ variable: node.declaration, value: node.declaration.initialiser }];
  if (node.kind === 'step') return write(node.operand);
  if (node.kind === 'assign') return write(node.target, node.value);
  // `get(a, j, &value)`
  return (node.kind === 'call' ? node.args : []).flatMap((arg) =>
    arg.kind === 'unary' && arg.operator === '&' ? write(arg.operand, node) : [],
  );
}
