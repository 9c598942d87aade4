/** Shares a number of bytes among the lists of a page, and counts what had to go. */
import { counted } from './plain-text';

/** Held back for each later item of a list, so that long first items leave the others a line. */
const BYTES_OF_A_LINE = 200;

/** One way to show an item. */
export interface Form {
  readonly text: string;
  /** A noun for what this form leaves out. */
  readonly lacks?: string;
}

export class Budget {
  private remaining: number;
  private readonly dropped = new Map<string, number>();

  constructor(private readonly total: number) {
    this.remaining = total;
  }

  /**
   * Renders items from the first on, while they fit in what remains and in a share of the whole.
   * Of several forms, the fullest that there is room for is taken.
   */
  take<Item>(
    items: readonly Item[],
    noun: string,
    share: number,
    render: (item: Item, index: number) => string | readonly Form[],
  ): string[] {
    let allowed = Math.min(this.remaining, this.total * share);
    const taken: string[] = [];
    for (const [index, item] of items.entries()) {
      const rendered = render(item, index);
      const forms = typeof rendered === 'string' ? [{ text: rendered }] : rendered;
      const heldBack = Math.min(BYTES_OF_A_LINE * (items.length - index - 1), this.total * share * 0.75);
      const form = forms.find(({ text }) => cost(text) <= allowed - heldBack) ?? forms.at(-1);
      if (!form || cost(form.text) > allowed) break;
      if (form.lacks) this.drop(form.lacks, 1);
      taken.push(form.text);
      allowed -= cost(form.text);
      this.remaining -= cost(form.text);
    }
    this.drop(noun, items.length - taken.length);
    return taken;
  }

  /** `3 reproducers`, `12 functions`. */
  leftOut(): string[] {
    return [...this.dropped].map(([noun, count]) => counted(count, noun));
  }

  private drop(noun: string, count: number): void {
    if (count > 0) this.dropped.set(noun, (this.dropped.get(noun) ?? 0) + count);
  }
}

function cost(text: string): number {
  return Buffer.byteLength(text) + 2;
}
