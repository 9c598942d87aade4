/** The state of writing a reproducer: its names, and the declarations that it has come to need. */
import { wordSet, type Expression, type ObjectDeclaration, type RecordDefinition } from '../syntax';
import { type Translation, type Storage, type Subject } from '../lower';
import type { Replay } from './replay';

/** In the order in which they are printed. */
export const SECTIONS = ['support', 'tags', 'types', 'prototypes', 'globals', 'stubs', 'functions'] as const;

export class CannotReproduce extends Error {}

export interface Printer {
  readonly translation: Translation;
  readonly replay: Replay;
  /** What fails, unless it is an assertion that is written as a call. */
  readonly subject?: Subject;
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
  /** Replaces the text of the failing access or operation. */
  fault?: { readonly source: Expression; readonly print: (plain: () => string) => string };
  /** Where each pointee starts, once the inputs are laid out. */
  readonly buffers: Map<Storage, Buffer[]>;
}

/** The elements `low <= k < end` of a region are at `name[k - low]`. */
export interface Buffer {
  readonly name: string;
  readonly instance: string;
  readonly low: bigint;
  readonly end: bigint;
  /** Then `end - 1` is only the place past its last element. */
  readonly isGlobal?: boolean;
}

const OURS =
  wordSet(`main assert assume fail stop integer result checked track remember recall is_valid are_apart AT device within
  abort exit printf puts putchar malloc calloc free memset memcpy memmove memcmp linux unix asm typeof`);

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

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `    ${line}`);
}

export function braced(head: string, lines: readonly string[]): string {
  return [head, '{', ...indented(lines), '}'].join('\n');
}

export function literal(value: bigint): string {
  if (value === -(1n << 63n)) return '(-9223372036854775807 - 1)';
  if (value >= -(1n << 63n) && value < 1n << 63n) return `${value}`;
  if (value > 0n && value < 1n << 64n) return `${value}u`;
  return `((__int128)${literal(value >> 64n)} << 64 | ${BigInt.asUintN(64, value)}u)`;
}

export function quoted(bytes: Iterable<number>): string {
  const escaped = [...bytes].map((byte) => {
    const character = String.fromCharCode(byte & 255);
    if ('"\\?'.includes(character)) return `\\${character}`;
    return /[ -~]/.test(character) ? character : `\\${(byte & 255).toString(8).padStart(3, '0')}`;
  });
  return `"${escaped.join('')}"`;
}

export function quotedText(text: string): string {
  return quoted(new TextEncoder().encode(text));
}
