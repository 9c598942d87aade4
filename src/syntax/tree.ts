/**
 * A translation unit with its specifications: plain data, with names resolved to their declarations and typedefs to
 * their types. What cannot be represented is an `unsupported` node, which matters only to a target that reaches it.
 */
import type { Position } from '../ir';
import type { MachineModel } from '../machine';

export interface Qualifiers {
  readonly isConst?: boolean;
  readonly isVolatile?: boolean;
  readonly isRestrict?: boolean;
  /** From the attribute `may_alias`: like a `char`, it can be used on an object of any type. */
  readonly mayAlias?: boolean;
}

export type IntegerRank = 'bool' | 'char' | 'short' | 'int' | 'long' | 'long long' | 'int128';

export type FloatRank = 'float' | 'double' | 'long double';

interface TypeAttributes {
  /** Such as `SI`, from the attribute `mode`: it overrules the size of an integer. */
  readonly mode?: string;
  /** From `aligned` on a typedef. */
  readonly alignment?: Expression;
}

export type CType = Qualifiers &
  TypeAttributes &
  (
    | { readonly kind: 'void' }
    /** `isPlain` is without `signed` or `unsigned`: the machine then gives a `char` or a bit-field its sign. */
    | { readonly kind: 'integer'; readonly rank: IntegerRank; readonly signed: boolean; readonly isPlain?: boolean }
    /** ACSL's `integer` and `boolean`. */
    | { readonly kind: 'mathematical' | 'boolean' }
    | { readonly kind: 'float'; readonly rank: FloatRank }
    | EnumType
    | { readonly kind: 'pointer'; readonly to: CType }
    /** A parameter keeps its declared array type, with the qualifiers from inside its brackets. */
    | { readonly kind: 'array'; readonly of: CType; readonly length?: Expression }
    | { readonly kind: 'record'; readonly record: RecordDefinition }
    | FunctionType
    | { readonly kind: 'typeof'; readonly of: Expression }
    | { readonly kind: 'unsupported'; readonly construct: string }
  );

export interface EnumType {
  readonly kind: 'enum';
  readonly enumerators: readonly Enumerator[];
  readonly isPacked?: boolean;
  /** As in `enum colour : uint8_t`. */
  readonly underlying?: CType;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly returns: CType;
  readonly parameters: readonly ObjectDeclaration[];
  readonly variadic: boolean;
}

/** One object for each struct or union, so identity is type identity. */
export interface RecordDefinition {
  readonly keyword: 'struct' | 'union';
  readonly tag?: string;
  /** Absent while incomplete. */
  members?: readonly Member[];
  /** From `aligned(N)` on the type. */
  alignment?: Expression;
  /** From `packed` on the type. */
  isPacked?: boolean;
  /** The N of the `#pragma pack(N)` that it is under. 0 lifts any limit. */
  pragmaPack?: number;
  mayAlias?: boolean;
}

export interface Member {
  /** Absent for an anonymous struct or union, and for padding bits. */
  readonly name?: string;
  readonly type: CType;
  readonly bitWidth?: Expression;
  readonly isPacked?: boolean;
  /** From `aligned` and `_Alignas`. */
  readonly alignments?: readonly Expression[];
}

interface Named {
  readonly name: string;
  readonly position: Position;
}

/** What matters when several files are linked. */
interface Linked {
  /** The translation unit that defines it, unless that is the target's own. */
  linkedFrom?: string;
  /** Why no definition from another file is used, although there may be one. It follows "because". */
  whyUndefined?: string;
  /** A definition in another file may take its place. */
  isWeak?: boolean;
  /** From `asm("name")`: the linker knows it by another name. */
  hasAssemblerName?: boolean;
  /** By an attribute such as `used`: code that does not name it may reach it, and may give an object its first value. */
  isExposed?: boolean;
}

/** All the declarations of one global are merged into one object. */
export interface ObjectDeclaration extends Named, Linked {
  readonly kind: 'object';
  type: CType;
  /** `bound` is a quantified variable, a `\let` or a parameter of a logic definition. */
  readonly storage: 'parameter' | 'local' | 'static local' | 'global' | 'static global' | 'bound';
  initialiser?: Initialiser;
  /** A global that this unit only declares. */
  isExtern?: boolean;
}

export interface Enumerator extends Named {
  readonly kind: 'enumerator';
  /** Without one it follows `previous`, or is 0. */
  readonly value?: Expression;
  readonly previous?: Enumerator;
  readonly owner: EnumType;
}

