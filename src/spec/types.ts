/** Type names and bound variables in specifications. */
import {
  basicType,
  positionOf,
  qualified,
  QUALIFIER_KEYWORDS,
  shown,
  SyntaxFault,
  TAG_KEYWORDS,
  TYPE_KEYWORDS,
  type CType,
  type ObjectDeclaration,
  type Token,
} from '../syntax';
import type { Cursor } from './cursor';
import { readExpression } from './expression';

const LOGIC_TYPES = new Map<string, CType>([
  ['integer', { kind: 'mathematical' }],
  ['boolean', { kind: 'boolean' }],
  ['real', { kind: 'unsupported', construct: 'the type real' }],
]);

function namedType(cursor: Cursor, name: string): CType | undefined {
  const binding = cursor.scope.lookUp(name);
  if (binding && !(cursor.dialect === 'acsl' && name === 'integer'))
    return binding.kind === 'typedef' ? binding.type : undefined;
  return cursor.dialect === 'acsl' ? LOGIC_TYPES.get(name) : undefined;
}

export function startsType(cursor: Cursor, ahead = 0): boolean {
  const text = cursor.text(ahead);
  if (cursor.peek(ahead)?.kind !== 'word') return false;
  return TYPE_KEYWORDS.has(text) || QUALIFIER_KEYWORDS.has(text) || TAG_KEYWORDS.has(text) || !!namedType(cursor, text);
}

function readSpecifiers(cursor: Cursor): CType {
  const keywords: string[] = [];
  let named: CType | undefined;
  const hasKeyword = (): boolean => keywords.some((word) => TYPE_KEYWORDS.has(word));
  while (startsType(cursor)) {
    const text = cursor.text();
    if (TYPE_KEYWORDS.has(text) || QUALIFIER_KEYWORDS.has(text)) keywords.push(cursor.next().text);
    else if (named ?? hasKeyword()) break;
    else named = TAG_KEYWORDS.has(cursor.next().text) ? readTag(cursor) : namedType(cursor, text);
  }
  if (!named && !hasKeyword()) throw cursor.unexpected('a type');
  return qualified(named ?? basicType(keywords.filter((word) => TYPE_KEYWORDS.has(word))), keywords);
}

function readTag(cursor: Cursor): CType {
  const tag = cursor.word();
  const type = cursor.scope.lookUpTag(tag.text);
  if (!type) throw new SyntaxFault(tag, `the undeclared type ${shown(tag)}`);
  return type;
}

interface Declarator {
  readonly name?: Token;
  readonly apply: (base: CType) => CType;
}

function readDeclarator(cursor: Cursor, isNamed: boolean): Declarator {
  if (cursor.accept('*')) {
    const qualifiers: string[] = [];
    while (QUALIFIER_KEYWORDS.has(cursor.text())) qualifiers.push(cursor.next().text);
    const { name, apply } = cursor.nested(() => readDeclarator(cursor, isNamed));
    return { name, apply: (to) => apply(qualified({ kind: 'pointer', to }, qualifiers)) };
  }
  let declarator: Declarator;
  if (cursor.text(1) === '*' && cursor.accept('(')) {
    declarator = cursor.nested(() => readDeclarator(cursor, isNamed));
    cursor.expect(')');
  } else declarator = { name: isNamed ? cursor.word() : undefined, apply: (type) => type };
  return withLengths(cursor, declarator);
}

function withLengths(cursor: Cursor, { name, apply }: Declarator): Declarator {
  if (!cursor.accept('[')) return { name, apply };
  const length = cursor.text() === ']' ? undefined : readExpression(cursor);
  cursor.expect(']');
  return cursor.nested(() => withLengths(cursor, { name, apply: (of) => apply({ kind: 'array', of, length }) }));
}

export function readTypeName(cursor: Cursor): CType {
  const base = readSpecifiers(cursor);
  return readDeclarator(cursor, false).apply(base);
}

/** `value_type *a, v, integer n`. The names enter the cursor's scope. */
export function readBinders(cursor: Cursor): ObjectDeclaration[] {
  const bound: ObjectDeclaration[] = [];
  let base = readSpecifiers(cursor);
  for (;;) {
    const { name, apply } = readDeclarator(cursor, true);
    bound.push(bind(cursor, name!, apply(base)));
    if (!cursor.accept(',')) return bound;
    if (startsType(cursor) && !/^[,;)]$/.test(cursor.text(1))) base = readSpecifiers(cursor);
  }
}

export function bind(cursor: Cursor, name: Token, type: CType): ObjectDeclaration {
  const declaration: ObjectDeclaration = {
    kind: 'object',
    name: name.text,
    position: positionOf(name),
    type,
    storage: 'bound',
  };
  cursor.scope.bindings.set(name.text, declaration);
  return declaration;
}
