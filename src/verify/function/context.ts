import type { Solver, Tools } from '../../tools';

/** What a worker lends to each function that it verifies. */
export interface Context {
  readonly tools: Tools;
  readonly solver: Solver;
  /** As on the base of a diff: a proof needs no tiles, and no effort to shorten its list of assumptions. */
  readonly wantsOnlyVerdict?: boolean;
  readonly dumpIr?: (text: string) => void;
  /** Where to write each kind of trace that `--dump` asked for. */
  readonly dump?: Partial<Record<'strategies' | 'lemmas' | 'smt', (text: string) => void>>;
}
