/** The counts of a run, and its disagreements. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export class Ledger {
  readonly disagreements: string[] = [];
  private readonly counts = new Map<string, number>();

  /** The program of each disagreement is written to `folder`. */
  constructor(private readonly folder: string) {}

  count(label: string, by = 1): void {
    this.counts.set(label, this.total(label) + by);
  }

  total(label: string): number {
    return this.counts.get(label) ?? 0;
  }

  disagree(name: string, what: string, files: Readonly<Record<string, string>>): void {
    this.disagreements.push(`${name}: ${what}`);
    mkdirSync(this.folder, { recursive: true });
    for (const [extension, text] of Object.entries(files))
      writeFileSync(join(this.folder, `${name}.${extension}`), text);
  }

  report(): string {
    const rows = [...this.counts]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .concat([['disagreements', this.disagreements.length]]);
    const where = this.disagreements.length > 0 ? [...this.disagreements, `Their programs are in ${this.folder}`] : [];
    return [...rows.map(([label, count]) => `${String(count).padStart(9)}  ${label}`), ...where].join('\n');
  }
}