/** All the declarations of one function are merged. An implicitly declared one is `int name(...)`. */
export interface FunctionDeclaration extends Named, Linked {
  readonly kind: 'function';
  /** Of the definition when there is one, so its parameters are those that the body names. */
  type: FunctionType;
  /** Of the definition when there is one. */
  position: Position;
  /** Before macro expansion, when a macro renames it. */
  writtenName?: string;
  body?: Statement;
  isStatic: boolean;
  neverReturns: boolean;
  /** It has the attribute `pure` or `const`. */
  isPure?: boolean;
  contracts: Contract[];
  /** The reason in a `tilecheck: skip` comment. */
  skipReason?: string;
  /** From a comment such as `tilecheck: overlap same`. */
  overlap?: Overlap;
}

/** Which pointer parameters may overlap: any, only those that are equal, or none. */
export type Overlap = 'any' | 'same' | 'none';

export type Declaration = ObjectDeclaration | Enumerator | FunctionDeclaration;

export type Designator = { readonly member: string } | { readonly index: Expression; readonly last?: Expression };

export type Initialiser =
  | Expression
  | {
      readonly kind: 'list';
      readonly position: Position;
      readonly items: readonly { readonly designators: readonly Designator[]; readonly value: Initialiser }[];
    };

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type LogicalOperator = '&&' | '||' | '==>' | '<==>' | '^^';

interface Written {
  readonly position: Position;
  /** On one line, and before macro expansion where that can be recovered. */
  readonly text: string;
}

export type Expression = Written &
  (
    | { readonly kind: 'number'; readonly value: bigint; readonly suffix: string; readonly decimal: boolean }
    | { readonly kind: 'float'; readonly literal: string }
    /** The bytes, without the final zero. A character constant is a `number`. */
    | { readonly kind: 'string'; readonly bytes: readonly number[] }
    | { readonly kind: 'name'; readonly declaration: Declaration }
    | { readonly kind: 'unary'; readonly operator: '+' | '-' | '!' | '~' | '*' | '&'; readonly operand: Expression }
    | { readonly kind: 'step'; readonly operator: '++' | '--'; readonly prefix: boolean; readonly operand: Expression }
    /** ACSL's chained comparisons arrive as conjunctions. */
    | {
        readonly kind: 'binary';
        readonly operator: ArithmeticOperator | ComparisonOperator | LogicalOperator | ',';
        readonly left: Expression;
        readonly right: Expression;
      }
    | {
        readonly kind: 'assign';
        readonly operator?: ArithmeticOperator;
        readonly target: Expression;
        readonly value: Expression;
      }
    /** Without `then` it is GNU's `a ?: b`. */
    | {
        readonly kind: 'conditional';
        readonly condition: Expression;
        readonly then?: Expression;
        readonly otherwise: Expression;
      }
    | { readonly kind: 'cast'; readonly type: CType; readonly operand: Expression }
    | { readonly kind: 'sizeof'; readonly type: CType }
    /** `isPreferred` is GNU's `__alignof__`, which can exceed `_Alignof`: for a `double` on i386, 8 against 4. */
    | { readonly kind: 'alignof'; readonly type: CType; readonly isPreferred?: boolean }
    /** `_Generic`, whose `default` has no type. The subject is not evaluated, and only one association is. */
    | {
        readonly kind: 'generic';
        readonly subject: Expression;
        readonly associations: readonly { readonly type?: CType; readonly value: Expression }[];
      }
    | { readonly kind: 'offsetof'; readonly type: CType; readonly members: readonly (string | Expression)[] }
    | { readonly kind: 'index'; readonly array: Expression; readonly index: Expression }
    /** `p->m` arrives as `(*p).m`. */
    | { readonly kind: 'member'; readonly of: Expression; readonly member: string }
    /** Also `assert`, `__CPROVER_assume`, `__CPROVER_is_fresh` and their like. */
    | { readonly kind: 'call'; readonly callee: Expression; readonly args: readonly Expression[] }
    | { readonly kind: 'compound literal'; readonly type: CType; readonly initialiser: Initialiser }
    | { readonly kind: 'statement expression'; readonly body: readonly Statement[] }
    | { readonly kind: 'unsupported'; readonly construct: string; readonly inSpecification?: boolean }
    // The rest come from specifications.
    | {
        readonly kind: 'quantifier';
        readonly universal: boolean;
        readonly bound: readonly ObjectDeclaration[];
        readonly body: Expression;
      }
    | { readonly kind: 'result' }
    /** `\old(e)` has the label `Old`; so has `__CPROVER_old`, and `__CPROVER_loop_entry` has `LoopEntry`. */
    | { readonly kind: 'at'; readonly operand: Expression; readonly label: string }
    | { readonly kind: 'range'; readonly low?: Expression; readonly high?: Expression }
    | { readonly kind: 'let'; readonly bound: ObjectDeclaration; readonly value: Expression; readonly body: Expression }
    /** `\valid`, `\separated`, `\true`, `\abs`, `\null` and so on, named with their backslash. */
    | { readonly kind: 'builtin'; readonly name: string; readonly args: readonly Expression[] }
    /** `overloads` are all of that name and arity in the unit; the argument types choose among them. */
    | {
        readonly kind: 'logic call';
        readonly overloads: readonly LogicDefinition[];
        readonly labels: readonly string[];
        readonly args: readonly Expression[];
      }
  );

