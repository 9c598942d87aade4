/** Finds the assertions with which a function opens, which are what it asks of its callers. */
import {
  nodesIn,
  type CType,
  type Expression,
  type FunctionDeclaration,
  type ObjectDeclaration,
  type Statement,
  type SyntaxNode,
} from '../syntax';
import { directCalleesOf } from './calls';
import { failureIn } from './failures';
import { calleeOf, callRole, isAssertion, roleOf } from './roles';

interface Opening {
  readonly assertNames: readonly string[];
  /** Locals whose values follow from the parameters and globals. */
  readonly determined: Map<ObjectDeclaration, Origin>;
}

/** What a value comes from: constants alone, an input too, or a function that loops or fills an array. */
type Origin = 'constant' | 'input' | 'work';

/**
 * The top-level statements that are preconditions. An ACSL `assert` never is one: that language says `requires` for
 * it, and its authors expect an `assert` to be proved.
 */
export function entryAssertions(fn: FunctionDeclaration, assertNames: readonly string[]): ReadonlySet<Statement> {
  const found = new Set<Statement>();
  if (fn.name === 'main' || fn.body?.kind !== 'block') return found;
  const opening: Opening = { assertNames, determined: new Map() };
  for (const statement of fn.body.body) {
    // No run that is decided gets past what is unsupported.
    if (statement.kind === 'assert' || statement.kind === 'admit' || statement.kind === 'unsupported') continue;
    const nodes = nodesIn(statement);
    const asserts = nodes.some((node) => isAssertion(node, assertNames));
    if (asserts ? !isPrecondition(statement, nodes, opening) : !isHarmless(statement, nodes, opening)) break;
    if (asserts) found.add(statement);
  }
  return found;
}

function isPrecondition(statement: Statement, nodes: readonly SyntaxNode[], opening: Opening): boolean {
  if (statement.kind === 'declare' || nodes.some(({ kind }) => kind === 'return' || kind === 'assert')) return false;
  const counters = countersIn(nodes);
  // `if (!c) { log(); assert(0); }` does nothing on a run that gets past it.
  const branches = nodes.flatMap((node) => (node.kind === 'if' ? [node.then, node.otherwise ?? []].flat() : []));
  const lastWords = new Set(
    branches.flatMap((branch) => failureIn([branch], opening.assertNames)?.before ?? []).flatMap(nodesIn),
  );
  if (!nodes.every((node) => lastWords.has(node) || onlyObserves(node, counters, opening.assertNames))) return false;
  const own = new Set(
    nodes.flatMap((node) =>
      node.kind === 'declare' && node.declaration.storage === 'local' ? [node.declaration] : [],
    ),
  );
  const started = new Set(nodes.flatMap(countersStartedBy));
  const isOwn = (local: ObjectDeclaration): boolean =>
    (own.has(local) && local.initialiser !== undefined) ||
    (counters.has(local) && (started.has(local) || opening.determined.has(local)));
  const outer = localsRead(statement).filter((local) => !isOwn(local));
  return outer.length === 0 || standForInputs(outer, nodes, opening);
}

/**
 * In `bool known = mode == 'r'; assert(known);` the local only names a test of the inputs. In `int top = largest(a, n);`
 * it is a result, and what is asserted of it is to be proved, unless it is asserted as it is, like a predicate's.
 */
function standForInputs(locals: readonly ObjectDeclaration[], nodes: readonly SyntaxNode[], opening: Opening): boolean {
  const asserted = nodes.flatMap((node) =>
    node.kind === 'call' && isAssertion(node, opening.assertNames) ? node.args.slice(0, 1) : [],
  );
  const isAssertedAsItIs = (local: ObjectDeclaration): boolean => asserted.some((test) => objectNamed(test) === local);
  const isNamedTest = (local: ObjectDeclaration): boolean =>
    opening.determined.has(local) && (opening.determined.get(local) !== 'work' || isAssertedAsItIs(local));
  return locals.every(isNamedTest) && originOf(nodes, opening) !== 'constant';
}

function originOf(nodes: readonly SyntaxNode[], { determined, assertNames }: Opening): Origin {
  const origins = nodes.map((node): Origin | undefined => {
    const [callee, object] = [calleeOf(node), objectNamed(node)];
    if (callee?.body && !callRole(callee, assertNames)) return originOfResult(callee);
    return object?.storage === 'local' ? determined.get(object) : object && 'input';
  });
  return origins.includes('work') ? 'work' : origins.includes('input') ? 'input' : 'constant';
}

function originOfResult(fn: FunctionDeclaration): Origin {
  const reached = new Set([fn]);
  for (const each of reached) for (const callee of directCalleesOf(each)) reached.add(callee);
  const nodes = [...reached].flatMap(({ body }) => (body ? nodesIn(body) : []));
  if (nodes.some(({ kind }) => kind === 'loop' || kind === 'list')) return 'work';
  return nodes.some((node) => objectNamed(node)?.storage.endsWith('global')) ? 'input' : 'constant';
}

