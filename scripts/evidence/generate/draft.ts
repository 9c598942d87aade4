/** A program while it is being generated: its inputs, its arrays, and the one slip that it may hold. */
import type { Random } from '../random';
import { anyInteger, definitionOf, integer, plain, record, row, type Element, type Integer } from './types';

export type Spelling = 'loop' | 'acsl assert' | 'acsl ensures' | 'cbmc assert' | 'cbmc ensures';

export interface Input {
  readonly name: string;
  readonly element: Element;
  /** A `size` is a parameter that the oracle keeps small. */
  readonly kind: 'size' | 'value' | 'pointer' | 'global';
  /** Of a global array. */
  readonly length?: number;
  /** Of a pointer: it is `restrict`. */
  readonly isApart?: boolean;
  readonly declaration: string;
}

export interface Cells {
  readonly type: Integer;
  readonly at: (index: string) => string;
  /** Present when the cells are adjacent. */
  readonly start?: string;
}

/** `holds` for every value of the ranges' variables. Each range is [variable, from, end]. */
export interface Claim {
  readonly ranges: readonly (readonly [string, string, string])[];
  readonly holds: string;
  /** For some value instead. */
  readonly exists?: boolean;
  /** Where ACSL has its own way to say it. */
  readonly acsl?: string;
}

export const forAll = (holds: string, from = '0', end = 'n'): Claim => ({ ranges: [['j', from, end]], holds });
export const fact = (holds: string): Claim => ({ ranges: [], holds });

/** The length of arrays of fixed size. */
const CAPACITY = 24;

export class Draft {
  readonly inputs: Input[] = [];
  /** At file scope. */
  readonly definitions: string[] = [];
  /** The functions that tilecheck sees declared, and the oracle defined. */
  readonly outside: { prototype: string; definition: string }[] = [];
  readonly preconditions: Claim[] = [];
  readonly body: string[] = [];
  readonly spelling: Spelling;
  /** The claims are made outside the function that does the work, which may therefore return early. */
  readonly isSeenFromOutside: boolean;
  readonly sizeType: Integer;
  /** Most of the arrays have it, so that they may overlap. */
  readonly usualType: Integer;
  resultType: Integer | undefined;
  slips = 0;
  private names = 0;
  private readonly mostlyRestrict: boolean;

  constructor(
    readonly random: Random,
    readonly id: number,
    private readonly chosenSlip?: number,
  ) {
    this.spelling = random.chance(55)
      ? 'loop'
      : random.pick(['acsl assert', 'acsl ensures', 'acsl ensures', 'cbmc assert', 'cbmc ensures']);
    this.isSeenFromOutside = this.spelling.endsWith('ensures') || random.chance(15);
    this.sizeType = integer(random.pick(['int', 'int', 'int', 'int', 'unsigned', 'size_t', 'long']));
    this.usualType = anyInteger(random);
    this.mostlyRestrict = random.chance(70);
    this.size('n');
  }

  /** A place for a mistake. At most one place in a program gets it. */
  slip<T>(right: T, ...wrong: T[]): T {
    const mistake = this.random.pick(wrong);
    return this.slips++ === this.chosenSlip ? mistake : right;
  }

  local(stem: string): string {
    return `${stem}${this.names++}`;
  }

  /** Unique in a file of many programs. */
  global(stem: string): string {
    return `${this.local(stem)}_${this.id}`;
  }

  require(claim: Claim): void {
    if (!this.preconditions.some(({ holds }) => holds === claim.holds)) this.preconditions.push(claim);
  }

  declare(head: string, definition: string): void {
    this.outside.push({ prototype: `${head};`, definition });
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
    return this.random.chance(70) ? this.usualType : anyInteger(this.random);
  }

  scalar(type = this.someType(), kind: Input['kind'] = this.random.chance(12) ? 'global' : 'value'): string {
    const name = kind === 'global' ? this.global('g') : this.local('k');
    this.inputs.push({ name, element: plain(type), kind, declaration: `${type.name} ${name}` });
    return name;
  }

  /** The local `r`, which the function returns. */
  result(type: Integer, value: string): void {
    this.resultType = type;
    this.body.push(`${type.name} r = ${value};`);
  }

  /** `scale * n` cells that hold input. */
  source(type = this.someType(), scale = 1): Cells {
    const { random } = this;
    if (random.chance(75)) return adjacent(type, this.block(plain(type), scale));
    if (random.chance(60)) {
      const name = this.block(this.struct({ field: '.x', type }), scale);
      return { type, at: (index) => `${name}[${index}].x` };
    }
    this.fits(scale);
    return adjacent(type, `${this.pointer(this.struct({ field: '.v', type, length: CAPACITY }))}->v`);
  }

  /** `scale * n` cells to write. */
  target(type = this.someType(), scale = 1): Cells {
    return this.isSeenFromOutside || this.random.chance(70) ? this.source(type, scale) : this.scratch(type, scale);
  }

  /** Cells that nothing overlaps. */
  scratch(type: Integer, scale = 1): Cells {
    if (this.isSeenFromOutside) return adjacent(type, this.pointer(plain(type), true));
    const name = this.local('t');
    const count = scale === 1 ? 'n' : `${scale} * n`;
    this.require(fact('n > 0'));
    const declaration = this.random.either(
      () => `${name}[${this.slip(count, `${count} - 1`)}]`,
      () => `*${name} = malloc(${count} * sizeof(${type.name}))`,
      () => `*${name} = calloc(${count}, sizeof *${name})`,
      () => `${name}[${this.fits(scale)}]${this.random.pick(['', ' = {0}', ' = {1, [3] = 1}'])}`,
    );
    this.body.push(`${type.name} ${declaration};`);
    return adjacent(type, name);
  }

  /** The name of `scale * n` elements: a parameter or a global. */
  block(element: Element, scale = 1): string {
    if (this.random.chance(80)) return this.pointer(element);
    const [name, length] = [this.global('G'), this.fits(scale)];
    this.inputs.push({ name, element, kind: 'global', length, declaration: `${element.name} ${name}[${length}]` });
    return name;
  }

  pointer(element: Element, isApart = this.random.chance(this.mostlyRestrict ? 95 : 20)): string {
    const name = this.local('a');
    const declaration = `${element.name} *${isApart ? 'restrict ' : ''}${name}`;
    this.inputs.push({ name, element, kind: 'pointer', isApart, declaration });
    return name;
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
    const count = scale === 1 ? 'n' : `${scale} * n`;
    this.body.push(
      start && this.random.chance(30)
        ? `if (n > 0) memcpy(${copy.start}, ${start}, ${count} * sizeof(${type.name}));`
        : `for (${this.sizeType.name} i = 0; i < ${count}; i++) ${copy.at('i')} = ${at('i')};`,
    );
    return copy;
  }

  private define(element: Element): Element {
    this.definitions.push(definitionOf(element));
    return element;
  }

  private fits(scale: number): number {
    const most = Math.floor(CAPACITY / scale);
    this.require(fact(`n <= ${this.slip(most, most + 1)}`));
    return CAPACITY;
  }
}

export function adjacent(type: Integer, start: string): Cells {
  return { type, start, at: (index) => `${start}[${index}]` };
}
