import type { Meter } from './meter';
import type { Value } from './value';

/** The value at each tuple of indices. It must give the same answer every time. */
export type Source = (at: readonly Value[]) => Value;

type Entry = Value | Region | undefined;

const PAGE = 256;
const BLANK_PAGE = new Array<Entry>(PAGE).fill(undefined);
/** Most regions of most runs are tiny, so the page at 0 starts short and grows. */
const SHORT_PAGE = BLANK_PAGE.slice(0, 8);
/** What a region weighs apart from its pages, in cells. */
const OVERHEAD = 32;

/** A total map from indices to integers, stored in pages. A cell that was never set is asked of the source. */
export class Region {
  private start = 0;
  private page = SHORT_PAGE.slice();
  /** By first index. An index too large for a double has a page to itself. A number is a page full of it. */
  private pages: Map<Value, Entry[] | number> | undefined = undefined;

  /** The source is asked for `prefix` followed by the cell's indices. */
  constructor(
    private readonly meter: Meter,
    private source: Source,
    private readonly prefix: readonly Value[] = [],
  ) {
    meter.allocate(OVERHEAD);
  }

  /** In the last dimension. */
  get(index: Value): Value {
    return (this.entry(index) as Value | undefined) ?? this.fetch(index);
  }

  set(index: Value, entry: Value | Region): void {
    if (typeof index === 'bigint') this.pageAt(index, SHORT_PAGE)[0] = entry;
    else {
      const slot = this.turnTo(index);
      this.page[slot] = entry;
    }
  }

  /** In any dimension but the last. */
  row(index: Value): Region {
    let row = this.entry(index) as Region | undefined;
    if (!row) this.set(index, (row = new Region(this.meter, this.source, [...this.prefix, index])));
    return row;
  }

  cell(indices: readonly Value[], from = 0): Value {
    const index = indices[from] ?? 0;
    return from >= indices.length - 1 ? this.get(index) : this.row(index).cell(indices, from + 1);
  }

  /** A copy in constant time: it takes over the pages, and this region reads through to it. */
  snapshot(): Region {
    const copy = new Region(this.meter, this.source, this.prefix);
    [copy.page, this.page] = [this.page, copy.page];
    [copy.start, this.start] = [this.start, 0];
    [copy.pages, this.pages] = [this.pages, undefined];
    this.source = (at) => copy.cell(at, this.prefix.length);
    return copy;
  }

  private entry(index: Value): Entry {
    if (typeof index === 'bigint') return (this.pages?.get(index) as Entry[] | undefined)?.[0];
    const slot = this.turnTo(index);
    return this.page[slot];
  }

  private fetch(index: Value): Value {
    this.meter.descend();
    const value = this.source(this.prefix.length === 0 ? [index] : [...this.prefix, index]);
    this.meter.ascend();
    this.set(index, value);
    return value;
  }

  /** Makes the index's page the current one, and gives its place there. */
  private turnTo(index: number): number {
    const slot = index - this.start;
    if (slot >= 0 && slot < PAGE) return slot;
    const start = Math.floor(index / PAGE) * PAGE;
    if (start === this.start + PAGE) this.compress();
    this.page = this.pageAt(start, BLANK_PAGE);
    this.start = start;
    return index - start;
  }

  /** A sweep that leaves a page with one value throughout keeps only the value, so a long fill takes little memory. */
  private compress(): void {
    const [first] = this.page;
    if (!this.pages || typeof first !== 'number' || this.page.length < PAGE) return;
    for (let slot = 1; slot < PAGE; slot++) if (this.page[slot] !== first) return;
    this.pages.set(this.start, first);
    this.meter.release(PAGE);
  }

  private pageAt(start: Value, blank: readonly Entry[]): Entry[] {
    this.pages ??= new Map([[this.start, this.page]]);
    const kept = this.pages.get(start);
    if (typeof kept === 'object') return kept;
    this.meter.allocate(blank.length);
    const page = kept === undefined ? blank.slice() : blank.slice().fill(kept);
    this.pages.set(start, page);
    return page;
  }
}
