/**
 * A taint analysis of one loop and all that it calls: does an array's element decide a check? Each value is FIXED while
 * the loop runs, VARYING, or derived from an ELEMENT, which is whatever is read at a subscript or at a varying address.
 * Levels flow through assignments, arguments, results and conditions, whatever their order, until none rises.
 */
import { childrenOf, nodesIn, type CType, type Expression, type FunctionDeclaration, type SyntaxNode } from '../syntax';
import { alwaysFails } from './failures';
import { Holders, structAround, type Holder } from './holders';
import { calleeOf, callRole } from './roles';

export interface FlowSettings {
  readonly assertNames: readonly string[];
  /** What a call through a pointer may be a call of. */
  readonly indirectCallees: readonly FunctionDeclaration[];
  readonly failingLabels: ReadonlySet<string>;
}

type Level = number;
const [FIXED, VARYING, ELEMENT] = [0, 1, 2];

type Call = Extract<Expression, { kind: 'call' }>;

interface Place {
  /** Absent in the loop itself. */
  readonly callee?: FunctionDeclaration;
  /** An element decides whether this code runs. */
  readonly isGuarded: boolean;
  readonly isInAssertion?: boolean;
}

const READING_LIBRARY =
  /^(?:__builtin_)?(?:w?mem(?:cmp|r?chr)|bcmp|strn?(?:case)?cmp|strn?len|strr?chr|strc?spn|strstr)$/;
const FETCHING = /^(?:get|peek|at|nth|item|elem|element)$/i;
const COPYING_LIBRARY = /^(?:__builtin_)?_*(?:mem(?:p?cpy|move)|st[rp][nl]?cpy)(?:_chk)?$/;

export class ElementFlow {
  private readonly holders = new Holders();
  private readonly levels = new Map<Holder, Level>();
  /** Each with whether an element decides that it is called. */
  private readonly callees = new Map<FunctionDeclaration, boolean>();
  private hasRisen = true;
  private isFound = false;
  /** An element may have made the code that is being visited jump past what follows. */
  private maySkip = false;
  private testsElement = false;
  private mayFailOutright = false;

  constructor(private readonly settings: FlowSettings) {}

  reachesCheck(loop: readonly SyntaxNode[], around: readonly SyntaxNode[]): boolean {
    for (const node of around.flatMap(nodesIn)) this.noteAliases(node);
    while (this.hasRisen && !this.isFound) {
      this.hasRisen = false;
      this.visitBody(loop, { isGuarded: false });
      for (const [callee, isGuarded] of this.callees) if (!this.isFound) this.visitCallee(callee, isGuarded);
    }
    return this.isFound;
  }

  private visitCallee(callee: FunctionDeclaration, isGuarded: boolean): void {
    const place = { callee, isGuarded };
    this.visitBody([callee.body!], place);
    for (const { requires, ensures } of callee.contracts.flatMap(({ behaviours }) => behaviours))
      for (const { condition } of [...requires, ...ensures]) this.check(this.visit(condition, place), place);
  }

  private visitBody(nodes: readonly SyntaxNode[], place: Place): void {
    this.maySkip = this.testsElement = this.mayFailOutright = false;
    // The loop's own test only says how long it runs.
    for (const node of nodes) this.visitAll(node.kind === 'loop' && !place.callee ? childrenOf(node) : [node], place);
    // `if (a[j] == 0) break; reach_error();`
    this.isFound ||= this.testsElement && this.mayFailOutright;
  }

  private visitAll(nodes: readonly SyntaxNode[], place: Place): Level {
    return nodes.reduce((level, node) => Math.max(level, this.visit(node, place)), FIXED);
  }

