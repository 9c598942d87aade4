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
  sequencesOf,
  type Candidate,
  type Source,
} from '../../candidates';
import {
  and,
  freeVariables,
  isBitOperation,
  isNonlinear,
  mentions,
  subterms,
  type CheckKind,
  type Hint,
  type Loop,
  type Term,
} from '../../ir';
import {
  type Checker,
  type Effort,
  type Ledger,
  isInside,
  nestOf,
  type Condition,
  type LoopTrace,
  type Obligation,
  type Prover,
} from '../../proof';
import { Summariser, type Sequence, type TiledGuess } from '../../tiling';

/** Past this many, a loop's candidates are not worth the slower procedures. */
const MOST_EXACT_CANDIDATES = 4;

export interface AttemptOptions {
  /** Iterations to write out before the rest of each loop. */
  readonly peel?: ReadonlyMap<Loop, number>;
  /** Whether the code after an assertion may take it to have passed, as it may by default. */
  readonly reliesOnAssertions?: boolean;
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
    { peel, reliesOnAssertions = true }: AttemptOptions = {},
  ) {
    // A proof seldom needs an index to be in bounds, and such facts bring many cells into every query.
    const relied = new Set<CheckKind>(['overflow', 'undefined', ...chosen]);
    if (reliesOnAssertions) relied.add('assertion');
    this.checker = ledger.newChecker(prover, { relyOn: relied, peel });
    this.isUnrolled = peel !== undefined;
    this.summariser = new Summariser(this.checker);
    this.proposer = new Proposer(this.checker, this.summariser);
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

  /** `exact` is for when no better guess is to come. */
  async discharge({ exact = false } = {}): Promise<void> {
    for (const obligation of this.remaining())
      await this.checker.discharge([obligation], {
        rounds: 4,
        exact: exact || this.isSettled(obligation),
        wantsCore: true,
      });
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
    const own = [...(await this.proposer.propose(this.remaining(), { extended: false })).values()].flat();
    const rejected = await this.offer([...origins.keys(), ...own], { rounds: 3 });
    const retried = [...origins.keys()].filter((candidate) => rejected.has(candidate));
    const dropped =
      retried.length > MOST_EXACT_CANDIDATES ? retried : await this.offer(retried, { rounds: 3, exact: true });
    return new Set([...dropped].map((candidate) => origins.get(candidate) as Term));
  }

  /** The invariants that hold may let more summaries through, so those are tried again. */
  async tryTemplates({ extended }: { extended: boolean }): Promise<void> {
    if (!(await this.offerTemplates({ extended }))) return;
    await this.discharge();
    if (this.remaining().length === 0) return;
    const open = this.openVariableCount();
    await this.summarise();
    if (this.openVariableCount() < open) await this.discharge();
  }

  /** Returns whether any was admitted. */
  private async offerTemplates({ extended }: { extended: boolean }): Promise<boolean> {
    const proposed = [...(await this.proposer.propose(this.remaining(), { extended })).values()].flat();
    // Claims about scalars are quick to try alone, and each one admitted makes the harder queries smaller.
    const scalars = extended ? [] : proposed.filter(({ indices }) => indices.length === 0);
    await this.offer(scalars, { rounds: 1 });
    if (scalars.some((candidate) => this.checker.knows(candidate))) await this.discharge();
    if (this.remaining().length === 0) return true;
    await this.offer(
      proposed.filter((candidate) => !this.checker.knows(candidate)),
      { rounds: 2 },
    );
    for (const loop of extended ? this.checker.trace.loops : []) {
      const isHard = ({ holds }: Candidate): boolean =>
        subterms([holds, ...loop.carriedVariables.map(({ next }) => next)]).some(
          (term) => isNonlinear(term) || isBitOperation(term),
        );
      const likeliest = proposed.filter(
        (each) => each.loop === loop && each.source === 'assertion' && !this.checker.knows(each),
      );
      await this.offer(likeliest.slice(0, MOST_EXACT_CANDIDATES).filter(isHard), { rounds: 3, exact: true });
    }
    return proposed.some((candidate) => this.checker.knows(candidate));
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

  private openVariableCount(): number {
    return this.checker.trace.loops.flatMap((loop) => this.summariser.openVariables(loop)).length;
  }

  /** Whether some loop has a variable that a fold could stand for. */
  hasAccumulators(): boolean {
    return this.openSequences().some(isAccumulator);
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
