/** One encoding of a function, and the guesses that can be offered about it. */
import {
  candidatesFrom,
  foldOf,
  geometricBounds,
  isAccumulator,
  isGeometric,
  iterationBound,
  losesBits,
  Proposer,
  Samples,
  totalCandidates,
  totalSchemes,
  totalsOver,
  type Family,
  sequencesOf,
  type Candidate,
  type Source,
} from '../../candidates';
import {
  and,
  equal,
  freeVariables,
  int,
  isBitOperation,
  isNonlinear,
  mentions,
  subterms,
  type CheckKind,
  type Hint,
  type Loop,
  type RecordedRun,
  type Term,
} from '../../ir';
import {
  type Checker,
  type Effort,
  type Ledger,
  isAboutData,
  isInside,
  subsumes,
  nestOf,
  type Condition,
  type LoopTrace,
  type Obligation,
  type Prover,
} from '../../proof';
import { idleChecks } from './relevance';
import { shiftAmountIn, Summariser, type Sequence, type TiledGuess } from '../../tiling';

/** Past this many, a loop's candidates are not worth the slower procedures. */
const MOST_EXACT_CANDIDATES = 4;
const WIDEST_SHIFT = 64;

export interface AttemptOptions {
  /** Iterations to write out before the rest of each loop. */
  readonly peel?: ReadonlyMap<Loop, number>;
  /** Whether the code after an assertion may take it to have passed, as it may by default. */
  readonly reliesOnAssertions?: boolean;
  /** Runs to test guesses on before the solver sees them. */
  readonly runs?: () => readonly RecordedRun[];
}

export class ProofAttempt {
  readonly checker: Checker;
  readonly isUnrolled: boolean;
  /** The user's loop invariants that could not be proved. */
  readonly droppedHints = new Set<Hint>();
  /** Obligations that a model breaks, with the iterations that running it would take. */
  readonly tooLongToReplay = new Map<Obligation, number>();
  private readonly summariser: Summariser;
  private readonly proposer: Proposer;
  private readonly tiledCandidates = new Map<Candidate, Condition | undefined>();

  constructor(
    private readonly ledger: Ledger,
    prover: Prover,
    private readonly chosen: ReadonlySet<CheckKind>,
    { peel, reliesOnAssertions = true, runs }: AttemptOptions = {},
  ) {
    // A proof seldom needs an index to be in bounds, and such facts bring many cells into every query.
    const relied = new Set<CheckKind>(['overflow', 'undefined', ...chosen]);
    if (reliesOnAssertions) relied.add('assertion');
    const ignored = idleChecks(ledger.program, chosen);
    this.checker = ledger.newChecker(prover, { relyOn: relied, ignored, peel });
    this.isUnrolled = peel !== undefined;
    this.summariser = new Summariser(this.checker, ignored);
    let samples: Samples | undefined;
    this.proposer = new Proposer(this.checker, this.summariser, (candidate) => {
      if (runs && !peel) samples ??= new Samples(this.checker.trace, runs());
      return samples?.contradict(candidate) ?? false;
    });
  }

  /** The unproved obligations of the chosen kinds, assertions first. */
  remaining(): Obligation[] {
    const open = this.unproved().filter(({ statement }) => this.chosen.has(statement.check));
    return open.sort((a, b) => Number(b.statement.check === 'assertion') - Number(a.statement.check === 'assertion'));
  }

  /** Whether the obligation speaks only of inputs, so that no invariant would change it. */
  isSettled({ condition, decisions }: Obligation): boolean {
    const { checker } = this;
    return ![...freeVariables(checker.resolve(and(condition, decisions)))].some((symbol) =>
      checker.trace.carriedVariables.has(symbol),
    );
  }

  /** Whether a check is open that an invariant of some loop could bear on. */
  needsInvariants(): boolean {
    return this.remaining().some(({ loopsBefore }) => loopsBefore > 0);
  }

