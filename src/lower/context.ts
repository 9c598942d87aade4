/**
 * The state of lowering. What a pointer may point to, and which objects share memory, is known only once the whole
 * function has been seen, so it is lowered again until a pass learns nothing new.
 */
import type { Position, Statement, Term, Variable, View } from '../ir';
import { newVariable, type Range } from '../ir';
import type {
  Diagnostic,
  Dialect,
  Expression,
  FunctionDeclaration,
  LogicDefinition,
  ObjectDeclaration,
  Unit,
} from '../syntax';
import type { Reach } from './contract/memory';
import type { Placement } from './memory/placement';
import type { Extent, Leaf, Membership, Slot, Storage } from './memory/storage';
import type { Span } from './memory/bytes';
import type { Site, Subject } from './sites';
import type { Type } from './types';
import type { Address, Value } from './values';

export interface LowerSettings {
  readonly assertNames: readonly string[];
  readonly assumeNoAlias: boolean;
}

export class Unsupported extends Error {
  constructor(
    readonly construct: string,
    readonly position: Position,
  ) {
    super(construct);
  }
}

/** What outlives a pass. Everything is found by a key that is the same in each pass. */
export interface Knowledge {
  readonly facts: Set<string>;
  readonly storages: Map<string, Storage>;
  readonly variables: Map<string, Variable>;
  readonly slots: Map<string, Slot>;
  readonly pools: Map<Storage, Membership>;
  /** The variables that are written after their initialisation. */
  readonly changed: Set<Variable>;
  readonly nodes: Map<object, number>;
  /** Defined functions that cannot be inlined, and are known by their contracts instead. */
  readonly byContract: ReadonlySet<FunctionDeclaration>;
  readonly placement?: Placement;
}

/** A point of the run whose state a specification may ask for: `\old`, `\at`, `loop_entry`. */
export interface Moment {
  readonly name: string;
  readonly time: number;
  readonly out: Statement[];
  readonly copies: Map<Variable, Variable>;
}

export interface Pass {
  readonly unit: Unit;
  readonly target: FunctionDeclaration;
  readonly settings: LowerSettings;
  readonly entryAssertions: ReadonlySet<object>;
  readonly known: Knowledge;
  learnt: boolean;
  /** Regions changed rank, so what is known of pointers may name objects that are gone. */
  reshaped: boolean;
  /** Gives out labels and orders events. */
  clock: number;
  size: number;
  isTooLarge: boolean;
  expansions: number;
  /** Where the inputs get their values, and then where globals get their initialisers. */
  readonly inputs: Statement[];
  readonly initialisers: Statement[];
  /** Work that needs to know every region: first effects on memory, then the first values of objects. */
  readonly effects: (() => void)[];
  readonly births: (() => void)[];
  readonly met: Set<Storage>;
  readonly leaves: Map<Storage, Map<string, Leaf>>;
  /** The slots that code has been emitted for: a new target in one of them calls for another pass. */
  readonly slotsRead: Set<string>;
  readonly accessed: Set<Storage>;
  readonly written: Set<Storage>;
  readonly extents: Map<Storage, Extent[]>;
  readonly separations: { storage: Storage; low: Term; end: Term }[][];
  /** Scalars that keep their value for as long as they are in scope. */
  readonly steady: Set<Variable>;
  readonly takenAsUnchanged: Set<Variable>;
  /** Statements that model a possible overlap, and are dropped if nothing reads what they write. */
  readonly interference: Set<Statement>;
  /** The inputs that those statements are about. */
  readonly overlaps: { readonly part: Storage; readonly whole: Storage }[];
  /** The pointer that a placement has put into another object. */
  placed?: { readonly holder: NonNullable<Storage['holder']>; readonly address: Address };
  /** By the number of the havoc. `copy` is the key of the frame. */
  readonly sites: (Site & { readonly copy: string })[];
  readonly subjects: Map<Statement, Subject>;
  readonly spans: Span[];
  /** Of each expression as it was last lowered, with arrays left as arrays. */
  readonly types: Map<Expression, Type>;
  readonly overloads: Map<Expression, LogicDefinition>;
  readonly views: View[];
  readonly assumptions: Set<string>;
  readonly unchecked: Set<string>;
  readonly warnings: Diagnostic[];
  readonly failures: { readonly error: Unsupported; readonly frame: Frame }[];
  /** How often the function has read a volatile or called an undefined function so far. */
  outsideEvents: number;
  /** How many calls so far may write the globals, and whether one could have kept a pointer. */
  undefinedCalls: number;
  hasGivenPointer: boolean;
  hasQuantifiedAssertion: boolean;
  skippedCalleeEnsures: boolean;
}

