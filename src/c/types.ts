/** Specifiers and declarators into types. */
import {
  basicType,
  positionOf,
  qualified,
  QUALIFIER_KEYWORDS,
  qualifiersIn,
  SyntaxFault,
  TAG_KEYWORDS,
  TYPE_KEYWORDS,
  type CType,
  type Enumerator,
  type EnumType,
  type FunctionType,
  type Member,
  type ObjectDeclaration,
} from '../syntax';
import { alignmentsAmong, attributesOn, hasAttribute, refusalAmong, typeNamedBy, withAttributes } from './attributes';
import type { Attribute } from './attributes';
import type { CodeToken } from './code';
import { inNewScope, type Context } from './context';
import { convertExpression } from './expressions';
import { hostTypeRefusal } from './libraries';
import { STORAGE_KEYWORDS } from './skim';
import { field, fields, listed, type Node } from './tree-sitter';

export interface Specified {
  readonly type: CType;
  /** Storage classes among them. */
  readonly keywords: readonly string[];
  readonly attributes: readonly Attribute[];
  /** Those that belong to a struct, a union or an enum among the specifiers, rather than to what is declared. */
  readonly ofRecord: readonly Attribute[];
}

export interface Declared {
  readonly name?: CodeToken;
  readonly type: CType;
  readonly attributes: readonly Attribute[];
  /** As in `int *__attribute__((aligned(8))) p[2]`, where it is about a part of the type. */
  readonly hasInnerLayout: boolean;
}

const INNER_LAYOUT: CType = { kind: 'unsupported', construct: 'aligned or packed inside a declarator' };

