/** One encoding of a function, with what has been proved about it and what is still open. */
import { Proposer, Samples, sequencesOf, type Candidate } from '../../candidates';
import {
  and,
  freeVariables,
  mentions,
  subterms,
  type CheckKind,
  type Hint,
  type Loop,
  type RecordedRun,
} from '../../ir';
import {
  type Checker,
  type Effort,
  type Ledger,
  isAboutData,
  isInside,
  nestOf,
  type Condition,
  type Obligation,
  type Prover,
} from '../../proof';
import { idleChecks } from './relevance';
import { Summariser, type Sequence, type TiledGuess } from '../../tiling';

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
  readonly summariser: Summariser;
  readonly proposer: Proposer;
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

  /** Whether some loop divides the contents of cells, as shifts and masks do. Z3 is slow to find models of that. */
  dividesData(): boolean {
    const { trace } = this.checker;
    const terms = subterms([...trace.carriedVariables.values()].map(({ next }) => next));
    return terms.some((term) => (term.kind === 'div' || term.kind === 'mod') && isAboutData(trace, term));
  }

  openSequences(): Sequence[] {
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
  async offer(candidates: readonly Candidate[], effort: Effort): Promise<Set<Candidate>> {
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