  /** `exact` is for when no better guess is to come, and `isGlance` for when invariants are yet to be guessed. */
  async discharge({ exact = false, isGlance = false } = {}): Promise<void> {
    for (const obligation of this.remaining()) {
      const isSettled = this.isSettled(obligation);
      const brief = isGlance && !isSettled ? { isGlance, coarse: this.dividesData() } : {};
      const effort = { rounds: 4, exact: exact || isSettled, wantsCore: true, ...brief };
      await this.checker.discharge([obligation], effort);
    }
  }

  /** The open obligations that have a quantifier to prove. */
  quantified(): Obligation[] {
    return this.remaining().filter(({ condition }) => subterms([condition]).some(({ kind }) => kind === 'forall'));
  }

  async dischargeByInduction(): Promise<void> {
    for (const step of [1n, -1n] as const)
      for (const obligation of this.quantified())
        await this.checker.discharge([obligation], { rounds: 2, isGlance: true, wantsCore: true }, step);
  }

  /** The open obligations that shift by an input, each with that input. */
  shifting(): { obligation: Obligation; amount: Term }[] {
    return this.remaining().flatMap((obligation) => {
      const amount = shiftAmountIn(this.checker, this.checker.resolve(obligation.condition));
      return amount ? [{ obligation, amount }] : [];
    });
  }

  async dischargeForEachAmount(): Promise<void> {
    for (const { obligation, amount } of this.shifting()) {
      const cases = Array.from({ length: WIDEST_SHIFT }, (_, bits) => equal(amount, int(bits)));
      await this.checker.dischargeByCases(obligation, cases, { rounds: 2, wantsCore: true });
    }
  }

  /** What a quick look does not prove is listed as an assumption. */
  async dischargeUnchosen(): Promise<void> {
    const unchosen = this.unproved().filter(({ statement }) => !this.chosen.has(statement.check));
    for (const loop of new Set(unchosen.map((obligation) => obligation.loop)))
      await this.checker.discharge(
        unchosen.filter((obligation) => obligation.loop === loop),
        { rounds: 1 },
      );
  }

  summarise(): Promise<void> {
    return this.summariser.summarise();
  }

  async offerUserHints(): Promise<void> {
    const dropped = await this.offerConditions(({ hints }) => hints.map(({ condition }) => condition), 'user');
    for (const hint of this.checker.trace.loops.flatMap(({ statement }) => statement.hints))
      if (dropped.has(hint.condition)) this.droppedHints.add(hint);
  }

  /** Our own candidates go with them, since they may leave out the obvious. Returns those that were not proved whole. */
  async offerConditions(conditionsOf: (loop: Loop) => readonly Term[], source: Source): Promise<Set<Term>> {
    const origins = new Map<Candidate, Term>();
    for (const loop of this.checker.trace.loops)
      for (const condition of conditionsOf(loop.statement))
        for (const candidate of candidatesFrom(this.checker, loop, condition, source))
          origins.set(candidate, condition);
    if (origins.size === 0) return new Set();
    const own = await this.proposer.propose(this.remaining(), 'plain');
    const rejected = await this.offer([...origins.keys(), ...own], { rounds: 3 });
    const retried = [...origins.keys()].filter((candidate) => rejected.has(candidate));
    const dropped =
      retried.length > MOST_EXACT_CANDIDATES ? retried : await this.offer(retried, { rounds: 3, exact: true });
    return new Set([...dropped].map((candidate) => origins.get(candidate) as Term));
  }

