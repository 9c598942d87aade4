/** The one place where a guess becomes knowledge. */
import { and, any, equal, implies, not, scalars, TRUE, type Term } from '../ir';
import type { Folds } from './folds';
import { newFlag } from './ground';
import { bindsCounter, Induction, isWellFormed, type Condition, type Guess } from './induction';
import { byInduction } from './integer-induction';
import type { Fact } from './matching';
import type { Effort, Prover, Query } from './prover';
import { beyond, commonConjuncts } from './state';
import { Theory, type Claim, type ProgramPoint } from './theory';
import {
  isAboutData,
  isInside,
  nestOf,
  readsSamples,
  type CarriedVariable,
  type LoopTrace,
  type Obligation,
  type Trace,
} from './trace';

export interface HoudiniResult<G> {
  readonly admitted: readonly G[];
  /** With the first condition that was not proved. */
  readonly rejected: ReadonlyMap<G, Condition>;
}

export class Checker {
  private readonly theory: Theory;
  private readonly induction: Induction;
  private readonly open: Set<Obligation>;
  /** For each lemma, the ones that were proved with it, and how many came before those. */
  private readonly provenance = new Map<Claim, { batch: readonly Guess[]; after: number }>();
  private readonly relied = new Set<Claim>();

  constructor(
    readonly trace: Trace,
    private readonly prover: Prover,
  ) {
    this.theory = new Theory(trace);
    this.induction = new Induction(this.theory);
    this.open = new Set(trace.obligations);
  }

  get folds(): Folds {
    return this.theory.folds;
  }

  /** A term of the trace, with the proved definitions put in. */
  resolve(term: Term): Term {
    return this.theory.resolve(term);
  }

  isDefined(carried: CarriedVariable): boolean {
    return this.theory.isDefined(carried);
  }

  knows({ loop, holds }: Claim): boolean {
    return [...this.provenance.keys()].some((lemma) => lemma.loop === loop && lemma.holds === holds);
  }

  /** In the order in which they were proved. */
  lemmas(): Guess[] {
    return [...this.provenance.keys()];
  }

  unproved(): Obligation[] {
    return [...this.open];
  }

  /** Houdini: drops the guesses that fail until the rest hold by simultaneous induction, and keeps those as lemmas. */
  async houdini<G extends Guess>(guesses: readonly G[], effort: Effort): Promise<HoudiniResult<G>> {
    const rejected = new Map<G, Condition>();
    let live = guesses.filter((guess) => isWellFormed(guess, guesses, this.theory));
    const passed = new Map<string, number>();
    for (let before = -1; before !== live.length;) {
      before = live.length;
      for (const now of pointsOf(live)) {
        // A program point need not be checked again while the hypotheses that it can use stay the same.
        const usable = (): number => live.filter((guess) => isUsableAt(guess, now)).length;
        const key = `${now.loop.order} ${now.phase}`;
        if (passed.get(key) === usable()) continue;
        passed.set(key, usable());
        const own = live.filter((guess) => guess.loop === now.loop);
        for (const { guess, condition } of (await this.check(own, live, now, effort)).failed)
          if (!rejected.has(guess)) rejected.set(guess, condition);
        live = live.filter((guess) => !rejected.has(guess));
      }
    }
    const after = this.provenance.size;
    for (const guess of live) {
      if (guess.defines)
        this.theory.define(guess.defines.carried, this.theory.expand(guess.defines.value, guess.loop.counters));
      if (!live.some((other) => subsumes(other, guess))) this.theory.addLemma(guess);
      this.provenance.set(guess, { batch: live, after });
    }
    return { admitted: live, rejected };
  }

  /** Accepts a count of the iterations before the one that exits, as a term in the outer counters. */
  async proveTrips(loop: LoopTrace, count: Term, effort: Effort): Promise<boolean> {
    if (bindsCounter(count, loop)) return false;
    const context = this.induction.contextAfter(loop);
    const query = this.query(context, loop.parent, endOf(this.trace, loop));
    const { failed } = await this.prover.prove(query, [{ formula: equal(loop.last, count) }], effort);
    if (failed.size === 0) this.theory.defineTrips(loop, count);
    return failed.size === 0;
  }

  /**
   * Tries obligations in one query, which suits those of one loop. Those that it proves leave `unproved`. With a step,
   * their quantifiers are proved by induction in that direction.
   */
  async discharge(obligations: readonly Obligation[], effort: Effort, inductionStep?: 1n | -1n): Promise<void> {
    const last = obligations.at(-1);
    if (!last) return;
    const shared = obligations.reduce((known, { path }) => commonConjuncts(known, path), last.path);
    const goals = obligations.map((obligation) => {
      const formula = this.resolve(implies(beyond(obligation.path, shared), obligation.condition));
      return { obligation, formula: inductionStep ? byInduction(formula, inductionStep) : formula };
    });
    const { failed, core } = await this.prover.prove(this.queryAt({ ...last, path: shared }), goals, effort);
    for (const goal of goals) if (!failed.has(goal)) this.open.delete(goal.obligation);
    for (const claim of this.theory.lemmasOf(core)) this.relied.add(claim);
  }

  /** With a query for each case, and one for when none of them applies. It stops at the first that fails. */
  async dischargeByCases(obligation: Obligation, cases: readonly Term[], effort: Effort): Promise<void> {
    const query = this.queryAt(obligation);
    const used: Term[] = [];
    for (const each of [...cases, not(any(cases))]) {
      const goal = { formula: this.resolve(obligation.condition) };
      const { failed, core } = await this.prover.prove({ ...query, context: and(query.context, each) }, [goal], effort);
      if (failed.size > 0) return;
      used.push(...core);
    }
    this.open.delete(obligation);
    for (const claim of this.theory.lemmasOf(used)) this.relied.add(claim);
  }

