/** Offers the checker a definition of everything that each loop changes: counters, trip counts, then tiles. */
import { freeVariables, type Check, type Term, type Variable } from '../ir';
import { currentValue, definition, type Checker, type Condition, type CarriedVariable, type LoopTrace } from '../proof';
import { closedForms } from './closed-form';
import { before, simplified } from './simplify';
import { framesOf, summariesOf, type TiledGuess } from './summaries';
import type { Tile } from './tiles';
import { tripBound } from './trips';

/** Summaries are about indices, so arithmetic on contents can stay opaque. Round 2 reaches the lemmas' own cells. */
const EFFORT = { rounds: 2, coarse: true };

export class Summariser {
  /** The summaries that rest on tiles, each with the condition that it failed, if any. */
  readonly outcomes = new Map<TiledGuess, Condition | undefined>();
  /** Every definition that was admitted. */
  readonly definitions: TiledGuess[] = [];
  private readonly live: ReadonlySet<Variable>;
  private readonly counted = new Set<LoopTrace>();
  private tried = new Set<Term>();

  /** Nothing is summarised for the sake of the `ignored` checks. */
  constructor(
    private readonly checker: Checker,
    ignored: ReadonlySet<Check>,
  ) {
    this.live = symbolsThatMatter(checker, ignored);
  }

  /** Call it again after other lemmas were admitted: they may let more through. */
  async summarise(): Promise<void> {
    this.tried = new Set();
    for (const loop of this.childrenOf(undefined)) await this.summariseNest(loop);
  }

  /** The loop-carried variables that a check depends on and that have no definition. */
  openVariables(loop: LoopTrace): CarriedVariable[] {
    return loop.carriedVariables.filter((carried) => this.live.has(carried.symbol) && !this.checker.isDefined(carried));
  }

  /** An inner loop needs the outer counter, and the outer tiles need the inner loop's. */
  private async summariseNest(loop: LoopTrace): Promise<void> {
    const children = this.childrenOf(loop);
    await this.defineScalars(loop);
    for (const child of children) await this.summariseNest(child);
    if (children.length > 0) await this.defineScalars(loop);
    while (await this.defineRegions(loop)) await this.defineScalars(loop);
    const frames = this.openRegions(loop).flatMap((carried) => framesOf(this.checker, carried));
    await this.checker.houdini(
      frames.filter((frame) => !this.checker.knows(frame)),
      EFFORT,
    );
  }

  private async defineScalars(loop: LoopTrace): Promise<void> {
    const { checker } = this;
    const guessesFor = async function* (carried: CarriedVariable): AsyncGenerator<TiledGuess> {
      const [entry, next] = [checker.resolve(carried.entry), checker.resolve(carried.next)];
      for await (const value of closedForms(checker, { loop, current: currentValue(carried), entry, next }))
        yield definition(carried, value);
    };
    while (
      await this.admitFirst(
        this.openVariables(loop)
          .filter(({ cell }) => cell.length === 0)
          .map(guessesFor),
      )
    );
    await this.countTrips(loop);
  }

  private async countTrips(loop: LoopTrace): Promise<void> {
    const bound = this.counted.has(loop) ? undefined : tripBound(this.checker, loop);
    if (!bound) return;
    const count = await simplified(this.checker, bound, { now: before(loop) });
    if (await this.checker.proveTrips(loop, count, EFFORT)) this.counted.add(loop);
  }

  private defineRegions(loop: LoopTrace): Promise<boolean> {
    const inner = [...this.outcomes.keys()].flatMap(({ loop: other, tiling }): readonly Tile[] =>
      other.parent === loop && tiling ? tiling.tiles : [],
    );
    const blocksBefore = ({ entry }: CarriedVariable): TiledGuess['plainLoop'] =>
      this.definitions.find(({ defines }) => entry.kind === 'read' && entry.variable === defines?.carried.symbol)
        ?.plainLoop;
    return this.admitFirst(
      this.openRegions(loop).map((carried) =>
        summariesOf(this.checker, carried, { inner, blocks: blocksBefore(carried) }),
      ),
    );
  }

  /** Offers one guess from each source at a time, since they may need each other, until some are admitted. */
  private async admitFirst(sources: readonly AsyncGenerator<TiledGuess>[]): Promise<boolean> {
    for (;;) {
      const batch: TiledGuess[] = [];
      for (const source of sources) {
        let guess = await source.next();
        while (!guess.done && this.tried.has(guess.value.holds)) guess = await source.next();
        if (!guess.done) batch.push(guess.value);
      }
      if (batch.length === 0) return false;
      for (const { holds } of batch) this.tried.add(holds);
      const { admitted, rejected } = await this.checker.houdini(batch, EFFORT);
      for (const guess of [...admitted, ...rejected.keys()])
        if (guess.tiling) this.outcomes.set(guess, rejected.get(guess));
      this.definitions.push(...admitted);
      if (admitted.length > 0) return true;
    }
  }

  private openRegions(loop: LoopTrace): CarriedVariable[] {
    return this.openVariables(loop).filter(({ cell }) => cell.length > 0);
  }

  private childrenOf(parent: LoopTrace | undefined): LoopTrace[] {
    return this.checker.trace.loops.filter((loop) => loop.parent === parent);
  }
}

function symbolsThatMatter({ trace }: Checker, ignored: ReadonlySet<Check>): Set<Variable> {
  const roots = [
    ...trace.obligations
      .filter(({ statement }) => !ignored.has(statement))
      .flatMap(({ path, condition }) => [path, condition]),
    ...trace.loops.map(({ continued }) => continued.path),
  ];
  const live = new Set(roots.flatMap((root) => [...freeVariables(root)]));
  for (const symbol of live) {
    const carried = trace.carriedVariables.get(symbol);
    for (const term of carried ? [carried.entry, carried.next] : [])
      for (const other of freeVariables(term)) live.add(other);
  }
  return live;
}