  /** The invariants that hold may let more summaries through, so those are tried again. */
  async tryTemplates(family: Family): Promise<void> {
    const proposed = await this.proposer.propose(this.remaining(), family);
    const unknown = (): Candidate[] => proposed.filter((candidate) => !this.checker.knows(candidate));
    const isDoneAfter = async (
      candidates: readonly Candidate[],
      effort: Effort,
      { isGlance = true } = {},
    ): Promise<boolean> => {
      const dropped = await this.offer(candidates, effort);
      if (dropped.size < candidates.length || !isGlance) await this.discharge({ isGlance });
      return this.remaining().length === 0;
    };
    // Claims about scalars are quick to try alone, and each one admitted makes the harder queries smaller.
    const scalars = family === 'plain' ? proposed.filter(({ indices }) => indices.length === 0) : [];
    if (await isDoneAfter(scalars, { rounds: 1, coarse: this.dividesData() })) return;
    // Of the claims that the sample runs left, the strongest are likely to hold, and then the rest are clutter.
    const strongest = unknown().filter((weaker) => !proposed.some((other) => subsumes(other, weaker)));
    if (await isDoneAfter(strongest, { rounds: 2, coarse: this.dividesData() })) return;
    const known = proposed.filter((candidate) => this.checker.knows(candidate));
    const rest = unknown().filter((weaker) => !known.some((other) => subsumes(other, weaker)));
    if (await isDoneAfter(rest, { rounds: 2 }, { isGlance: false })) return;
    if (family === 'extended') await this.offerExactly(unknown());
    const open = this.openVariableCount();
    if (unknown().length < proposed.length) await this.summarise();
    if (this.openVariableCount() < open) await this.discharge();
  }

  /** Whether some loop divides the contents of cells, as shifts and masks do. Z3 is slow to find models of that. */
  private dividesData(): boolean {
    const { trace } = this.checker;
    const terms = subterms([...trace.carriedVariables.values()].map(({ next }) => next));
    return terms.some((term) => (term.kind === 'div' || term.kind === 'mod') && isAboutData(trace, term));
  }

  /** The likeliest candidates of the loops that multiply or work on bits, with the slower procedures. */
  private async offerExactly(candidates: readonly Candidate[]): Promise<void> {
    for (const loop of this.checker.trace.loops) {
      const isHard = ({ holds }: Candidate): boolean =>
        subterms([holds, ...loop.carriedVariables.map(({ next }) => next)]).some(
          (term) => isNonlinear(term) || isBitOperation(term),
        );
      const likeliest = candidates.filter((each) => each.loop === loop && each.source === 'assertion');
      const hard = likeliest.slice(0, MOST_EXACT_CANDIDATES).filter(isHard);
      if ((await this.offer(hard, { rounds: 3, exact: true })).size < hard.length) await this.discharge();
    }
  }

  /** Whether a loop reaches its cells through a variable that has no closed form, as a binary search does. */
  hasFreeCursor(): boolean {
    return this.checker.trace.loops.some((loop) => {
      const cursors = this.summariser
        .openVariables(loop)
        .flatMap(({ cell, symbol }) => (cell.length === 0 ? [symbol] : []));
      return loop.accesses.some(({ indices }) => indices.some((index) => mentions(index, cursors)));
    });
  }

  /** The variables that decide when a loop ends, and that each of its iterations divides or multiplies. */
  geometricSequences(): Sequence[] {
    return this.openSequences().filter((sequence) => isGeometric(this.checker, sequence));
  }

  async offerGeometricBounds(): Promise<void> {
    for (const sequence of this.geometricSequences()) {
      const candidates = await geometricBounds(this.checker, sequence);
      await this.offer(candidates, { rounds: 1, exact: losesBits(sequence) });
      const bound = await iterationBound(this.checker, sequence.loop);
      if (bound) await this.offer([bound], { rounds: 2 });
    }
  }

  /** Inner loops first, as an outer sum adds up inner ones. Returns whether any was admitted. */
  async offerFolds(): Promise<boolean> {
    let count = 0;
    const visit = async (parent: LoopTrace | undefined): Promise<void> => {
      for (const loop of this.checker.trace.loops.filter((each) => each.parent === parent)) {
        await visit(loop);
        for (const carried of this.summariser.openVariables(loop)) {
          const guess = await foldOf(this.checker, carried);
          if (guess) count += (await this.checker.houdini([guess], { rounds: 2, exact: true })).admitted.length;
        }
      }
    };
    await visit(undefined);
    if (count > 0) await this.summarise();
    return count > 0;
  }

  hasTotalsOfEarlierLoops(): boolean {
    const goals = this.remaining().map(({ condition }) => this.checker.resolve(condition));
    return this.checker.trace.loops.some((loop) => totalsOver(this.checker, loop, goals).length > 0);
  }

