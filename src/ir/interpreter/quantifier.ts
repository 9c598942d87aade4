/** Deciding a quantifier exactly: narrow its variables by its premises, split what stays wide, and try what is left. */
import { operand, type Quantifier, type Variable } from '../term';
import type { Meter } from './meter';
import { openBox, whereFalse, type Box, type Known } from './narrow';
import { point } from './interval';
import { plus, toValue, type Value } from './value';

/** A wider interval is halved first, which may show that a half is outside the premise. */
const WIDEST_SWEEP = 1024n;
const STEPS_TO_NARROW = 500;
const STEPS_TO_TRY = 6;

/** The least values of the bound variables for which the body is false, if there are any. */
export function findWitness(
  quantifier: Quantifier,
  holds: (...values: Value[]) => boolean,
  known: Known,
  meter: Meter,
): Value[] | undefined {
  const { bound } = quantifier;

  const sweep = (box: Box, variable?: Variable): Value[] | undefined => {
    const values = bound.map((each) => toValue(box.get(each)?.low ?? 0n));
    const at = variable ? bound.indexOf(variable) : 0;
    const last = toValue(box.get(bound[at] as Variable)?.high ?? 0n);
    for (let value = values[at] ?? 0; value <= last; value = plus(value, 1)) {
      meter.spend(STEPS_TO_TRY);
      values[at] = value;
      if (!holds(...values)) return values;
    }
    return undefined;
  };

  const search = (wide: Box): Value[] | undefined => {
    meter.spend(STEPS_TO_NARROW);
    const box = whereFalse(operand(quantifier), wide, known);
    if (!box) return undefined;
    const undecided = [...box].filter(([, { low, high }]) => low === undefined || low !== high);
    if (undecided.length === 0) return sweep(box);
    for (const [variable, { low, high }] of undecided) {
      if (low === undefined || high === undefined) continue;
      if (high - low >= WIDEST_SWEEP) {
        const middle = (low + high) >> 1n;
        return (
          search(new Map(box).set(variable, { low, high: middle })) ??
          search(new Map(box).set(variable, { low: middle + 1n, high }))
        );
      }
      if (undecided.length === 1) return sweep(box, variable);
      let witness: Value[] | undefined;
      for (let value = low; value <= high && !witness; value++)
        witness = search(new Map(box).set(variable, point(value)));
      return witness;
    }
    return meter.halt({ kind: 'inconclusive' });
  };

  return search(openBox(bound));
}
