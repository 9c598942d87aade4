/** A conjunction of ground formulas as one circuit. */
import {
  all,
  allEqual,
  conjuncts,
  FALSE,
  newVariable,
  operand,
  read,
  readsIn,
  rewriter,
  intervals,
  summands,
} from '../ir';
import type { Range, Read, Term } from '../ir';
import { Circuit, type Gate } from './bit-vector-circuit';

export interface BitQuery {
  readonly circuit: Circuit;
  /** If these bits cannot all be 1, the formulas have no model. In an exact circuit the converse holds too. */
  readonly required: readonly Gate[];
}

/** A larger circuit would not be decided in time. */
const MOST_GATES = 100_000;
const MOST_READS_OF_A_REGION = 600;
const INFERENCE_ROUNDS = 6;

export function bitQuery(formulas: readonly Term[]): BitQuery | undefined {
  const circuit = new Circuit('free');
  const formula = all(formulas);
  const bounds = inferBounds(conjuncts(formula));
  if ([...bounds.values()].some(intervals.isEmpty)) return { circuit, required: [circuit.truth(FALSE)] };

  // Each read becomes a scalar with the tightest range known, from which the constructors narrow every other term.
  const standIns = new Map<Read, Term>();
  const flatten = rewriter((term) => (term.kind === 'forall' ? term : standIns.get(term as Read)));
  for (const each of readsIn(formula))
    standIns.set(each, read(newVariable('bits', 0, closed(bounds.get(each) ?? each.range))));

  const required = conjuncts(flatten(formula)).map((part) => circuit.truth(part));
  for (const standIn of standIns.values()) required.push(...rangeGates(circuit, standIn));
  for (const reads of readsByRegion([...standIns.keys()])) {
    if (reads.length > MOST_READS_OF_A_REGION) return undefined;
    for (const [at, a] of reads.entries()) {
      for (const b of reads.slice(0, at)) {
        const isSameCell = allEqual(a.args.map(flatten), b.args.map(flatten));
        if (isSameCell === FALSE) continue;
        const [x, y] = [flatten(a), flatten(b)];
        // Of an unbounded value only the low bits are compared.
        if (!x.range || !y.range) circuit.isExact = false;
        const width = Math.max(circuit.whole(x).width, circuit.whole(y).width);
        const agree = circuit.equal(circuit.bits(x, width), circuit.bits(y, width));
        required.push(circuit.gate({ kind: 'or' }, 1, circuit.not(circuit.truth(isSameCell)), agree));
      }
      if (circuit.gates.length > MOST_GATES) return undefined;
    }
  }
  return circuit.gates.length > MOST_GATES ? undefined : { circuit, required };
}

function readsByRegion(reads: readonly Read[]): Read[][] {
  const regions = new Set(reads.filter(({ args }) => args.length > 0).map(({ variable }) => variable));
  return [...regions].map((region) => reads.filter(({ variable }) => variable === region));
}

/** The constructors take a range for granted, so it has to be stated below them. */
export function rangeGates(circuit: Circuit, leaf: Term): Gate[] {
  if (!leaf.range) return [];
  const { low, high } = leaf.range;
  const bits = circuit.whole(leaf);
  const [width, limit] = [bits.width + 1, 1n << BigInt(bits.width - 1)];
  if (high >= limit || low < -limit) {
    circuit.isExact = false;
    return [];
  }
  const value = circuit.resize(bits, width);
  const atMost = (a: Gate, b: Gate): Gate =>
    circuit.not(circuit.isNegative(circuit.gate({ kind: 'subtract' }, width, b, a)));
  return [
    ...(low > -limit ? [atMost(circuit.constant(low, width), value)] : []),
    ...(high < limit - 1n ? [atMost(value, circuit.constant(high, width))] : []),
  ];
}

function closed(interval: intervals.Interval | undefined): Range | undefined {
  return interval?.low === undefined || interval.high === undefined
    ? undefined
    : { low: interval.low, high: interval.high };
}

/** Bounds on reads that follow from the linear conjuncts. */
function inferBounds(facts: readonly Term[]): Map<Term, intervals.Interval> {
  const bounds = new Map<Term, intervals.Interval>();
  const intervalOf = (term: Term): intervals.Interval => bounds.get(term) ?? term.range ?? intervals.EVERYTHING;
  for (let round = 0; round < INFERENCE_ROUNDS; round++) {
    for (const fact of facts) {
      const atom = fact.kind === 'not' ? operand(fact) : fact;
      const allowed = allowedBy(atom, atom === fact);
      if (!allowed) continue;
      const parts = summands(operand(atom));
      for (const [target, weight] of parts) {
        if (target.kind !== 'read') continue;
        const rest = parts.reduce(
          (interval, [other, factor]) =>
            other === target ? interval : intervals.sum(interval, intervals.scaled(intervalOf(other), -factor)),
          allowed,
        );
        const interval = intervals.meet(intervalOf(target), intervals.unscaled(rest, weight));
        bounds.set(target, interval);
        if (intervals.isEmpty(interval)) return bounds;
      }
    }
  }
  return bounds;
}

function allowedBy(atom: Term, holds: boolean): intervals.Interval | undefined {
  if (atom.kind === 'nonNegative') return holds ? { low: 0n } : { high: -1n };
  return atom.kind === 'isZero' && holds ? intervals.point(0n) : undefined;
}
