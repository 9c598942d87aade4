/** Pointers that are copied, stored, swapped and written through at random, among a few small objects. */
import type { Draft } from '../draft';
import { fact, type Claim } from '../parts';
import { parcelOf } from '../features/parcels';
import { claimAbout } from '../recording';
import { anyNumber } from '../types';

export function pointers(draft: Draft): Claim[] {
  const { random } = draft;
  draft.use('pointer to a pointer');
  draft.require(fact(`n == ${random.between(1, 2)}`));
  const type = anyNumber(random).name;
  const node = draft.typedef(`typedef struct $_tag { ${type} cells[2]; ${type} *to; struct $_tag *next; } $;`);
  const [shared, saved] = [draft.global('shared'), draft.global('saved')];
  draft.definitions.push(`${random.pick(['', 'static '])}${type} ${shared}[2];`, `static ${type} *${saved};`);
  const some = <T>(options: readonly T[]): T[] => random.shuffled(options).slice(0, random.between(2, 4));
  // Each of these has two elements.
  const arrays = some(['a', 'b', 'rows[0]', 'rows[1]', 'u.cells', 'v.cells', 'heap', shared]);
  const holders = some(['p', 'q', 'table[0]', 'table[n - 1]', 'u.to', 'v.to', 'w->to', '*pp', saved, 'u.next->to']);
  const holder = (): string => random.pick(holders);
  const pointer = (): string =>
    random.either(
      () => random.pick(arrays),
      holder,
      holder,
      () => `(n == 1 ? ${holder()} : ${random.pick(arrays)})`,
    );
  const cell = (): string => `(${pointer()})[${random.pick(['0', '1', 'n - 1'])}]`;
  const simple = (): string =>
    random.either(
      () => `${holder()} = ${pointer()};`,
      () => `${holder()} = ${pointer()};`,
      () => `${cell()} = ${random.between(1, 99)};`,
      () => `${cell()} ^= ${cell()} + 1u;`,
      () => random.pick([`pp = &${holder()};`, 'w = &u;', 'w = &v;', 'u.next = w;', 'v = u;', '*w = v;']),
      () => {
        const swap = draft.helper(`void $(${type} **x, ${type} **y)`, `${type} *held = *x; *x = *y; *y = held;`);
        return `${swap}(&${holder()}, &${holder()});`;
      },
      () => `memmove(&${holder()}, &${holder()}, sizeof p);`,
      () => `memmove(${pointer()}, ${pointer()}, 2 * sizeof *p);`,
      () => {
        const parcel = parcelOf(draft, `(${pointer()})`, `${type} *`, 1);
        return `{ ${parcel.declarations.join(' ')} ${holder()} = ${parcel.open(parcel.value)}; }`;
      },
    );
  const statement = (): string =>
    random.either(
      simple,
      simple,
      simple,
      () => `if (${pointer()} == ${pointer()}) ${simple()}`,
      () => `for (int pass = 0; pass < 2; pass++) { ${simple()} ${simple()} }`,
    );
  const [first, second] = arrays;
  const start = [
    `${type} a[2] = { 1, 2 }, b[2] = { 3, 4 }, rows[2][2] = { { 5, 6 }, { 7, 8 } }, *heap = calloc(2, sizeof *heap);`,
    `${node} u = { { 9, 10 } }, v = { { 11, 12 } }, *w = &u;`,
    `${type} *p = ${first}, *q = ${second}, *table[2] = { q, p }, **pp = &q;`,
    `${shared}[0] = 13; ${shared}[1] = 14; ${saved} = p; u.to = p; v.to = q; u.next = v.next = &v;`,
  ];
  const statements = [...Array.from({ length: random.between(2, 5) }, statement), `${cell()} = 100;`];
  return claimAbout(
    draft,
    [...start, ...statements],
    [...arrays.map((array) => `${array}[0] ^ ${array}[1] * 2u`), cell()],
  );
}
