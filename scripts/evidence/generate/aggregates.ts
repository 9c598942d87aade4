/** Random structs and unions, and the places in an object of such a type. Only the compiler knows their layout. */
import type { Draft } from './draft';
import { unusualInteger } from './features/integers';
import { anyNumber } from './types';

export type Shape =
  | { readonly kind: 'integer'; readonly name: string; readonly isBitField?: boolean }
  | { readonly kind: 'array'; readonly of: Shape; readonly length: number }
  | Aggregate;

export interface Aggregate {
  readonly kind: 'aggregate';
  readonly name: string;
  readonly isUnion: boolean;
  readonly isPacked: boolean;
  readonly members: readonly (readonly [name: string, shape: Shape])[];
}

export interface Place {
  readonly text: string;
  readonly shape: Shape;
  /** A pointer of its own type may be used on it: it is no bit-field, and is in nothing packed and in no union. */
  readonly isPlain: boolean;
}

const PACKINGS = [
  'typedef KIND __attribute__((packed)) { MEMBERS } $;',
  'typedef KIND { MEMBERS } __attribute__((__packed__)) $;',
  'typedef KIND { MEMBERS } __attribute__((packed, aligned(4))) $;',
  '#pragma pack(push, 1)\ntypedef KIND { MEMBERS } $;\n#pragma pack(pop)',
  '#pragma pack(2)\ntypedef KIND { MEMBERS } $;\n#pragma pack()',
  '_Pragma("pack(push, 4)") typedef KIND { MEMBERS } $; _Pragma("pack(pop)")',
];

export function isBitField(shape: Shape): boolean {
  return shape.kind === 'integer' && shape.isBitField === true;
}

export function declarationOf(name: string, shape: Shape): string {
  return shape.kind === 'array' ? declarationOf(`${name}[${shape.length}]`, shape.of) : `${shape.name} ${name}`;
}

function memberOf(draft: Draft, name: string, depth: number, percentBitFields: number): [string, Shape] {
  const { random } = draft;
  const type = random.chance(12) ? unusualInteger(draft) : anyNumber(random);
  if (random.chance(percentBitFields)) {
    draft.use('bit-field');
    const gap = random.chance(15) ? `unsigned : ${random.pick([0, 3])}; ` : '';
    const width = random.between(1, 8 * type.bytes);
    return [`${gap}${type.name} ${name} : ${width};`, { kind: 'integer', name: type.name, isBitField: true }];
  }
  const one: Shape =
    depth > 0 && random.chance(30) ? anyAggregate(draft, depth - 1) : { kind: 'integer', name: type.name };
  const shape: Shape = random.chance(40) ? { kind: 'array', of: one, length: random.between(2, 4) } : one;
  const alignment = random.chance(5) ? random.pick([' __attribute__((aligned(8)))', ' __attribute__((aligned))']) : '';
  return [`${declarationOf(name, shape)}${alignment};`, shape];
}

export function anyAggregate(draft: Draft, depth: number): Aggregate {
  const { random } = draft;
  const [isUnion, isPacked, percentBitFields] = [random.chance(30), random.chance(25), random.pick([0, 0, 30, 90])];
  draft.use(isUnion ? 'union' : 'padding');
  if (isPacked) draft.use('packing');
  const names = ['a', 'b', 'c', 'd'].slice(0, random.between(2, 4));
  const members = names.map((name) => [name, ...memberOf(draft, name, depth, percentBitFields)] as const);
  const name = draft.typedef(
    (isPacked ? random.pick(PACKINGS) : 'typedef KIND { MEMBERS } $;')
      .replace('KIND', isUnion ? 'union' : 'struct')
      .replace('MEMBERS', members.map(([, declaration]) => declaration).join(' ')),
  );
  return { kind: 'aggregate', name, isUnion, isPacked, members: members.map(([member, , shape]) => [member, shape]) };
}

/** The place itself, and every member within it. `index` spells one index below a length. */
export function placesIn(place: Place, index: (length: number) => string): Place[] {
  const { text, shape, isPlain } = place;
  if (shape.kind === 'integer') return [{ ...place, isPlain: isPlain && !shape.isBitField }];
  const parts: Place[] =
    shape.kind === 'array'
      ? [{ text: `${text}[${index(shape.length)}]`, shape: shape.of, isPlain }]
      : shape.members.map(([name, member]) => ({
          text: `${text}.${name}`,
          shape: member,
          isPlain: isPlain && !shape.isUnion && !shape.isPacked,
        }));
  return [place, ...parts.flatMap((part) => placesIn(part, index))];
}
