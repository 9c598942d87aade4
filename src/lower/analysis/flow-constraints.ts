/** What the code of a file does with addresses, as constraints for `file-flow.ts`. */
import { callRole } from '../../c';
import { childrenOf, nodesIn } from '../../syntax';
import type { Expression, FunctionDeclaration, Initialiser, ObjectDeclaration, SyntaxNode, Unit } from '../../syntax';
import { innermost, isByte, parameterType, resolve, typeOf, Unsupported, type Type } from '../../typing';
import { libraryContract, plainName, type LibraryContract } from '../library/contracts';
import { isOnlyCompared } from './uses';

type Call = Extract<Expression, { kind: 'call' }>;

/** An object, a function, or an expression that makes an object or a value. */
export type Node = object;

/** Its contents are what code outside the file may write, and those of `READERS` what it may only read. */
export const WORLD: Node = { name: 'world' };
export const READERS: Node = { name: 'readers' };
/** Its contents are the addresses that become integers or are stored to registers. */
export const DEVICES: Node = { name: 'devices' };

/** The address of the node, followed that many times. */
export interface Source {
  readonly node: Node;
  readonly loads: number;
}

export interface Constraints {
  readonly stores: { readonly into: readonly Source[]; readonly values: readonly Source[] }[];
  readonly writes: Source[];
  readonly pointerCalls: { readonly callee: Source[]; readonly args: Source[][]; readonly result: Node }[];
  /** Of each function that has a body. */
  readonly parameters: Map<Node, readonly Node[]>;
  readonly statics: Set<Node>;
  readonly addressTaken: Set<Node>;
  /** The declarations that each function names, and the functions that call through a pointer. */
  readonly named: Map<Node, Set<Node>>;
  readonly callsPointer: Set<Node>;
}

const ALLOCATORS = new Set(['malloc', 'calloc', 'realloc', 'aligned_alloc', 'alloca', 'strdup', 'strndup']);

const at = (node: Node): Source[] => [{ node, loads: 0 }];
const loaded = (sources: readonly Source[]): Source[] => sources.map(({ node, loads }) => ({ node, loads: loads + 1 }));

export function constraintsOf(unit: Unit, assertNames: readonly string[]): Constraints {
  const found: Constraints = {
    stores: [],
    writes: [],
    pointerCalls: [],
    parameters: new Map(unit.functions.filter(({ body }) => body).map((fn) => [fn, fn.type.parameters])),
    statics: new Set(unit.globals),
    addressTaken: new Set(),
    named: new Map(),
    callsPointer: new Set(),
  };
  const letOut = (values: Source[]): unknown => found.stores.push({ into: at(WORLD), values });
  for (const global of unit.globals) {
    new Gatherer(unit, assertNames, found).declare(global);
    if (global.storage === 'global' || global.isExposed || unit.unreadNames?.has(global.name)) letOut(at(global));
  }
  for (const fn of unit.functions) {
    if (fn.body) new Gatherer(unit, assertNames, found, fn).run(fn.body);
    if (fn.isExposed || unit.unreadNames?.has(fn.name)) {
      found.addressTaken.add(fn);
      letOut(at(fn));
    }
    if (fn.isStatic || !fn.body) continue;
    letOut(loaded(at(fn)));
    for (const parameter of fn.type.parameters) found.stores.push({ into: at(parameter), values: at(WORLD) });
  }
  return found;
}

class Gatherer {
  private readonly named = new Set<Node>();

  constructor(
    private readonly unit: Unit,
    private readonly assertNames: readonly string[],
    private readonly found: Constraints,
    private readonly fn?: FunctionDeclaration,
  ) {
    if (fn) found.named.set(fn, this.named);
  }

  declare(object: ObjectDeclaration): void {
    if (object.initialiser) this.store(at(object), this.valueOf(object.initialiser));
    if (object.storage === 'static local') this.found.statics.add(object);
    if (this.fn && (object.isExposed || this.unit.unreadNames?.has(object.name))) this.store(at(WORLD), at(object));
  }

  run(node: SyntaxNode): void {
    switch (node.kind) {
      case 'declare':
        for (const length of childrenOf(node)) if (length !== node.declaration.initialiser) this.run(length);
        return this.declare(node.declaration);
      case 'return':
        return this.store(at(this.fn ?? WORLD), node.value ? this.valueOf(node.value) : []);
      case 'assembly':
        return this.assembly(node);
      case 'assert':
      case 'admit':
        return;
      default:
        if ('text' in node) this.valueOf(node);
        else for (const child of childrenOf(node)) this.run(child);
    }
  }

  private assembly({ template, outputs, inputs }: Extract<SyntaxNode, { kind: 'assembly' }>): void {
    const isBarrier = template.trim() === '';
    const given = inputs.flatMap(({ value }) => this.valueOf(value));
    if (!isBarrier) this.store(at(WORLD), given);
    for (const { target } of outputs) {
      const place = this.placeOf(target);
      if (!isBarrier) this.store(at(WORLD), loaded(place));
      this.write(place, isBarrier ? given : at(WORLD));
    }
    const words = new Set(template.match(/\w+/g));
    for (const each of [...this.unit.globals, ...this.unit.functions])
      if (words.has(each.name)) this.store(at(WORLD), at(each));
  }

