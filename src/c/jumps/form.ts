/** The jumps that the translation follows as they are. */
import { childrenOf, nodesIn, type Statement, type SyntaxNode } from '../../syntax';

/** Each `goto` names a label of a list around it, each `case` stands directly in its `switch`, and lists are ordered. */
export function isStructured(node: SyntaxNode, visible: ReadonlySet<string> = new Set()): boolean {
  if (node.kind === 'goto') return visible.has(node.label);
  if (node.kind === 'case') return false;
  if (node.kind !== 'block' && node.kind !== 'switch' && node.kind !== 'statement expression')
    return childrenOf(node).every((child) => isStructured(child, visible));
  const own = node.body.flatMap((each) => (each.kind === 'label' ? [each.label] : []));
  const inner = own.length > 0 ? new Set([...visible, ...own]) : visible;
  const isOwnCase = (child: SyntaxNode): boolean => node.kind === 'switch' && child.kind === 'case';
  return isOrdered(node.body) && childrenOf(node).every((child) => isOwnCase(child) || isStructured(child, inner));
}

/**
 * From a label to the last `goto` that goes back to it is a loop, which may be entered only at that label. No jump in it
 * may pass over a declaration, as the variable would then keep its value from the iteration before.
 */
export function isOrdered(list: readonly Statement[]): boolean {
  if (!list.some(({ kind }) => kind === 'label')) return true;
  const targets = list.map((statement) => targetsIn([statement]));
  return list.every((head, first) => {
    const last = head.kind === 'label' ? targets.findLastIndex((each) => each.has(head.label)) : -1;
    if (last <= first) return true;
    const outside = [...targets.slice(0, first), ...targets.slice(last + 1)];
    const isEntry = (mark: Statement): boolean =>
      mark.kind === 'case' || (mark.kind === 'label' && outside.some((each) => each.has(mark.label)));
    const isPassedOver = (statement: Statement, at: number): boolean =>
      statement.kind === 'declare' &&
      labelsIn(list.slice(at, last + 1)).some((label) => targets.slice(first, at).some((each) => each.has(label)));
    return !list.some((each, at) => at > first && at <= last && (isEntry(each) || isPassedOver(each, at)));
  });
}

/** The labels that are jumped to from these statements, at any depth. */
export function targetsIn(statements: readonly Statement[]): Set<string> {
  return new Set(statements.flatMap(nodesIn).flatMap((node) => (node.kind === 'goto' ? [node.label] : [])));
}

export function labelsIn(statements: readonly Statement[]): string[] {
  return statements.flatMap(nodesIn).flatMap((node) => (node.kind === 'label' ? [node.label] : []));
}
