/** What attributes do to a declaration. One that is neither harmless nor modelled makes it unsupported. */
import { optimisesOnly, type MachineModel } from '../machine';
import { readCbmcExpression } from '../spec';
import { positionOf, type CType, type Expression, type ObjectDeclaration, type Token } from '../syntax';
import { HARMLESS_ATTRIBUTES, MODELLED_ATTRIBUTES, PLACING_ATTRIBUTES } from './attribute-names';
import type { CodeToken, Note } from './code';
import type { Context } from './context';

export type Attribute = Extract<Note, { kind: 'attribute' }>;

/** Those written before any of these tokens (both inclusive), but not in a body, a length, a parameter or a `typeof`. */
export function attributesOn(tokens: readonly CodeToken[], first: number, last: number): Attribute[] {
  const found: Attribute[] = [];
  for (let index = first, depth = 0; index <= last; index++) {
    const { notes, text } = tokens[index]!;
    if (depth === 0) for (const note of notes) if (note.kind === 'attribute') found.push(note);
    const before = tokens[index - 1];
    const opensInner =
      text === '(' && (depth > 0 || before?.declares || /^(\)|typeof|_Atomic)$/.test(before?.text ?? ''));
    if (text === '{' || text === '[' || opensInner) depth++;
    else if (depth > 0 && (text === '}' || text === ']' || text === ')')) depth--;
  }
  return found;
}

export function hasAttribute(attributes: readonly Attribute[], ...names: string[]): boolean {
  return attributes.some(({ name }) => names.includes(name));
}

/** The first that is not understood, in words. */
export function refusalAmong(attributes: readonly Attribute[], machine: MachineModel): string | undefined {
  const refused = attributes.find((each) => !isUnderstood(each, machine));
  if (!refused) return undefined;
  return refused.token.file.isForeign ? 'an attribute that is not modelled' : `the attribute ${refused.name}`;
}

function isUnderstood({ name, tokens }: Attribute, machine: MachineModel): boolean {
  if (name === 'optimize')
    return optimisesOnly(
      tokens.slice(1).map(({ text }) => text),
      machine,
    );
  return HARMLESS_ATTRIBUTES.has(name) || PLACING_ATTRIBUTES.has(name) || MODELLED_ATTRIBUTES.has(name);
}

/** The type of an object, a member, a typedef or a type name that has these attributes. */
export function withAttributes(type: CType, attributes: readonly Attribute[], machine: MachineModel): CType {
  if (attributes.length === 0 || type.kind === 'function') return type;
  const construct = refusalAmong(attributes, machine);
  if (construct) return { kind: 'unsupported', construct };
  const mode = modeAmong(attributes);
  const sized = mode ? { ...type, mode } : type;
  const aliasing = hasAttribute(attributes, 'may_alias') ? withMayAlias(sized) : sized;
  return hasAttribute(attributes, 'progmem') ? inFlash(aliasing) : aliasing;
}

function modeAmong(attributes: readonly Attribute[]): string | undefined {
  return attributes.findLast(({ name }) => name === 'mode')?.tokens[2]?.text.replace(/^__(.*)__$/, '$1');
}

/** Compilers differ in which level of a declarator it goes to, and more aliasing is never unsound. */
function withMayAlias(type: CType): CType {
  if (type.kind === 'pointer') return { ...type, to: withMayAlias(type.to), mayAlias: true };
  return type.kind === 'array' ? { ...type, of: withMayAlias(type.of) } : { ...type, mayAlias: true };
}

/** On AVR, a plain read of an object in flash gives whatever the RAM holds at the same address. */
function inFlash(type: CType): CType {
  return type.kind === 'array' ? { ...type, of: inFlash(type.of) } : { ...type, isVolatile: true };
}

/** Adds what one more declaration of a global or a static local says about it. */
export function markObject(object: ObjectDeclaration, attributes: readonly Attribute[]): void {
  if (hasAttribute(attributes, 'weak')) object.isWeak = true;
  if (hasAttribute(attributes, 'weak', ...PLACING_ATTRIBUTES)) object.isExposed = true;
  if (hasAttribute(attributes, 'progmem')) object.type = inFlash(object.type);
  if (hasAttribute(attributes, 'may_alias')) object.type = withMayAlias(object.type);
}

/** In bytes, from each `aligned` and `_Alignas`. */
export function alignmentsAmong(attributes: readonly Attribute[], context: Context): Expression[] {
  // One that is written between the specifiers and the declarator is found with both.
  const written = new Set(attributes.filter(({ name }) => name === 'aligned'));
  return [...written].map(({ token, tokens }): Expression => {
    const operand = tokens.slice(2, -1);
    const at = { position: positionOf(token), text: 'aligned' };
    if (operand.length === 0)
      return { ...at, kind: 'number', value: BigInt(context.file.machine.largestAlignment), suffix: '', decimal: true };
    const type = typeNamedBy(operand, context);
    return type ? { ...at, kind: 'alignof', type } : readCbmcExpression(operand, context.scope);
  });
}

/** For tokens that the parser was not shown. Undefined unless they are the name of a type. */
export function typeNamedBy(tokens: readonly Token[], { scope }: Context): CType | undefined {
  const like = (kind: Token['kind'], text: string): Token => ({ ...tokens[0]!, kind, text });
  const size = [like('word', 'sizeof'), like('punctuator', '('), ...tokens, like('punctuator', ')')];
  const read = readCbmcExpression(size, scope);
  return read.kind === 'sizeof' && read.type.kind !== 'typeof' ? read.type : undefined;
}
