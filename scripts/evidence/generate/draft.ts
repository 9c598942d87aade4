/** A program while it is being generated: its inputs, its arrays, and the one mistake that it may hold. */
import type { Random } from '../random';
import type { Overlap } from '../../../src/verify/settings';
import type { Machine } from './machines';
import {
  adjacent,
  CAPACITY,
  countOf,
  fact,
  type Buffer,
  type Cells,
  type Claim,
  type Input,
  type Spelling,
} from './parts';
import {
  anyInteger,
  anyNumber,
  definitionOf,
  integer,
  integerOf,
  plain,
  record,
  row,
  type Element,
  type Integer,
} from './types';

/** A `slip` is made in a kernel or a loop, and a `hazard` in a feature. */
export type Mistake = 'slip' | 'hazard';

/** Less usual types and places for a kernel's arrays. Each place has room for `scale * n` elements. */
export interface Features {
  type(draft: Draft): Integer;
  input(draft: Draft, type: Integer, scale: number): string;
  local(draft: Draft, type: Integer, scale: number): string;
  members(draft: Draft, type: Integer, scale: number): Cells;
}

export interface Plan {
  readonly id: number;
  readonly machine: Machine;
  readonly features?: Features;
  /** The claims are about locals. */
  readonly isSelfContained: boolean;
  readonly mistake?: { readonly kind: Mistake; readonly place: number };
}

export class Draft {
  readonly inputs: Input[] = [];
  readonly buffers: Buffer[] = [];
  /** Both files have these. */
  readonly types: string[] = [];
  /** At file scope, in the target's file and in the project's second file. */
  readonly definitions: string[] = [];
  readonly linked: string[] = [];
  /** The functions that tilecheck sees declared, and the oracle defined. */
  readonly outside: { prototype: string; definition: string }[] = [];
  /** What each of the oracle's `kept_pointers` points to. */
  readonly kept: Element[] = [];
  /** What the oracle does before it calls the target. */
  readonly setup: string[] = [];
  readonly preconditions: Claim[] = [];
  readonly body: string[] = [];
  readonly used = new Set<string>();
  readonly places: Record<Mistake, number> = { slip: 0, hazard: 0 };
  readonly id: number;
  readonly features: Features | undefined;
  readonly overlap: Overlap;
  readonly spelling: Spelling;
  /** The claims are made outside the function that does the work, which may therefore return early. */
  readonly isSeenFromOutside: boolean;
  readonly sizeType: Integer;
  /** Most of the arrays have it, so that they may overlap. */
  readonly usualType: Integer;
  resultType: Integer | undefined;
  private names = 0;
  private readonly percentRestrict: number;
  /** By the statement of the body that they come before. */
  private readonly insertions = new Map<number, string[]>();

  constructor(
    readonly random: Random,
    readonly plan: Plan,
  ) {
    const { id, features, isSelfContained } = plan;
    this.id = id;
    this.features = features;
    const outer = isSelfContained ? [] : (['acsl ensures', 'acsl ensures', 'cbmc ensures'] as const);
    this.spelling = random.chance(60) ? 'loop' : random.pick(['acsl assert', 'cbmc assert', ...outer]);
    this.isSeenFromOutside = this.spelling.endsWith('ensures') || (!isSelfContained && random.chance(12));
    this.sizeType = integer(random.pick(['int', 'int', 'int', 'int', 'unsigned', 'size_t', 'long']));
    this.overlap = features && !isSelfContained && random.chance(25) ? random.pick(['same', 'none']) : 'any';
    if (this.overlap !== 'any') this.use(`overlap ${this.overlap}`);
    this.percentRestrict = this.overlap !== 'any' ? 10 : random.chance(features ? 85 : 70) ? 95 : 20;
    this.usualType = features && !isSelfContained && random.chance(12) ? features.type(this) : this.anyType();
    this.size('n');
  }

  /** A place for a mistake. At most one place in a program gets it. */
  slip<T>(right: T, ...wrong: T[]): T {
    return this.mistake('slip', right, wrong);
  }

  hazard<T>(right: T, ...wrong: T[]): T {
    return this.mistake('hazard', right, wrong);
  }