  private visit(node: SyntaxNode, place: Place): Level {
    this.noteAliases(node);
    switch (node.kind) {
      case 'name':
        return node.declaration.kind === 'object' && node.declaration.type.kind !== 'array'
          ? this.levelOf(node.declaration)
          : FIXED;
      case 'member':
        return Math.max(this.levelOf(node.member), this.visit(node.of, place));
      case 'index': {
        // In a callee, `pair[0]` is more like a member than an element.
        const isElement =
          this.visitAll(childrenOf(node), place) > FIXED || !place.callee || node.index.kind !== 'number';
        return isElement ? ELEMENT : this.levelOf(this.holders.of(node));
      }
      case 'unsupported':
        return ELEMENT;
      case 'unary':
        if (node.operator === '&') return this.visitAddress(node.operand, place);
        if (node.operator !== '*') return this.visit(node.operand, place);
        return this.visit(node.operand, place) > FIXED ? ELEMENT : this.levelOf(this.holders.of(node));
      case 'declare':
        return this.raise(node.declaration, this.visitAll(childrenOf(node), place));
      case 'assign':
        return this.write(node.target, this.visit(node.value, place), place);
      case 'step':
        return this.write(node.operand, VARYING, place);
      case 'assembly': {
        const level = this.visitAll(childrenOf(node), place) > FIXED ? ELEMENT : VARYING;
        for (const { target } of node.outputs) this.write(target, level, place);
        return FIXED;
      }
      case 'call':
        return this.visitCall(node, place);
      case 'logic call':
        return this.visitAll(node.args, place) > FIXED ? ELEMENT : FIXED;
      case 'assert':
        return this.check(this.visit(node.clause.condition, { ...place, isInAssertion: true }), place);
      case 'return':
      case 'goto':
      case 'continue':
        return this.visitJump(node, place);
      default:
        return this.visitGuarded(node, place);
    }
  }

  private visitGuarded(node: SyntaxNode, place: Place): Level {
    const test = testOf(node);
    if (!test) return this.visitAll(childrenOf(node), place);
    const level = this.visit(test, place);
    this.testsElement ||= level === ELEMENT;
    const rest = childrenOf(node).filter((child) => child !== test);
    return Math.max(level, this.visitAll(rest, level === ELEMENT ? { ...place, isGuarded: true } : place));
  }

  private visitJump(node: SyntaxNode, place: Place): Level {
    const level = this.visitAll(childrenOf(node), place);
    if (node.kind === 'return' && place.callee) this.raise(place.callee, this.isDecided(place) ? ELEMENT : level);
    if (node.kind === 'goto' && !place.callee && this.settings.failingLabels.has(node.label)) this.check(FIXED, place);
    // Leaving the loop's own function, as on an error, says nothing of the checks that are left.
    if (node.kind !== 'return' || place.callee) this.maySkip ||= place.isGuarded;
    return FIXED;
  }

  /** An address is FIXED even where what it holds varies. */
  private visitAddress(place: Expression, at: Place): Level {
    if (place.kind === 'name') return FIXED;
    if (place.kind === 'member') return this.visitAddress(place.of, at);
    if (place.kind === 'index') return this.visitAll(childrenOf(place), at);
    return this.visit(place.kind === 'unary' && place.operator === '*' ? place.operand : place, at);
  }

  private visitCall(call: Call, place: Place): Level {
    const { assertNames, indirectCallees } = this.settings;
    const direct = calleeOf(call);
    const role = direct && callRole(direct, assertNames);
    if (role === 'assert' || role === 'fail') {
      this.mayFailOutright ||= alwaysFails(call, assertNames);
      return this.check(this.visitAll(call.args, { ...place, isInAssertion: true }), place);
    }
    const levels = call.args.map((arg) => this.visit(arg, place));
    if (role) return VARYING;
    if (direct?.body) return this.enter(direct, call, levels, place);
    const possible = direct
      ? []
      : indirectCallees.filter(({ body, type }) => body && type.parameters.length === levels.length);
    const results = possible.map((callee) => this.enter(callee, call, levels, place));
    return Math.max(this.visit(call.callee, place), this.visitUndefinedCall(call, levels, place), ...results);
  }

  private enter(callee: FunctionDeclaration, { args }: Call, levels: readonly Level[], place: Place): Level {
    const isGuarded =
      this.callees.get(callee) === true || (this.isDecided(place) && isWrapper(callee, this.settings.assertNames));
    this.hasRisen ||= this.callees.get(callee) !== isGuarded;
    this.callees.set(callee, isGuarded);
    for (const { parameters } of [callee.type, ...callee.contracts])
      for (const [at, parameter] of parameters.slice(0, args.length).entries()) {
        this.holders.noteCopy(parameter, args[at]!);
        this.raise(parameter, levels[at]!);
      }
    return this.levelOf(callee);
  }

