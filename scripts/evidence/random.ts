/** Seeded choices. */
import { createHash } from 'node:crypto';

export class Random {
  private block = Buffer.alloc(0);
  private used = 0;

  constructor(private readonly seed: string) {}

  below(limit: number): number {
    if (this.used === this.block.length) {
      this.block = createHash('sha512').update(this.seed).update(this.block).digest();
      this.used = 0;
    }
    this.used += 4;
    return this.block.readUInt32LE(this.used - 4) % limit;
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<const T>(options: readonly T[]): T {
    return options[this.below(options.length)] as T;
  }

  /** From `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.flatMap(() => rest.splice(this.below(rest.length), 1));
  }

  /** Runs one of them. */
  either<T>(...options: (() => T)[]): T {
    return this.pick(options)();
  }
}
