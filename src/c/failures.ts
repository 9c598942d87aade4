/** Assertions that say "this is never reached", and the statements that decide whether they are. */
import type { Position } from '../ir';
import { nodesIn, type Expression, type Statement, type SyntaxNode } from '../syntax';
import { roleOf } from './roles';

export function alwaysFails(node: SyntaxNode, assertNames: readonly string[]): boolean {
  const role = roleOf(node, assertNames);
  return role === 'fail' || (role === 'assert' && node.kind === 'call' && isFalse(node.args[0]));
}

function isFalse(source: Expression | undefined): boolean {
  if (source?.kind === 'number') return source.value === 0n;
  if (source?.kind === 'cast') return isFalse(source.operand);
  if (source?.kind === 'unary') return source.operator === '!' && source.operand.kind === 'string';
  return source?.kind === 'binary' && source.operator === '&&' && isFalse(source.left);
}

function flattened(statement: Statement): Statement[] {
  if (statement.kind === 'block') return statement.body.flatMap(flattened);
  const isOnce = statement.kind === 'loop' && !statement.testsFirst && isFalse(statement.condition);
  return isOnce ? [...flattened(statement.body), statement] : [statement];
}

/** Where the statements are sure to fail, and the plain statements that come first. */
export function failureIn(
  statements: readonly Statement[],
  assertNames: readonly string[],
): { position: Position; before: Statement[] } | undefined {
  const before: Statement[] = [];
  for (const statement of statements)
    for (const each of flattened(statement)) {
      if (each.kind === 'label') continue;
      if (each.kind !== 'expression') return undefined;
      let { expression } = each;
      while (expression.kind === 'cast') expression = expression.operand;
      if (alwaysFails(expression, assertNames)) return { position: each.position, before };
      before.push(each);
    }
  return undefined;
}

function listsIn(statements: readonly Statement[]): (readonly Statement[])[] {
  return [
    statements,
    ...statements
      .flatMap(nodesIn)
      .flatMap((node) => (node.kind === 'block' || node.kind === 'switch' ? [node.body] : [])),
  ];
}

export function labelsOfFailures(statements: readonly Statement[], assertNames: readonly string[]): Set<string> {
  return new Set(
    listsIn(statements).flatMap((list) =>
      list.flatMap((each, at) => (each.kind === 'label' && failureIn(list.slice(at), assertNames) ? [each.label] : [])),
    ),
  );
}

/** The tests that lead to a failure by a jump: a `switch` with one, `if (c) goto error;` and `if (c) continue; assert(0);`. */
export function testsOfFailures(body: Statement, assertNames: readonly string[]): Set<Statement> {
  const fails = (node: SyntaxNode): boolean => alwaysFails(node, assertNames);
  if (!nodesIn(body).some(fails)) return new Set();
  const labels = labelsOfFailures([body], assertNames);
  const jumpsThere = (node: SyntaxNode): boolean => node.kind === 'goto' && labels.has(node.label);
  const isJump = ({ kind }: SyntaxNode): boolean => ['continue', 'break', 'return', 'goto'].includes(kind);
  const leading = nodesIn(body).filter(
    (node): node is Statement =>
      (node.kind === 'switch' && nodesIn(node).some(fails)) || (node.kind === 'if' && nodesIn(node).some(jumpsThere)),
  );
  const avoiding = listsIn([body]).flatMap((list) =>
    list.filter(
      (each, at) => !isJump(each) && nodesIn(each).some(isJump) && failureIn(list.slice(at + 1), assertNames),
    ),
  );
  return new Set([...leading, ...avoiding]);
}
