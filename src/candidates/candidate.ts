import type { TiledGuess } from '../tiling';

/** Where a guess came from. */
export type Source =
  | 'assertion'
  | 'bounds'
  | 'geometric'
  | 'flag'
  | 'total'
  | 'notedPosition'
  | 'runningComparison'
  | 'linearRelation'
  | 'user'
  | 'daikon'
  | 'tileSummary'
  | 'closedForm';

export interface Candidate extends TiledGuess {
  readonly source: Source;
}
