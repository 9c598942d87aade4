import type { Solver, Tools } from '../../tools';

/** What a worker lends to each function that it verifies. */
export interface Context {
  readonly tools: Tools;
  readonly solver: Solver;
  readonly dumpIr?: (text: string) => void;
  /** Where to write each kind of trace that `--dump` asked for. */
  readonly dump?: Partial<Record<'strategies' | 'lemmas' | 'smt', (text: string) => void>>;
}