  /** For the counts of a run. */
  use(feature: string): void {
    this.used.add(feature);
  }

  local(stem: string): string {
    return `${stem}${this.names++}`;
  }

  /** Unique in a file of many programs. */
  global(stem: string): string {
    return `${this.local(stem)}_${this.id}`;
  }

  /** The name of a new type, which is `$` in the declaration. */
  typedef(declaration: string): string {
    const name = `${this.global('type')}_t`;
    this.types.push(declaration.replaceAll('$', name));
    return name;
  }

  /** The name of a new function, which is `$` in its head. With features it may be in the second file. */
  helper(head: string, body: string): string {
    const name = this.global('helper');
    const named = head.replace('$', name);
    if (this.features && this.random.chance(30)) {
      this.use('callee in a second file');
      this.definitions.push(`${named};`);
      this.linked.push(`${named} { ${body} }`);
    } else this.definitions.push(`static ${named} { ${body} }`);
    return name;
  }

  require(claim: Claim): void {
    if (!this.preconditions.some(({ holds }) => holds === claim.holds)) this.preconditions.push(claim);
  }

  declare(head: string, definition: string): void {
    this.use('contract of an undefined callee');
    this.outside.push({ prototype: `${head};`, definition });
  }

  /** A function with no contract, which also writes the globals that it could name. */
  declareUndefined(head: string, body: string): void {
    this.use('undefined callee');
    const globals = `write_globals_${this.id}`;
    this.outside.push({
      prototype: `${head};`,
      definition: `${head} { void ${globals}(void); ${globals}(); ${body} }`,
    });
  }

  /** The index of a new one of the oracle's `kept_pointers`. */
  keeper(element: Element): number {
    return this.kept.push(element) - 1;
  }

  /** Before that statement of the body, and after what was inserted there earlier. */
  insert(before: number, text: string): void {
    this.insertions.set(before, [...(this.insertions.get(before) ?? []), text]);
  }

  statements(): string[] {
    return [...this.body, ''].flatMap((statement, at) => [...(this.insertions.get(at) ?? []), statement]);
  }

  size(name: string): string {
    this.inputs.push({
      name,
      element: plain(this.sizeType),
      kind: 'size',
      declaration: `${this.sizeType.name} ${name}`,
    });
    return name;
  }

  someType(): Integer {
    return this.random.chance(70) ? this.usualType : this.anyType();
  }

  scalar(type = this.someType(), kind: Input['kind'] = this.random.chance(12) ? 'global' : 'value'): string {
    const name = kind === 'global' ? this.global('g') : this.local('k');
    this.inputs.push({ name, element: plain(type), kind, declaration: `${type.name} ${name}` });
    return name;
  }

  /** A parameter to which the oracle gives that value. */
  parameter(type: string, value: string): string {
    const name = this.local('x');
    this.inputs.push({ name, element: plain(integer('long')), kind: 'built', declaration: `${type} ${name}` });
    this.setup.push(`${type} ${name} = ${value};`);
    return name;
  }

  /** The local `r`, which the function returns. */
  result(type: Integer, value: string): void {
    this.resultType = type;
    this.body.push(`${type.name} r = ${value};`);
  }

  /** `scale * n` cells that hold input. */
  source(type = this.someType(), scale = 1): Cells {
    const { random, features } = this;
    // The oracle finds a cell's value on entry by its address.
    if (features && !this.spelling.startsWith('acsl') && random.chance(12)) return features.members(this, type, scale);
    if (random.chance(features ? 90 : 75)) return adjacent(type, this.block(plain(type), scale));
    if (random.chance(60)) {
      const name = this.block(this.struct({ field: '.x', type }), scale);
      return { type, at: (index) => `${name}[${index}].x` };
    }
    this.fits(scale);
    return adjacent(type, `${this.pointer(this.struct({ field: '.v', type, length: CAPACITY }))}->v`);
  }

  /** `scale * n` cells to write. */
  target(type = this.someType(), scale = 1): Cells {
    const isInput = this.isSeenFromOutside || this.random.chance(this.features ? 35 : 70);
    return isInput ? this.source(type, scale) : this.scratch(type, scale);
  }

