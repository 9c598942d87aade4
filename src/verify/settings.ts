import type { DataModel } from '../syntax';

export type ChosenCheck = 'assertions' | 'bounds' | 'overflow';

/** How pointer parameters may overlap: in any way, only by being equal pointers to one type, or not at all. */
export type Overlap = 'any' | 'same' | 'none';

/** How one function is verified. */
export interface VerifySettings {
  readonly dataModel: DataModel;
  readonly checks: readonly ChosenCheck[];
  readonly overlap: Overlap;
  /** The same as `overlap === 'none'`. */
  readonly assumeNoAlias: boolean;
  readonly assertNames: readonly string[];
  readonly timeoutSeconds: number;
  readonly crossCheck: boolean;
}
