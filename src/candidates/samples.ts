/** Most guesses are false on the first small run, which is far cheaper to see than with a solver. */
import {
  bind,
  evaluate,
  plus,
  Region,
  unlessHalted,
  type Read,
  type RecordedRun,
  type State,
  type Value,
  type Variable,
} from '../ir';
import type { Claim, LoopTrace, Trace } from '../proof';

/** A true claim takes them all, so this is what each survivor costs: a few milliseconds. */
const EVALUATIONS_PER_CLAIM = 700;
/** Enough for a quantifier over a small array. */
const STEPS_PER_EVALUATION = 20_000;
/** The cells around those that a small run touches. */
const NEARBY_INDICES = [0, 1, 2, 3, -1, 4, 5, 6, 7];

/** The top of one iteration of one run. */
interface Sample {
  readonly state: State;
  /** The values to try for a claim's indices. */
  readonly indices: readonly Value[];
}

export class Samples {
  private readonly byLoop = new Map<LoopTrace, Sample[]>();

  /** The trace must have no peeled iterations, so that its counters are those of the runs. */
  constructor(trace: Trace, runs: readonly RecordedRun[]) {
    for (const loop of trace.loops) this.byLoop.set(loop, []);
    for (const run of runs) {
      const state = stateOf(trace, run);
      const indices = indicesOf(trace, run);
      for (const loop of trace.loops)
        for (const { counters } of run.iterations.get(loop.statement)?.values() ?? [])
          this.byLoop.get(loop)?.push({ state: bind(state, loop.counters, counters), indices });
    }
  }

  /** Whether some run shows the claim to be false. */
  contradict({ loop, indices, holds }: Claim): boolean {
    const samples = this.byLoop.get(loop) ?? [];
    const turns = Math.min(EVALUATIONS_PER_CLAIM, samples.length * 20 ** indices.length);
    const pick = scatteredPicker();
    for (let turn = 0; turn < turns; turn++) {
      const sample = (indices.length === 0 && turns === samples.length ? samples[turn] : pick(samples)) as Sample;
      const values = indices.map(() => pick(sample.indices));
      sample.state.meter.refill(STEPS_PER_EVALUATION);
      if (unlessHalted(() => evaluate(holds, bind(sample.state, indices, values))) === 0) return true;
    }
    return false;
  }
}

/** The same choices each time, spread evenly: Lehmer's generator. */
function scatteredPicker(): <Item>(items: readonly Item[]) => Item {
  let seed = 1;
  return <Item>(items: readonly Item[]): Item => {
    seed = (seed * 48_271) % 2_147_483_647;
    return items[seed % items.length] as Item;
  };
}

/** The trace's symbols, with the values that the run gave them. Reading one that it gave none halts the meter. */
function stateOf(trace: Trace, run: RecordedRun): State {
  const { meter } = run;
  const missing = (): never => meter.halt({ kind: 'inconclusive' });
  const loopsByLast = new Map(trace.loops.map((loop) => [(loop.last as Read).variable, loop]));
  const valueOf = (symbol: Variable, at: readonly Value[]): Value => {
    const input = trace.inputs.get(symbol);
    if (input) return run.sourceOf(input.statement)(at);
    const carried = trace.carriedVariables.get(symbol);
    const loop = carried?.loop ?? loopsByLast.get(symbol) ?? missing();
    const iterations = run.iterations.get(loop.statement) ?? missing();
    if (!carried) {
      let count = 0;
      while (iterations.has([...at, count].join())) count++;
      return run.isWhole && count > 0 ? count - 1 : missing();
    }
    const depth = loop.counters.length;
    const content = iterations.get(at.slice(0, depth).join())?.contents.get(carried.variable) ?? missing();
    return content instanceof Region ? content.cell(at.slice(depth)) : content;
  };
  const regions = new Map<Variable, Region>();
  const contentOf = (symbol: Variable): Value | Region => {
    if (symbol.rank === 0) return valueOf(symbol, []);
    const region = regions.get(symbol) ?? new Region(meter, (at) => valueOf(symbol, at));
    regions.set(symbol, region);
    return region;
  };
  return { meter, contentOf, witnesses: new Map() };
}

/** In a region that pointers share, a claim may speak of the cells from any of their offsets on. */
function indicesOf(trace: Trace, run: RecordedRun): Value[] {
  const addresses = [...trace.inputs].filter(
    ([{ rank }, { statement }]) => rank === 0 && statement.origin === 'address',
  );
  const starts = new Set([0, ...addresses.map(([, { statement }]) => run.sourceOf(statement)([]))]);
  return [...starts].flatMap((start) => NEARBY_INDICES.map((index) => plus(start, index)));
}
