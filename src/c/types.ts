/** Specifiers and declarators into types. */
import { readCbmcExpression } from '../spec';
import {
  basicType,
  INT,
  positionOf,
  qualified,
  QUALIFIER_KEYWORDS,
  qualifiersIn,
  SyntaxFault,
  TYPE_KEYWORDS,
  type CType,
  type Enumerator,
  type EnumType,
  type FunctionType,
  type Member,
  type ObjectDeclaration,
  type RecordDefinition,
} from '../syntax';
import { attributesOn, hasAttribute, withAttributes, type Attribute } from './attributes';
import type { CodeToken } from './code';
import { inNewScope, type Context } from './context';
import { convertExpression } from './expressions';
import { STORAGE_KEYWORDS } from './skim';
import { field, fields, listed, type Node } from './tree-sitter';

export interface Specified {
  readonly type: CType;
  /** Storage classes among them. */
  readonly keywords: readonly string[];
  readonly attributes: readonly Attribute[];
  /** Those that lay out a struct or union which the specifiers define, rather than what is declared with it. */
  readonly ofRecord: readonly Attribute[];
}

export interface Declared {
  readonly name?: CodeToken;
  readonly type: CType;
  readonly attributes: readonly Attribute[];
}

/** Of a declaration, a member, a parameter or a type name. */
export function convertSpecifiers(declaration: Node, context: Context): Specified {
  const { tokens } = context.file;
  const nodes = declaration.children.filter((child) => child.field === 'type' || child.type === 'type_qualifier');
  const words = nodes.map((node) => tokens[node.first]!).filter((token) => !token.declares);
  const keywords = words.map((token) => token.text);
  const last = nodes.at(-1)!.last;
  const attributes = attributesOn(tokens, declaration.first, tokens[last]!.declares ? last : last + 1);
  const defined = nodes.find((node) => field(node, 'body'));
  const ofRecord = (defined ? attributesOn(tokens, defined.first + 1, defined.last + 1) : []).filter((each) =>
    hasAttribute([each], 'aligned', 'packed'),
  );
  return { type: qualified(specifiedType(nodes, keywords, context), keywords), keywords, attributes, ofRecord };
}

function specifiedType(nodes: readonly Node[], keywords: readonly string[], context: Context): CType {
  const main = nodes.find((node) => node.field === 'type')!;
  if (main.type === 'enum_specifier') return convertEnum(main, context);
  if (main.type !== 'primitive_type') return convertRecord(main, context);
  const operand = nodes.map((node) => node.children[0]).find((node) => node?.type === 'alignas_qualifier')?.children[2];
  if (operand?.type === 'type_descriptor') return convertTypeName(operand, context);
  if (operand) return { kind: 'typeof', of: convertExpression(operand, context) };
  const token = context.file.tokens[main.first]!;
  if (token.declares || isKeyword(token.text)) return basicType(keywords.filter((word) => TYPE_KEYWORDS.has(word)));
  const binding = context.scope.lookUp(token.text);
  return binding?.kind === 'typedef'
    ? binding.type
    : { kind: 'unsupported', construct: 'a type that could not be read' };
}

function isKeyword(text: string): boolean {
  return TYPE_KEYWORDS.has(text) || QUALIFIER_KEYWORDS.has(text) || STORAGE_KEYWORDS.has(text);
}

export function convertTypeName(node: Node, context: Context): CType {
  return convertDeclarator(field(node, 'declarator'), convertSpecifiers(node, context), context).type;
}

export function convertDeclarator(declarator: Node | undefined, specified: Specified, context: Context): Declared {
  const { tokens } = context.file;
  let { type } = specified;
  let name: CodeToken | undefined;
  for (let node = declarator; node;) {
    const kind = node.type.replace('abstract_', '');
    const inner = kind === 'parenthesized_declarator' ? node.children[1] : field(node, 'declarator');
    if (kind === 'pointer_declarator') {
      const qualifiers = node.children.filter((child) => child.type === 'type_qualifier');
      type = qualified(
        { kind: 'pointer', to: type },
        qualifiers.map((child) => tokens[child.first]!.text),
      );
    } else if (kind === 'array_declarator' || kind === 'function_declarator') {
      if (inner?.type.endsWith('pointer_declarator'))
        throw new SyntaxFault(tokens[node.first]!, 'this declarator was misread');
      type = kind === 'array_declarator' ? arrayOf(type, node, context) : functionReturning(type, node, context);
    } else if (!inner && tokens[node.first]!.declares) name = tokens[node.first];
    node = inner;
  }
  const after = (declarator?.last ?? 0) + 1;
  const hasLabel = declarator !== undefined && tokens[after]!.text === 'asm';
  const own = declarator ? attributesOn(tokens, declarator.first, hasLabel ? tokens[after]!.through! + 1 : after) : [];
  const attributes = [...specified.attributes, ...own].filter((each) => !specified.ofRecord.includes(each));
  if (hasLabel && type.kind !== 'function')
    type = { kind: 'unsupported', construct: 'a variable with an assembler name' };
  return { name, type: withAttributes(type, attributes), attributes };
}

function arrayOf(of: CType, node: Node, context: Context): CType {
  const size = field(node, 'size');
  const open = node.children.find((child) => child.type === '[')!;
  const inBrackets = context.file.tokens.slice(open.first + 1, size?.first ?? node.last).map((token) => token.text);
  return { kind: 'array', of, length: size && convertExpression(size, context), ...qualifiersIn(inBrackets) };
}