export type Statement = { readonly position: Position } & (
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  /** Of a local or a static local. */
  | { readonly kind: 'declare'; readonly declaration: ObjectDeclaration }
  | { readonly kind: 'expression'; readonly expression: Expression }
  | { readonly kind: 'if'; readonly condition: Expression; readonly then: Statement; readonly otherwise?: Statement }
  /** `for`, `while` and `do`. A `for` with a first clause is a block of that clause and the loop. */
  | {
      readonly kind: 'loop';
      readonly testsFirst: boolean;
      readonly condition?: Expression;
      readonly step?: Expression;
      readonly body: Statement;
      readonly invariants: readonly Clause[];
    }
  | { readonly kind: 'switch'; readonly subject: Expression; readonly body: readonly Statement[] }
  /** `case` and `label` only mark a place among their siblings. `default` has no value. */
  | { readonly kind: 'case'; readonly value?: Expression; readonly last?: Expression }
  | { readonly kind: 'label' | 'goto'; readonly label: string }
  | { readonly kind: 'break' | 'continue' }
  | { readonly kind: 'return'; readonly value?: Expression }
  /** ACSL's `assert` and `check`, or its `admit`. */
  | { readonly kind: 'assert' | 'admit'; readonly clause: Clause }
  /** Inline assembly, which with an empty template is a compiler barrier. `asm goto` is `unsupported`. */
  | {
      readonly kind: 'assembly';
      readonly template: string;
      readonly outputs: readonly { readonly constraint: string; readonly target: Expression }[];
      readonly inputs: readonly { readonly constraint: string; readonly value: Expression }[];
      readonly clobbers: readonly string[];
    }
  | { readonly kind: 'unsupported'; readonly construct: string }
);

/** ACSL terms are mathematical integers; CBMC's are C expressions. */
export type Dialect = 'acsl' | 'cbmc';

export interface Clause extends Written {
  readonly dialect: Dialect;
  readonly name?: string;
  /** `unsupported` when the clause could not be read. */
  readonly condition: Expression;
}

export interface Behaviour {
  /** Absent for the clauses that always apply. */
  readonly name?: string;
  readonly assumes: readonly Clause[];
  readonly requires: readonly Clause[];
  readonly ensures: readonly Clause[];
  /** Absent without an `assigns` clause, and empty for `\nothing`. */
  readonly assigns?: readonly Expression[];
  /** Some of `assigns` apply only under a condition, which is left out. */
  readonly assignsLess?: boolean;
}

export interface Contract {
  readonly dialect: Dialect;
  readonly position: Position;
  /** Of the prototype or definition that carries the contract: its clauses name these. */
  readonly parameters: readonly ObjectDeclaration[];
  readonly behaviours: readonly Behaviour[];
  /** The pointers to the blocks that the function may free, in any behaviour. */
  readonly frees: readonly Expression[];
  /** The clauses that are read but not checked, as written: `assigns ...`, `terminates ...`. */
  readonly unchecked: readonly string[];
}

/** An ACSL predicate or logic function. */
export interface LogicDefinition extends Named {
  readonly labels: readonly string[];
  readonly parameters: readonly ObjectDeclaration[];
  readonly returns: CType;
  /** Absent when it is axiomatic or inductive. It may be recursive. */
  body?: Expression;
}

export interface Diagnostic {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
}

export interface Unit {
  readonly file: string;
  readonly machine: MachineModel;
  readonly functions: readonly FunctionDeclaration[];
  readonly globals: readonly ObjectDeclaration[];
  /** A flag or a pragma that puts the meaning of the whole file in doubt. Each function's body begins with it. */
  refusal?: string;
  /** Some of its code runs before `main`. */
  hasConstructor?: boolean;
  /** The names in code that did not become a tree. What they denote may be written there, or escape. */
  readonly unreadNames: ReadonlySet<string>;
}
