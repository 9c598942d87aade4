/** Random control flow and rarer forms of expression, over a few unsigned variables. */
import type { Draft } from '../draft';
import { fact, type Claim } from '../parts';
import { claimAbout } from '../recording';
import { anyInteger } from '../types';

const VARIABLES = ['a', 'b', 'c[0]', 'c[1]'];

function expression(draft: Draft): string {
  const { random } = draft;
  const [x, y] = [random.pick([...VARIABLES, 'n']), random.pick([...VARIABLES, '3u', '200u'])];
  const type = anyInteger(random).name;
  return random.pick([
    `${x} + ${y}`,
    `${x} * 5u + 1`,
    `(${type})(${x} - ${y})`,
    `${x} ?: ${y}`,
    `({ unsigned t = ${x}; if (t & 1) t += ${y}; t; })`,
    `(steps++, ${y})`,
    `${x} > ${y} || steps++`,
    `sizeof(steps++) + sizeof(char[n + 1])`,
    `_Generic((${type})0 + 0, int: 1, unsigned: 2, long: 3, default: ${y})`,
    `_Generic((${type})0, char: 1, signed char: 2, unsigned char: 3, default: 4)`,
    `__builtin_constant_p(steps++) ? 7 : ${y}`,
    `__builtin_choose_expr(sizeof(${type}) > 2, ${x}, steps++)`,
    `__builtin_types_compatible_p(__typeof__(${x} + 0), ${type})`,
    `__builtin_expect(${x} < ${y}, 0)`,
    `__builtin_${random.pick(['popcount', 'clz', 'ctz', 'bswap32', 'parity', 'ffs'])}(${y} | 8)`,
    `({ ${type === '_Bool' ? 'int' : type} t; unsigned over = __builtin_${random.pick(['add', 'sub', 'mul'])}_overflow(${x}, ${y}, &t); over + 2u * t; })`,
    `(unsigned[]){ 4, ${y} }[${x} & 1]`,
    `(unsigned[3]){ [0 ... 2] = ++steps }[${x} % 3]`,
    `"\\x81z"[${x} & 1] + '\\xf0' + 'ab'`,
    `-1 < ${y} ? -1 >> 1 : (${type})-1 / 2`,
  ]);
}

/** `labels` collects those that the function still has to place. */
function statement(draft: Draft, labels: string[], depth: number, isInLoop: boolean): string {
  const { random } = draft;
  const inner = (inLoop = isInLoop): string =>
    Array.from({ length: random.between(1, 2) }, () => statement(draft, labels, depth - 1, inLoop)).join(' ');
  const test = (): string => `${random.pick(VARIABLES)} ${random.pick(['& 1', '& 2', '< 5', '!= n'])}`;
  const assign = (): string => `${random.pick(VARIABLES)} ${random.pick(['=', '+=', '^='])} (${expression(draft)});`;
  const simple = [
    assign,
    assign,
    // Every jump uses up fuel, so every run ends.
    () => `if (fuel > 0 && (${test()})) { fuel--; goto ${random.pick(['first', 'second'])}; }`,
    ...(isInLoop ? [() => `if (${test()}) ${random.pick(['break', 'continue'])};`] : []),
  ];
  const compound = [
    () => `if (${test()}) { ${inner()} } else { ${inner()} }`,
    () => `for (turn = 0; turn < 2 && fuel > 0; turn++, fuel--) { ${inner(true)} }`,
    () => `do { ${inner(true)} } while (0);`,
    () =>
      `switch (${random.pick(VARIABLES)} & 3) { case 0: ${inner()} default: ${assign()} break; case 2 ... 3: ${assign()} }`,
    () => `switch (n) { case 7: if (${test()}) { ${assign()} case 2: ${assign()} } else { case 1: ${assign()} } }`,
  ];
  const label = labels.length > 0 && random.chance(depth > 0 ? 25 : 8) ? `${labels.pop()}: ` : '';
  return label + random.either(...simple, ...(depth > 0 ? compound : []));
}

export function jumps(draft: Draft): Claim[] {
  const { random } = draft;
  draft.use('goto in any order');
  draft.require(fact(`n == ${random.between(1, 2)}`));
  const labels = random.shuffled(['first', 'second']);
  const statements = Array.from({ length: random.between(2, 4) }, () => statement(draft, labels, 1, false));
  const start = 'unsigned a = 1, b = n, c[2] = { 6, 3 }, steps = 0; int fuel = 3, turn = 0;';
  return claimAbout(draft, [start, ...statements, ...labels.map((label) => `${label}:;`)], [...VARIABLES, 'steps']);
}
