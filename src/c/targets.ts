/** Which functions are checked: those with a quantified assertion, their own or in a callee. */
import {
  nodesIn,
  type Behaviour,
  type Clause,
  type FunctionDeclaration,
  type LogicDefinition,
  type Statement,
  type SyntaxNode,
  type Unit,
} from '../syntax';
import { assertsElementsInLoop, type Search } from './assertion-loops';
import { directCalleesOf, functionsNamedIn, indirectCalleesOf } from './calls';
import { entryAssertions } from './entry';
import { callRole, isAssertion } from './roles';

export interface TargetSettings {
  readonly assertNames: readonly string[];
  /** When there are any, exactly these are the targets. */
  readonly functionNames?: readonly string[];
}

/** In the order of their definitions. Those with a skip comment are included, with their `skipReason`. */
export function findTargets(unit: Unit, { assertNames, functionNames = [] }: TargetSettings): FunctionDeclaration[] {
  const defined = unit.functions.filter((fn) => fn.body);
  if (functionNames.length > 0)
    return defined.filter((fn) => functionNames.includes(fn.name) || functionNames.includes(fn.writtenName ?? fn.name));
  const ordinary = defined.filter((fn) => !callRole(fn, assertNames));
  const takesAddresses = functionsNamedIn([...defined, ...unit.globals]).some(({ body }) => body);
  const indirect = new Map(ordinary.map((fn) => [fn, takesAddresses ? indirectCalleesOf(fn) : []]));
  const callers = callersIn(indirect);
  const asserting = withCallers(
    ordinary.filter(
      (fn) => nodesIn(fn.body!).some((node) => isAssertion(node, assertNames)) || behavioursOf(fn).some(hasClauses),
    ),
    callers,
  );

  const targets = new Set<FunctionDeclaration>();
  for (const fn of asserting) {
    if (targets.has(fn)) continue;
    const kind = quantifiedPartOf(fn, { assertNames, asserting, indirectCallees: indirect.get(fn)! });
    const first = kind === 'obligation' ? [fn] : kind === 'precondition' ? callers.get(fn)! : [];
    for (const target of withCallers(first, callers)) targets.add(target);
  }
  return ordinary.filter((fn) => targets.has(fn));
}

/** A precondition makes targets only of the function's callers. */
function quantifiedPartOf(fn: FunctionDeclaration, search: Search): 'obligation' | 'precondition' | undefined {
  const { assertNames } = search;
  const isQuantified = (statements: readonly Statement[]): boolean =>
    statements.flatMap(nodesIn).some((node) => assertsQuantifier(node, assertNames)) ||
    assertsElementsInLoop(fn, statements, search);
  const entry = entryAssertions(fn, assertNames);
  const rest = (fn.body!.kind === 'block' ? fn.body!.body : [fn.body!]).filter((statement) => !entry.has(statement));
  const behaviours = behavioursOf(fn);
  const requiresQuantifier = behaviours.some(({ requires }) =>
    requires.some((clause) => hasQuantifier(clause.condition)),
  );
  const hasObligation = (): boolean =>
    behaviours.some(({ ensures }) => ensures.length > 0) ||
    rest.flatMap(nodesIn).some((node) => isAssertion(node, assertNames));
  if (behaviours.some(ensuresQuantifier) || isQuantified(rest) || (requiresQuantifier && hasObligation()))
    return 'obligation';
  return requiresQuantifier || isQuantified([...entry]) ? 'precondition' : undefined;
}

type Callers = ReadonlyMap<FunctionDeclaration, readonly FunctionDeclaration[]>;

/** `indirect` has every function, with those that it may call through a pointer. */
function callersIn(indirect: Callers): Callers {
  const callers = new Map([...indirect.keys()].map((fn): [FunctionDeclaration, FunctionDeclaration[]] => [fn, []]));
  for (const [caller, pointedTo] of indirect)
    for (const callee of [...directCalleesOf(caller), ...pointedTo]) callers.get(callee)?.push(caller);
  return callers;
}

function withCallers(functions: readonly FunctionDeclaration[], callers: Callers): Set<FunctionDeclaration> {
  const reached = new Set(functions);
  for (const fn of reached) for (const caller of callers.get(fn) ?? []) reached.add(caller);
  return reached;
}

function behavioursOf(fn: FunctionDeclaration): Behaviour[] {
  return fn.contracts.flatMap((contract) => contract.behaviours);
}

function hasClauses({ requires, ensures }: Behaviour): boolean {
  return requires.length + ensures.length > 0;
}

function ensuresQuantifier({ assumes, ensures }: Behaviour): boolean {
  return ensures.length > 0 && [...assumes, ...ensures].some(mayBeQuantified);
}

function assertsQuantifier(node: SyntaxNode, assertNames: readonly string[]): boolean {
  if (node.kind === 'assert') return mayBeQuantified(node.clause);
  if (node.kind !== 'call' || !isAssertion(node, assertNames) || !node.args[0]) return false;
  return hasQuantifier(node.args[0]) || nodesIn(node.args[0]).some((each) => 'inSpecification' in each);
}

/** A clause that could not be read counts, so that its function is reported rather than passed over. */
function mayBeQuantified({ condition }: Clause): boolean {
  return condition.kind === 'unsupported' || hasQuantifier(condition);
}

/** Recursion over an array, and a definition that is axiomatic or unreadable, say as much as a quantifier does. */
function hasQuantifier(root: SyntaxNode): boolean {
  const bodies = new Set([root]);
  for (const body of bodies)
    for (const node of nodesIn(body)) {
      if (node.kind === 'quantifier') return true;
      for (const definition of node.kind === 'logic call' ? node.overloads : []) {
        if (!definition.body || definition.body.kind === 'unsupported' || recursesOverArray(definition)) return true;
        bodies.add(definition.body);
      }
    }
  return false;
}

function recursesOverArray(definition: LogicDefinition): boolean {
  const calls = (node: SyntaxNode): boolean => node.kind === 'logic call' && node.overloads.includes(definition);
  return (
    definition.parameters.some(({ type }) => type.kind === 'pointer' || type.kind === 'array') &&
    nodesIn(definition.body!).some(calls)
  );
}
