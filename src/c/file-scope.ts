/** Converts a file's top-level declarations, each when a name that it declares is first used. */
import type { Parser } from 'web-tree-sitter';
import type { MachineModel } from '../machine';
import { readLogicDefinition } from '../spec';
import {
  INT,
  MOST_NESTING,
  positionOf,
  Scope,
  SyntaxFault,
  tooDeep,
  type Binding,
  type CType,
  type FunctionDeclaration,
  type FunctionType,
  type LogicDefinition,
  type ObjectDeclaration,
} from '../syntax';
import { markObject } from './attributes';
import type { CodeToken, Note } from './code';
import type { Context } from './context';
import { convertInitialiser } from './expressions';
import type { FileAnnotations } from './file-annotations';
import { Dependencies } from './fingerprint';
import { finishFunction, type DeclarationReader, type FunctionSite } from './functions';
import type { Item } from './outline';
import { field, fields, parse, type Node } from './tree-sitter';
import { convertDeclarator, convertSpecifiers, typedefOf, type Declared, type Specified } from './types';

const UNREADABLE: CType = { kind: 'unsupported', construct: 'a declaration that could not be read' };

export class FileReader implements DeclarationReader {
  readonly understood = new Set<Note>();
  readonly faults = new Map<Item, SyntaxFault>();
  readonly dependencies = new Dependencies();
  readonly bindings = new Map<string, Binding>();

  private readonly tags = new Map<string, CType>();
  private readonly logic = new Map<string, LogicDefinition[]>();
  private readonly itemsByKey = new Map<string, Item[]>();
  private readonly started = new Set<Item>();
  private readonly sites = new Map<FunctionDeclaration, FunctionSite[]>();
  /** Bodies, initialisers and members wait here, so that a long chain of references needs no deep stack. */
  private readonly waiting: (() => void)[] = [];
  private depth = 0;

  constructor(
    readonly parser: Parser,
    readonly tokens: readonly CodeToken[],
    items: readonly Item[],
    readonly annotations: FileAnnotations,
    readonly machine: MachineModel,
  ) {
    for (const item of items) {
      if (item.fault) this.faults.set(item, item.fault);
      for (const key of [...item.declarators.map(({ name }) => name), ...specifierKeys(item)]) {
        if (!this.itemsByKey.has(key)) this.itemsByKey.set(key, []);
        this.itemsByKey.get(key)!.push(item);
      }
    }
  }

  /** Converts these items, and all that they refer to. */
  read(items: readonly Item[]): void {
    for (const item of items) this.convert(item);
    for (const task of this.waiting) task();
  }

  /** Nothing for an item that was left unread, or had a fault. */
  declarationsOf(item: Item): Binding[] | undefined {
    if (!this.started.has(item) || this.faults.has(item)) return undefined;
    return item.declarators.flatMap(({ name }) => this.bindings.get(name) ?? []);
  }

  lookUp(name: string): Binding | undefined {
    this.dependencies.use(name);
    for (const item of this.itemsByKey.get(name) ?? []) this.convert(item);
    return this.bindings.get(name);
  }

  lookUpTag(tag: string): CType | undefined {
    this.dependencies.use(tagKey(tag));
    const item = this.itemsByKey.get(tagKey(tag))?.[0];
    const keyword = item?.specifiers.definedTags.find((each) => each.tag === tag)?.keyword;
    if (keyword === 'struct' || keyword === 'union') return this.linkTag(keyword, tag);
    if (item) this.convert(item);
    return this.tags.get(tag);
  }

  linkTag(keyword: 'struct' | 'union', tag: string): CType {
    this.dependencies.use(tagKey(tag));
    if (!this.tags.has(tag)) {
      this.tags.set(tag, { kind: 'record', record: { keyword, tag } });
      for (const item of this.itemsByKey.get(tagKey(tag)) ?? []) this.waiting.push(() => this.convert(item));
    }
    return this.tags.get(tag)!;
  }

  linkFunction(name: CodeToken, type: FunctionType): FunctionDeclaration {
    this.lookUp(name.text);
    return this.functionNamed(name, type);
  }

  linkObject(name: CodeToken, type: CType): ObjectDeclaration {
    this.lookUp(name.text);
    return this.objectNamed(name, type);
  }

  logicDefinitions(name: string): readonly LogicDefinition[] {
    const key = `logic ${name}`;
    this.dependencies.use(key);
    if (!this.logic.has(name)) {
      const written = this.annotations.logic.get(name) ?? [];
      const heads = written.map((tokens) =>
        this.dependencies.record([key], tokens, () => readLogicDefinition(tokens, this)),
      );
      const readable = heads.filter((head) => head !== undefined);
      // With one overload missing, a call could be given to the wrong one.
      this.logic.set(name, readable.length < heads.length ? [] : readable.map((head) => head.definition));
      for (const head of readable) this.waiting.push(() => this.dependencies.record([key], [], head.readBody));
    }
    return this.logic.get(name)!;
  }

  attempt<T>(item: Item, convert: () => T): T | undefined {
    try {
      return convert();
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      if (!this.faults.has(item)) this.faults.set(item, fault);
      return undefined;
    }
  }

  private convert(item: Item): void {
    if (this.started.has(item)) return;
    this.started.add(item);
    const isReadable = !item.fault || item.body !== undefined;
    this.depth++;
    const converted = isReadable && this.attempt(item, () => this.convertHead(item));
    this.depth--;
    if (converted) return;
    const keys = [...item.declarators.map(({ name }) => name), ...specifierKeys(item)];
    this.dependencies.record(keys, this.tokens.slice(item.start, item.end), () => this.declareUnreadable(item));
  }