  /** For the folds that add up what an earlier loop left: how that loop changes the total. */
  async tryTotals(): Promise<void> {
    const { checker } = this;
    const goals = this.remaining().map(({ condition }) => checker.resolve(condition));
    for (const loop of checker.trace.loops) {
      const totals = totalsOver(checker, loop, goals);
      if (totals.length === 0) continue;
      for (const scheme of totals.flatMap((total) => totalSchemes(checker, loop, total)))
        checker.folds.addInduction(scheme);
      const sequences = sequencesOf(checker, this.summariser.openVariables(loop));
      const candidates = totalCandidates(loop, totals, goals, sequences);
      if ((await this.offer(candidates, { rounds: 3 })).size === candidates.length) continue;
      await this.discharge();
      if (this.needsInvariants()) await this.tryTemplates('plain');
    }
  }

  private openVariableCount(): number {
    return this.checker.trace.loops.flatMap((loop) => this.summariser.openVariables(loop)).length;
  }

  /** Whether some loop has a variable that a fold could stand for. */
  hasAccumulators(): boolean {
    return this.openSequences().some(isAccumulator);
  }

  accumulatesMasks(): boolean {
    return this.openSequences().some(({ next }) =>
      subterms([next]).some(({ kind }) => kind === 'bitOr' || kind === 'bitAnd'),
    );
  }

  private openSequences(): Sequence[] {
    return sequencesOf(
      this.checker,
      this.checker.trace.loops.flatMap((loop) => this.summariser.openVariables(loop)),
    );
  }

  /** The lemmas behind the proof that were guessed as candidates, but for the long tables of geometric bounds. */
  async usedCandidates(): Promise<Candidate[]> {
    return (await this.checker.reliedOn({ rounds: 3 })).filter(
      (claim): claim is Candidate => 'source' in claim && claim.source !== 'geometric',
    );
  }

  /** The summaries and closed forms that hold between one loop and another that does some work. */
  midConditions(): TiledGuess[] {
    const { definitions } = this.summariser;
    const isWork = ({ tiling, indices }: TiledGuess): boolean => tiling !== undefined || indices.length > 0;
    const working = this.checker.trace.loops.filter(
      (loop) =>
        this.summariser.openVariables(loop).length > 0 ||
        definitions.some((each) => each.loop === loop && isWork(each)),
    );
    return definitions.filter((each) => {
      const later = working.filter((other) => other.order > each.loop.order && !isInside(other, each.loop));
      const isUsed = later.some(({ carriedVariables }) =>
        carriedVariables.some(({ next }) => each.defines && mentions(next, [each.defines.carried.symbol])),
      );
      return !each.loop.parent && later.length > 0 && (isWork(each) || isUsed);
    });
  }

  /** The tiles of a proof that used those candidates or, without them, all that were tried. */
  tilings(used?: readonly Candidate[]): Map<TiledGuess, Condition | undefined> {
    const summaries = [...this.summariser.outcomes];
    if (!used) return new Map([...this.tiledCandidates, ...summaries]);
    return new Map([
      ...summaries.filter(([, failed]) => !failed),
      ...used.map((candidate) => [candidate, undefined] as const),
    ]);
  }

  /** Without those of the checks that another attempt has proved. */
  private unproved(): Obligation[] {
    const open = new Set(this.ledger.unproved());
    return this.checker.unproved().filter(({ statement }) => open.has(statement));
  }

  /** One nest at a time, in order. Returns those that were not admitted. */
  private async offer(candidates: readonly Candidate[], effort: Effort): Promise<Set<Candidate>> {
    const dropped = new Set(candidates);
    for (const outermost of this.checker.trace.loops.filter(({ parent }) => !parent)) {
      const batch = candidates.filter(({ loop }) => nestOf(loop)[0] === outermost);
      const { admitted, rejected } = await this.checker.houdini(batch, effort);
      for (const candidate of admitted) dropped.delete(candidate);
      for (const candidate of batch) if (candidate.tiling) this.tiledCandidates.set(candidate, rejected.get(candidate));
    }
    return dropped;
  }
}
