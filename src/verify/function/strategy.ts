import type { Refutation, Search } from './search';

/** One way of getting nearer to a verdict. */
export interface Strategy {
  /** As `--dump strategies` shows it. */
  readonly name: string;
  /** `both` is for work on a proof that a search for a counterexample builds on. */
  readonly seeks: 'proof' | 'counterexample' | 'both';
  /**
   * `cheap` takes a fraction of a second on most functions, and `costly` may take several seconds. Either is abandoned
   * when its queries prove too hard. `essential` never is, since the others build on it.
   */
  readonly cost: 'essential' | 'cheap' | 'costly';
  /** Whether it could help with what is still open. Absent if it always could. */
  readonly applies?: (search: Search) => boolean;
  /** What it proves goes into the search's ledger. */
  readonly run: (search: Search) => Refutation | undefined | Promise<Refutation | undefined | void>;
}

export function onlyIf(condition: (search: Search) => boolean, strategy: Strategy): Strategy {
  return { ...strategy, applies: (search) => condition(search) && (strategy.applies?.(search) ?? true) };
}

/** The strategy runs at the first of its places in the list where it applies. */
export function once(strategy: Strategy): Strategy {
  const run: Strategy['run'] = (search) => {
    search.markDone(strategy);
    return strategy.run(search);
  };
  return onlyIf((search) => !search.hasDone(strategy), { ...strategy, run });
}
