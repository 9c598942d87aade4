/** What it takes for claims about loops to hold by induction over a run. */
import {
  add,
  and,
  apply,
  blockOf,
  conjuncts,
  equal,
  implies,
  isUnit,
  less,
  linearIn,
  mentions,
  newVariable,
  not,
  ONE,
  operand,
  read,
  rewriter,
  scalars,
  substitute,
  subterms,
  ZERO,
  type Term,
  type Variable,
} from '../ir';
import type { Goal } from './oracle';
import type { Claim, Moment, Theory } from './theory';
import { isInside, type Head, type LoopTrace } from './trace';

export interface Guess extends Claim {
  /** For a claim that a head equals a value, which then replaces it everywhere. Made by `definition`. */
  readonly defines?: { readonly head: Head; readonly value: Term };
  /** Whether `indices` lie in the tile of the current iteration. */
  readonly inTile?: Term;
}

/** `entry`: it holds before the loop. `step`: an iteration keeps it; for a tile that splits into T2* and T3*. */
export type Condition = 'entry' | 'step' | 'T2*' | 'T3*';

export interface InductionGoal extends Goal {
  readonly condition: Condition;
}

/** The guess that a head is `value`, a term in its loop's counters and its cell. */
export function definition(head: Head, value: Term): Guess {
  return { loop: head.loop, indices: head.cell, holds: equal(currentValue(head), value), defines: { head, value } };
}

export function currentValue({ symbol, loop, cell }: Head): Term {
  return read(symbol, scalars([...loop.counters, ...cell]));
}

/** Rules out the guesses whose form the rest of the checker does not expect. */
export function isWellFormed(guess: Guess, batch: readonly Guess[], theory: Theory): boolean {
  const { loop, indices, holds, defines } = guess;
  if (indices.some((index) => index.range || index.rank > 0 || loop.counters.includes(index))) return false;
  if (bindsCounter(holds, loop)) return false;
  if (!defines) return true;
  const { head, value } = defines;
  const isAsMade = head.loop === loop && indices === head.cell && holds === definition(head, value).holds;
  const defined = batch.flatMap((other) => other.defines?.head.symbol ?? []);
  const isOnly = !theory.isDefined(head) && defined.indexOf(head.symbol) === defined.lastIndexOf(head.symbol);
  return isAsMade && isOnly && !mentions(theory.expand(value, loop.counters), defined);
}

export function bindsCounter(guess: Term, { counters }: LoopTrace): boolean {
  return subterms([guess]).some((term) => term.kind === 'forall' && term.bound.some((each) => counters.includes(each)));
}

export class Induction {
  /** All the claims of a query are tested at the same arbitrary indices, so they share their instances. */
  readonly witnesses: Variable[] = [];

  constructor(private readonly theory: Theory) {}

  /** What holds at that moment: the loop is entered, or an iteration that is not the last has run to its end. */
  contextAt({ loop, phase }: Moment): Term {
    const { resolve } = this.theory;
    return phase === 'entry'
      ? resolve(loop.entered.path)
      : and(resolve(loop.continued.path), less(read(loop.counter), loop.last));
  }

  /** The loop was left by an exit. */
  contextAfter(loop: LoopTrace): Term {
    return substitute(this.theory.resolve(loop.exited), [loop.counter], [loop.last]);
  }

  goalsOf(guess: Guess, phase: Moment['phase']): InductionGoal[] {
    const { loop, indices, holds, inTile } = guess;
    while (this.witnesses.length < indices.length) this.witnesses.push(newVariable('j'));
    const atWitnesses = (term: Term): Term => substitute(term, indices, scalars(this.witnesses));
    const claim = atWitnesses(this.theory.expand(holds, loop.counters));
    if (phase === 'entry') return [{ condition: 'entry', formula: this.at(claim, loop, ZERO, (head) => head.entry) }];
    const formula = this.at(claim, loop, add(read(loop.counter), ONE), (head) => head.next);
    if (!inTile) return [{ condition: 'step', formula }];
    return [
      { condition: 'T2*', formula: this.pinned(atWitnesses(inTile), formula) },
      { condition: 'T3*', formula: implies(not(atWitnesses(inTile)), formula) },
    ];
  }

  /** Puts in the guessed definitions at the current iteration, where the induction hypothesis gives them. */
  assuming(guesses: readonly Guess[], now: Moment): (term: Term) => Term {
    const held = guesses.filter(({ loop }) => isInside(now.phase === 'step' ? now.loop : now.loop.parent, loop));
    const definitions = new Map(
      held.flatMap(({ defines }) => (defines ? [[defines.head.symbol, defines] as const] : [])),
    );
    if (definitions.size === 0) return (term) => term;
    return rewriter((term, rewrite) => {
      const found = term.kind === 'read' ? definitions.get(term.variable) : undefined;
      if (!found || !isCurrent(term, found.head)) return undefined;
      const { head, value } = found;
      return apply({ parameters: head.cell, body: value }, term.args.slice(head.loop.counters.length).map(rewrite));
    });
  }

  /** `premise` implies `formula`. Where the premise fixes an index, its value is put in, which normalises products. */
  private pinned(premise: Term, formula: Term): Term {
    for (const test of conjuncts(premise).filter(({ kind }) => kind === 'isZero'))
      for (const witness of this.witnesses) {
        const line = linearIn(operand(test), witness);
        if (line && isUnit(line.slope)) return substitute(implies(premise, formula), [witness], [blockOf(ZERO, line)]);
      }
    return implies(premise, formula);
  }

  /** The claim at another iteration, where the loop's heads hold `valueOf`, a term about the current one. */
  private at(claim: Term, loop: LoopTrace, iteration: Term, valueOf: (head: Head) => Term): Term {
    const heads = new Map(loop.heads.map((head) => [head.symbol, head]));
    return rewriter((term, rewrite) => {
      if (term.kind !== 'read') return undefined;
      if (term.variable === loop.counter) return iteration;
      const head = heads.get(term.variable);
      if (!head || !isCurrent(term, head)) return undefined;
      const value = { parameters: head.cell, body: this.theory.resolve(valueOf(head)) };
      return apply(value, term.args.slice(loop.counters.length).map(rewrite));
    })(claim);
  }
}

/** Whether a read of the head's symbol is about the current iteration. */
export function isCurrent(term: Term, { loop }: Head): boolean {
  return loop.counters.every((counter, at) => term.args[at] === read(counter));
}
