/** The GNU attributes that change what a declaration means. The rest only advise the compiler. */
import { wordSet, type CType } from '../syntax';
import type { CodeToken, Note } from './code';

export type Attribute = Extract<Note, { kind: 'attribute' }>;

const CHANGING_OBJECTS = wordSet(`
  mode vector_size ext_vector_type matrix_type cleanup alias weakref may_alias scalar_storage_order transparent_union
  hardbool address_space copy noinit persistent`);
const CHANGING_BODIES = wordSet('weak naked');
const REDIRECTING = wordSet('alias weakref ifunc returns_twice');

/** Those written before any of these tokens (both inclusive), but not inside their braces or brackets. */
export function attributesOn(tokens: readonly CodeToken[], first: number, last: number): Attribute[] {
  const found: Attribute[] = [];
  for (let index = first, depth = 0; index <= last; index++) {
    const { notes, text } = tokens[index]!;
    if (depth === 0) for (const note of notes) if (note.kind === 'attribute') found.push(note);
    const opensParameters =
      text === '(' && (depth > 0 || tokens[index - 1]?.declares === true || tokens[index - 1]?.text === ')');
    if (text === '{' || opensParameters) depth++;
    else if (depth > 0 && (text === '}' || text === ')')) depth--;
  }
  return found;
}

export function hasAttribute(attributes: readonly Attribute[], ...names: string[]): boolean {
  return attributes.some(({ name }) => names.includes(name));
}

/** The type of an object, a member or a typedef that has these attributes. */
export function withAttributes(type: CType, attributes: readonly Attribute[]): CType {
  const changing = attributes.find(({ name }) => CHANGING_OBJECTS.has(name));
  return changing && type.kind !== 'function' ? { kind: 'unsupported', construct: describe(changing) } : type;
}

/** Why the code that a call runs may not be the code that is written, if there is a reason. */
export function replacedBodyCause(attributes: readonly Attribute[], isDefined: boolean): string | undefined {
  const cause = attributes.find(({ name }) => REDIRECTING.has(name) || (isDefined && CHANGING_BODIES.has(name)));
  return cause && describe(cause);
}

function describe({ name }: Attribute): string {
  return `the attribute ${name}`;
}
