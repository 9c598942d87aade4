/** Parses skimmed tokens with tree-sitter-c, into nodes that point back at the real tokens. */
import { readFileSync } from 'node:fs';

import type { Parser, TreeCursor } from 'web-tree-sitter';
import { MOST_TREE_DEPTH, SyntaxFault, tooDeep } from '../syntax';
import { wasmPath } from './assets';
import type { CodeToken } from './code';
import type { TokenRange } from './outline';

export interface Node {
  readonly type: string;
  /** Its role in its parent. */
  readonly field: string | null;
  /** Token indices, both inclusive. */
  readonly first: number;
  last: number;
  /** Punctuation and keywords are among them, with their spelling as their type. */
  readonly children: Node[];
}

let loading: Promise<Parser> | undefined;

export function loadParser(): Promise<Parser> {
  return (loading ??= startParser());
}

async function startParser(): Promise<Parser> {
  const { Language, Parser } = await import('web-tree-sitter');
  await Parser.init({ wasmBinary: readFileSync(wasmPath('web-tree-sitter')) });
  return new Parser().setLanguage(await Language.load(readFileSync(wasmPath('tree-sitter-c'))));
}

/** The declarations or statements in the range. `suffix` completes one that the range cuts short. */
export function parse(parser: Parser, tokens: readonly CodeToken[], { start, end }: TokenRange, suffix = ''): Node[] {
  let text = '';
  const owners: number[] = [];
  for (let index = start; index < end; index++) {
    const spelling = tokens[index]!.spelling + (index === end - 1 ? suffix : '');
    if (spelling) text += `${spelling} `;
    while (owners.length < text.length) owners.push(index);
  }
  const tree = parser.parse(text)!;
  const cursor = tree.walk();
  try {
    if (!tree.rootNode.hasError) return text ? copyTree(cursor, owners, tokens).children : [];
    let faulty = tree.rootNode;
    for (let inner: typeof faulty | undefined = faulty; inner; inner = inner.children.find((child) => child.hasError))
      faulty = inner;
    const expected = faulty.isMissing ? (faulty.isNamed ? 'an expression' : `\`${faulty.type}\``) : undefined;
    const token = tokens[owners[faulty.startIndex + (expected ? 1 : 0)] ?? end - 1]!;
    throw new SyntaxFault(token, `syntax error: ${expected ? `expected ${expected} here` : 'this is not valid C'}`);
  } finally {
    cursor.delete();
    tree.delete();
  }
}

/** Each question put to tree-sitter crosses into WebAssembly, so the tree is copied out once. */
function copyTree(cursor: TreeCursor, owners: readonly number[], tokens: readonly CodeToken[]): Node {
  const visit = (): Node => {
    const first = owners[cursor.startIndex]!;
    return {
      type: cursor.nodeType,
      field: cursor.currentFieldName,
      first,
      last: tokens[first]!.through ?? first,
      children: [],
    };
  };
  const path = [visit()];
  for (;;) {
    if (path.length > MOST_TREE_DEPTH) throw tooDeep(tokens[path.at(-1)!.first]!, MOST_TREE_DEPTH);
    for (let moved = cursor.gotoFirstChild(); !moved;) {
      const node = path.pop()!;
      const parent = path.at(-1);
      if (!parent) return node;
      parent.children.push(node);
      parent.last = node.last;
      moved = cursor.gotoNextSibling();
      if (!moved) cursor.gotoParent();
    }
    path.push(visit());
  }
}

export function field(node: Node, name: string): Node | undefined {
  return node.children.find((child) => child.field === name);
}

export function fields(node: Node, name: string): Node[] {
  return node.children.filter((child) => child.field === name);
}

/** The items of a bracketed list. */
export function listed(node: Node): Node[] {
  return node.children.slice(1, -1).filter((child) => child.type !== ',');
}
