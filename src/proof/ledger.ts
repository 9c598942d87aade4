/**
 * The only source of a `Proof`. A checker shows that a check is not the first to fail in any run. That is a claim
 * about the program, whichever way it was encoded, so the results of several checkers add up.
 */
import { allStatements, type Check, type CheckKind, type Program } from '../ir';
import { Checker } from './checker';
import { encode, type EncodeOptions } from './encode';
import type { Prover } from './prover';

const issued = Symbol('issued by the ledger');

export interface Proof {
  readonly [issued]: true;
  /** The checks that were not required and not proved, so the proof assumes them. */
  readonly assumed: readonly Check[];
}

export class Ledger {
  /** All those of the program, in order. */
  readonly checks: readonly Check[];
  private readonly checkers: Checker[] = [];

  constructor(readonly program: Program) {
    this.checks = [...new Set(allStatements(program.body).filter((statement) => statement.kind === 'check'))];
  }

  newChecker(prover: Prover, options: EncodeOptions): Checker {
    const checker = new Checker(encode(this.program, options), prover);
    this.checkers.push(checker);
    return checker;
  }

  /** The checks of which every checker has some obligation left. */
  unproved(): Check[] {
    const left = this.checkers.map((checker) => new Set(checker.unproved().map(({ statement }) => statement)));
    return this.checks.filter((check) => left.every((open) => open.has(check)));
  }

  conclude(required: ReadonlySet<CheckKind>): Proof | undefined {
    const assumed = this.unproved();
    return assumed.some(({ check }) => required.has(check)) ? undefined : { [issued]: true, assumed };
  }
}
