/** Reads a source file however it was saved. */
import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { causeOf } from '../tools';

const MOST_MEGABYTES = 16;

export type Source =
  | {
      readonly kind: 'text';
      /** One character for each byte, with `\n` between lines. */
      readonly text: string;
      /** Set when the preprocessor would misread the file as it is saved. */
      readonly repaired?: 'UTF-16' | 'Shift-JIS' | 'line markers';
    }
  | { readonly kind: 'refused'; readonly cause: string };

export function readSource(path: string): Source {
  let bytes: Buffer;
  try {
    const status = statSync(path);
    if (!status.isFile()) return { kind: 'refused', cause: 'this is not a regular file: name a C source file' };
    if (status.size > MOST_MEGABYTES << 20)
      return refusal(`this file is larger than ${MOST_MEGABYTES} MB, which is tilecheck's limit: split or exclude it`);
    bytes = readFileSync(path);
  } catch (error) {
    return refusal(`cannot read this file: ${causeOf(error)}. Check its path and permissions`);
  }
  return decode(bytes);
}

function refusal(cause: string): Source {
  return { kind: 'refused', cause };
}

const LINE_MARKER = /^[ \t]*#[ \t]*(?:line[ \t]+)?\d+(?:[ \t]+".*"[ \t\d]*)?[ \t]*$/gm;

function decode(saved: Buffer): Source {
  if (['fffe0000', '0000feff'].includes(saved.toString('hex', 0, 4)))
    return refusal('this file is in UTF-32: save it as UTF-8');
  const transcoded = fromUtf16(saved);
  const bytes = transcoded ?? saved;
  if (bytes.includes(0)) return refusal('this is a binary file, not C source: exclude it, or save it as UTF-8');
  const plain = bytes
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/\r\n?/g, '\n');
  const unjoined = isUtf8(bytes) ? plain : withoutFalseSplices(plain);
  // Findings must point at the file that is being reviewed, not at the one that it was generated from.
  const text = unjoined.replace(LINE_MARKER, '');
  const repaired = transcoded
    ? 'UTF-16'
    : unjoined !== plain
      ? 'Shift-JIS'
      : text !== plain
        ? 'line markers'
        : undefined;
  return { kind: 'text', text, repaired };
}

/** Without a byte-order mark, UTF-16 shows in the zero bytes beside its first ASCII characters. */
function fromUtf16(bytes: Buffer): Buffer | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  const start = bytes.toString('latin1', 0, 4);
  const isLittleEndian = /^(?:\xff\xfe|(?:[\t-~]\0){2})/.test(start);
  if (!isLittleEndian && !/^(?:\xfe\xff|(?:\0[\t-~]){2})/.test(start)) return undefined;
  return Buffer.from((isLittleEndian ? bytes : Buffer.from(bytes).swap16()).toString('utf16le'));
}

/** The second byte of 表 in Shift-JIS is a backslash, which at the end of a `//` comment would swallow the next line. */
function withoutFalseSplices(text: string): string {
  return text.replace(/\/\/.*[\x81-\x9f\xe0-\xfc]\\[ \t]*$/gm, (comment) =>
    comment.replace(/[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]/g, '??'),
  );
}