  /** Cells that nothing overlaps. */
  scratch(type: Integer, scale = 1): Cells {
    if (this.isSeenFromOutside) return adjacent(type, this.pointer(plain(type), true));
    const isPlain = !this.features || this.random.chance(25);
    const start = isPlain ? this.plainLocal(type, scale) : this.features.local(this, type, scale);
    return adjacent(type, this.buffer(start, plain(type), this.body.length));
  }

  /** An expression for `scale * n` elements that hold input. */
  block(element: Element, scale = 1): string {
    const type = integerOf(element);
    if (type && this.features && this.random.chance(55)) return this.features.input(this, type, scale);
    return this.random.chance(80) ? this.pointer(element) : this.globalArray(element, scale);
  }

  globalArray(element: Element, scale: number, storage = ''): string {
    const [name, length] = [this.global('G'), this.fits(scale)];
    const declaration = `${storage}${element.name} ${name}[${length}]`;
    this.inputs.push({ name, element, kind: 'global', length, declaration });
    return this.buffer(name, element);
  }

  pointer(element: Element, isApart = this.random.chance(this.percentRestrict), extent?: string): string {
    const name = this.local('a');
    const declaration = `${element.name} *${isApart ? 'restrict ' : ''}${name}`;
    this.inputs.push({ name, element, kind: 'pointer', isApart, extent, declaration });
    return this.buffer(name, element);
  }

  buffer(start: string, element: Element, since = 0): string {
    this.buffers.push({ start, element, since });
    return start;
  }

  /** It has the field `y` too. */
  struct(field: { field: string; type: Integer; length?: number }): Element {
    const fields = [field, { field: '.y', type: this.someType() }];
    return this.define(record(this.global('rec'), this.random.chance(50) ? fields : fields.reverse()));
  }

  row(type: Integer, length: number): Element {
    return this.define(row(this.global('row'), type, length));
  }

  /** What the cells hold now, for a claim. Call it before anything is written. */
  before(cells: Cells, scale = 1): Cells {
    const { type, at, start } = cells;
    if (this.spelling === 'acsl ensures') return { type, at: (index) => `\\old(${at(index)})` };
    if (this.spelling === 'acsl assert') return { type, at: (index) => `\\at(${at(index)}, Pre)` };
    const copy = this.scratch(type, scale);
    const count = countOf(scale);
    this.body.push(
      start && this.random.chance(30)
        ? `if (n > 0) memcpy(${copy.start}, ${start}, ${count} * sizeof(${type.name}));`
        : `for (${this.sizeType.name} i = 0; i < ${count}; i++) ${copy.at('i')} = ${at('i')};`,
    );
    return copy;
  }

  /** Asks that `scale * n` elements fit an array of fixed size, and gives its length. */
  fits(scale: number): number {
    const most = Math.floor(CAPACITY / scale);
    this.require(fact(`n <= ${this.hazard(this.slip(most, most + 1), most + 1)}`));
    return CAPACITY;
  }

  private plainLocal(type: Integer, scale: number): string {
    const [name, count] = [this.local('t'), countOf(scale)];
    this.require(fact('n > 0'));
    const declaration = this.random.either(
      () => `${name}[${this.slip(count, `${count} - 1`)}]`,
      () => `*${name} = malloc(${count} * sizeof(${type.name}))`,
      () => `*${name} = calloc(${count}, sizeof *${name})`,
      () => `${name}[${this.fits(scale)}]${this.random.pick(['', ' = {0}', ' = {1, [3] = 1}'])}`,
    );
    this.body.push(`${type.name} ${declaration};`);
    return name;
  }

  private anyType(): Integer {
    return this.features ? anyNumber(this.random) : anyInteger(this.random);
  }

  private mistake<T>(kind: Mistake, right: T, wrong: readonly T[]): T {
    const [mistaken, place] = [this.random.pick(wrong), this.places[kind]++];
    const { mistake } = this.plan;
    return mistake?.kind === kind && mistake.place === place ? mistaken : right;
  }

  private define(element: Element): Element {
    this.types.push(definitionOf(element));
    return element;
  }
}
