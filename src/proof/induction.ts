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
import type { Goal } from './prover';
import type { Claim, ProgramPoint, Theory } from './theory';
import { isInside, type CarriedVariable, type LoopTrace } from './trace';

export interface Guess extends Claim {
  /** For a claim that a loop-carried variable equals a value, which then replaces it everywhere. Made by `definition`. */
  readonly defines?: { readonly carried: CarriedVariable; readonly value: Term };
  /** Whether `indices` lie in the tile of the current iteration. */
  readonly inTile?: Term;
}

/** `entry`: it holds before the loop. `step`: an iteration keeps it; for a tile that splits into T2* and T3*. */
export type Condition = 'entry' | 'step' | 'T2*' | 'T3*';

export interface InductionGoal extends Goal {
  readonly condition: Condition;
}

/** The guess that a loop-carried variable is `value`, a term in its loop's counters and its cell. */
export function definition(carried: CarriedVariable, value: Term): Guess {
  return {
    loop: carried.loop,
    indices: carried.cell,
    holds: equal(currentValue(carried), value),
    defines: { carried, value },
  };
}

export function currentValue({ symbol, loop, cell }: CarriedVariable): Term {
  return read(symbol, scalars([...loop.counters, ...cell]));
}

/** Rules out the guesses whose form the rest of the checker does not expect. */
export function isWellFormed(guess: Guess, batch: readonly Guess[], theory: Theory): boolean {
  const { loop, indices, holds, defines } = guess;
  if (indices.some((index) => index.range || index.rank > 0 || loop.counters.includes(index))) return false;
  if (bindsCounter(holds, loop)) return false;
  if (!defines) return true;
  const { carried, value } = defines;
  const isAsMade = carried.loop === loop && indices === carried.cell && holds === definition(carried, value).holds;
  const defined = batch.flatMap((other) => other.defines?.carried.symbol ?? []);
  const isOnly = !theory.isDefined(carried) && defined.indexOf(carried.symbol) === defined.lastIndexOf(carried.symbol);
  return isAsMade && isOnly && !mentions(theory.expand(value, loop.counters), defined);
}

export function bindsCounter(guess: Term, { counters }: LoopTrace): boolean {
  return subterms([guess]).some((term) => term.kind === 'forall' && term.bound.some((each) => counters.includes(each)));
}

export class Induction {
  /** All the claims of a query are tested at the same arbitrary indices, so they share their instances. */
  readonly witnesses: Variable[] = [];

  constructor(private readonly theory: Theory) {}

  /** What holds at that program point: the loop is entered, or an iteration that is not the last has run to its end. */
  contextAt({ loop, phase }: ProgramPoint): Term {
    const { resolve } = this.theory;
    return phase === 'entry'
      ? resolve(loop.entered.path)
      : and(resolve(loop.continued.path), less(read(loop.counter), loop.last));
  }

  /** The loop was left by an exit. */
  contextAfter(loop: LoopTrace): Term {
    return substitute(this.theory.resolve(loop.exited), [loop.counter], [loop.last]);
  }

  goalsOf(guess: Guess, phase: ProgramPoint['phase']): InductionGoal[] {
    const { loop, indices, holds, inTile } = guess;
    while (this.witnesses.length < indices.length) this.witnesses.push(newVariable('j'));
    const atWitnesses = (term: Term): Term => substitute(term, indices, scalars(this.witnesses));
    const claim = atWitnesses(this.theory.expand(holds, loop.counters));
    if (phase === 'entry')
      return [{ condition: 'entry', formula: this.at(claim, loop, ZERO, (carried) => carried.entry) }];
    const formula = this.at(claim, loop, add(read(loop.counter), ONE), (carried) => carried.next);
    if (!inTile) return [{ condition: 'step', formula }];
    return [
      { condition: 'T2*', formula: this.pinned(atWitnesses(inTile), formula) },
      { condition: 'T3*', formula: implies(not(atWitnesses(inTile)), formula) },
    ];
  }

  /** Puts in the guessed definitions at the current iteration, where the induction hypothesis gives them. */
  assuming(guesses: readonly Guess[], now: ProgramPoint): (term: Term) => Term {
    const held = guesses.filter(({ loop }) => isInside(now.phase === 'step' ? now.loop : now.loop.parent, loop));
    const definitions = new Map(
      held.flatMap(({ defines }) => (defines ? [[defines.carried.symbol, defines] as const] : [])),
    );
    if (definitions.size === 0) return (term) => term;
    return rewriter((term, rewrite) => {
      const found = term.kind === 'read' ? definitions.get(term.variable) : undefined;
      if (!found || !isCurrent(term, found.carried)) return undefined;
      const { carried, value } = found;
      return apply(
        { parameters: carried.cell, body: value },
        term.args.slice(carried.loop.counters.length).map(rewrite),
      );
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

  /** The claim at another iteration, where the loop-carried variables hold `valueOf`, a term about the current one. */
  private at(claim: Term, loop: LoopTrace, iteration: Term, valueOf: (carried: CarriedVariable) => Term): Term {
    const carriedVariables = new Map(loop.carriedVariables.map((carried) => [carried.symbol, carried]));
    return rewriter((term, rewrite) => {
      if (term.kind !== 'read') return undefined;
      if (term.variable === loop.counter) return iteration;
      const carried = carriedVariables.get(term.variable);
      if (!carried || !isCurrent(term, carried)) return undefined;
      const value = { parameters: carried.cell, body: this.theory.resolve(valueOf(carried)) };
      return apply(value, term.args.slice(loop.counters.length).map(rewrite));
    })(claim);
  }
}

/** Whether a read of the variable's symbol is about the current iteration. */
export function isCurrent(term: Term, { loop }: CarriedVariable): boolean {
  return loop.counters.every((counter, at) => term.args[at] === read(counter));
}
