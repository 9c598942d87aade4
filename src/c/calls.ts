/** Which functions a function may call, as far as its own file shows. */
import { nodesIn, type Declaration, type FunctionDeclaration, type SyntaxNode } from '../syntax';
import { calleeOf } from './roles';

/** What a body or an initialiser does directly. */
interface Uses {
  readonly called: readonly FunctionDeclaration[];
  /** The functions that it names without calling them, and the objects that it names. */
  readonly named: readonly Declaration[];
  /** The number of arguments of each call through a pointer. */
  readonly indirectArities: readonly number[];
}

const uses = new WeakMap<Declaration, Uses>();

function usesOf(declaration: Declaration): Uses {
  if (!uses.has(declaration)) {
    const isGlobal = declaration.kind === 'object' && declaration.storage.endsWith('global');
    const code = declaration.kind === 'function' ? declaration.body : isGlobal ? declaration.initialiser : undefined;
    const nodes = code ? nodesIn(code) : [];
    const calls = nodes.filter((node) => node.kind === 'call');
    const inCalleePosition = new Set<SyntaxNode>(calls.filter(calleeOf).flatMap(({ callee }) => nodesIn(callee)));
    const named = nodes.flatMap((node) =>
      node.kind === 'name' && !inCalleePosition.has(node) ? [node.declaration] : [],
    );
    uses.set(declaration, {
      called: [...new Set(calls.flatMap((call) => calleeOf(call) ?? []))],
      named: [...new Set(named)],
      indirectArities: calls.flatMap((call) => (calleeOf(call) ? [] : [call.args.length])),
    });
  }
  return uses.get(declaration)!;
}

export function directCalleesOf(fn: FunctionDeclaration): readonly FunctionDeclaration[] {
  return usesOf(fn).called;
}

/** The functions whose addresses some code of the file takes. */
export function functionsNamedIn(declarations: readonly Declaration[]): FunctionDeclaration[] {
  return declarations.flatMap((each) => usesOf(each).named.filter((named) => named.kind === 'function'));
}

/** Those whose address it can come by, itself or through callees and tables, and that one of its calls would fit. */
export function indirectCalleesOf(fn: FunctionDeclaration): FunctionDeclaration[] {
  const reached = new Set<Declaration>([fn]);
  for (const each of reached) for (const used of [...usesOf(each).called, ...usesOf(each).named]) reached.add(used);
  const arities = new Set([...reached].flatMap((each) => usesOf(each).indirectArities));
  return [...new Set(functionsNamedIn([...reached]))].filter(({ type }) => arities.has(type.parameters.length));
}
