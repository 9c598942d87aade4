/** Statements, with the annotations among them. */
import { readCbmcInvariants, readCodeAnnotation } from '../spec';
import {
  lengthsIn,
  literalAt,
  nodesIn,
  positionOf,
  splitAt,
  SyntaxFault,
  type Clause,
  type CType,
  type Expression,
  type Initialiser,
  type ObjectDeclaration,
  type Statement,
  type Token,
} from '../syntax';
import { withKnownMeaning } from './assembly';
import { markObject } from './attributes';
import { cleanupOf, withCleanups } from './cleanups';
import { inNewScope, type Context } from './context';
import { convertExpression, convertInitialiser, convertRange } from './expressions';
import { field, fields, listed, type Node } from './tree-sitter';
import { convertDeclarator, convertSpecifiers, typedefOf } from './types';

/** Reads the invariants of a loop, once its first clause has declared the names that they use. */
type Invariants = (context: Context) => Clause[];

export function convertBlock(node: Node, outer: Context): Statement[] {
  const context = inNewScope(outer);
  const body = node.children.slice(1, -1).flatMap((child) => convertAnnotated(child, context));
  const closer = context.file.tokens[node.last]!;
  const isOwnBrace = context.file.tokens[node.first]!.text === '{';
  return isOwnBrace && closer.text === '}' ? [...body, ...annotationBefore(node.last, context).statements] : body;
}

/** The tokens of each note of this kind before the token, which are then understood. */
function takeNotes(index: number, kind: 'acsl' | 'cbmc', { file }: Context, pattern = /./): (readonly Token[])[] {
  return file.tokens[index]!.notes.flatMap((note) => {
    if (note.kind !== kind || file.understood.has(note) || !pattern.test(note.token.text)) return [];
    file.understood.add(note);
    return [note.tokens];
  });
}

function annotationBefore(index: number, context: Context): ReturnType<typeof readCodeAnnotation> {
  return readCodeAnnotation(takeNotes(index, 'acsl', context, /[^]/), context.scope);
}

function convertAnnotated(node: Node, context: Context): Statement[] {
  const { tokens } = context.file;
  // The brace that skimming puts before a label belongs to the token before it.
  const isAddedBrace = node.type === 'compound_statement' && tokens[node.first]!.text !== '{';
  if (isAddedBrace || tokens[node.first]!.notes.length === 0) return convertStatement(node, context, () => []);
  const { statements, invariants } = annotationBefore(node.first, context);
  return [...statements, ...convertStatement(node, context, ({ scope }) => invariants(scope))];
}

function convertBody(node: Node, context: Context): Statement {
  const body = convertAnnotated(node, inNewScope(context));
  return body.length === 1 ? body[0]! : { kind: 'block', position: positionOf(context.file.tokens[node.first]!), body };
}

function convertStatement(node: Node, context: Context, invariants: Invariants): Statement[] {
  const { tokens } = context.file;
  const first = tokens[node.first]!;
  const position = positionOf(first);
  const condition = (): Expression => convertExpression(field(node, 'condition')!.children[1]!, context);
  switch (node.type) {
    case 'compound_statement':
      return [{ position, kind: 'block', body: withCleanups(convertBlock(node, context)) }];
    case 'declaration':
      return convertLocalDeclaration(node, context);
    case 'expression_statement':
      return convertExpressionStatement(node, context);
    case 'if_statement': {
      const [test, then, alternative] = [
        condition(),
        convertBody(field(node, 'consequence')!, context),
        field(node, 'alternative'),
      ];
      return [
        {
          position,
          kind: 'if',
          condition: test,
          then,
          otherwise: alternative && convertBody(alternative.children[1]!, context),
        },
      ];
    }
    case 'for_statement':
    case 'while_statement':
    case 'do_statement':
      return [convertLoop(node, inNewScope(context), invariants)];
    case 'switch_statement': {
      const [subject, body] = [condition(), convertBody(field(node, 'body')!, context)];
      return [{ position, kind: 'switch', subject, body: body.kind === 'block' ? body.body : [body] }];
    }
    case 'return_statement': {
      const operand = node.children.length > 2 ? node.children[1] : undefined;
      if (first.text === 'return')
        return [{ position, kind: 'return', value: operand && convertExpression(operand, context) }];
      if (!operand !== (first.text === 'default'))
        throw new SyntaxFault(first, 'syntax error: `case` takes a value, and `default` none');
      const [value, last] = operand ? convertRange(operand, context) : [];
      return [{ position, kind: 'case', value, last }];
    }
    case 'goto_statement':
      return [{ position, kind: first.text === 'goto' ? 'goto' : 'label', label: tokens[node.last - 1]!.text }];
    case 'break_statement':
      return [{ position, kind: 'break' }];
    case 'continue_statement':
      return [{ position, kind: 'continue' }];
    default:
      throw new SyntaxFault(first, 'syntax error: expected a statement here');
  }
}

