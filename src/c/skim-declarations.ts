/** Skims declarations: see skim.ts. Specifiers are spelled as one `int` or tag, among any number of `const`. */
import { QUALIFIER_KEYWORDS, SyntaxFault, shown, TAG_KEYWORDS, TYPE_KEYWORDS } from '../syntax';
import type { CodeToken } from './code';
import { STORAGE_KEYWORDS, type Skimmer } from './skim';
import { skimExpression } from './skim-statements';

/** What a declaration gives to the scope around it, besides its declarators. */
export interface Specifiers {
  isTypedef: boolean;
  isStatic: boolean;
  readonly definedTags: { readonly keyword: string; readonly tag: string }[];
  readonly enumerators: string[];
}

export interface Declarator {
  readonly name?: CodeToken;
  /** Set when the name is that of a function. */
  readonly parameters?: Map<string, boolean>;
  /** Nothing has yet been applied to the name. */
  readonly isBare: boolean;
}

export function startsDeclaration(skimmer: Skimmer): boolean {
  return skimmer.startsType(skimmer.token) || isUnknownType(skimmer);
}

/** `name name`, where the first has no declaration. */
function isUnknownType(skimmer: Skimmer): boolean {
  const [first, next] = [skimmer.token, skimmer.peek(1)];
  if (!skimmer.isName(first) || skimmer.scopes.some((scope) => scope.has(first.text))) return false;
  return next.kind === 'word' && !/^(?:asm|__label__|__real__|__imag__|else)$/.test(first.text) && next.text !== 'asm';
}

export function skimSpecifiers(skimmer: Skimmer, found: Specifiers = noSpecifiers()): Specifiers {
  const start = skimmer.at;
  let hasType = false;
  let hasKeyword = false;
  for (;;) {
    const { text } = skimmer.token;
    if (hasType && (TYPE_KEYWORDS.has(text) ? !hasKeyword : TAG_KEYWORDS.has(text))) throw skimmer.fault('`;`');
    hasKeyword ||= TYPE_KEYWORDS.has(text);
    if (text === 'typeof' || (text === '_Atomic' && skimmer.peek(1).text === '(')) {
      skimmer.spell('int _Alignas');
      skimParenthesised(skimmer);
    } else if (QUALIFIER_KEYWORDS.has(text) || STORAGE_KEYWORDS.has(text)) {
      found.isTypedef ||= text === 'typedef';
      found.isStatic ||= text === 'static';
      skimmer.spell('const');
      continue;
    } else if (TAG_KEYWORDS.has(text)) skimTagged(skimmer, found);
    else if (TYPE_KEYWORDS.has(text) || (!hasType && skimmer.isTypeName(skimmer.token)))
      skimmer.spell(hasType ? 'const' : 'int');
    else break;
    hasType = true;
  }
  if (hasType) return found;
  if (skimmer.isName(skimmer.token) && (isUnknownType(skimmer) || skimmer.peek(1).text === '*'))
    throw unknownType(skimmer.token);
  // Old C: the type is `int` when none is given.
  if (skimmer.at > start) skimmer.peek(-1).spelling = 'int';
  return found;
}

export function unknownType(name: CodeToken): SyntaxFault {
  return new SyntaxFault(name, `unknown type name \`${shown(name)}\`: an #include, a -I or a -D may be missing`);
}

export function noSpecifiers(): Specifiers {
  return { isTypedef: false, isStatic: false, definedTags: [], enumerators: [] };
}

/** `( type )` or `( expression )`. Says whether it was a type. */
export function skimParenthesised(skimmer: Skimmer): boolean {
  return skimmer.nested(() => {
    skimmer.expect('(');
    const isType = skimmer.startsType(skimmer.token);
    if (isType) {
      skimSpecifiers(skimmer);
      const { name } = skimDeclarator(skimmer);
      if (name) throw new SyntaxFault(name, 'syntax error: expected `)` here');
    } else skimExpression(skimmer, '');
    skimmer.expect(')');
    return isType;
  });
}

function skimTagged(skimmer: Skimmer, found: Specifiers): void {
  const keyword = skimmer.token.text;
  skimmer.spell(keyword);
  const tag = skimmer.isName(skimmer.token) ? skimmer.token.text : undefined;
  if (tag) skimmer.spell('x');
  if (keyword === 'enum' && skimmer.is(':') && skimmer.startsType(skimmer.peek(1)))
    do skimmer.spell('');
    while (skimmer.token.kind === 'word');
  if (!skimmer.accept('{')) {
    if (!tag) throw skimmer.fault('a name or `{`');
    return;
  }
  if (tag) found.definedTags.push({ keyword, tag });
  skimmer.nested(() => {
    while (!skimmer.accept('}')) (keyword === 'enum' ? skimEnumerator : skimMember)(skimmer, found);
  });
}

