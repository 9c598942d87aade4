/** Skims statements and expressions: see skim.ts. */
import { nestingOf, wordSet } from '../syntax';
import type { Skimmer } from './skim';
import {
  skimDeclarator,
  skimInitialiser,
  skimNothing,
  skimParenthesised,
  skimSpecifiers,
  startsDeclaration,
} from './skim-declarations';

/** They look like calls, but their operands are not all expressions. */
export const SPECIAL_FORMS = wordSet(`
  __builtin_va_arg __builtin_offsetof __builtin_types_compatible_p __builtin_choose_expr
  __builtin_convertvector __builtin_has_attribute`);

export function skimBlock(skimmer: Skimmer): void {
  skimmer.expect('{');
  skimmer.scoped(() => {
    while (!skimmer.accept('}')) {
      if (skimmer.atEnd) throw skimmer.fault('`}`');
      if (!skimLabel(skimmer)) skimStatement(skimmer);
    }
  });
}

/** Labels are spelled as statements of their own, as the syntax tree has them. */
function skimLabel(skimmer: Skimmer): boolean {
  if (skimmer.is('case') || skimmer.is('default')) {
    skimmer.spell('return');
    skimExpression(skimmer, ':');
  } else if (skimmer.peek(1).text === ':' && skimmer.isName(skimmer.token)) skimmer.spell('goto x');
  else return false;
  skimmer.expect(':');
  skimmer.peek(-1).spelling = ';';
  return true;
}

/** The body of a loop, an `if` or a `switch`. The grammar wants braces around labels, and after `switch (x)`. */
function skimBody(skimmer: Skimmer, isOfSwitch = false): void {
  const before = skimmer.peek(-1);
  let needsBraces = isOfSwitch && !skimmer.is('{');
  while (skimLabel(skimmer)) needsBraces = true;
  if (skimmer.is('{')) skimBlock(skimmer);
  else skimStatement(skimmer);
  if (!needsBraces) return;
  before.spelling += ' {';
  skimmer.peek(-1).spelling += ' }';
}

function skimStatement(skimmer: Skimmer): void {
  skimmer.nested(() => {
    if (skimmer.is('{')) return skimBlock(skimmer);
    if (skimmer.is('if')) return skimIf(skimmer);
    if (skimmer.accept('for')) return skimmer.scoped(() => skimFor(skimmer));
    const isSwitch = skimmer.accept('switch');
    if (isSwitch || skimmer.accept('while')) {
      skimCondition(skimmer);
      return skimBody(skimmer, isSwitch);
    }
    if (skimmer.accept('do')) {
      skimBody(skimmer);
      skimmer.expect('while');
      skimCondition(skimmer);
      return skimmer.expect(';');
    }
    return skimSimpleStatement(skimmer);
  });
}

function skimIf(skimmer: Skimmer): void {
  while (skimmer.accept('if')) {
    skimCondition(skimmer);
    skimBody(skimmer);
    if (!skimmer.accept('else')) return;
  }
  skimBody(skimmer);
}

function skimFor(skimmer: Skimmer): void {
  skimmer.expect('(');
  skimSimpleStatement(skimmer);
  skimExpression(skimmer, '');
  skimmer.expect(';');
  skimExpression(skimmer, '');
  skimmer.expect(')');
  skimBody(skimmer);
}

function skimCondition(skimmer: Skimmer): void {
  skimmer.expect('(');
  skimExpression(skimmer, '');
  skimmer.expect(')');
}

function skimSimpleStatement(skimmer: Skimmer): void {
  if (skimNothing(skimmer, ';')) return;
  if (isAssembly(skimmer)) skimAssembly(skimmer);
  else if (skimmer.is('goto') && skimmer.peek(1).text === '*') skimOpaqueStatement(skimmer);
  else if (skimmer.accept('goto')) skimmer.spell('x');
  else if (startsDeclaration(skimmer)) return skimLocalDeclaration(skimmer);
  else if (!skimmer.accept('break') && !skimmer.accept('continue')) {
    skimmer.accept('return');
    skimExpression(skimmer, '');
  }
  skimmer.expect(';');
}

/** `asm` is a keyword only where no variable has that name. */
export function isAssembly(skimmer: Skimmer): boolean {
  return skimmer.is('asm') && !skimmer.scopes.some((scope) => scope.has('asm'));
}

