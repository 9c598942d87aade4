import type { DataModel } from '../syntax';

export type ChosenCheck = 'assertions' | 'bounds' | 'overflow';

/** How one function is verified. */
export interface VerifySettings {
  readonly dataModel: DataModel;
  readonly checks: readonly ChosenCheck[];
  readonly assumeNoAlias: boolean;
  readonly assertNames: readonly string[];
  readonly timeoutSeconds: number;
  readonly crossCheck: boolean;
}
