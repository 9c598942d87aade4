import type { DataModel, MachineName } from '../machine';

export type ChosenCheck = 'assertions' | 'bounds' | 'overflow';

/** How pointer parameters may overlap: in any way, only by being equal pointers to one type, or not at all. */
export type Overlap = 'any' | 'same' | 'none';

export type Dump = 'ir' | 'strategies' | 'lemmas' | 'smt';

/** How one function is verified. */
export interface VerifySettings {
  /** From `--data-model`, which names `x86_64` or `i386`. */
  readonly dataModel?: DataModel;
  /** From `--machine`. With neither, each file's compile command chooses, and without one it is `x86_64`. */
  readonly machine?: MachineName;
  readonly checks: readonly ChosenCheck[];
  readonly overlap: Overlap;
  readonly assertNames: readonly string[];
  readonly timeoutSeconds: number;
  readonly crossCheck: boolean;
}
