/** The names in code that did not become a tree. Whatever such a name denotes may be written there, or escape. */
import { nodesIn, type Binding, type SyntaxNode, type Token } from '../syntax';
import type { CodeToken } from './code';
import type { Item } from './outline';

export function unreadNamesIn(
  items: readonly Item[],
  tokens: readonly CodeToken[],
  /** The file-level declarations that an item became. Nothing if it was left unread, or had a fault. */
  declarationsOf: (item: Item) => readonly Binding[] | undefined,
): Set<string> {
  const names = new Set<string>();
  const add = (token: Token): void => wordsIn(token).forEach((word) => names.add(word));
  for (const item of items.filter(({ start }) => !tokens[start]!.file.isSystem)) {
    const own = tokens.slice(item.start, item.end);
    const nodes = declarationsOf(item)?.flatMap(codeOf).flatMap(nodesIn);
    const isCode = item.body ?? item.fault ?? own.some(({ text }) => text === '=');
    const isUnread = own[0]!.text === 'asm' || (isCode && (!nodes || nodes.some(isUnreadCode)));
    if (isUnread) own.forEach(add);
    for (const note of own.flatMap(({ notes }) => notes)) {
      if (note.kind === 'attribute') note.tokens.slice(1).forEach(add);
      else if (isUnread && note.kind === 'acsl') note.tokens.forEach(add);
    }
    for (const [index, token] of own.entries()) if (token.text === 'asm') templateAfter(own, index).forEach(add);
  }
  return names;
}

function codeOf(binding: Binding): SyntaxNode[] {
  const code = binding.kind === 'function' ? binding.body : binding.kind === 'object' ? binding.initialiser : undefined;
  return code ? [code] : [];
}

function isUnreadCode(node: SyntaxNode): boolean {
  return node.kind === 'unsupported' && !('inSpecification' in node);
}

/** Assembly can name a symbol in its text, and so can `asm("name")` on a declaration. */
function templateAfter(tokens: readonly Token[], keyword: number): readonly Token[] {
  const end = tokens.findIndex(({ text }, index) => index > keyword && (text === ':' || text === ')'));
  return tokens.slice(keyword + 1, end);
}

function wordsIn({ kind, text }: Token): string[] {
  if (kind === 'word') return [text];
  return kind === 'string' ? (text.replace(/\\./g, ' ').match(/[A-Za-z_]\w*/g) ?? []) : [];
}
