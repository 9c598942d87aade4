/** Turns expanded tokens back into what the user wrote. */
import type { Position } from '../ir';
import { positionOf, type Invocation, type Token } from './token';

const LONGEST_TEXT = 2000;
const WITHHELD = '…';

/** Both ends are inclusive. A macro whose whole expansion lies between them appears as it was invoked. */
export function writtenText(tokens: readonly Token[], first = 0, last = tokens.length - 1): string {
  let text = '';
  for (let index = first; index <= last;) {
    if (text.length > LONGEST_TEXT) return `${text} ${WITHHELD}`;
    const whole = wholeInvocationAt(tokens, index, last);
    for (const token of whole?.invocation.written ?? [tokens[index]!]) {
      const runsTogether = (token.kind === 'word' || token.kind === 'number') && /\w/.test(text.slice(-1));
      text += (text && (token.spaced || runsTogether) ? ' ' : '') + shown(token);
    }
    index = whole ? whole.end : index + 1;
  }
  return text;
}

export function writtenAt(tokens: readonly Token[], first: number, last: number): { position: Position; text: string } {
  return { position: positionOf(tokens[first]!), text: writtenText(tokens, first, last) };
}

/** The only way in which a token's text may reach a message. */
export function shown({ file, kind, text }: Token): string {
  if (file.isForeign && kind !== 'punctuator') return WITHHELD;
  return kind === 'string' || kind === 'character' || kind === 'stray' ? fromBytes(text) : text;
}

/** Reads one character for each byte as UTF-8 where it is that, and otherwise as Latin-1. */
export function fromBytes(bytes: string): string {
  if (!/[\x80-\xff]/.test(bytes)) return bytes;
  const decoded = Buffer.from(bytes, 'latin1').toString();
  return decoded.includes('\ufffd') ? bytes : decoded;
}

/** The longest, and of equally long ones the innermost. */
function wholeInvocationAt(
  tokens: readonly Token[],
  index: number,
  last: number,
): { invocation: Invocation; end: number } | undefined {
  let best: { invocation: Invocation; end: number } | undefined;
  for (const invocation of tokens[index]!.within ?? []) {
    if (tokens[index - 1]?.within?.includes(invocation)) continue;
    let end = index + 1;
    while (end <= last + 1 && tokens[end]?.within?.includes(invocation)) end++;
    if (end <= last + 1 && end >= (best?.end ?? 0)) best = { invocation, end };
  }
  return best;
}