function convertLoop(node: Node, context: Context, acslInvariants: Invariants): Statement {
  const position = positionOf(context.file.tokens[node.first]!);
  const optional = (part: Node | undefined): Expression | undefined => part && convertExpression(part, context);
  const [start, test, body] = [field(node, 'initializer'), field(node, 'condition'), field(node, 'body')!];
  const declarations = start?.type === 'declaration' ? convertLocalDeclaration(start, context) : undefined;
  const expression = declarations ? undefined : optional(start);
  const testsFirst = node.type !== 'do_statement';
  const clauses = [body.first, ...(testsFirst ? [] : [node.last])].flatMap((index) =>
    takeNotes(index, 'cbmc', context, /loop_invariant|assigns|decreases/),
  );
  const loop: Statement = {
    position,
    kind: 'loop',
    testsFirst,
    invariants: [...acslInvariants(context), ...readCbmcInvariants(clauses, context.scope)],
    condition: optional(node.type === 'for_statement' ? test : test!.children[1]),
    step: optional(field(node, 'update')),
    body: convertBody(body, context),
  };
  if (expression)
    return { position, kind: 'block', body: [{ position: expression.position, kind: 'expression', expression }, loop] };
  return declarations ? { position, kind: 'block', body: withCleanups([...declarations, loop]) } : loop;
}

function convertExpressionStatement(node: Node, context: Context): Statement[] {
  const { tokens } = context.file;
  const first = tokens[node.first]!;
  const position = positionOf(first);
  if (node.children.length === 1) return [];
  if (first.spelling.startsWith('0 ;')) return [{ position, kind: 'unsupported', construct: 'a nested function' }];
  if (first.text === 'goto') return [{ position, kind: 'unsupported', construct: 'a computed goto' }];
  if (first.text === 'asm' && (first.through ?? first.spelling.includes('(')))
    return [convertAssembly(node.children[0]!, context)];
  return [{ position, kind: 'expression', expression: convertExpression(node.children[0]!, context) }];
}

/** Skimming has spelled it as a call, whose arguments after the first are the operands. */
function convertAssembly(call: Node, context: Context): Statement {
  const tokens = context.file.tokens.slice(call.first, call.last);
  const position = positionOf(context.file.tokens[call.first]!);
  const open = tokens.findIndex((token) => token.text === '(');
  const [template = [], ...sections] = splitAt(tokens.slice(open + 1), ':');
  const [written = [], read = [], clobbers = []] = sections.map((section) =>
    section.length > 0 ? splitAt(section, ',').map(leadingString) : [],
  );
  const operands = call.type === 'call_expression' ? listed(field(call, 'arguments')!).slice(1) : undefined;
  if (operands?.length !== written.length + read.length || sections.length > 3)
    return { position, kind: 'unsupported', construct: 'this form of inline assembly' };
  const values = operands.map((operand) => convertExpression(operand.children[1]!, context));
  const outputs = written.map((constraint, index) => ({ constraint, target: values[index]! }));
  const inputs = read.map((constraint, index) => ({ constraint, value: values[written.length + index]! }));
  return withKnownMeaning(
    { position, kind: 'assembly', template: leadingString(template), outputs, inputs, clobbers },
    context,
  );
}

/** The value of the adjacent strings that come before any round bracket. */
function leadingString(tokens: readonly Token[]): string {
  const strings = tokens.filter(({ kind, text }) => kind === 'string' || text === '(');
  const end = strings.findIndex(({ text }) => text === '(');
  const last = (end < 0 ? strings.length : end) - 1;
  const literal = last < 0 ? undefined : literalAt(strings, 0, last);
  return literal?.kind === 'string' ? Buffer.from(literal.bytes).toString() : '';
}

function convertLocalDeclaration(node: Node, context: Context): Statement[] {
  const { file, scope } = context;
  const specified = convertSpecifiers(node, context);
  return fields(node, 'declarator').flatMap((each): Statement[] => {
    const value = field(each, 'value');
    const declared = convertDeclarator(value ? field(each, 'declarator') : each, specified, context);
    const { name, type } = declared;
    if (!name) return [];
    const position = positionOf(name);
    if (specified.keywords.includes('typedef')) {
      scope.bindings.set(name.text, { kind: 'typedef', type: typedefOf(declared, context) });
      return hasVariableLength(type)
        ? [{ position, kind: 'unsupported', construct: 'a typedef of a variable-length array' }]
        : [];
    }
    if (type.kind === 'function' || specified.keywords.includes('extern')) {
      scope.bindings.set(
        name.text,
        type.kind === 'function' ? file.linkFunction(name, type) : file.linkObject(name, type),
      );
      return [];
    }
    const storage = specified.keywords.includes('static') ? 'static local' : 'local';
    const declaration: ObjectDeclaration = { kind: 'object', name: name.text, position, type, storage };
    scope.bindings.set(name.text, declaration);
    if (value) declaration.initialiser = convertInitialiser(value, context);
    if (specified.keywords.includes('__auto_type')) declaration.type = typeOfValue(declaration.initialiser) ?? type;
    if (storage === 'static local') markObject(declaration, declared.attributes);
    const cleanup = storage === 'local' ? cleanupOf(declaration, declared.attributes, context) : [];
    return [{ position, kind: 'declare', declaration }, ...cleanup];
  });
}

/** Such a length is fixed where the typedef stands, but the tree would have it read again at each use. */
function hasVariableLength(type: CType): boolean {
  const isVariable = (node: ReturnType<typeof nodesIn>[number]): boolean =>
    node.kind === 'name' && node.declaration.kind !== 'enumerator';
  return lengthsIn(type).some((length) => nodesIn(length).some(isVariable));
}

/** After a comma an array is a pointer, and no qualifier is left. */
function typeOfValue(value: Initialiser | undefined): CType | undefined {
  if (!value || value.kind === 'list') return undefined;
  const { position, text } = value;
  const left: Expression = { position, text: '0', kind: 'number', value: 0n, suffix: '', decimal: true };
  return { kind: 'typeof', of: { position, text, kind: 'binary', operator: ',', left, right: value } };
}