/** `asm volatile ("..." : "=r" (a) : "r" (b) : "memory")` is spelled `x (0, (a), (b))`. Any other form is hidden. */
function skimAssembly(skimmer: Skimmer): void {
  let open = 1;
  while (/^(?:volatile|inline)$/.test(skimmer.peek(open).text)) open++;
  if (skimmer.peek(open).text !== '(' || skimmer.peek(open + 1).kind !== 'string') return skimOpaqueStatement(skimmer);
  const closer = skimmer.closer(open);
  skimmer.spell('x ( 0');
  for (let hidden = 0; hidden < open; hidden++) skimmer.spell('');
  while (skimmer.at < closer) {
    if (skimmer.is('(')) {
      skimmer.peek(-1).spelling = ',';
      skimCondition(skimmer);
    } else skimmer.spell('');
  }
  skimmer.expect(')');
}

export function skimOpaqueStatement(skimmer: Skimmer): void {
  let last = 0;
  while (skimmer.peek(last + 1).text && !/^[;}]$/.test(skimmer.peek(last + 1).text))
    last = nestingOf(skimmer.peek(last + 1)) > 0 ? skimmer.closer(last + 1) - skimmer.at : last + 1;
  skimmer.spellThrough(skimmer.at + last, '0');
}

function skimLocalDeclaration(skimmer: Skimmer): void {
  const start = skimmer.at;
  const specifiers = skimSpecifiers(skimmer);
  do {
    const declarator = skimDeclarator(skimmer);
    // A definition at the margin is not GNU's nested function, but the sign of a missing brace.
    if (declarator.parameters && skimmer.is('{') && skimmer.tokens[start]!.column !== 1) {
      const last = skimmer.closer(0);
      skimmer.at = start;
      return skimmer.spellThrough(last, '0 ;');
    }
    if (declarator.parameters && skimmer.is('{')) {
      skimmer.at = start;
      throw skimmer.fault('`}`');
    }
    skimInitialiser(skimmer, declarator, specifiers);
  } while (skimmer.accept(','));
  skimmer.expect(';');
}

/** Passes an expression or an initialiser, which may be empty, up to a closing bracket, `;` or `stop`. */
export function skimExpression(skimmer: Skimmer, stop: '' | ',' | ':'): void {
  let operandStart = skimmer.at;
  let afterOperand = false;
  let openConditionals = 0;
  while (!skimmer.atEnd && nestingOf(skimmer.token) >= 0 && !skimmer.is(';')) {
    const { kind, text } = skimmer.token;
    if (text === stop && openConditionals === 0) return;
    if (text === '?') openConditionals++;
    if (text === ':' && openConditionals > 0) openConditionals--;
    if (text === '==>' || text === '<==>') {
      skimImplication(skimmer, operandStart);
      afterOperand = true;
    } else if (kind === 'punctuator') {
      afterOperand = skimPunctuator(skimmer, afterOperand);
      if (/^(?:[,?:]|(?:[-+*/%&|^]|<<|>>)?=)$/.test(text)) operandStart = skimmer.at;
    } else if (afterOperand) throw skimmer.fault(stop === ':' ? '`:`' : 'an operator or `;`');
    else afterOperand = skimOperand(skimmer);
  }
}

/** CBMC's `a ==> b` is hidden whole, from `start`, for the parser of specifications. */
function skimImplication(skimmer: Skimmer, start: number): void {
  while (!skimmer.atEnd && nestingOf(skimmer.token) >= 0 && !/^[,;?:]$/.test(skimmer.token.text))
    skimmer.at = (nestingOf(skimmer.token) > 0 ? skimmer.closer(0) : skimmer.at) + 1;
  const last = skimmer.at - 1;
  skimmer.at = start;
  skimmer.spellThrough(last, '0');
}

