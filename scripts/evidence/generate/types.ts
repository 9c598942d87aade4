/** The C types of generated programs, with their LP64 layout. */
import type { Random } from '../random';

export interface Integer {
  readonly name: string;
  readonly bytes: number;
  /** Types with the same family may alias. */
  readonly family: string;
}

/** One integer field, or an array of them, in an element. */
export interface Leaf {
  /** `.x`, or nothing for an element that is no struct. */
  readonly field: string;
  readonly type: Integer;
  readonly offset: number;
  readonly length?: number;
}

export interface Element {
  readonly name: string;
  readonly bytes: number;
  readonly family: string;
  readonly leaves: readonly Leaf[];
}

const family = (bytes: number, ...names: string[]): Integer[] =>
  names.map((name) => ({ name, bytes, family: names[0] as string }));

const INTEGERS = [
  ...family(1, 'char', 'signed char', 'unsigned char', 'int8_t', 'uint8_t'),
  ...family(2, 'short', 'unsigned short', 'int16_t', 'uint16_t'),
  ...family(4, 'int', 'unsigned', 'int32_t', 'uint32_t'),
  ...family(8, 'long', 'unsigned long', 'size_t', 'int64_t', 'uint64_t'),
  ...family(8, 'long long', 'unsigned long long'),
  ...family(1, '_Bool'),
];

export function integer(name: string): Integer {
  const found = INTEGERS.find((type) => type.name === name);
  if (!found) throw new Error(`no integer type is called ${name}`);
  return found;
}

export function anyInteger(random: Random): Integer {
  return random.chance(25) ? integer(random.pick(['int', 'int', 'unsigned'])) : random.pick(INTEGERS);
}

/** One for which any bytes are a value. */
export function anyNumber(random: Random): Integer {
  const type = anyInteger(random);
  return type.name === '_Bool' ? integer('uint8_t') : type;
}

export function pointerTo(type: string): string {
  return type.endsWith('*') ? `${type}*` : `${type} *`;
}

export function isSigned({ name }: Integer): boolean {
  return !/^(?:u|size_t|_Bool)/.test(name);
}

export function plain(type: Integer): Element {
  return { ...type, leaves: [{ field: '', type, offset: 0 }] };
}

/** Of an element that is a plain integer. */
export function integerOf({ name, leaves: [leaf] }: Element): Integer | undefined {
  return leaf?.type.name === name ? leaf.type : undefined;
}

export function row(name: string, type: Integer, length: number): Element {
  const leaves = [{ field: '', type, offset: 0, length }];
  return { name, bytes: length * type.bytes, family: `${type.family}[${length}]`, leaves };
}

export function record(name: string, fields: readonly Omit<Leaf, 'offset'>[]): Element {
  const aligned = (offset: number, to: number): number => Math.ceil(offset / to) * to;
  let end = 0;
  const leaves = fields.map((field) => {
    const offset = aligned(end, field.type.bytes);
    end = offset + field.type.bytes * (field.length ?? 1);
    return { ...field, offset };
  });
  return { name, bytes: aligned(end, Math.max(...fields.map(({ type }) => type.bytes))), family: name, leaves };
}

/** The last two arguments with which runtime/inputs.h is told of an element. */
export function shapeOf({ name, leaves }: Element): string {
  const widths = leaves.map(({ type, length }) => (type.name === '_Bool' ? 'b' : `${type.bytes}`).repeat(length ?? 1));
  return `sizeof(${name}), "${widths.join('')}"`;
}

export function definitionOf({ name, leaves }: Element): string {
  const members = leaves.map(
    ({ field, type, length }) => `${type.name} ${field.slice(1)}${length ? `[${length}]` : ''};`,
  );
  return leaves[0]?.field
    ? `typedef struct { ${members.join(' ')} } ${name};`
    : `typedef ${leaves[0]?.type.name} ${name}[${leaves[0]?.length}];`;
}
