/** Recognises an assertion about array elements inside a loop, however the element reaches it. */
import { nodesIn, type FunctionDeclaration, type Statement, type SyntaxNode } from '../syntax';
import { directCalleesOf } from './calls';
import { ElementFlow, repeats, type FlowSettings } from './element-flow';
import { labelsOfFailures } from './failures';
import { calleeOf, isAssertion } from './roles';

export interface Search extends Omit<FlowSettings, 'failingLabels'> {
  /** The functions that check something when called, at any depth. */
  readonly asserting: ReadonlySet<FunctionDeclaration>;
}

/** The statements are those of `fn`, or some of them. */
export function assertsElementsInLoop(
  fn: FunctionDeclaration,
  statements: readonly Statement[],
  search: Search,
): boolean {
  if (hasSuchLoop(statements, statements, search)) return true;
  // In `for_each(a, n, check)` only the caller knows what the loop calls.
  if (search.indirectCallees.length === 0) return false;
  const callees = new Set([...directCalleesOf(fn), ...search.indirectCallees]);
  for (const callee of callees) for (const next of directCalleesOf(callee)) callees.add(next);
  return [...callees].some(({ body }) => body && hasSuchLoop([body], statements, search));
}

/** `around` is the code that runs before the loops, where their pointers get their targets. */
function hasSuchLoop(statements: readonly Statement[], around: readonly Statement[], search: Search): boolean {
  const { assertNames, asserting, indirectCallees } = search;
  const nodes = statements.flatMap(nodesIn);
  const loops = nodes.filter(repeats);
  const repeated = jumpsBack(nodes) ? [statements] : loops.map((loop) => [loop]);
  if (repeated.length === 0) return false;
  const failingLabels = labelsOfFailures(statements, assertNames);
  const mayCheck = (node: SyntaxNode): boolean => {
    if (node.kind === 'goto') return failingLabels.has(node.label);
    if (isAssertion(node, assertNames)) return true;
    const callee = calleeOf(node);
    return node.kind === 'call' && (callee ? [callee] : indirectCallees).some((each) => asserting.has(each));
  };
  return repeated.some(
    (code) =>
      code.flatMap(nodesIn).some(mayCheck) &&
      new ElementFlow({ ...search, failingLabels }).reachesCheck(code, [...around, ...statements]),
  );
}

function jumpsBack(nodes: readonly SyntaxNode[]): boolean {
  const passed = new Set<string>();
  return nodes.some((node) => {
    if (node.kind === 'label') passed.add(node.label);
    return node.kind === 'goto' && passed.has(node.label);
  });
}