  async holdsAt(obligation: Obligation, formula: Term, effort: Effort): Promise<boolean> {
    return (await this.implied(TRUE, [formula], obligation, effort)).size > 0;
  }

  /** Which formulas hold at a program point, or wherever a run meets an obligation, if `given` does. Nothing is recorded. */
  async implied(
    given: Term,
    formulas: readonly Term[],
    at: ProgramPoint | Obligation,
    effort: Effort,
  ): Promise<Set<Term>> {
    const there = 'phase' in at ? this.queryDuring(at) : this.queryAt(at);
    const query = { ...there, context: and(there.context, given) };
    const goals = [...new Set(formulas)].map((formula) => ({ formula }));
    const { failed } = await this.prover.prove(query, goals, { ...effort, isAdvice: true });
    return new Set(goals.filter((goal) => !failed.has(goal)).map(({ formula }) => formula));
  }

  /** The lemmas behind the obligations that were discharged with a core, for the report. */
  async reliedOn(effort: Effort): Promise<Claim[]> {
    for (const claim of this.relied) {
      const { batch, after } = this.provenance.get(claim) ?? { batch: [], after: 0 };
      const isEarlier = (other: Claim): boolean => (this.provenance.get(other)?.after ?? after) < after;
      for (const phase of (claim as Guess).defines ? [] : (['entry', 'step'] as const)) {
        const found = await this.check(
          [claim],
          batch,
          { loop: claim.loop, phase },
          { ...effort, wantsCore: true, isAdvice: true },
          isEarlier,
        );
        for (const used of found.used) this.relied.add(used);
      }
    }
    return [...this.relied];
  }

  queryAt({ path, loop, loopsBefore }: Obligation): Query {
    return this.query(this.resolve(path), loop, loopsBefore);
  }

  private async check<G extends Guess>(
    guesses: readonly G[],
    hypotheses: readonly Guess[],
    now: ProgramPoint,
    effort: Effort,
    admits?: (claim: Claim) => boolean,
  ): Promise<{ failed: { guess: G; condition: Condition }[]; used: Claim[] }> {
    const usable = hypotheses.filter((guess) => isUsableAt(guess, now));
    const selectors = new Map(usable.map((guess) => [guess, newFlag()]));
    const assume = this.induction.assuming(usable, now);
    const goals = guesses.flatMap((guess) =>
      this.induction.goalsOf(guess, now.phase).map(({ condition, formula }) => ({
        guess,
        condition,
        formula: assume(formula),
        selector: selectors.get(guess),
      })),
    );
    const facts = [...selectors].map(([guess, selector]) => this.theory.factOf(guess, selector, now));
    const during = this.queryDuring(now, facts, admits);
    const query = { ...during, context: assume(during.context) };
    const { failed, core } = await this.prover.prove(
      { ...query, witnesses: scalars(this.induction.witnesses) },
      goals,
      effort,
    );
    const assumed = usable.filter((guess) => core.includes(selectors.get(guess) as Term));
    return { failed: [...failed], used: [...assumed, ...this.theory.lemmasOf(core)] };
  }

  private queryDuring(now: ProgramPoint, extra?: readonly Fact[], admits?: (claim: Claim) => boolean): Query {
    const inside = now.phase === 'step' ? now.loop : now.loop.parent;
    return this.query(this.induction.contextAt(now), inside, endOf(this.trace, now.loop), extra, admits);
  }

  private query(
    context: Term,
    inside: LoopTrace | undefined,
    loopCount: number,
    extra: readonly Fact[] = [],
    admits?: (claim: Claim) => boolean,
  ): Query {
    const { theory } = this;
    const visits = nestOf(inside).map((loop) => theory.visit(loop, scalars(loop.counters)));
    return {
      context,
      visits,
      facts: theory.factsAbout(loopCount, extra, admits),
      impliedVisits: theory.impliedVisits,
      isAboutData: (term) => isAboutData(this.trace, term),
      readsSamples: (term) => readsSamples(this.trace, term),
    };
  }
}

/** A lemma that is another with more premises would only slow the queries down. */
export function subsumes(stronger: Guess, weaker: Guess): boolean {
  const isComparable = stronger.loop === weaker.loop && stronger.holds !== weaker.holds && !weaker.defines;
  return isComparable && stronger.holds !== TRUE && beyond(not(stronger.holds), not(weaker.holds)) === TRUE;
}

function pointsOf(guesses: readonly Guess[]): ProgramPoint[] {
  const loops = [...new Set(guesses.map(({ loop }) => loop))].sort((a, b) => a.order - b.order);
  return [
    ...loops.map((loop): ProgramPoint => ({ loop, phase: 'entry' })),
    ...loops.reverse().map((loop): ProgramPoint => ({ loop, phase: 'step' })),
  ];
}

/** Whether the guess speaks of iterations that are over, or under way, at that program point. */
function isUsableAt({ loop }: Guess, now: ProgramPoint): boolean {
  return loop.order < now.loop.order || (now.phase === 'step' && isInside(loop, now.loop));
}

/** How many loops have begun by the end of this one. */
function endOf(trace: Trace, loop: LoopTrace): number {
  let end = loop.order + 1;
  while (isInside(trace.loops[end], loop)) end++;
  return end;
}
