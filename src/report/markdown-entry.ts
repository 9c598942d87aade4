/** What a Markdown report says of one function, and the three sizes that it comes in. */
import { codeBlock, folded, htmlProse, prose } from './markdown-text';

export const ICONS = { proved: '✅', violated: '❌', unknown: '⚠️' } as const;

const COLUMNS_OF_A_LINE = 110;

export interface Entry {
  readonly icon: string;
  /** A sentence with code between backticks. All that follows is Markdown. */
  readonly title: string;
  readonly place: string;
  /** What weakens a proof. They stay in view while the rest is folded. */
  readonly caveats?: readonly string[];
  /** The paragraphs that a reviewer needs. */
  readonly lead: readonly string[];
  /** Those that the author may want, and what to call them. */
  readonly more?: { readonly title: string; readonly paragraphs: readonly string[] };
  readonly reproducer?: string;
}

export function asSection(entry: Entry): string {
  const { icon, title, lead, more } = entry;
  const rest = more ? [folded(more.title, furtherParagraphs(entry).join('\n\n'))] : [];
  return [`### ${icon} ${prose(title)}`, ...lead, ...rest].join('\n\n');
}

export function asFold(entry: Entry): string {
  const { icon, title, lead, caveats = [] } = entry;
  const fold = folded(`${icon} ${htmlProse(title)}`, [...lead, ...furtherParagraphs(entry)].join('\n\n'));
  return [fold, ...aside(caveats)].join('\n\n');
}

export function asBullet({ icon, title, place }: Entry): string {
  return `- ${icon} ${prose(title)} (${place})`;
}

export function aside(lines: readonly string[]): string[] {
  return lines.length > 0 ? [`> ${lines.join('<br>')}`] : [];
}

/** About how many lines of the screen its section takes. */
export function heightOf({ lead }: Entry): number {
  const lines = lead.flatMap((paragraph) => paragraph.replace(/\]\(\S+\)/g, '').split('\n'));
  const height = (line: string): number => (line.startsWith('|') ? 1 : Math.ceil(line.length / COLUMNS_OF_A_LINE));
  return lines.reduce((sum, line) => sum + height(line), 2);
}

function furtherParagraphs({ more, reproducer }: Entry): string[] {
  const program = reproducer ? ['This C program reproduces it:', codeBlock('c', reproducer)] : [];
  return [...(more?.paragraphs ?? []), ...program];
}