/** Says whether an operand has just ended. */
function skimPunctuator(skimmer: Skimmer, afterOperand: boolean): boolean {
  const { text } = skimmer.token;
  if (text === '(' && !afterOperand && skimmer.peek(1).text !== '{') return !skimParenthesised(skimmer);
  if (text === '[') {
    skimmer.nested(() => skimSubscript(skimmer));
    return true;
  }
  if (nestingOf(skimmer.token) > 0) {
    const isCompoundLiteral = text === '{' && !afterOperand && skimmer.peek(-1).text === ')';
    skimmer.nested(() => {
      skimmer.expect(text);
      if (text === '(' && !afterOperand) skimBlock(skimmer);
      else skimExpression(skimmer, '');
      skimmer.expect(text === '(' ? ')' : '}');
    });
    // The grammar cannot assign to a compound literal, but can to a member of one.
    if (isCompoundLiteral) skimmer.peek(-1).spelling = '} . x';
    return true;
  }
  if (text === '.' || text === '->') {
    skimmer.spell('.');
    if (!skimmer.isName(skimmer.token)) throw skimmer.fault("a member's name");
    skimmer.spell('x');
    return true;
  }
  if (text === '&&' && !afterOperand) {
    skimmer.spellThrough(skimmer.at + 1, '0');
    return true;
  }
  // The grammar would read `-x++` as `(-x)++`, but binds a member as tightly as C binds this.
  const isPostfix = afterOperand && (text === '++' || text === '--');
  skimmer.spell(isPostfix ? '. x' : text === '...' ? '||' : text);
  return isPostfix;
}

/** The grammar takes a comma here only inside round brackets. */
function skimSubscript(skimmer: Skimmer): void {
  const open = skimmer.token;
  skimmer.expect('[');
  skimExpression(skimmer, ',');
  const hasComma = skimmer.is(',');
  skimExpression(skimmer, '');
  skimmer.expect(']');
  if (hasComma) [open.spelling, skimmer.peek(-1).spelling] = ['[ (', ') ]'];
}

function skimOperand(skimmer: Skimmer): boolean {
  const { kind, text } = skimmer.token;
  if (text === 'sizeof' || text === '_Alignof' || text === '__alignof__') return skimSizeof(skimmer);
  if (text === '_Generic') return skimmer.nested(() => skimGeneric(skimmer));
  if (text === '__real__' || text === '__imag__') {
    skimmer.spell('~');
    return false;
  }
  const opener = SPECIAL_FORMS.has(text) ? '(' : /^__CPROVER_(?:forall|exists)$/.test(text) ? '{' : undefined;
  if (skimmer.peek(1).text === opener) skimmer.spellThrough(skimmer.closer(1), '0');
  else if (kind === 'string') {
    let count = 1;
    while (skimmer.peek(count).kind === 'string') count++;
    skimmer.spellThrough(skimmer.at + count - 1, '0');
  } else if (kind === 'number' || kind === 'character') skimmer.spell('0');
  else if (!skimmer.isName(skimmer.token) || skimmer.isTypeName(skimmer.token)) throw skimmer.fault('an expression');
  else
    skimmer.spell(
      /^(?:[(;{}):]|else|do)$/.test(skimmer.peek(-1).text) && /^[)*[(]$/.test(skimmer.peek(1).text) ? 'x.x' : 'x',
    );
  return true;
}

/** `_Generic(e, T: a, default: b)` is spelled `x (e, sizeof (T), a, 0, b)`. */
function skimGeneric(skimmer: Skimmer): true {
  skimmer.spell('x . x');
  skimmer.expect('(');
  skimExpression(skimmer, ',');
  while (skimmer.is(',')) {
    const isDefault = skimmer.peek(1).text === 'default';
    skimmer.spell(isDefault ? ',' : ', sizeof (');
    if (isDefault) skimmer.spell('0');
    else {
      skimSpecifiers(skimmer);
      skimDeclarator(skimmer);
    }
    skimmer.expect(':');
    skimmer.peek(-1).spelling = isDefault ? ',' : ') ,';
    skimExpression(skimmer, ',');
  }
  skimmer.expect(')');
  return true;
}

/** The brackets keep `sizeof (T) - 1` from being read as the size of a cast. */
function skimSizeof(skimmer: Skimmer): boolean {
  const keyword = skimmer.token;
  skimmer.spell('sizeof');
  if (!skimmer.is('(') || !skimmer.startsType(skimmer.peek(1))) return false;
  skimParenthesised(skimmer);
  if (skimmer.is('{')) return false;
  keyword.spelling = '( sizeof';
  skimmer.peek(-1).spelling = ') )';
  return true;
}
