/** One walk over the target: what it is given, what it makes, and where it is. */
import type { Statement, Term, Variable, View } from '../../ir';
import type { Diagnostic, Dialect, FunctionDeclaration, ObjectDeclaration, Overlap } from '../../syntax';
import { Unsupported, type Step } from '../../typing';
import type { Contacts, Escape, Surroundings } from '../analysis/escape';
import type { GuardedCells } from '../model/cells';
import type { MemoryMap } from '../model/memory-map';
import type { Provenance } from '../model/provenance';
import type { ObjectKey, Storage } from '../model/storage';
import type { ProgramPoint, Span, Value } from '../model/values';

/** A pointer among the inputs that is made to point into an input of another type. */
export interface Placement {
  readonly part: Storage;
  readonly whole: Storage;
  /** To the array or the scalar of the whole that the pointer points into. */
  readonly path: readonly Step[];
}

export type ByContract = 'none' | 'other files' | 'all';

/** What is to be translated. It is the same in every round. */
export interface Subject extends Surroundings {
  readonly overlap: Overlap;
  readonly checksBounds: boolean;
  readonly entryAssertions: ReadonlySet<object>;
  /** Functions of other files that cannot be translated, and count as undefined. */
  readonly untranslatable: ReadonlySet<FunctionDeclaration>;
  /** Which of the callees that have both a body and a contract are taken by the contract. */
  readonly byContract: ByContract;
  /** Whether callers are to rely on this proof. It then covers `assigns`, and assumes only what a call is checked for. */
  readonly isCallee: boolean;
  /** Whether the postconditions of inlined callees are obligations, as they are when the target has no other. */
  readonly checksCallees: boolean;
  /** If given, only the checks within calls of this function are obligations. */
  readonly focus?: FunctionDeclaration;
  readonly placement?: Placement;
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
}

/** What a proof will have to say of itself. */
export interface Notes {
  readonly assumptions: Set<string>;
  /** The names of the objects that each kind of assumption is about. They become one line each. */
  readonly about: Map<Caveat, Set<string>>;
  readonly unchecked: Set<string>;
  readonly warnings: Diagnostic[];
}

export type Caveat =
  | 'apart by setting'
  | 'never equal'
  | 'restrict'
  | 'own type'
  | 'other type'
  | 'unbounded'
  | 'left alone'
  | 'not a device';

export interface Refusal {
  readonly error: Unsupported;
  readonly frame: Frame;
}

/** The program so far, and what is known of its statements. */
export interface Output {
  /** Where the inputs get their values. */
  readonly inputs: Statement[];
  readonly views: View[];
  /** The walk goes on past a refusal, as the rest may tell the next round enough to avoid it. */
  readonly refusals: Refusal[];
  /** Statements that only approximate, and are dropped if nothing reads what they write. */
  readonly approximations: Set<Statement>;
  /** Statements by which something other than the code at hand writes: an undefined function, or an overlap. */
  readonly foreignWrites: Set<Statement>;
  /** The inputs of unlike types that may overlap. */
  readonly overlaps: { readonly part: Storage; readonly whole: Storage }[];
  /** Scalars that keep their value for as long as they are in scope. */
  readonly steady: Set<Variable>;
  /** The value of each scalar object that never has another. */
  readonly constants: Map<ObjectKey, Term>;
  /** When each local and each heap block came to be, by `counts.clock`. */
  readonly births: Map<ObjectKey, number>;
  /** The callees that were inlined. */
  readonly inlined: Set<FunctionDeclaration>;
  /** Those that have a body, and whose contract was used in its place. */
  readonly reliedOn: Set<FunctionDeclaration>;
  readonly counts: Counts;
}

export interface Counts {
  /** Gives out labels and orders events. */
  clock: number;
  statements: number;
  temporaries: number;
  predicates: number;
  quantifiedAssertions: number;
  skippedPostconditions: number;
}

/** One function body: the target's, or an inlined copy of a callee's. */
export interface Frame {
  readonly key: string;
  readonly fn: FunctionDeclaration;
  readonly caller?: Frame;
  readonly objects: Map<ObjectDeclaration, Storage>;
  readonly points: Map<string, ProgramPoint>;
}

/** A block that the run is inside, through any inlined calls. */
export interface Scope {
  readonly key: string;
  readonly outer?: Scope;
}

/** The bytes that a pointer, or a range of pointers, covers. It has no span where it points to no object. */
export interface Reach {
  readonly guard: Term;
  readonly bytes: Term;
  readonly span?: Span;
}