/** An assumption, a declaration without side effects, or an `if (...) return` guard. */
function isHarmless(statement: Statement, nodes: readonly SyntaxNode[], opening: Opening): boolean {
  const { assertNames, determined } = opening;
  // What a guard does before it returns, such as logging, is never followed by the assertions.
  if (statement.kind === 'if' && !statement.otherwise && alwaysReturns(statement.then))
    return nodesIn(statement.condition).every((node) => onlyObserves(node, new Set(), assertNames));
  const has = (wanted: SyntaxNode['kind']): boolean => nodes.some(({ kind }) => kind === wanted);
  if (has('return') && (statement.kind !== 'if' || has('loop'))) return false;
  // A search, or a loop that aborts on bad data, is work whose outcome the assertions after it state.
  if (has('loop') && !nodes.some((node) => assumes(node, assertNames))) return false;
  const counters = countersIn(nodes);
  if (!nodes.every((node) => onlyObserves(node, counters, assertNames))) return false;
  if (
    statement.kind === 'declare' &&
    isComputed(statement.declaration) &&
    localsRead(statement).every((local) => determined.has(local))
  )
    determined.set(statement.declaration, originOf(nodes, opening));
  return true;
}

/** Filling an array or a struct is work. */
function isComputed({ storage, type, initialiser }: ObjectDeclaration): boolean {
  return storage === 'local' && type.kind !== 'array' && initialiser !== undefined && initialiser.kind !== 'list';
}

function alwaysReturns(statement: Statement): boolean {
  const last = statement.kind === 'block' ? statement.body.at(-1) : statement;
  return last?.kind === 'return' && !nodesIn(statement).some(({ kind }) => kind === 'goto' || kind === 'label');
}

/** An assumption, or a call of a wrapper such as `assume_abort_if_not`. */
function assumes(node: SyntaxNode, assertNames: readonly string[]): boolean {
  const inCallee = calleeOf(node)?.body;
  return (
    node.kind === 'admit' ||
    roleOf(node, assertNames) === 'assume' ||
    (inCallee !== undefined &&
      nodesIn(inCallee).some((each) => ['assume', 'stop'].includes(roleOf(each, assertNames) ?? '')))
  );
}

function objectNamed(node: SyntaxNode): ObjectDeclaration | undefined {
  return node.kind === 'name' && node.declaration.kind === 'object' ? node.declaration : undefined;
}

function targetOf(node: SyntaxNode): Expression | undefined {
  return node.kind === 'assign' ? node.target : node.kind === 'step' ? node.operand : undefined;
}

function localsRead(node: SyntaxNode): ObjectDeclaration[] {
  const objects = nodesIn(node).flatMap((each) => objectNamed(each) ?? []);
  return objects.filter(({ storage }) => storage === 'local' || storage === 'static local');
}

/** The locals that are written, and that a loop tests or steps in its head. */
function countersIn(nodes: readonly SyntaxNode[]): Set<ObjectDeclaration> {
  const heads = nodes.flatMap((node) =>
    node.kind === 'loop' ? [node.condition ?? node.body, node.step ?? []].flat() : [],
  );
  const inHeads = new Set(heads.flatMap(localsRead).filter(({ storage }) => storage === 'local'));
  const written = nodes.flatMap((node) => (targetOf(node) && objectNamed(targetOf(node)!)) ?? []);
  return new Set(written.filter((local) => inHeads.has(local)));
}

/** The counters that the first clause of a `for` sets. */
function countersStartedBy(node: SyntaxNode): ObjectDeclaration[] {
  if (node.kind !== 'block' || node.body[1]?.kind !== 'loop' || node.body[0]?.kind !== 'expression') return [];
  return nodesIn(node.body[0]).flatMap((each) => {
    const counter = each.kind === 'assign' && !each.operator ? objectNamed(each.target) : undefined;
    return counter && each.kind === 'assign' && !localsRead(each.value).includes(counter) ? [counter] : [];
  });
}

/** The node itself changes nothing but `writable`, and reads nothing arbitrary. */
function onlyObserves(
  node: SyntaxNode,
  writable: ReadonlySet<ObjectDeclaration>,
  assertNames: readonly string[],
  callers: readonly FunctionDeclaration[] = [],
): boolean {
  const target = targetOf(node);
  if (target) return writable.has(objectNamed(target)!);
  if (node.kind === 'name') return node.declaration.kind !== 'object' || !isVolatile(node.declaration.type);
  if (node.kind === 'cast') return !isVolatile(node.type);
  if (node.kind !== 'call') return !['unsupported', 'goto', 'label', 'assembly'].includes(node.kind);
  const callee = calleeOf(node);
  const role = callee && callRole(callee, assertNames);
  if (role) return role !== 'nondet';
  return callee !== undefined && isPure(callee, assertNames, callers);
}

function isVolatile(type: CType): boolean {
  return type.isVolatile === true || (type.kind === 'array' && isVolatile(type.of));
}

const PURE_LIBRARY =
  /^(?:__builtin_(?:expect|constant_p)|__CPROVER_(?:[rw]|rw)_ok|l{0,2}abs|strn?len|strn?cmp|memcmp)$/;
const MOST_PURE_DEPTH = 16;
const purity = new WeakMap<FunctionDeclaration, boolean>();

/** It writes only its own variables and asserts nothing, as a predicate or `assume_abort_if_not` does. */
function isPure(
  fn: FunctionDeclaration,
  assertNames: readonly string[],
  callers: readonly FunctionDeclaration[],
): boolean {
  // What is a precondition must not depend on other files, as what is a target does not.
  if (!fn.body || fn.linkedFrom) return PURE_LIBRARY.test(fn.name);
  if (callers.includes(fn) || callers.length > MOST_PURE_DEPTH) return false;
  if (!purity.has(fn)) {
    const nodes = nodesIn(fn.body);
    const own = new Set([...fn.type.parameters, ...localsRead(fn.body).filter(({ storage }) => storage === 'local')]);
    purity.set(
      fn,
      nodes.every((node) => !isAssertion(node, assertNames) && onlyObserves(node, own, assertNames, [...callers, fn])),
    );
  }
  return purity.get(fn)!;
}
