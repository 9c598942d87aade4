/** Walks statements and expressions. Calls and logic definitions are not followed. */
import type { CType, Expression, Initialiser, Statement } from './tree';

export type SyntaxNode = Statement | Expression | Initialiser;

/** The parts that run or are evaluated with the node, which leaves out loop invariants. */
export function childrenOf(node: SyntaxNode): readonly SyntaxNode[] {
  const present = (...nodes: (SyntaxNode | undefined)[]): SyntaxNode[] => nodes.filter((each) => each !== undefined);
  switch (node.kind) {
    case 'block':
    case 'statement expression':
      return node.body;
    case 'declare':
      return present(...lengthsIn(node.declaration.type), node.declaration.initialiser);
    case 'expression':
      return [node.expression];
    case 'if':
    case 'conditional':
      return present(node.condition, node.then, node.otherwise);
    case 'loop':
      return present(node.condition, node.body, node.step);
    case 'switch':
      return [node.subject, ...node.body];
    case 'return':
      return present(node.value);
    case 'assert':
    case 'admit':
      return [node.clause.condition];
    case 'assembly':
      return [...node.outputs.map((output) => output.target), ...node.inputs.map((input) => input.value)];
    case 'generic':
      return node.associations.map((association) => association.value);
    case 'list':
      return node.items.map((item) => item.value);
    case 'unary':
    case 'step':
    case 'at':
      return [node.operand];
    case 'cast':
      return [...lengthsIn(node.type), node.operand];
    case 'sizeof':
      return lengthsIn(node.type);
    case 'binary':
      return [node.left, node.right];
    case 'assign':
      return [node.target, node.value];
    case 'index':
      return [node.array, node.index];
    case 'member':
      return [node.of];
    case 'call':
      return [node.callee, ...node.args];
    case 'compound literal':
      return [node.initialiser];
    case 'quantifier':
      return [node.body];
    case 'range':
      return present(node.low, node.high);
    case 'let':
      return [node.value, node.body];
    case 'builtin':
    case 'logic call':
      return node.args;
    default:
      return [];
  }
}

/** The node and everything below it, in the order written. */
export function nodesIn(root: SyntaxNode): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    for (const child of childrenOf(node).toReversed()) pending.push(child);
  }
  return nodes;
}

/** The array lengths that are evaluated where the type is written. */
export function lengthsIn(type: CType): Expression[] {
  if (type.kind === 'pointer') return lengthsIn(type.to);
  return type.kind === 'array' ? [...(type.length ? [type.length] : []), ...lengthsIn(type.of)] : [];
}

export function conjunctsOf(source: Expression): Expression[] {
  return source.kind === 'binary' && source.operator === '&&'
    ? [source.left, source.right].flatMap(conjunctsOf)
    : [source];
}

export function isLvalue(expression: Expression): boolean {
  switch (expression.kind) {
    case 'name':
      return expression.declaration.kind === 'object' && expression.declaration.storage !== 'bound';
    case 'unary':
      return expression.operator === '*';
    default:
      return ['index', 'member', 'string', 'compound literal'].includes(expression.kind);
  }
}
