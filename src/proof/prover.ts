/** Decides which goals follow from a context and the facts. It errs only by failing to prove. */
import { all, isBitOperation, isNonlinear, not, subterms, type Read, type Term } from '../ir';
import { type Limits, type Session, type Solver } from '../tools';
import { arithmeticFacts } from './arithmetic-facts';
import { bitIdentities } from './bit-identities';
import { Grounding, type FactsAbout } from './ground';

export class OutOfTime extends Error {}

/** Z3 has given up on more queries than were allowed. */
export class TooHard extends Error {}

export interface Goal {
  readonly formula: Term;
  /** Switches on the hypothesis that stands or falls with this goal. */
  readonly selector?: Term;
}

export interface Query {
  readonly context: Term;
  readonly facts: FactsAbout;
  /** The iterations that the context is in. */
  readonly visits: readonly Read[];
  readonly impliedVisits: (term: Read) => readonly Read[];
  readonly witnesses?: readonly Term[];
  readonly isAboutData: (term: Term) => boolean;
  readonly readsSamples: (term: Term) => boolean;
}

export interface Effort {
  /** Of instantiation. */
  readonly rounds: number;
  /** Whether a goal with products or bit operations gets the slower procedures too. */
  readonly exact?: boolean;
  /** Leaves the wraps, products and divisions of cells' contents uninterpreted, which queries about indices can spare. */
  readonly coarse?: boolean;
  /** Gives up early, for a goal that will be tried again when more is known. */
  readonly isGlance?: boolean;
  readonly wantsCore?: boolean;
  /** No proof will rest on the answer, so it needs no audit. */
  readonly isAdvice?: boolean;
}

export interface Answer<G> {
  readonly failed: ReadonlySet<G>;
  /** The selectors of the facts that were needed, if asked for. */
  readonly core: readonly Term[];
}

/** The terms whose values are wanted, and constraints on the model, of which the first that can be met is. */
export interface Watch {
  readonly terms: readonly Term[];
  readonly preferences: readonly Term[];
}

export interface ProverOptions {
  readonly solver: Solver;
  readonly secondsLeft: () => number;
  /** Whether formulas that Z3's integer reasoning gave up on are unsatisfiable. */
  readonly lastResort: (formulas: readonly Term[]) => Promise<boolean>;
  /** Told of each set of formulas that was found unsatisfiable. It throws to object. */
  readonly audit?: (formulas: readonly Term[]) => Promise<void>;
}

/** In Z3's own count, which is the same on every run. A million is roughly half a second. */
const RESOURCES = { glance: 250_000, linear: 2_000_000, nonlinear: 1_000_000 };
/** For the searches during which that count stands still. */
const BACKSTOP_MILLISECONDS = { glance: 2_000, linear: 10_000, nonlinear: 2_000 };
/** With more goals some are sure to fail, so there is no point in asking before the last round. */
const MOST_GOALS_TO_HOPE_FOR = 12;

export class Prover {
  /** How many queries Z3 has given up on after a full search. Unlike the time taken, it is the same on every run. */
  giveUps = 0;
  private mostGiveUps = Infinity;
  private readonly gaveUpOn = new WeakSet<Goal>();

  constructor(private readonly options: ProverOptions) {}

  /** After so many more, the next query throws `TooHard`. */
  allowGiveUps(count: number): void {
    this.mostGiveUps = this.giveUps + count;
  }

  async prove<G extends Goal>(query: Query, goals: readonly G[], effort: Effort): Promise<Answer<G>> {
    const found = await this.proveLinearly(query, goals, effort);
    if (!effort.exact) return found;
    const [failed, core] = [new Set<G>(), [...found.core]];
    for (const goal of found.failed) {
      const used = await this.proveExactly(query, goal);
      if (used) core.push(...used);
      else failed.add(goal);
    }
    return { failed, core };
  }

  /** Values in a model of the context and of some instances of the facts. It need not be a real run. */
  async model(
    query: Query,
    watch: (formulas: readonly Term[]) => Watch,
    { rounds, isGlance }: Effort,
  ): Promise<ReadonlyMap<Term, bigint> | undefined> {
    const formulas = this.groundFully(query, rounds).formulas;
    const { terms, preferences } = watch(formulas);
    for (const arithmetic of subterms(formulas).some(isNonlinear)
      ? (['nonlinear', 'linear'] as const)
      : (['linear'] as const))
      for (const preference of preferences) {
        const session = this.options.solver.begin(arithmetic);
        session.add([...formulas, ...arithmeticFacts(formulas), preference]);
        const { status, values } = await session.check({
          limits: this.limits(isGlance ? 'glance' : arithmetic),
          watching: terms,
        });
        if (status === 'sat') return values;
        if (status === 'unknown' && !isGlance) this.giveUps++;
        if (status === 'unknown') break;
      }
    return undefined;
  }

