/** The state of writing a reproducer: its names, and the declarations that it has come to need. */
import type { Subject, Translation } from '../lower';
import { wordSet, type Expression, type ObjectDeclaration, type RecordDefinition } from '../syntax';
import type { Replay } from './replay';

/** In the order in which they are printed. */
export const SECTIONS = ['support', 'tags', 'types', 'prototypes', 'globals', 'stubs', 'functions'] as const;

export type ClauseSubject = Extract<Subject, { clause: unknown }>;

export interface Printer {
  readonly translation: Translation;
  readonly replay: Replay;
  /** The clause of a specification that fails, or that holds the failing access. */
  readonly clause?: ClauseSubject;
  /** What the compiler must be given. */
  readonly flags: Set<string>;
  readonly sections: Record<(typeof SECTIONS)[number], string[]>;
  readonly names: Map<unknown, string>;
  readonly taken: Set<string>;
  readonly declared: Set<unknown>;
  readonly records: RecordDefinition[];
  readonly globals: string[];
  /** The declarations and allocations whose address other code needs, with the variable that gets it. */
  readonly anchors: Map<ObjectDeclaration | Expression, string>;
  /** The labels at which the failing clause reads memory. */
  readonly labels: Set<string>;
  /** Whether the failing clause needs a list of all objects. */
  tracksObjects: boolean;
  /** The statement that tests the failing clause. */
  test: string[];
  /** While an entry assertion of the target is printed. */
  isAssuming: boolean;
  /** While the arguments of a library function are printed: sizes there must suit the host's layouts. */
  isInLibraryCall: boolean;
  /** The call whose stub begins by testing what the contract lets it assign. */
  failingCall?: { readonly source: Expression; readonly lines: readonly string[] };
  /** Replaces the text of the failing access or operation. */
  fault?: { readonly source: Expression; readonly print: (plain: () => string) => string };
  /** Where each pointee starts, by its key, once the inputs are laid out. */
  readonly buffers: Map<string, Buffer[]>;
}

/** The elements `low <= k < end` of a region are at `name[k - low]`. */
export interface Buffer {
  readonly name: string;
  readonly instance: string;
  readonly low: bigint;
  readonly end: bigint;
  /** How many elements are allocated. */
  readonly length: bigint;
  /** Then `end - 1` is only the place past its last element. */
  readonly isGlobal?: boolean;
}

const OURS =
  wordSet(`main assert assume fail stop integer result checked track remember recall is_valid are_apart AT device within
  CALLEE unknown_function touched terminated abort exit printf puts putchar malloc calloc free memset memcpy memmove memcmp linux unix asm typeof`);

export function localName(name: string): string {
  return OURS.has(name) ? `${name}_` : name;
}

export function freshName(printer: Printer, wanted: string): string {
  const base = localName(wanted.replace(/[^\w$\u0080-\uffff]+/g, '_').replace(/^(?=\d|$)/, '_'));
  let name = base;
  for (let count = 2; printer.taken.has(name); count++) name = `${base}_${count}`;
  printer.taken.add(name);
  return name;
}

/** The name at file scope of a declaration, which `declare` prints the first time that it is asked for. */
export function declaredName(printer: Printer, key: unknown, wanted: string, declare: (name: string) => void): string {
  const known = printer.names.get(key);
  if (known) return known;
  const name = freshName(printer, wanted);
  printer.names.set(key, name);
  declare(name);
  return name;
}
