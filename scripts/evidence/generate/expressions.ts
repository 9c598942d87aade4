/** Random integer expressions, each as the code has it and as a claim has it. The two differ only by a slip. */
import type { Draft } from './draft';
import { anyInteger } from './types';

export type Formula = (operands: readonly string[], side: 'code' | 'claim') => string;

const SMALL = ['0', '1', '2', '3', '5', '7', '-1', '-4'];
const EDGES = [
  '127',
  '128',
  '255',
  '256',
  '32767',
  '65535',
  '1u',
  '2L',
  '0x7fffffff',
  '0x80000000',
  '4294967295u',
  '-1L',
];
const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];

export function constant({ random }: Draft): string {
  return random.pick(random.chance(75) ? SMALL : EDGES).replace(/^-.*/, '($&)');
}

/** Over `count` operands. */
export function formula(
  draft: Draft,
  count: number,
  depth: number = draft.random.pick([0, 1, 1, 1, 2, 2, 3]),
): Formula {
  const { random } = draft;
  if (depth <= 0) {
    if (random.chance(20)) return shape(draft, constant(draft), [constant(draft)]);
    const at = random.chance(50) ? 0 : random.below(count);
    return (operands) => operands[at] as string;
  }
  const part = (): Formula => formula(draft, count, depth - 1 - random.below(2));
  const divisor = random.pick([2, 3, 4, 8, 10, -3]);
  const shift = random.pick([1, 2, 3, 7]);
  const mask = random.pick([1, 3, 7, 15, 255, 6, -4]);
  const bitwise = random.pick(['&', '|', '^']);
  return random.either(
    () => shape(draft, '($0 + $1)', ['($0 - $1)', '($0 | $1)', '($0 + $1 + 0u)'], part(), part()),
    () => shape(draft, '($0 - $1)', ['($1 - $0)', '($0 - (long)$1)'], part(), part()),
    () => shape(draft, `($0 * ${divisor})`, [`($0 * ${divisor}u)`, `($0 * ${divisor + 1})`], part()),
    () => shape(draft, `($0 / ${2 ** shift})`, [`($0 >> ${shift})`, `($0 / ${2 ** shift}u)`], part()),
    () => shape(draft, `($0 % ${2 ** shift})`, [`($0 & ${2 ** shift - 1})`, `($0 % ${2 ** shift}u)`], part()),
    () => shape(draft, `($0 ${random.pick(['/', '%'])} ${divisor})`, [`($0 % ${divisor}u)`], part()),
    () => shape(draft, `($0 >> ${shift})`, [`($0 / ${2 ** shift})`, `((unsigned)$0 >> ${shift})`], part()),
    () => shape(draft, `($0 << ${shift})`, [`((long)$0 << ${shift})`, `($0 << ${shift + 1})`], part()),
    () => shape(draft, `($0 ${bitwise} ${mask})`, [`($0 % ${mask + 1})`, `($0 + ${mask})`], part()),
    () => shape(draft, `($0 ${bitwise} $1)`, ['($0 + $1)', '($0 | $1)', '($0 ^ $1)'], part(), part()),
    () => shape(draft, `((${anyInteger(random).name})$0)`, ['$0', `((${anyInteger(random).name})$0)`], part()),
    () => shape(draft, random.pick(['(-$0)', '(~$0)', '($0 ? 0 : 1)']), ['(-$0)', '(~$0)'], part()),
    () => shape(draft, '($0 ? $1 : $2)', ['($0 ? $2 : $1)'], condition(draft, count, depth - 1), part(), part()),
    () =>
      shape(
        draft,
        random.pick(['($0 * $1)', '($1 ? $0 / $1 : 0)', '($0 % $1)', '($0 >> ($1 & 7))', '(1u << ($0 & 31))']),
        ['($0 * ($1 | 1))'],
        part(),
        part(),
      ),
  );
}

export function condition(draft: Draft, count: number, depth: number = draft.random.pick([0, 0, 0, 1])): Formula {
  const { random } = draft;
  if (depth > 0 && random.chance(40)) {
    const [right, wrong] = random.pick([
      ['&&', '||'],
      ['||', '&&'],
    ]);
    return shape(
      draft,
      `($0 ${right} $1)`,
      [`($0 ${wrong} $1)`],
      condition(draft, count, 0),
      condition(draft, count, 0),
    );
  }
  const operator = random.pick(COMPARISONS);
  const near = { '<': '<=', '<=': '<', '>': '>=', '>=': '>', '==': '<=', '!=': '>' }[operator];
  const last: Formula =
    count > 1 && random.chance(50) ? (operands) => operands[count - 1] as string : shape(draft, constant(draft), ['1']);
  const first: Formula = depth > 0 ? formula(draft, count, depth) : (operands) => operands[0] as string;
  return shape(draft, `($0 ${operator} $1)`, [`($0 ${near} $1)`, `((unsigned)$0 ${operator} $1)`], first, last);
}

/** `$0` in a template is the first part. */
function shape(draft: Draft, right: string, wrong: string[], ...parts: Formula[]): Formula {
  const templates = { claim: right, code: draft.slip(right, ...wrong) };
  return (operands, side) =>
    templates[side].replace(/\$(\d)/g, (_, at) => (parts[Number(at)] as Formula)(operands, side));
}
