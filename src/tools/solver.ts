/** Satisfiability of quantifier-free terms, by a native Z3 when there is one and the embedded one otherwise. */
import type { Term } from '../ir';
import type { Tools } from './locate';
import { SmtWriter, type Arithmetic } from './smt-text';
import type { Backend, Limits, Status } from './solver-backend';
import { EmbeddedZ3 } from './solver-embedded';
import { NativeZ3 } from './solver-native';

export interface Request {
  readonly limits: Limits;
  /** Hold for this check only. */
  readonly assuming?: readonly Term[];
  /** Terms whose values a `sat` answer gives. */
  readonly watching?: readonly Term[];
  readonly wantsCore?: boolean;
}

export interface Answer {
  readonly status: Status;
  /** Booleans are 0 and 1. */
  readonly values: ReadonlyMap<Term, bigint>;
  /** Assumptions that suffice for `unsat`. */
  readonly core: readonly Term[];
}

/** A growing set of assertions. It ends when the next one begins, or with an `unknown` answer. */
export interface Session {
  add(formulas: readonly Term[]): void;
  check(request: Request): Promise<Answer>;
}

export class Solver {
  private current: object | undefined;

  private transcript: ((text: string) => void) | undefined;

  constructor(private readonly backend: Backend) {}

  begin(arithmetic: Arithmetic, isOpaque?: (term: Term) => boolean): Session {
    const { backend } = this;
    const writer = new SmtWriter(arithmetic, isOpaque);
    backend.begin(arithmetic === 'nonlinear');
    this.current = writer;
    this.transcript?.('(reset)');
    const check = async ({ limits, assuming = [], watching = [], wantsCore }: Request): Promise<Answer> => {
      if (this.current !== writer) throw new Error('the solver session has ended');
      const literals = writer.name(assuming);
      const constants = writer
        .name(watching)
        .map((name, at) => ({ name, isBoolean: watching[at]?.isBoolean ?? false }));
      const status = await this.check(writer.take(), literals, limits);
      if (status === 'unknown') this.current = undefined;
      const values = status === 'sat' && watching.length > 0 ? await backend.values(constants) : [];
      const core = new Set(status === 'unsat' && wantsCore && literals.length > 0 ? await backend.core() : []);
      return {
        status,
        values: new Map(values.map((value, at) => [watching[at] as Term, value])),
        core: assuming.filter((_, at) => core.has(literals[at] ?? '')),
      };
    };
    return { add: (formulas) => writer.assert(formulas), check };
  }

  /** Of SMT-LIB declarations and assertions. */
  checkScript(script: string, limits: Limits): Promise<Status> {
    this.current = undefined;
    this.backend.begin(true);
    this.transcript?.('(reset)');
    return this.check(script, [], limits);
  }

  /** From now on, each query and its answer are also written there, as SMT-LIB. */
  transcribe(write: ((text: string) => void) | undefined): void {
    this.transcript = write;
  }

  /** Makes later answers independent of earlier queries. */
  forget(): void {
    this.current = undefined;
    this.backend.forget();
  }

  close(): Promise<void> {
    return this.backend.close();
  }

  private async check(commands: string, literals: readonly string[], limits: Limits): Promise<Status> {
    const start = performance.now();
    const status = await this.backend.check(commands, literals, limits);
    const milliseconds = Math.round(performance.now() - start);
    this.transcript?.(`${commands}(check-sat-assuming (${literals.join(' ')})) ; ${status} in ${milliseconds} ms`);
    return status;
  }
}

/** Z3 starts in the background. */
export function openSolver(tools: Pick<Tools, 'z3'>): Solver {
  return new Solver(tools.z3 ? new NativeZ3(tools.z3) : new EmbeddedZ3());
}
