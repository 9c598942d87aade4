/** The functions whose calls are assertions, assumptions and the like, by name. */
import { wordSet, type FunctionDeclaration, type SyntaxNode } from '../syntax';

export type CallRole = 'assert' | 'fail' | 'assume' | 'stop' | 'nondet';

const ASSERTING = wordSet('assert __CPROVER_assert __VERIFIER_assert');
const FAILING = wordSet('reach_error __VERIFIER_error __assert_fail __assert_rtn __assert_func');
const ASSUMING = wordSet('__CPROVER_assume __VERIFIER_assume');
const STOPPING = wordSet('abort exit _exit _Exit quick_exit __builtin_abort __builtin_exit __builtin_trap');

/** The names that are reserved for verification keep their roles when a file defines them. Ordinary ones do not. */
export function callRole(
  { name, writtenName, body }: FunctionDeclaration,
  assertNames: readonly string[],
): CallRole | undefined {
  if (ASSERTING.has(name) || assertNames.includes(name) || (writtenName && assertNames.includes(writtenName)))
    return 'assert';
  if (FAILING.has(name)) return 'fail';
  if (ASSUMING.has(name)) return 'assume';
  if (body) return undefined;
  if (name === 'assume') return 'assume';
  if (STOPPING.has(name)) return 'stop';
  return /^(?:__VERIFIER_)?nondet_/.test(name) ? 'nondet' : undefined;
}

/** Every name whose call checks something. */
export function assertionNames(assertNames: readonly string[]): ReadonlySet<string> {
  return new Set([...ASSERTING, ...FAILING, ...assertNames]);
}

/** The names that stay calls even where they are macros. */
export function keptMacroNames(assertNames: readonly string[]): ReadonlySet<string> {
  return new Set([...ASSERTING, ...ASSUMING, 'reach_error', '__VERIFIER_error', ...assertNames]);
}

/** The function that the node calls by name. */
export function calleeOf(node: SyntaxNode): FunctionDeclaration | undefined {
  if (node.kind !== 'call') return undefined;
  let { callee } = node;
  while (callee.kind === 'unary') callee = callee.operand;
  return callee.kind === 'name' && callee.declaration.kind === 'function' ? callee.declaration : undefined;
}

export function roleOf(node: SyntaxNode, assertNames: readonly string[]): CallRole | undefined {
  const callee = calleeOf(node);
  return callee && callRole(callee, assertNames);
}

export function isAssertion(node: SyntaxNode, assertNames: readonly string[]): boolean {
  const role = roleOf(node, assertNames);
  return role === 'assert' || role === 'fail' || node.kind === 'assert';
}

/** A quick look at a file that could not be read. It errs towards yes. */
export function mayHoldTarget(sourceText: string, assertNames: readonly string[]): boolean {
  // The zero bytes are those of UTF-16.
  const text = sourceText.replace(/\0|\\\r?\n/g, '');
  return (
    /assert|ensures|reach_error|__VERIFIER_error|__CPROVER_|forall|\/[*/]@[\s@]*\w/i.test(text) ||
    assertNames.some((name) => text.includes(name))
  );
}
