/** Guessing loop invariants with Daikon: sample small runs at the loop heads, and lift what it reports. */
import {
  any,
  bind,
  equal,
  evaluate,
  forall,
  implies,
  int,
  isZero,
  mod,
  nonNegative,
  not,
  plus,
  TRUE,
  weightedSum,
} from '../ir';
import { FALSE, mentions, ONE, readsIn } from '../ir';
import type { Loop, Observer, Program, State, Summand, Term, Value } from '../ir';
import { runDaikon, type Relation, type Samples, type Tools } from '../tools';
import { cutPointsOf, type CutPoint } from './daikon-points';

/** Runs the program on varied inputs that meet its assumptions. */
export type TraceRuns = (observer: Observer) => void;

const MOST_SAMPLES = 600;
const MOST_HINTS_PER_POINT = 12;

/** Daikon fits linear relations in doubles, and a few huge values make it lose them. */
const LARGEST_SAMPLED = 2 ** 20;

/** From the start of a sweep, and from its cursor. */
const DISTANCES = [-3, -2, -1, 0, 1, 2, 3];

/** Conditions about the state at the top of each loop's body. They held on some runs, and that is all. */
export async function daikonHints(
  program: Program,
  { java, daikonJar }: Tools,
  seconds: number,
  traceRuns: TraceRuns,
): Promise<Map<Loop, Term[]>> {
  if (!java || !daikonJar) return new Map();
  const points = cutPointsOf(program);
  return liftRelations(points, await runDaikon(sample(points, traceRuns), { java, daikonJar }, seconds));
}

function sample(points: readonly CutPoint[], traceRuns: TraceRuns): Samples[] {
  const tables = points.map((point) => ({ point, rows: new Map<string, Value[]>() }));
  const visits = new Map<Loop, number>();
  traceRuns({
    atLoopHead: (loop, counter, state) => {
      // Long loops and deep nests are sampled ever more thinly.
      const visit = (visits.get(loop) ?? 0) + 1;
      if (counter > 16 && counter % 997 !== 0) return;
      visits.set(loop, visit);
      if (visit > MOST_SAMPLES && visit % 7 !== 0) return;
      for (const { point, rows } of tables) {
        if (point.loop !== loop || rows.size >= 4 * MOST_SAMPLES) continue;
        for (const row of rowsAt(point, state))
          if (row.every((value) => value < LARGEST_SAMPLED && value > -LARGEST_SAMPLED)) rows.set(row.join(), row);
      }
    },
  });
  return tables.map(({ rows }) => [...rows.values()].filter((_, at) => at % Math.ceil(rows.size / MOST_SAMPLES) === 0));
}

function rowsAt({ columns, sweep }: CutPoint, state: State): Value[][] {
  const row = (there: State): Value[] => columns.map((column) => evaluate(column, there));
  if (!sweep) return columns.length > 0 ? [row(state)] : [];
  const anchors = [evaluate(sweep.start, state), evaluate(sweep.cursor, state)];
  const indices = new Set(anchors.flatMap((anchor) => DISTANCES.map((distance) => plus(anchor, distance))));
  const states = [...indices].map((index) => bind(state, [sweep.index], [index]));
  return states.filter((there) => evaluate(sweep.premise, there) === 1).map(row);
}

export function liftRelations(
  points: readonly CutPoint[],
  relations: ReadonlyMap<number, readonly Relation[]>,
): Map<Loop, Term[]> {
  const hints = new Map<Loop, Term[]>();
  for (const [at, { loop, columns, sweep }] of points.entries()) {
    const isAboutCells = (claim: Term): boolean =>
      !sweep || readsIn(claim).some((cell) => cell.args.length > 0 && mentions(cell, [sweep.index]));
    const claims = (relations.get(at) ?? [])
      // Two scalars that happened never to meet are Daikon's commonest accident.
      .filter((relation) => sweep !== undefined || relation.kind !== 'nonZero')
      .toSorted((a, b) => RANKS[a.kind] - RANKS[b.kind])
      .map((relation) => claimOf(relation, columns))
      .filter((claim) => claim !== TRUE && claim !== FALSE && isAboutCells(claim))
      .slice(0, sweep ? MOST_HINTS_PER_POINT : 2 * MOST_HINTS_PER_POINT);
    const lifted = claims.map((claim) => (sweep ? forall([sweep.index], implies(sweep.premise, claim)) : claim));
    if (lifted.length > 0) hints.set(loop, [...new Set([...(hints.get(loop) ?? []), ...lifted])]);
  }
  return hints;
}

/** The less likely a kind is to hold by chance, the earlier it comes. */
const RANKS = { zero: 0, oneOf: 1, multiple: 2, nonNegative: 3, nonZero: 4 };

/** TRUE if the relation names a column that the point lacks. */
function claimOf(relation: Relation, columns: readonly Term[]): Term {
  if (relation.kind === 'oneOf') {
    const column = columns[relation.column];
    return column ? any(relation.values.map((value) => equal(column, int(value)))) : TRUE;
  }
  const parts: Summand[] = [[ONE, relation.form.constant]];
  for (const [at, weight] of relation.form.weights) {
    const column = columns[at];
    if (!column) return TRUE;
    parts.push([column, weight]);
  }
  const sum = weightedSum(parts);
  if (relation.kind === 'multiple') return isZero(mod(sum, int(relation.modulus)));
  if (relation.kind === 'nonNegative') return nonNegative(sum);
  return relation.kind === 'zero' ? isZero(sum) : not(isZero(sum));
}
