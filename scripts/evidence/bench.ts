/** What a run works with. */
import type { Ledger } from './ledger';
import type { Prover } from './prover';

export interface Bench {
  readonly prover: Prover;
  readonly ledger: Ledger;
  /** For temporary files. */
  readonly folder: string;
  /** The verdicts whose programs are written out, whether or not they disagree. */
  readonly keep?: RegExp;
}