  /** It may be an accessor that another file defines. One that looks as if it acts is taken to return a status. */
  private visitUndefinedCall(call: Call, levels: readonly Level[], place: Place): Level {
    const callee = calleeOf(call);
    const highest = Math.max(FIXED, ...levels);
    const isGivenElements = call.args.some((arg) => this.levelOf(this.holders.pointedToBy(arg)) === ELEMENT);
    const fetched = highest > FIXED || isGivenElements ? ELEMENT : VARYING;
    for (const [at, arg] of call.args.entries()) {
      const isDestination = at === 0 && COPYING_LIBRARY.test(callee?.name ?? '');
      if (!isDestination && !isAddress(arg)) continue;
      for (const holder of [this.holders.pointedToBy(arg), structAround(arg)]) this.raise(holder, fetched);
    }
    if (READING_LIBRARY.test(callee?.name ?? '')) return ELEMENT;
    if (callee?.name.startsWith('__atomic_load')) return fetched;
    if (callee?.name.startsWith('__builtin_') || (callee?.isPure && fetched !== ELEMENT)) return highest;
    if (place.isInAssertion || mayBeAccessor(call)) return fetched;
    return callee ? Math.max(highest, VARYING) : VARYING;
  }

  private write(target: Expression, value: Level, place: Place): Level {
    const level = this.isDecided(place) ? ELEMENT : Math.max(value, VARYING);
    const before = this.visit(target, place);
    for (const holder of [this.holders.of(target), structAround(target)]) this.raise(holder, level);
    return Math.max(level, before);
  }

  private check(level: Level, place: Place): Level {
    // A callee with a loop is searched in its own right. From here, its tests would seem to guard all that it asserts.
    const isGuarded = this.isDecided(place) && !(place.callee && nodesIn(place.callee.body!).some(repeats));
    this.isFound ||= level === ELEMENT || isGuarded;
    return FIXED;
  }

  private isDecided({ isGuarded }: Place): boolean {
    return isGuarded || this.maySkip;
  }

  private noteAliases(node: SyntaxNode): void {
    if (node.kind === 'declare') this.holders.noteCopy(node.declaration, node.declaration.initialiser);
    if (node.kind === 'assign' && !node.operator) this.holders.noteCopy(this.holders.of(node.target), node.value);
  }

  private levelOf(holder: Holder | undefined): Level {
    return (holder && this.levels.get(this.holders.rootOf(holder))) || FIXED;
  }

  private raise(holder: Holder | undefined, level: Level): Level {
    if (holder && level > this.levelOf(holder)) {
      this.levels.set(this.holders.rootOf(holder), level);
      this.hasRisen = true;
    }
    return level;
  }
}

/** The part that decides whether the node's other parts run. */
function testOf(node: SyntaxNode): Expression | undefined {
  if (node.kind === 'if' || node.kind === 'conditional' || node.kind === 'loop') return node.condition;
  if (node.kind === 'switch') return node.subject;
  return node.kind === 'binary' && (node.operator === '&&' || node.operator === '||') ? node.left : undefined;
}

function isAddress(source: Expression): boolean {
  return source.kind === 'cast' ? isAddress(source.operand) : source.kind === 'unary' && source.operator === '&';
}

/** Such as `fail()` or `mark_bad()`. What a larger function checks is its own affair, whoever decides to call it. */
function isWrapper({ body }: FunctionDeclaration, assertNames: readonly string[]): boolean {
  const nodes = nodesIn(body!);
  const branches = nodes.some((node) => node.kind === 'if' || node.kind === 'switch' || repeats(node));
  return !branches || nodes.some((node) => alwaysFails(node, assertNames));
}

/** `do { ... } while (0)` only wraps a macro. */
export function repeats(node: SyntaxNode): boolean {
  return node.kind === 'loop' && !(node.condition?.kind === 'number' && node.condition.value === 0n);
}

/** By its name, or by its prototype: it is pure, or takes pointers, each to numbers or to what it cannot change. */
function mayBeAccessor(call: Call): boolean {
  let { callee } = call;
  while (callee.kind === 'unary') callee = callee.operand;
  const words = (callee.kind === 'member' ? callee.member : callee.text).split(/[_\d]|(?=[A-Z][a-z])/);
  // One that is given a place for its result returns a status.
  if (words.some((word) => FETCHING.test(word)) && !call.args.slice(1).some(isAddress)) return true;
  if (callee.kind !== 'name' || callee.declaration.kind === 'enumerator') return false;
  const { declaration } = callee;
  if (declaration.kind === 'function' && declaration.isPure) return true;
  const type = pointeeOf(declaration.type) ?? declaration.type;
  const pointees = type.kind === 'function' ? type.parameters.flatMap((each) => pointeeOf(each.type) ?? []) : [];
  return (
    pointees.length > 0 && pointees.every(({ isConst, kind }) => isConst || kind === 'integer' || kind === 'float')
  );
}

function pointeeOf(type: CType): CType | undefined {
  return type.kind === 'pointer' ? type.to : type.kind === 'array' ? type.of : undefined;
}
