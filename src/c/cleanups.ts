/** The attribute `cleanup`, as in avr-libc's ATOMIC_BLOCK: a call when a variable's block ends. */
import { childrenOf, type Expression, type ObjectDeclaration, type Statement, type SyntaxNode } from '../syntax';
import type { Attribute } from './attributes';
import type { Context } from './context';

const calls = new WeakMap<Statement, Statement>();

/** What follows the declaration. It is a refusal, unless `withCleanups` finds the call a place. */
export function cleanupOf(
  declaration: ObjectDeclaration,
  attributes: readonly Attribute[],
  { scope }: Context,
): Statement[] {
  const [attribute, ...others] = new Set(attributes.filter(({ name }) => name === 'cleanup'));
  if (!attribute) return [];
  const { position, name } = declaration;
  const refusal: Statement = {
    position,
    kind: 'unsupported',
    construct: 'the attribute cleanup, except in an inner block that no jump leaves',
  };
  const fn = scope.lookUp(attribute.tokens[2]?.text ?? '');
  if (fn?.kind !== 'function' || others.length > 0) return [refusal];
  const operand: Expression = { position, text: name, kind: 'name', declaration };
  const callee: Expression = { position, text: fn.name, kind: 'name', declaration: fn };
  const address: Expression = { position, text: `&${name}`, kind: 'unary', operator: '&', operand };
  const expression: Expression = { position, text: `${fn.name}(&${name})`, kind: 'call', callee, args: [address] };
  calls.set(refusal, { position, kind: 'expression', expression });
  return [refusal];
}

/** Puts the calls at the end of a block, last first, if control can only pass through it from top to bottom. */
export function withCleanups(block: Statement[]): Statement[] {
  const first = block.findIndex((statement) => calls.has(statement));
  if (first < 0 || block.slice(first).some((statement) => jumps(statement, new Set()))) return block;
  const pending = block.flatMap((statement) => calls.get(statement) ?? []);
  return [...block.filter((statement) => !calls.has(statement)), ...pending.reverse()];
}

/** `caught` are the kinds of jump that stay within a loop or a `switch` around the node. */
function jumps(node: SyntaxNode, caught: ReadonlySet<string>): boolean {
  if (['return', 'goto', 'label', 'break', 'continue', 'case'].includes(node.kind)) return !caught.has(node.kind);
  const own = node.kind === 'loop' ? ['break', 'continue'] : node.kind === 'switch' ? ['break', 'case'] : [];
  const inner = own.length > 0 ? new Set([...caught, ...own]) : caught;
  return childrenOf(node).some((child) => jumps(child, inner));
}