  private async proveLinearly<G extends Goal>(query: Query, goals: readonly G[], effort: Effort): Promise<Answer<G>> {
    const grounding = newGrounding(query);
    const live = new Map(goals.map((goal) => [goal, grounding.goal(goal.formula)]));
    const failed = new Set<G>();
    const session = this.options.solver.begin('linear', effort.coarse ? query.isAboutData : undefined);
    const feed = feeder(session, grounding, [...live.values()], effort.coarse ? query.readsSamples : undefined);
    for (let round = 0; live.size > 0;) {
      const isLast = round === effort.rounds;
      const denial = not(all([...live.values()]));
      if (denial.kind === 'bool' && !denial.value) break;
      if (isLast || live.size <= MOST_GOALS_TO_HOPE_FOR) {
        const off = new Set(effort.exact ? [] : [...failed].map((goal) => goal.selector));
        const assuming = [denial, ...[...grounding.selectors].filter((selector) => !off.has(selector))];
        const { isUnchanged } = feed({ withArithmetic: round > 0 });
        const watching = isLast && live.size > 1 ? [...live.values()] : [];
        const answer =
          isUnchanged && !isLast
            ? undefined
            : await session.check({
                limits: this.limits(effort.isGlance ? 'glance' : 'linear'),
                assuming,
                watching,
                wantsCore: effort.wantsCore,
              });
        if (answer?.status === 'unsat') {
          if (!effort.isAdvice) await this.options.audit?.([...grounding.formulas, ...assuming]);
          return { failed, core: answer.core };
        }
        if (answer?.status === 'unknown' && !effort.isGlance) this.giveUps++;
        if (answer?.status === 'unknown') return this.proveInHalves(query, [...live.keys()], effort, failed);
        if (answer && isLast) {
          const falsified = [...live].filter(([, formula]) => answer.values.get(formula) !== 1n);
          for (const [goal] of falsified.length > 0 ? falsified : live) if (live.delete(goal)) failed.add(goal);
        }
      }
      if (!isLast) grounding.instantiate(++round);
    }
    return { failed, core: [] };
  }

  private async proveInHalves<G extends Goal>(
    query: Query,
    goals: readonly G[],
    effort: Effort,
    failed: Set<G>,
  ): Promise<Answer<G>> {
    if (goals.length === 1) {
      this.gaveUpOn.add(goals[0] as G);
      const retried = effort.coarse
        ? { failed: goals, core: [] }
        : await this.proveLinearly(query, goals, { ...effort, coarse: true });
      return { failed: new Set([...failed, ...retried.failed]), core: retried.core };
    }
    const middle = goals.length >> 1;
    const first = await this.proveLinearly(query, goals.slice(0, middle), effort);
    const second = await this.proveLinearly(query, goals.slice(middle), effort);
    return { failed: new Set([...failed, ...first.failed, ...second.failed]), core: [...first.core, ...second.core] };
  }

  /** The selectors of the facts that it was given, if the goal was proved. */
  private async proveExactly(query: Query, goal: Goal): Promise<Term[] | undefined> {
    let size = 0;
    for (const rounds of [1, 2]) {
      const { formulas, selectors } = this.groundFully(query, rounds, goal.formula);
      if (formulas.length === size) break;
      size = formulas.length;
      const terms = subterms(formulas);
      const [hasBits, hasProducts] = [terms.some(isBitOperation), terms.some(isNonlinear)];
      let isOpen = hasBits;
      if (!hasBits && !hasProducts && !this.gaveUpOn.has(goal)) continue;
      if (!hasBits) {
        const session = this.options.solver.begin('nonlinear');
        session.add([...formulas, ...(hasProducts ? arithmeticFacts(formulas) : [])]);
        const { status } = await session.check({ limits: this.limits('nonlinear') });
        if (status === 'unsat') {
          await this.options.audit?.(formulas);
          return selectors;
        }
        isOpen = status === 'unknown';
      }
      if (isOpen && (await this.options.lastResort(formulas))) return selectors;
      if (isOpen) this.giveUps++;
    }
    return undefined;
  }

  private groundFully(query: Query, rounds: number, denied?: Term): { formulas: Term[]; selectors: Term[] } {
    const grounding = newGrounding(query);
    const denial = denied ? [not(grounding.goal(denied))] : [];
    for (let round = 1; round <= rounds; round++) grounding.instantiate(round);
    return {
      formulas: [...grounding.formulas, ...grounding.selectors, ...denial],
      selectors: [...grounding.selectors],
    };
  }

  private limits(kind: keyof typeof RESOURCES): Limits {
    const left = Math.ceil(1000 * this.options.secondsLeft());
    if (left <= 0) throw new OutOfTime();
    if (this.giveUps > this.mostGiveUps) throw new TooHard();
    return { resources: RESOURCES[kind], milliseconds: Math.min(left, BACKSTOP_MILLISECONDS[kind]) };
  }
}

function newGrounding({ context, witnesses = [], facts, visits, impliedVisits }: Query): Grounding {
  const grounding = new Grounding(context, witnesses, facts, impliedVisits);
  for (const visit of visits) grounding.visitIteration(visit);
  return grounding;
}

/** Gives the session the formulas that it does not have yet. */
function feeder(
  session: Session,
  grounding: Grounding,
  goals: readonly Term[],
  isIgnored?: (product: Term) => boolean,
): (options: { withArithmetic: boolean }) => { isUnchanged: boolean } {
  const sent = new Set<Term>();
  let state = '';
  return ({ withArithmetic }) => {
    const [before, isFirst] = [sent.size, state === ''];
    const now = `${grounding.formulas.length} ${withArithmetic}`;
    if (state !== now) {
      const stated = [...goals, ...grounding.formulas];
      const known = [
        ...grounding.formulas,
        ...(withArithmetic ? [...arithmeticFacts(stated, isIgnored), ...bitIdentities(stated)] : []),
      ];
      const fresh = [...new Set(known)].filter((formula) => !sent.has(formula));
      for (const formula of fresh) sent.add(formula);
      session.add(fresh);
    }
    state = now;
    return { isUnchanged: !isFirst && sent.size === before };
  };
}