function functionReturning(returns: CType, node: Node, outer: Context): FunctionType {
  const context = inNewScope(outer);
  const nodes = listed(field(node, 'parameters')!);
  const parameters = nodes
    .filter((each) => each.type !== 'variadic_parameter')
    .map((each) => convertParameter(each, field(each, 'declarator'), context));
  const isVoid = parameters.length === 1 && parameters[0]!.type.kind === 'void';
  return {
    kind: 'function',
    returns,
    parameters: isVoid ? [] : parameters,
    variadic: parameters.length < nodes.length,
  };
}

export function convertParameter(declaration: Node, declarator: Node | undefined, context: Context): ObjectDeclaration {
  const { name, type } = convertDeclarator(declarator, convertSpecifiers(declaration, context), context);
  const parameter: ObjectDeclaration = {
    kind: 'object',
    name: name?.text ?? '',
    position: positionOf(name ?? context.file.tokens[declaration.first]!),
    type: type.kind === 'function' ? { kind: 'pointer', to: type } : type,
    storage: 'parameter',
  };
  if (name) context.scope.bindings.set(name.text, parameter);
  return parameter;
}

function convertEnum(node: Node, context: Context): CType {
  const { tokens } = context.file;
  const [tagNode, body] = [field(node, 'name'), field(node, 'body')];
  const tag = tagNode && tokens[tagNode.first]!.text;
  if (!body) return context.scope.lookUpTag(tag!) ?? { kind: 'unsupported', construct: 'an incomplete enum' };
  const hasOwnWidth =
    tokens[body.first - 1]!.spelling === '' ||
    hasAttribute(attributesOn(tokens, node.first, node.last + 1), 'packed', 'mode');
  const enumerators: Enumerator[] = [];
  const owner: EnumType = { kind: 'enum', enumerators };
  const type: CType = hasOwnWidth ? { kind: 'unsupported', construct: 'an enum with its own width' } : owner;
  if (tag) context.scope.tags.set(tag, type);
  for (const each of listed(body)) {
    const [name, value] = [tokens[each.first]!, field(each, 'value')];
    const enumerator: Enumerator = {
      kind: 'enumerator',
      name: name.text,
      position: positionOf(name),
      value: value && convertExpression(value, context),
      previous: enumerators.at(-1),
      owner,
    };
    enumerators.push(enumerator);
    context.scope.bindings.set(name.text, enumerator);
  }
  return type;
}

function convertRecord(node: Node, context: Context): CType {
  const { tokens } = context.file;
  const body = field(node, 'body');
  const type = recordType(node, context);
  if (!body || type.kind !== 'record') return type;
  const { record } = type;
  const attributes = attributesOn(tokens, node.first + 1, node.last + 1);
  const alignment = attributes.find(({ name }) => name === 'aligned');
  const unsupported = withAttributes(INT, attributes);
  if (alignment && alignment.tokens.length > 3)
    record.alignment = readCbmcExpression(alignment.tokens.slice(2, -1), context.scope);
  if (tokens[node.last]!.packed === true || hasAttribute(attributes, 'ms_struct') || (alignment && !record.alignment))
    record.unusualLayout = true;
  const members = listed(body).flatMap((member) => convertMembers(member, record, context));
  if (hasAttribute(attributes, 'packed'))
    record[members.some(({ bitWidth }) => bitWidth) ? 'unusualLayout' : 'isPacked'] = true;
  record.members = unsupported === INT ? members : members.map((member) => ({ ...member, type: unsupported }));
  return type;
}

/** A definition, or `struct tag;` alone, makes a new type in an inner scope. Anything else refers outwards. */
function recordType(node: Node, { file, scope, isFileScope }: Context): CType {
  const keyword = node.type === 'union_specifier' ? 'union' : 'struct';
  const tagNode = field(node, 'name');
  if (!tagNode) return { kind: 'record', record: { keyword } };
  const tag = file.tokens[tagNode.first]!.text;
  if (isFileScope) return file.linkTag(keyword, tag);
  const isNew = field(node, 'body') !== undefined || file.tokens[node.last + 1]!.text === ';';
  const type = (isNew ? scope.tags.get(tag) : scope.lookUpTag(tag)) ?? { kind: 'record', record: { keyword, tag } };
  if (isNew || !scope.lookUpTag(tag)) scope.tags.set(tag, type);
  return type;
}

function convertMembers(node: Node, record: RecordDefinition, context: Context): Member[] {
  const specified = convertSpecifiers(node, context);
  return fields(node, 'declarator').flatMap((declarator): Member[] => {
    const { name, type, attributes } = convertDeclarator(declarator, specified, context);
    if (hasAttribute(attributes, 'packed', 'aligned') || isAligned(type)) record.unusualLayout = true;
    const next = node.children[node.children.indexOf(declarator) + 1];
    const bitWidth = next?.type === 'bitfield_clause' ? convertExpression(next.children[1]!, context) : undefined;
    const isAnonymous = type.kind === 'record' && type.record.tag === undefined;
    return name || bitWidth || isAnonymous ? [{ name: name?.text, type, bitWidth }] : [];
  });
}

export function typedefOf({ type, attributes }: Declared): CType {
  return hasAttribute(attributes, 'aligned') ? { ...type, isAligned: true } : type;
}

function isAligned(type: CType): boolean {
  return type.isAligned === true || (type.kind === 'array' && isAligned(type.of));
}
