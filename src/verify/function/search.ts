/** What the strategies share while they work on one program. */
import type { Check, CheckKind, Program } from '../../ir';
import type { Lowered } from '../../lower';
import { Ledger, Prover } from '../../proof';
import { createRefuter, type Failure, type Refuter } from '../../refute';
import type { ChosenCheck, VerifySettings } from '../settings';
import { ProofAttempt, type AttemptOptions } from './attempt';
import { bitLevelProver, crossChecker } from './back-ends';
import type { Context } from './context';

export interface Refutation {
  readonly failure: Failure;
  readonly lowered: Lowered;
  readonly refuter: Refuter;
  /** How the pointers were placed, if the program was lowered again for that. */
  readonly overlap?: string;
}

export function kindOf(check: ChosenCheck): CheckKind {
  return check === 'assertions' ? 'assertion' : check;
}

export class Search {
  readonly chosen: ReadonlySet<CheckKind>;
  readonly prover: Prover;
  readonly refuter: Refuter;
  readonly ledger: Ledger;
  /** Each encoding of the program so far. */
  readonly attempts: ProofAttempt[] = [];
  /** What is known of the other checks without taking an unproved assertion for granted. */
  withoutAssertions: Ledger | undefined;
  ranOutOfTime = false;
  private readonly tasksDone = new Set<object | string>();

  constructor(
    readonly lowered: Lowered,
    readonly settings: VerifySettings,
    readonly context: Context,
    private deadline: number,
  ) {
    const { solver, tools, dump } = context;
    const { secondsLeft } = this;
    this.chosen = new Set(settings.checks.map(kindOf));
    const audit = settings.crossCheck ? crossChecker(tools) : undefined;
    this.prover = new Prover({ solver, secondsLeft, lastResort: bitLevelProver(solver, tools, secondsLeft), audit });
    this.refuter = createRefuter(lowered.program, this.chosen, secondsLeft);
    this.ledger = new Ledger(lowered.program);
    solver.transcribe(dump?.smt);
  }

  readonly secondsLeft = (): number => (this.deadline - performance.now()) / 1000;

  /** Moves the deadline, if it is nearer than that. */
  allow(seconds: number): void {
    this.deadline = Math.max(this.deadline, performance.now() + 1000 * seconds);
  }

  get program(): Program {
    return this.lowered.program;
  }

  /** The first attempt, on the program as it is written. */
  get plain(): ProofAttempt {
    return this.attempts[0] ?? this.newAttempt();
  }

  newAttempt(options: AttemptOptions = {}): ProofAttempt {
    const attempt = new ProofAttempt(this.ledger, this.prover, this.chosen, {
      runs: this.refuter.recordedRuns,
      ...options,
    });
    this.attempts.push(attempt);
    return attempt;
  }

  /** Those of the chosen kinds that no attempt has proved. */
  openChecks(): Check[] {
    return this.ledger.unproved().filter(({ check }) => this.chosen.has(check));
  }

  isProved(): boolean {
    return this.attempts.length > 0 && this.openChecks().length === 0;
  }

  refutedBy(failure: Failure | undefined): Refutation | undefined {
    return failure && { failure, lowered: this.lowered, refuter: this.refuter };
  }

  /** For work that the list of strategies offers in several places, and that is worth doing once. */
  hasDone(task: object | string): boolean {
    return this.tasksDone.has(task);
  }

  markDone(task: object | string): void {
    this.tasksDone.add(task);
  }
}