function skimEnumerator(skimmer: Skimmer, found: Specifiers): void {
  if (!skimmer.isName(skimmer.token)) throw skimmer.fault('a name');
  const name = skimmer.token.text;
  skimmer.spell('x');
  if (skimmer.accept('=')) skimExpression(skimmer, ',');
  skimmer.declare(name, false);
  found.enumerators.push(name);
  if (!skimmer.is('}')) skimmer.expect(',');
}

function skimMember(skimmer: Skimmer, found: Specifiers): void {
  if (skimNothing(skimmer, '')) return;
  if (!startsDeclaration(skimmer))
    throw skimmer.isName(skimmer.token) ? unknownType(skimmer.token) : skimmer.fault('`}`');
  skimSpecifiers(skimmer, found);
  do {
    const { name } = skimDeclarator(skimmer);
    if (!name) skimmer.peek(-1).spelling += ' x';
    if (skimmer.accept(':')) skimExpression(skimmer, ',');
  } while (skimmer.accept(','));
  if (skimmer.is('}')) skimmer.peek(-1).spelling += ' ;';
  else skimmer.expect(';');
}

/** Passes a lone `;`, a static assertion or a `__label__` declaration. */
export function skimNothing(skimmer: Skimmer, spelling: string): boolean {
  const { text } = skimmer.token;
  if ((text === '_Static_assert' || text === 'static_assert') && skimmer.peek(1).text === '(')
    skimmer.spellThrough(skimmer.closer(1), '');
  else if (text === '__label__') while (!skimmer.is(';')) skimmer.spell('');
  else if (text !== ';') return false;
  skimmer.expect(';');
  skimmer.peek(-1).spelling = spelling;
  return true;
}

/** It may be abstract. */
export function skimDeclarator(skimmer: Skimmer): Declarator {
  let isPointer = false;
  while (skimmer.accept('*')) {
    isPointer = true;
    while (QUALIFIER_KEYWORDS.has(skimmer.token.text)) skimmer.spell('const');
  }
  let declarator: Declarator = { isBare: true };
  if (skimmer.isName(skimmer.token)) {
    declarator = { name: skimmer.token, isBare: true };
    skimmer.token.declares = true;
    skimmer.spell('x');
  } else if (skimmer.is('(') && skimmer.peek(1).text !== ')' && !skimmer.startsType(skimmer.peek(1))) {
    skimmer.expect('(');
    declarator = skimmer.nested(() => skimDeclarator(skimmer));
    skimmer.expect(')');
  }
  while (skimmer.is('(') || skimmer.is('[')) {
    const parameters = skimmer.nested(() => (skimmer.is('(') ? skimParameters(skimmer) : skimLength(skimmer)));
    if (declarator.isBare) declarator = { ...declarator, parameters, isBare: false };
  }
  if (skimmer.is('asm') && skimmer.peek(1).text === '(') skimmer.spellThrough(skimmer.closer(1), '');
  return isPointer ? { ...declarator, isBare: false } : declarator;
}

function skimLength(skimmer: Skimmer): undefined {
  skimmer.expect('[');
  while (QUALIFIER_KEYWORDS.has(skimmer.token.text) || skimmer.is('static')) skimmer.spell('');
  if (skimmer.is('*') && skimmer.peek(1).text === ']') skimmer.spell('');
  skimExpression(skimmer, '');
  skimmer.expect(']');
  return undefined;
}

function skimParameters(skimmer: Skimmer): Map<string, boolean> {
  const scope = new Map<string, boolean>();
  skimmer.expect('(');
  skimmer.scoped(() => {
    if (skimmer.is(')')) return;
    do {
      if (skimmer.accept('...')) return;
      const isOldStyle = !startsDeclaration(skimmer) && skimmer.peek(1).text !== '*';
      if (isOldStyle && !skimmer.isName(skimmer.token)) throw skimmer.fault('a parameter');
      skimSpecifiers(skimmer);
      const { name } = skimDeclarator(skimmer);
      if (name) skimmer.declare(name.text, false);
      if (name && isOldStyle) name.spelling = 'int x';
    } while (skimmer.accept(','));
  }, scope);
  skimmer.expect(')');
  return scope;
}

/** Declares the name, and passes any initialiser. */
export function skimInitialiser(skimmer: Skimmer, { name }: Declarator, specifiers: Specifiers): void {
  if (name) skimmer.declare(name.text, specifiers.isTypedef);
  else if (skimmer.is(';') && !/^[,*\])]$/.test(skimmer.peek(-1).text)) skimmer.peek(-1).spelling += ' x';
  else throw skimmer.fault('a name');
  if (skimmer.accept('=')) skimExpression(skimmer, ',');
}
