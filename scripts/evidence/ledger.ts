/** The counts of a run, and its disagreements. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Verdict } from '../../src/verify/result';

const COLUMNS = ['Programs', 'Fail when run', '`proved`', '`violated`', '`unknown`', 'Disagreements'];

/** Plain JSON, so that the ledgers of several processes can be added up. */
export interface Entries {
  readonly counts: Record<string, number>;
  /** A number for each column. */
  readonly features: Record<string, number[]>;
  readonly disagreements: string[];
}

export class Ledger {
  readonly entries: Entries = { counts: {}, features: {}, disagreements: [] };

  /** The program of each disagreement is written to `folder`. */
  constructor(private readonly folder: string) {}

  get disagreements(): readonly string[] {
    return this.entries.disagreements;
  }

  count(label: string, by = 1): void {
    this.entries.counts[label] = this.total(label) + by;
  }

  total(label: string): number {
    return this.entries.counts[label] ?? 0;
  }

  countFeature(feature: string, fails: boolean, verdict: Verdict | undefined, disagrees: boolean): void {
    const row = [true, fails, verdict === 'proved', verdict === 'violated', verdict === 'unknown', disagrees];
    this.addRow(feature, row.map(Number));
  }

  disagree(name: string, what: string, files: Readonly<Record<string, string | undefined>>): void {
    this.entries.disagreements.push(`${name}: ${what}`);
    this.write(name, files);
  }

  /** By their extensions. */
  write(name: string, files: Readonly<Record<string, string | undefined>>): void {
    mkdirSync(this.folder, { recursive: true });
    for (const [extension, text] of Object.entries(files))
      if (text) writeFileSync(join(this.folder, `${name}.${extension}`), text);
  }

  add({ counts, features, disagreements }: Entries): void {
    for (const [label, count] of Object.entries(counts)) this.count(label, count);
    for (const [feature, row] of Object.entries(features)) this.addRow(feature, row);
    this.entries.disagreements.push(...disagreements);
  }

  /** As Markdown. */
  report(): string {
    const { counts, features, disagreements } = this.entries;
    const totals = sorted(counts).map(([label, count]) => [label, count]);
    const rows = sorted(features).map(([feature, row]) => [
      feature.replace(/^(?:\\valid|is_fresh|-f.*)$/, '`$&`'),
      ...row,
    ]);
    return [
      table(['What', 'Count'], [...totals, ['disagreements', disagreements.length]]),
      ...(rows.length > 0 ? [table(['Feature', ...COLUMNS], rows)] : []),
      ...(disagreements.length > 0 ? [`The programs of the disagreements are in ${this.folder}`] : []),
    ].join('\n\n');
  }

  private addRow(feature: string, row: readonly number[]): void {
    const { features } = this.entries;
    features[feature] = row.map((count, at) => count + (features[feature]?.[at] ?? 0));
  }
}

function sorted<T>(record: Record<string, T>): [string, T][] {
  return Object.entries(record).sort(([a], [b]) => a.localeCompare(b, 'en'));
}

function table(heads: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells.map((cell) => cell.toLocaleString('en')).join(' | ')} |`;
  return [line(heads), `|---|${'--:|'.repeat(heads.length - 1)}`, ...rows.map(line)].join('\n');
}