/** One function body: the target's, or an inlined copy of a callee's. */
export interface Frame {
  readonly key: string;
  readonly fn: FunctionDeclaration;
  readonly caller?: Frame;
  readonly objects: Map<ObjectDeclaration, Storage>;
  readonly moments: Map<string, Moment>;
}

/** While a specification is lowered: it emits no statement and no check. */
export interface Specification {
  readonly dialect: Dialect;
  /** In the target's own preconditions `\valid` and its like describe memory. Elsewhere they test it. */
  readonly describesMemory: boolean;
  readonly bound: ReadonlyMap<ObjectDeclaration, Value>;
  /** A label without a moment is the present. */
  readonly labels: ReadonlyMap<string, Moment | undefined>;
  readonly moment?: Moment;
  readonly result?: Value;
  readonly parametersAt?: Moment;
  /** Which end of a range `a .. b` is being evaluated. */
  readonly rangeEnd?: 'low' | 'high';
  readonly expanding: readonly object[];
  /** At a call: what the callee's earlier `is_fresh` clauses cover, which the next must be apart from. */
  readonly freshSoFar?: (readonly Reach[])[];
}

export interface Jumps {
  readonly breakTo?: number;
  readonly continueTo?: number;
  readonly labels: ReadonlyMap<string, number>;
  readonly leave: (cx: Context, value: Value | undefined) => void;
}

export interface Context {
  readonly pass: Pass;
  readonly frame: Frame;
  readonly position: Position;
  readonly out: Statement[];
  readonly jumps?: Jumps;
  /** The top of the innermost loop's body, through any inlined calls. */
  readonly loopTop?: Statement[];
  /** The moments that the innermost loop of this function defines. */
  readonly loopMoments?: ReadonlyMap<string, Moment>;
  /** Inside an entry assertion of the target. */
  readonly assuming?: boolean;
  readonly spec?: Specification;
  /** A precondition implies the formula at hand whenever this holds. `sometimes` when that is hard to say. */
  readonly promised?: Term | 'sometimes';
}

export function refuse(cx: Context, construct: string): never {
  throw new Unsupported(construct, cx.position);
}

export function knows(cx: Context, fact: string): boolean {
  return cx.pass.known.facts.has(fact);
}

export function learn(cx: Context, fact: string): void {
  if (knows(cx, fact)) return;
  cx.pass.known.facts.add(fact);
  cx.pass.learnt = true;
}

/** A fact that changes the regions, or where pointers may point. */
export function learnAfresh(cx: Context, fact: string): void {
  if (!knows(cx, fact)) cx.pass.reshaped = true;
  learn(cx, fact);
}

/** Names a node of the tree in one inlined copy of its function. */
export function keyOf(cx: Context, node: object): string {
  return `${cx.frame.key}/${numberOf(cx, node)}`;
}

export function numberOf(cx: Context, node: object): number {
  const { nodes } = cx.pass.known;
  if (!nodes.has(node)) nodes.set(node, nodes.size);
  return nodes.get(node) ?? 0;
}

export function variableFor(cx: Context, key: string, name: string, rank = 0, range?: Range): Variable {
  const { variables } = cx.pass.known;
  const fullKey = `${key} ${rank} ${range?.low} ${range?.high}`;
  let variable = variables.get(fullKey);
  if (!variable) variables.set(fullKey, (variable = newVariable(name, rank, range)));
  return variable;
}

/** The same context for C code that a specification mentions, such as an array's length. */
export function outsideSpecification(cx: Context, out: Statement[]): Context {
  return { pass: cx.pass, frame: cx.frame, position: cx.position, out };
}

export function warn(cx: Context, message: string): void {
  const { file, line } = cx.position;
  const isNew = !cx.pass.warnings.some((each) => each.file === file && each.line === line && each.message === message);
  if (isNew) cx.pass.warnings.push({ file, line, message });
}

/** The result, or the refusal in its place. */
export function attempt<T>(work: () => T): T | Unsupported {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unsupported) return error;
    throw error;
  }
}

export function targetFrame({ frame }: Pick<Context, 'frame'>): Frame {
  return frame.caller ? targetFrame({ frame: frame.caller }) : frame;
}