  private store(into: readonly Source[], values: readonly Source[]): void {
    if (values.length > 0) this.found.stores.push({ into, values });
  }

  private write(into: readonly Source[], values: readonly Source[]): void {
    this.found.writes.push(...into);
    this.store(into, values);
  }

  /** Undefined where the type cannot be worked out, and the worst must be assumed. */
  private typed(node: SyntaxNode | ObjectDeclaration, work: typeof typeOfNode): Type | undefined {
    try {
      const type = work({ machine: this.unit.machine, position: node.position }, node);
      return type?.kind === 'unreadable' ? undefined : type;
    } catch (error) {
      if (error instanceof Unsupported) return undefined;
      throw error;
    }
  }

  /** The objects that an lvalue may lie in. */
  private placeOf(source: Expression): Source[] {
    switch (source.kind) {
      case 'name':
        this.named.add(source.declaration);
        if (source.declaration.kind === 'function') this.found.addressTaken.add(source.declaration);
        return at(source.declaration);
      case 'member':
        return this.placeOf(source.of);
      case 'index':
        return [...this.valueOf(source.array), ...this.valueOf(source.index)];
      case 'string':
        return [];
      case 'generic':
        return source.associations.flatMap(({ value }) => this.placeOf(value));
      default:
        if (source.kind === 'unary' && source.operator === '*') return this.valueOf(source.operand);
        this.store(at(source), this.valueOf(source.kind === 'compound literal' ? source.initialiser : source));
        return at(source);
    }
  }

  private read(source: Expression): Source[] {
    const place = this.placeOf(source);
    const type = this.typed(source, typeOfNode);
    if (!type) return [...place, ...loaded(place)];
    if (type.kind === 'array' || type.kind === 'function') return place;
    // A loop over characters or words can copy a pointer, and a union can show one as a number.
    const mayBeCopy = isByte(type) ? source.kind !== 'member' : !this.isInStruct(source);
    return type.kind === 'pointer' || type.kind === 'record' || mayBeCopy ? loaded(place) : [];
  }

  /** Whether it is named as a member of a struct, or as an element of one, with no union on the way. */
  private isInStruct(source: Expression, isMember = false): boolean {
    if (source.kind !== 'member' && source.kind !== 'index') return isMember;
    const outer = source.kind === 'member' ? source.of : source.array;
    const type = this.typed(outer, typeOfNode);
    if (type?.kind === 'record') return type.record.keyword === 'struct' && this.isInStruct(outer, true);
    return type?.kind === 'array' ? this.isInStruct(outer, isMember) : isMember;
  }

  /** The addresses that a value may be, or hold. */
  private valueOf(source: Initialiser): Source[] {
    switch (source.kind) {
      case 'name':
      case 'member':
      case 'index':
      case 'compound literal':
        return this.read(source);
      case 'unary':
        if (source.operator === '&') return this.placeOf(source.operand);
        if (source.operator === '*') return this.read(source);
        this.valueOf(source.operand);
        return [];
      case 'step':
      case 'assign': {
        const place = this.placeOf(source.kind === 'step' ? source.operand : source.target);
        const values = source.kind === 'assign' ? this.valueOf(source.value) : [];
        this.write(place, values);
        if (source.kind === 'assign' && values.length > 0 && this.typed(source.target, typeOfNode)?.isVolatile)
          this.store(at(DEVICES), values);
        return this.typed(source, typeOfNode)?.kind === 'integer' ? [] : loaded(place);
      }
      case 'binary': {
        const operands = [...this.valueOf(source.left), ...this.valueOf(source.right)];
        if (this.isDistanceFromAddress(source)) this.store([...at(WORLD), ...at(DEVICES)], operands);
        const mayBePointer = operands.length > 0 && ['+', '-', ','].includes(source.operator);
        return mayBePointer && this.typed(source, typeOfNode)?.kind !== 'integer' ? operands : [];
      }
      case 'cast':
        return this.cast(source);
      case 'call':
        return this.call(source);
      case 'statement expression': {
        const last = source.body.at(-1);
        for (const statement of source.body) if (statement !== last || last.kind !== 'expression') this.run(statement);
        return last?.kind === 'expression' ? this.valueOf(last.expression) : [];
      }
      case 'conditional': {
        const tested = this.valueOf(source.condition);
        return [...(source.then ? this.valueOf(source.then) : tested), ...this.valueOf(source.otherwise)];
      }
      case 'unsupported':
        return at(WORLD);
      default:
        return childrenOf(source).flatMap((child) =>
          'text' in child || child.kind === 'list' ? this.valueOf(child) : [],
        );
    }
  }