/** Of a declaration, a member, a parameter or a type name. */
export function convertSpecifiers(declaration: Node, context: Context): Specified {
  const { tokens } = context.file;
  const nodes = declaration.children.filter((child) => child.field === 'type' || child.type === 'type_qualifier');
  const words = nodes.map((node) => tokens[node.first]!).filter((token) => !token.declares);
  const keywords = words.map((token) => token.text);
  const last = nodes.at(-1)!.last;
  const attributes = attributesOn(tokens, declaration.first, tokens[last]!.declares ? last : last + 1);
  const tagged = nodes.find((node) => TAG_KEYWORDS.has(tokens[node.first]!.text));
  const ofRecord = (tagged ? attributesOfTag(tagged, tokens) : []).filter((each) =>
    hasAttribute([each], 'aligned', 'packed', 'mode'),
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
  const declared = convertDeclarator(field(node, 'declarator'), convertSpecifiers(node, context), context);
  return typedefOf(declared, context);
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
  const inner = declarator ? attributesOn(tokens, declarator.first + 1, declarator.last) : [];
  const hasInnerLayout = hasAttribute(inner, 'aligned', 'packed');
  return { name, type: withAttributes(type, attributes, context.file.machine), attributes, hasInnerLayout };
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

/** Those on the keyword of a struct, a union or an enum, and those right after its closing brace. */
function attributesOfTag(node: Node, tokens: readonly CodeToken[]): Attribute[] {
  const last = field(node, 'body') ? node.last + 1 : node.last;
  return attributesOn(tokens, node.first + 1, last).filter(({ token }) => token.text !== '_Alignas');
}

function convertEnum(node: Node, context: Context): CType {
  const { tokens } = context.file;
  const [tagNode, body] = [field(node, 'name'), field(node, 'body')];
  const tag = tagNode && tokens[tagNode.first]!.text;
  if (!body) return context.scope.lookUpTag(tag!) ?? { kind: 'unsupported', construct: 'an incomplete enum' };
  const attributes = attributesOfTag(node, tokens);
  const enumerators: Enumerator[] = [];
  const owner: EnumType = {
    kind: 'enum',
    enumerators,
    isPacked: hasAttribute(attributes, 'packed'),
    underlying: underlyingType(tokens.slice(node.first, body.first), attributes, context),
  };
  const type = withAttributes(owner, attributes, context.file.machine);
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

/** What follows the colon in `enum colour : uint8_t`. */
function underlyingType(
  head: readonly CodeToken[],
  attributes: readonly Attribute[],
  context: Context,
): CType | undefined {
  // GCC ignores it here and Clang does not.
  if (hasAttribute(attributes, 'aligned'))
    return { kind: 'unsupported', construct: 'an enum with the attribute aligned' };
  const colon = head.findIndex(({ text }) => text === ':');
  if (colon < 0) return undefined;
  return typeNamedBy(head.slice(colon + 1), context) ?? { kind: 'unsupported', construct: 'the type of this enum' };
}

function convertRecord(node: Node, context: Context): CType {
  const { tokens, machine } = context.file;
  const body = field(node, 'body');
  const type = recordType(node, context);
  if (!body || type.kind !== 'record') return type;
  const { record } = type;
  const attributes = attributesOfTag(node, tokens);
  const [alignment, ...others] = alignmentsAmong(attributes, context);
  const [open, close] = [tokens[body.first]!, tokens[body.last]!];
  record.alignment = alignment;
  record.isPacked = hasAttribute(attributes, 'packed');
  record.mayAlias = hasAttribute(attributes, 'may_alias');
  record.pragmaPack = close.pragmas?.pack;
  const members = listed(body).flatMap((member) => convertMembers(member, context));
  const construct =
    refusalAmong(attributes, machine) ??
    open.pragmas?.layoutRefusal ??
    close.pragmas?.layoutRefusal ??
    hostTypeRefusal(record.tag ?? record.keyword, open.file, machine) ??
    // GCC takes the last of each, and Clang the first or the strictest.
    (open.pragmas?.pack !== record.pragmaPack ? '#pragma pack inside a struct' : undefined) ??
    (others.length > 0 ? 'a struct with two alignments' : undefined);
  record.members = construct
    ? members.map((member) => ({ ...member, type: { kind: 'unsupported', construct } }))
    : members;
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

function convertMembers(node: Node, context: Context): Member[] {
  const { tokens, machine } = context.file;
  const specified = convertSpecifiers(node, context);
  const definesRecord = node.children.some(
    (child) => child.field === 'type' && field(child, 'body') && !field(child, 'name'),
  );
  return fields(node, 'declarator').flatMap((declarator): Member[] => {
    const declared = convertDeclarator(declarator, specified, context);
    const next = node.children[node.children.indexOf(declarator) + 1];
    const width = next?.type === 'bitfield_clause' ? next : undefined;
    if (!declared.name && !width) {
      if (declared.type.kind !== 'record') return declared.type.kind === 'unsupported' ? [{ type: declared.type }] : [];
      if (!definesRecord) return [{ type: { kind: 'unsupported', construct: 'a member that needs -fms-extensions' } }];
    }
    const afterWidth = width ? attributesOn(tokens, width.last + 1, width.last + 1) : [];
    const attributes = [...declared.attributes, ...afterWidth];
    return [
      {
        name: declared.name?.text,
        type: declared.hasInnerLayout ? INNER_LAYOUT : withAttributes(declared.type, afterWidth, machine),
        bitWidth: width && convertExpression(width.children[1]!, context),
        isPacked: hasAttribute(attributes, 'packed'),
        alignments: alignmentsAmong(attributes, context),
      },
    ];
  });
}

export function typedefOf({ name, type, attributes, hasInnerLayout }: Declared, context: Context): CType {
  const { machine } = context.file;
  const [alignment, ...others] = alignmentsAmong(attributes, context);
  const construct =
    refusalAmong(attributes, machine) ??
    (name && hostTypeRefusal(name.text, name.file, machine)) ??
    (others.length > 0 ? 'a typedef with two alignments' : undefined);
  if (construct) return { kind: 'unsupported', construct };
  if (hasInnerLayout) return INNER_LAYOUT;
  return alignment ? { ...type, alignment } : type;
}
