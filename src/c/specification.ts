/** What a function asserts and assumes, as written, so that a report can point out an edit to either. */
import { childrenOf, type Clause, type FunctionDeclaration, type SyntaxNode, type Unit } from '../syntax';
import { entryAssertions } from './entry';
import { calleeOf, callRole } from './roles';

export interface Specification {
  readonly assertions: string[];
  readonly preconditions: string[];
}

interface Collector extends Specification {
  readonly assertNames: readonly string[];
  readonly callees: Set<FunctionDeclaration>;
}

/** Assertions and assumptions in the function's callees count as its own, since editing one changes what is proved. */
export function specificationOf(_unit: Unit, fn: FunctionDeclaration, assertNames: readonly string[]): Specification {
  const assertions: string[] = [];
  const preconditions: string[] = [];
  const collector: Collector = { assertions, preconditions, assertNames, callees: new Set([fn]) };
  for (const each of collector.callees) {
    for (const { assumes, requires, ensures } of each.contracts.flatMap((contract) => contract.behaviours)) {
      const guarded = ({ text }: Clause): string =>
        [...assumes.map((clause) => `(${clause.text})`), text].join(' ==> ');
      (each === fn ? preconditions : assertions).push(...requires.map(guarded));
      (each.body ? assertions : preconditions).push(...ensures.map(guarded));
    }
    const entry = each === fn ? entryAssertions(fn, assertNames) : undefined;
    for (const statement of each.body?.kind === 'block' ? each.body.body : [])
      collect(statement, entry?.has(statement) ? { ...collector, assertions: preconditions } : collector);
  }
  return { assertions, preconditions };
}

/** The preconditions that are written as assertions, with the texts that they would have further down. */
export function entryAssertionTexts(fn: FunctionDeclaration, assertNames: readonly string[]): string[] {
  const collector: Collector = { assertions: [], preconditions: [], assertNames, callees: new Set() };
  for (const statement of entryAssertions(fn, assertNames)) collect(statement, collector);
  return collector.assertions;
}

/** `guard` is the test of the nearest `if`, which is all that tells one `reach_error()` from another. */
function collect(node: SyntaxNode, collector: Collector, guard?: string): void {
  const { assertions, preconditions, assertNames, callees } = collector;
  const callee = calleeOf(node);
  const role = callee && callRole(callee, assertNames);
  if (node.kind === 'assert') assertions.push(node.clause.text);
  if (node.kind === 'admit') preconditions.push(node.clause.text);
  if (callee && node.kind === 'call') {
    const [condition] = node.args;
    if (role === 'fail' || (role === 'assert' && condition?.kind === 'number'))
      assertions.push(guard ? `if (${guard}) ${node.text}` : node.text);
    else if (role === 'assert') assertions.push(condition?.text ?? node.text);
    else if (role === 'assume' || callee.name === 'assume_abort_if_not')
      preconditions.push(condition?.text ?? node.text);
    else if (!role) callees.add(callee);
  }
  for (const child of childrenOf(node)) {
    if (node.kind !== 'if' || child === node.condition) collect(child, collector, guard);
    else collect(child, collector, child === node.then ? node.condition.text : `!(${node.condition.text})`);
  }
}