  /** `p - (char *)BASE` is as good as a cast to an integer. */
  private isDistanceFromAddress({ operator, right }: Extract<Expression, { kind: 'binary' }>): boolean {
    if (operator !== '-' || right.kind !== 'cast') return false;
    return (
      this.typed(right, typeOfNode)?.kind === 'pointer' && this.typed(right.operand, typeOfNode)?.kind === 'integer'
    );
  }

  /** An address that is kept as an integer can go anywhere, and one that is made from an integer can be any such. */
  private cast(source: Extract<Expression, { kind: 'cast' }>): Source[] {
    const values = this.valueOf(source.operand);
    const [from, to] = [this.typed(source.operand, typeOfNode), this.typed(source, typeOfNode)];
    if (to?.kind === 'void') return [];
    if (from?.kind === 'integer') return to?.kind === 'integer' ? values : [...at(WORLD), ...values];
    if (to?.kind !== 'integer') return values;
    if (!this.fn || !isOnlyCompared(this.fn, source)) this.store([...at(WORLD), ...at(DEVICES)], values);
    return [];
  }

  private call(source: Call): Source[] {
    const args = source.args.map((arg) => this.valueOf(arg));
    const { callee } = source;
    if (callee.kind !== 'name' || callee.declaration.kind !== 'function') {
      this.found.callsPointer.add(this.fn ?? WORLD);
      this.found.pointerCalls.push({ callee: this.valueOf(callee), args, result: source });
      return loaded(at(source));
    }
    const fn = callee.declaration;
    this.named.add(fn);
    const role = callRole(fn, this.assertNames);
    if (role) return role === 'nondet' ? at(WORLD) : [];
    if (!fn.body) return this.undefinedCall(fn, source, args);
    args.forEach((values, position) => this.store(at(fn.type.parameters[position] ?? WORLD), values));
    // The linker may put another body in the place of a weak one.
    return [...loaded(at(fn)), ...(fn.isWeak ? this.undefinedCall(fn, source, args) : [])];
  }

  private undefinedCall(fn: FunctionDeclaration, source: Call, args: readonly Source[][]): Source[] {
    const [first = []] = args;
    const name = plainName(fn.name);
    if (ALLOCATORS.has(name)) {
      this.store(at(source), loaded(first));
      return at(source);
    }
    if (name === 'free' || name === 'prefetch' || name.startsWith('__CPROVER_')) return [];
    const contract = libraryContract(name);
    if (contract && this.fits(source, contract)) return this.libraryCall(contract, args);
    args.forEach((values, position) => {
      const parameter = fn.type.parameters[position];
      const type = parameter && this.typed(parameter, typeOfNode);
      this.store(at(type?.kind === 'pointer' && innermost(type.to).isConst ? READERS : WORLD), values);
    });
    const returned = this.typed(source, (scope) => resolve(scope, fn.type.returns));
    return returned?.kind === 'integer' && !fn.name.startsWith('__') ? [] : [...at(WORLD), ...args.flat()];
  }

  /** A function of the user's, such as `log(buffer)`, may only share its name with one of the library's. */
  private fits({ args }: Call, { parameters }: LibraryContract): boolean {
    if (args.length !== parameters.length && parameters.at(-1)?.role !== 'format') return false;
    const isNumber = (arg: Expression): boolean =>
      ['integer', 'float'].includes(this.typed(arg, typeOfNode)?.kind ?? 'integer');
    return args.every((arg, position) => parameters[position]?.role !== 'number' || isNumber(arg));
  }

  private libraryCall({ parameters, result }: LibraryContract, args: readonly Source[][]): Source[] {
    const [first = []] = args;
    const copied = loaded(args.filter((_, position) => parameters[position]?.role === 'reads').flat());
    const format = parameters.find((parameter) => parameter.role === 'format');
    args.forEach((values, position) => {
      const parameter = parameters[position];
      if (parameter?.role === 'end') this.write(values, first);
      const isAppendedTo = parameter?.role === 'string' && parameter.isAppendedTo;
      if (parameter?.role === 'writes' || parameter?.role === 'gets text' || isAppendedTo) this.write(values, copied);
      if (!parameter && (format?.dialect === 'scanf' || this.hasCountingFormat())) this.write(values, []);
    });
    return result.includes('argument') || result === 'null or inside' ? first : [];
  }

  /** `%n` makes `printf` write through an argument. */
  private hasCountingFormat(): boolean {
    const isCounting = (node: SyntaxNode): boolean =>
      node.kind === 'string' && /%[^a-z%]*[hljzt]*n/.test(String.fromCharCode(...node.bytes.slice(0, 4096)));
    return this.fn?.body !== undefined && nodesIn(this.fn.body).some(isCounting);
  }
}

function typeOfNode(scope: Parameters<typeof typeOf>[0], node: SyntaxNode | ObjectDeclaration): Type | undefined {
  if (node.kind === 'object') return parameterType(scope, node);
  return 'text' in node ? typeOf(scope, node) : undefined;
}
