/** The values of numbers, characters and strings. */
import type { Token } from './token';
import type { Expression } from './tree';
import { basicType, INT } from './types';
import { writtenAt } from './written';

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?(?:ll?)?|ll?u)$/i;
const FLOAT = /^(?:0x[\da-f.]+p[+-]?\d+|(?:\d*\.\d*(?:e[+-]?\d+)?|\d+e[+-]?\d+))(?:[fl]|f\d+x?)?$/i;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27 };
const PIECE = /\\([0-7]{1,3})|\\x([\da-fA-F]+)|\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8}))|\\(.)|./gs;

/** One number or character, or adjacent strings. */
export function literalAt(tokens: readonly Token[], first: number, last: number): Expression {
  const written = writtenAt(tokens, first, last);
  const { kind, text } = tokens[first]!;
  if (kind === 'number') {
    const [, digits, suffix] = INTEGER.exec(text) ?? [];
    if (digits === undefined || suffix === undefined)
      return FLOAT.test(text)
        ? { ...written, kind: 'float', literal: text }
        : { ...written, kind: 'unsupported', construct: 'this form of number' };
    const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
    return { ...written, kind: 'number', value, suffix: suffix.toLowerCase(), decimal: !/^0./.test(digits) };
  }
  const parts = tokens.slice(first, last + 1);
  if (parts.some((part) => !/^(?:'|"|u8")/.test(part.text)))
    return { ...written, kind: 'unsupported', construct: `a wide ${kind}` };
  const bytes = parts.flatMap((part) => bytesOf(part.text.replace(/^(?:u8)?./, '').slice(0, -1)));
  if (kind === 'string') return { ...written, kind: 'string', bytes };
  const packed = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  const number: Expression = {
    ...written,
    kind: 'number',
    value: BigInt.asIntN(32, packed),
    suffix: '',
    decimal: true,
  };
  if (packed < (bytes.length === 1 ? 0x80n : 0x8000n)) return number;
  // Its value depends on the sign of `char`, or on the width of `int`.
  const operand: Expression =
    bytes.length === 1 ? { ...written, kind: 'cast', type: basicType(['char']), operand: number } : number;
  return { ...written, kind: 'cast', type: INT, operand };
}

function bytesOf(inside: string): number[] {
  return [...inside.matchAll(PIECE)].flatMap(([whole, octal, hex, short, long, escaped]): number[] => {
    if (octal) return [parseInt(octal, 8) & 0xff];
    if (hex) return [parseInt(hex.slice(-2), 16)];
    const universal = short ?? long;
    if (universal) return [...Buffer.from(String.fromCodePoint(Math.min(parseInt(universal, 16), 0x10ffff)))];
    return [escaped ? (ESCAPES[escaped] ?? escaped.charCodeAt(0)) : whole.charCodeAt(0)];
  });
}