/** While a specification is translated: it changes nothing, and only CBMC's has checks of its own. */
export interface Specification {
  readonly dialect: Dialect;
  /** In the target's own preconditions `\valid` and its like describe memory. Elsewhere they test it. */
  readonly describesMemory: boolean;
  readonly checksBounds: boolean;
  readonly bound: ReadonlyMap<ObjectDeclaration, Value>;
  /** The variables of the quantifiers around. */
  readonly quantified: readonly Variable[];
  /** A label without a program point is the present. */
  readonly labels: ReadonlyMap<string, ProgramPoint | undefined>;
  readonly point?: ProgramPoint;
  readonly result?: Value;
  readonly parametersAt?: ProgramPoint;
  /** What a range `a .. b` stands for: one of its ends, or a variable that runs over it. */
  readonly ranges?: 'low' | 'high' | ReadonlyMap<object, Value>;
  readonly expanding: readonly object[];
  /** At a call: what the callee's earlier `is_fresh` clauses cover, which the next must be apart from. */
  readonly freshSoFar?: (readonly Reach[])[];
}

/** For all values of `bound`, a precondition implies the formula at hand whenever the guard holds. */
export interface Premise {
  readonly bound: readonly Variable[];
  readonly guard: Term;
}

export interface Jumps {
  readonly breakTo?: number;
  readonly continueTo?: number;
  readonly labels: ReadonlyMap<string, number>;
  readonly leave: (cx: Context, value: Value | undefined) => void;
}

export interface Context extends MemoryMap {
  readonly subject: Subject;
  /** As the previous round found it. */
  readonly escape: Escape;
  /** The objects that something other than the target's own names and pointers may lead to. Most locals are not. */
  readonly sharedObjects: readonly Storage[];
  readonly contacts: Contacts;
  readonly output: Output;
  readonly notes: Notes;
  readonly provenance: Provenance;

  readonly frame: Frame;
  readonly scope: Scope;
  readonly out: Statement[];
  readonly jumps?: Jumps;
  /** All that the target may write of its caller's memory, where that is to be proved. */
  readonly assignable?: readonly GuardedCells[];
  /** The top of the innermost loop's body, through any inlined calls. */
  readonly loopTop?: Statement[];
  /** The time at which the outermost loop began: what happens inside it may come before any call in it. */
  readonly repeatsFrom?: number;
  /** The program points that the innermost loop of this function defines. */
  readonly loopPoints?: ReadonlyMap<string, ProgramPoint>;
  /** Inside an entry assertion of the target. */
  readonly assuming?: boolean;
  readonly spec?: Specification;
  /** `sometimes` when it is hard to say under which condition. */
  readonly promised?: Premise | 'sometimes';
}

/** Names a node of the tree in one inlined copy of its function. */
export function keyOf(cx: Context, node: object): string {
  return `${cx.frame.key}/${cx.names.numberOf(node)}`;
}

export function warn({ position: { file, line }, notes }: Context, message: string): void {
  const isNew = !notes.warnings.some((each) => each.file === file && each.line === line && each.message === message);
  if (isNew) notes.warnings.push({ file, line, message });
}

export function assumeOf({ notes }: Context, caveat: Caveat, ...objects: { readonly name: string }[]): void {
  const names = notes.about.get(caveat) ?? new Set();
  for (const { name } of objects) names.add(name);
  notes.about.set(caveat, names);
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

/** A refusal is recorded for the whole walk, so nothing that becomes of the statements at hand can lose it. */
export function recordingRefusal(cx: Context, work: () => void): void {
  const error = attempt(work);
  if (error instanceof Unsupported) cx.output.refusals.push({ error, frame: cx.frame });
}

export function targetFrame({ frame }: Pick<Context, 'frame'>): Frame {
  return frame.caller ? targetFrame({ frame: frame.caller }) : frame;
}

/** The earliest call to unknown code that can follow this point of the run. */
export function now(cx: Context): number {
  return cx.repeatsFrom ?? cx.contacts.time;
}

export function isInScope({ scope }: Pick<Context, 'scope'>, storage: Storage): boolean {
  if (storage.scope === undefined || storage.scope === scope.key) return true;
  return scope.outer !== undefined && isInScope({ scope: scope.outer }, storage);
}

/** For what happens before the target's first statement. */
export function onEntry(cx: Context, out = cx.output.inputs): Context {
  const inLoop = { loopTop: undefined, repeatsFrom: 0 };
  return { ...cx, ...inLoop, out, spec: undefined, promised: undefined, assuming: undefined };
}