  private convertHead(item: Item): true {
    const { tokens } = this;
    if (this.depth > MOST_NESTING) throw tooDeep(tokens[item.start]!, MOST_NESTING);
    const [node] = parse(
      this.parser,
      tokens,
      { start: item.start, end: item.body?.headEnd ?? item.end },
      item.body ? ' ;' : '',
    );
    if (!node) return true;
    const context: Context = { file: this, scope: new Scope(this), isFileScope: true };
    const keys = [...item.declarators.map(({ name }) => name), ...specifierKeys(item)];
    const specifierTokens = tokens.slice(item.start, item.declarators[0]?.start ?? item.end);
    const specified = this.dependencies.record(keys, specifierTokens, () => convertSpecifiers(node, context));
    for (const [name, binding] of context.scope.bindings) this.bindings.set(name, binding);
    for (const [tag, type] of context.scope.tags) this.tags.set(tag, type);
    const declarators = fields(node, 'declarator');
    for (const [index, { name, start, end }] of item.declarators.entries()) {
      // The `,` or `;` after a declarator carries its attributes, but which of the two it is does not matter.
      const own = [...tokens.slice(start, end - 1), { ...tokens[end - 1]!, text: '' }];
      this.dependencies.record([name], own, () => this.declare(item, index, declarators[index]!, specified));
    }
    return true;
  }

  private declare(item: Item, index: number, node: Node, specified: Specified): void {
    const context: Context = { file: this, scope: new Scope(this), isFileScope: true };
    const value = field(node, 'value');
    const declared = convertDeclarator(value ? field(node, 'declarator') : node, specified, context);
    const [name, { type }, { keywords }] = [declared.name!, declared, specified];
    if (keywords.includes('typedef')) {
      if (!this.bindings.has(name.text))
        this.bindings.set(name.text, { kind: 'typedef', type: typedefOf(declared, context) });
    } else if (type.kind === 'function') {
      this.sites
        .get(this.functionNamed(name, type))!
        .push({ item, index, name, type, keywords, attributes: declared.attributes });
    } else this.declareObject(item, declared, keywords, value);
  }

  private declareObject(
    item: Item,
    { name, type, attributes }: Declared,
    keywords: readonly string[],
    value: Node | undefined,
  ): void {
    const object = this.objectNamed(name!, type);
    if (value || !keywords.includes('extern')) object.isExtern = false;
    if (type.kind === 'unsupported' || (object.type.kind === 'array' && !object.type.length)) object.type = type;
    markObject(object, attributes);
    if (!value) return;
    if (object.isWeak) object.type = { kind: 'unsupported', construct: 'the attribute weak' };
    const context: Context = { file: this, scope: new Scope(this), isFileScope: true };
    this.waiting.push(() => {
      object.initialiser = this.dependencies.record([object.name], [], () =>
        this.attempt(item, () => convertInitialiser(value, context)),
      );
      if (!object.initialiser) object.type = UNREADABLE;
    });
  }

  private declareUnreadable(item: Item): void {
    for (const [index, { name: text, start, end, isFunction }] of item.declarators.entries()) {
      const name = this.tokens.slice(start, end).find((token) => token.text === text)!;
      const type: FunctionType = { kind: 'function', returns: INT, parameters: [], variadic: true };
      if (item.specifiers.isTypedef) this.bindings.set(text, { kind: 'typedef', type: UNREADABLE });
      else if (!isFunction) this.objectNamed(name, UNREADABLE).type = UNREADABLE;
      else
        this.sites
          .get(this.functionNamed(name, type))!
          .push({ item, index, name, type, keywords: [], attributes: [], isUnreadable: true });
    }
  }

  private objectNamed(name: CodeToken, type: CType): ObjectDeclaration {
    const known = this.bindings.get(name.text);
    if (known?.kind === 'object') return known;
    // After `static int n;`, `extern int n;` names the same object, whichever of them is read first.
    const isStatic = this.itemsByKey.get(name.text)?.some(({ specifiers }) => specifiers.isStatic);
    const object: ObjectDeclaration = {
      kind: 'object',
      name: name.text,
      position: positionOf(name),
      type,
      storage: isStatic ? 'static global' : 'global',
      isExtern: true,
    };
    this.bindings.set(name.text, object);
    this.waiting.push(() => this.lookUp(name.text));
    return object;
  }

  private functionNamed(name: CodeToken, type: FunctionType): FunctionDeclaration {
    const known = this.bindings.get(name.text);
    if (known?.kind === 'function') return known;
    const declaration: FunctionDeclaration = {
      kind: 'function',
      name: name.text,
      position: positionOf(name),
      type,
      isStatic: false,
      neverReturns: false,
      contracts: [],
    };
    const sites: FunctionSite[] = [];
    this.bindings.set(name.text, declaration);
    this.sites.set(declaration, sites);
    this.waiting.push(() => {
      this.lookUp(name.text);
      finishFunction(
        declaration,
        sites.toSorted((a, b) => a.item.start - b.item.start),
        this,
      );
    });
    return declaration;
  }
}

function tagKey(tag: string): string {
  return `tag ${tag}`;
}

function specifierKeys({ specifiers }: Item): string[] {
  return [...specifiers.enumerators, ...specifiers.definedTags.map(({ tag }) => tagKey(tag))];
}
