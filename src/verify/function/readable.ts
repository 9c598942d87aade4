/** Rewrites that make a term read as a person would write it. They are for display: no proof sees them. */
import {
  add,
  div,
  equal,
  int,
  ite,
  linearIn,
  mod,
  multiply,
  negate,
  newVariable,
  nonNegative,
  ONE,
  operand,
  read,
  rewriter,
  splitMultiples,
  substitute,
  subterms,
  subtract,
  unwrapped,
  ZERO,
  type Term,
  type Variable,
} from '../../ir';

const LARGEST_BLOCK = 64n;

/** Without the wraps, and with C's division as one operator again. */
export function asWrittenInC(term: Term): Term {
  return rewriter((part, rewrite) => {
    const quotient = part.kind === 'ite' ? part.args.find(({ kind }) => kind === 'div') : undefined;
    return quotient && part === truncated(operand(quotient), operand(quotient, 1)) ? rewrite(quotient) : undefined;
  })(unwrapped(term));
}

function truncated(dividend: Term, divisor: Term): Term {
  return ite(nonNegative(dividend), div(dividend, divisor), negate(div(negate(dividend), divisor)));
}

/** A step for `rewriter` that puts `value` for each multiple of `unit`: with `i` for `4*l`, `8*l + 1` is `2*i + 1`. */
export function forMultiplesOf(unit: Term, value: Term): Parameters<typeof rewriter>[0] {
  return (part, rewrite) => {
    if (part.isBoolean) return undefined;
    const { quotient, remainder } = splitMultiples(part, unit);
    return quotient === ZERO ? undefined : add(multiply(rewrite(quotient), value), rewrite(remainder));
  };
}

/**
 * A loop that works in blocks gives a cell's value by cases on its place in the block:
 *
 *     j == 2*(j / 2) ? s[2*(j / 2)] : j == 2*(j / 2) + 1 ? s[2*(j / 2) + 1] : ...
 *
 * This works out each place by itself and joins those that agree, which here leaves `s[j]`.
 */
export function withBlocksJoined(value: Term, index: Variable): Term {
  const block = subterms([value]).find((part) => isBlockOf(part, index));
  const size = block && operand(block, 1);
  if (!block || size?.kind !== 'int') return value;
  const position = operand(block);
  const origin = subtract(read(index), position);
  const number = newVariable('block');
  const start = multiply(size, read(number));
  const cases = Array.from({ length: Number(size.value) }, (_, place) => {
    const there = substitute(value, [index], [add(origin, start, int(place))]);
    const overIndex = rewriter(forMultiplesOf(start, subtract(position, int(place))))(there);
    return substitute(overIndex, [number], [block]);
  });
  const count = (wanted: Term): number => cases.filter((each) => each === wanted).length;
  const commonest = cases.reduce((most, each) => (count(each) >= count(most) ? each : most));
  const joined = cases.reduceRight(
    (rest, each, place) => (each === commonest ? rest : ite(equal(mod(position, size), int(place)), each, rest)),
    commonest,
  );
  return subterms([joined]).length < subterms([value]).length ? joined : value;
}

/** Whether the term is `(index + offset) / size`, for a small constant size. */
function isBlockOf(term: Term, index: Variable): boolean {
  if (term.kind !== 'div') return false;
  const size = operand(term, 1);
  return size.kind === 'int' && size.value <= LARGEST_BLOCK && linearIn(operand(term), index)?.slope === ONE;
}
