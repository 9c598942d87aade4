/** The edits to review, in Markdown. However many there are, each kind keeps a line in view. */
import type { Budget } from './budget';
import { code, folded, sourceLink } from './markdown-text';
import { listed } from './plain-text';
import type { ReviewFlag } from './review';

const SHOWN_FLAGS = 4;
const SHOWN_NAMES = 3;
const MAX_QUOTES = 6;

export function reviewParagraphs(flags: readonly ReviewFlag[], budget: Budget, sourceUrl?: string): string[] {
  if (flags.length === 0) return [];
  const heading = '### 👀 Review these edits: each can turn the check green';
  const item = (flag: ReviewFlag): string => flagItem(flag, sourceUrl);
  if (flags.length <= SHOWN_FLAGS) return [heading, budget.take(flags, 'edit', 0.15, item).join('\n')];

  const kinds = [...new Set(flags.map(({ what }) => what))].map((kind) => flags.filter(({ what }) => what === kind));
  const lines = budget.take(kinds, 'summed-up edit', 0.1, (alike) => {
    const first = alike[0]!;
    if (alike.length === 1) return item(first);
    const names = alike.map(({ name }) => code(name));
    return `- Each of ${listed(names, SHOWN_NAMES)} ${first.what}`;
  });
  const all = budget.take(flags, 'edit', 0.3, item).join('\n');
  return [heading, lines.join('\n'), folded(`All ${flags.length} edits`, all)];
}

function flagItem({ name, file, line, what, quotes }: ReviewFlag, sourceUrl: string | undefined): string {
  const where = sourceLink({ file, line }, line === undefined ? undefined : sourceUrl);
  const more = quotes.length > MAX_QUOTES ? [`and ${quotes.length - MAX_QUOTES} more`] : [];
  const shown = [...quotes.slice(0, MAX_QUOTES).map(({ label, text }) => `${label} ${code(text)}`), ...more];
  return `- ${code(name)} in ${where} ${what}${shown.length > 0 ? ` (${shown.join(', ')})` : ''}`;
}
