/** What a function asserts and assumes, as written, so that a report can point out an edit to either. */
import { childrenOf, type Clause, type FunctionDeclaration, type SyntaxNode, type Unit } from '../syntax';
import { entryAssertions } from './entry';
import { calleeOf, callRole } from './roles';

export interface Specification {
  readonly assertions: string[];
  readonly preconditions: string[];
}

/** Assertions and assumptions in the function's callees count as its own, since editing one changes what is proved. */
export function specificationOf(_unit: Unit, fn: FunctionDeclaration, assertNames: readonly string[]): Specification {
  const assertions: string[] = [];
  const preconditions: string[] = [];
  const reached = new Set([fn]);
  const collect = (node: SyntaxNode, guard: string | undefined, asserted: string[]): void => {
    const callee = calleeOf(node);
    const role = callee && callRole(callee, assertNames);
    if (node.kind === 'assert' || node.kind === 'admit')
      (node.kind === 'assert' ? asserted : preconditions).push(node.clause.text);
    if (callee && node.kind === 'call') {
      const [condition] = node.args;
      if (role === 'fail' || (role === 'assert' && condition?.kind === 'number'))
        asserted.push(guard ? `if (${guard}) ${node.text}` : node.text);
      else if (role === 'assert') asserted.push(condition?.text ?? node.text);
      else if (role === 'assume' || callee.name === 'assume_abort_if_not')
        preconditions.push(condition?.text ?? node.text);
      else if (!role) reached.add(callee);
    }
    for (const child of childrenOf(node)) {
      const branch = node.kind === 'if' && child !== node.condition ? node : undefined;
      collect(
        child,
        branch ? (child === branch.then ? branch.condition.text : `!(${branch.condition.text})`) : guard,
        asserted,
      );
    }
  };
  for (const each of reached) {
    for (const { assumes, requires, ensures } of each.contracts.flatMap((contract) => contract.behaviours)) {
      const guarded = ({ text }: Clause): string =>
        [...assumes.map((clause) => `(${clause.text})`), text].join(' ==> ');
      (each === fn ? preconditions : assertions).push(...requires.map(guarded));
      (each.body ? assertions : preconditions).push(...ensures.map(guarded));
    }
    const entry = each === fn ? entryAssertions(fn, assertNames) : undefined;
    for (const statement of each.body?.kind === 'block' ? each.body.body : [])
      collect(statement, undefined, entry?.has(statement) ? preconditions : assertions);
  }
  return { assertions, preconditions };
}
