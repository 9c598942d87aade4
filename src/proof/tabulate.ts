/**
 * Branch-free code that maps a small value to another, such as a digit to its character, is evaluated for every value
 * and replaced by the few straight lines that its results lie on. The new term equals the old one.
 */
import {
  add,
  atMost,
  int,
  isBitOperation,
  ite,
  ONE,
  rewriter,
  scale,
  sizeOf,
  subterms,
  summands,
  weightedSum,
  type Range,
  type Term,
} from '../ir';

/** A byte. */
const MOST_VALUES = 256n;
/** Fewer bit operations are no trouble as they stand. */
const FEWEST_OPERATIONS = 2;
/** More lines would be as hard on the solver as the bit operations. */
const MOST_LINES = 12;

interface Line {
  readonly last: bigint;
  readonly slope: bigint;
  readonly offset: bigint;
}

const tables = new WeakMap<Term, Term | undefined>();

export function tabulated(term: Term): Term {
  if (!subterms([term]).some(isBitOperation)) return term;
  return rewriter((part) => {
    if (part.kind === 'forall') return part;
    if (isBitOperation(part) && !tables.has(part)) tables.set(part, asLines(part));
    return tables.get(part);
  })(term);
}

function asLines(term: Term): Term | undefined {
  const inputs = narrowestCut(term);
  if (!inputs) return undefined;
  const inside = subterms([term], (part) => !inputs.includes(part));
  if (inside.filter((part) => isBitOperation(part) || part.kind === 'ite').length < FEWEST_OPERATIONS) return undefined;
  const key = keyOf(inputs, inside);
  const results = new Map<bigint, bigint>();
  for (const values of combinationsOf(inputs)) {
    const valueOf = rewriter((part) => values[inputs.indexOf(part)]);
    const [at, result] = [valueOf(key), valueOf(term)];
    if (at.kind !== 'int' || result.kind !== 'int' || (results.get(at.value) ?? result.value) !== result.value)
      return undefined;
    results.set(at.value, result.value);
  }
  const lines = linesThrough([...results].sort(([a], [b]) => Number(a - b)));
  if (lines.length > MOST_LINES) return undefined;
  return lines
    .map(({ last, slope, offset }) => ({ isOn: atMost(key, int(last)), value: add(scale(key, slope), int(offset)) }))
    .reduceRight((later: Term | undefined, { isOn, value }) => (later ? ite(isOn, value, later) : value), undefined);
}

/** Subterms without bit operations that determine the term, and that have the fewest values between them. */
function narrowestCut(term: Term): Term[] | undefined {
  const isLeaf = ({ kind }: Term): boolean => kind === 'read' || kind === 'forall';
  const order = subterms([term], (part) => !isLeaf(part));
  const cut = new Set([term]);
  let [best, fewest]: [Term[] | undefined, bigint] = [undefined, MOST_VALUES + 1n];
  let operations = order.filter(isBitOperation).length;
  for (const part of order.toReversed().filter((each) => !isLeaf(each))) {
    cut.delete(part);
    for (const arg of part.args) if (arg.kind !== 'int') cut.add(arg);
    if (isBitOperation(part)) operations--;
    if (operations > 0) continue;
    const count = [...cut].reduce((product, { range }) => product * (range ? sizeOf(range) : MOST_VALUES + 1n), 1n);
    if (count <= MOST_VALUES && (!best || count < fewest)) [best, fewest] = [[...cut], count];
  }
  return best;
}

/** The one number that the inputs are fields of. It is a guess, which the table then confirms or not. */
function keyOf(inputs: readonly Term[], inside: readonly Term[]): Term {
  const whole =
    inputs.length > 1 &&
    inside.find(({ kind, args }) => kind === 'sum' && inputs.every((input) => args.includes(input)));
  return whole ? weightedSum(summands(whole).filter(([part]) => inputs.includes(part))) : (inputs[0] ?? ONE);
}

function combinationsOf([first, ...rest]: readonly Term[]): Term[][] {
  if (!first) return [[]];
  const range = first.range as Range;
  const values = Array.from({ length: Number(sizeOf(range)) }, (_, at) => int(range.low + BigInt(at)));
  return combinationsOf(rest).flatMap((others) => values.map((value) => [value, ...others]));
}

/** Each line is level or rises by one, and goes through as many of the points as it can. */
function linesThrough(points: readonly (readonly [bigint, bigint])[]): Line[] {
  const lines: Line[] = [];
  points.forEach(([x, y], at) => {
    const line = lines.at(-1);
    if (line && line.slope * x + line.offset === y) lines[lines.length - 1] = { ...line, last: x };
    else {
      const [nextX, nextY] = points[at + 1] ?? [x + 1n, y];
      const slope = nextY - y === nextX - x ? 1n : 0n;
      lines.push({ last: x, slope, offset: y - slope * x });
    }
  });
  return lines;
}
