/** Pieces of C as text. */

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `    ${line}`);
}

export function braced(head: string, lines: readonly string[]): string {
  return [head, '{', ...indented(lines), '}'].join('\n');
}

export function literal(value: bigint): string {
  if (value === -(1n << 63n)) return '(-9223372036854775807 - 1)';
  if (value >= -(1n << 63n) && value < 1n << 63n) return `${value}`;
  if (value > 0n && value < 1n << 64n) return `${value}u`;
  return `((__int128)${literal(value >> 64n)} << 64 | ${BigInt.asUintN(64, value)}u)`;
}

export function quoted(bytes: Iterable<number>): string {
  const escaped = [...bytes].map((byte) => {
    const character = String.fromCharCode(byte & 255);
    if ('"\\?'.includes(character)) return `\\${character}`;
    return /[ -~]/.test(character) ? character : `\\${(byte & 255).toString(8).padStart(3, '0')}`;
  });
  return `"${escaped.join('')}"`;
}

export function quotedText(text: string): string {
  return quoted(new TextEncoder().encode(text));
}
