/** Gathers the candidate invariants of one loop from every source. */
import {
  atMost,
  equal,
  FALSE,
  freeVariables,
  implies,
  isDescending,
  isZero,
  less,
  linearIn,
  mentions,
  newVariable,
  nonNegative,
  or,
  read,
  readsIn,
  scalars,
  substitute,
  subterms,
  TRUE,
  ZERO,
  type Term,
  type Variable,
} from '../ir';
import {
  currentValue,
  isAboutData,
  isInside,
  nestOf,
  type Checker,
  type CarriedVariable,
  type LoopTrace,
  type Obligation,
} from '../proof';
import { atIteration, increment, replaced, testsOf, type Sequence, type Summariser } from '../tiling';
import type { Candidate, Source } from './candidate';
import { carriedTo, needsOf, type Need } from './carry';
import { formulaOf, mapped, overCells, split, tidied, type Clause } from './clauses';
import { cursorCuts, tileCuts, tilePathsOf, type Cut } from './cuts';
import { aboutCellsOnly, besideCursors, cursorsOf, pivotedAtCursors } from './cursors';
import { guardedBy, isFlagLike, stickyFlag, twoValues } from './flags';
import { sequencesOf } from './sequences';
import { boundsOf, pairRelations, runningComparisons, updatesOf, witnessRelations } from './scalars';

/** For each loop. Houdini may need a query for each. */
const MOST_CANDIDATES = { plain: 150, cursor: 150, extended: 400 };
/** Each brings its own clauses, and later ones are mostly variations on the first. */
const MOST_OBLIGATIONS = 16;
/** Relations between two variables grow with the square of their number. */
const MOST_PAIRED_SEQUENCES = 5;

/** `cursor` is for searches and sorts. `extended` adds the rarer kinds, and what later loops need of earlier ones. */
export type Family = 'plain' | 'cursor' | 'extended';

export class Proposer {
  /** Shared by all candidates, so that equal ones are the same term. */
  private readonly indices: Variable[] = [];

  constructor(
    private readonly checker: Checker,
    private readonly summariser: Summariser,
    private readonly isContradicted: (candidate: Candidate) => boolean,
  ) {}

  /** In the order of the loops. */
  async propose(obligations: readonly Obligation[], family: Family): Promise<Candidate[]> {
    const extended = family === 'extended';
    const goals: { need: Need; loopsBefore: number; inside?: LoopTrace }[] = [];
    for (const obligation of obligations.slice(0, MOST_OBLIGATIONS))
      for (const need of await needsOf(this.checker, obligation))
        goals.push({ need, loopsBefore: obligation.loopsBefore, inside: obligation.loop });
    const proposed: Candidate[] = [];
    for (const loop of [...this.checker.trace.loops].reverse()) {
      const carriedVariables = this.summariser.openVariables(loop);
      if (carriedVariables.length === 0 && !(extended && inspectedBy(this.checker, loop).length > 0)) continue;
      const isAhead = ({ loopsBefore, inside }: (typeof goals)[number]): boolean =>
        loop.order < loopsBefore || sharesNest(inside, loop);
      const clauses = this.distinct(
        goals.filter(isAhead).flatMap(({ need }) => carriedTo(this.checker, loop, need, extended)),
      );
      const sequences = sequencesOf(this.checker, carriedVariables);
      const found = [
        ...this.aboutScalars(loop, sequences, extended),
        ...(family === 'cursor'
          ? this.aroundCursors(loop, clauses)
          : this.fromClauses(loop, carriedVariables, clauses, extended)),
      ];
      // What the first iteration overwrites unread says nothing before it.
      const isPrimed = sequences.some(isSetByFirstIteration);
      const primed = isPrimed
        ? found.map((each) => ({ ...each, holds: or(isZero(read(loop.counter)), each.holds) }))
        : [];
      proposed.unshift(...this.worthTrying([...primed, ...found], MOST_CANDIDATES[family]));
      if (extended)
        goals.push(
          ...this.demandsOf(loop, sequences, clauses).map((clause) => ({
            need: { resolved: [clause] },
            loopsBefore: loop.order,
          })),
        );
    }
    return proposed;
  }

  private aboutScalars(loop: LoopTrace, sequences: readonly Sequence[], extended: boolean): Candidate[] {
    const [iteration] = this.indicesFor(1) as [Variable];
    const paired = sequences.slice(0, MOST_PAIRED_SEQUENCES);
    const from = (source: Source, claims: readonly Term[]): Candidate[] =>
      claims.map((holds) => ({ loop, indices: mentions(holds, [iteration]) ? [iteration] : [], holds, source }));
    return sequences.flatMap((sequence, at) => {
      const others = paired.filter((other) => other !== sequence);
      const asFlag = (): Term[] => [
        ...twoValues(sequence),
        ...stickyFlag(this.checker, sequence, iteration),
        ...others.map((other) => guardedBy(sequence, other)),
      ];
      return [
        ...from('flag', isFlagLike(sequence) ? asFlag() : []),
        ...from('bounds', boundsOf(this.checker, sequence, others)),
        ...from('notedPosition', witnessRelations(sequence, others)),
        ...from('runningComparison', extended ? runningComparisons(sequence, read(iteration), sequences) : []),
        ...from(
          'linearRelation',
          paired.slice(0, at).flatMap((other) => pairRelations(sequence, other)),
        ),
      ];
    });
  }

  private fromClauses(
    loop: LoopTrace,
    carriedVariables: readonly CarriedVariable[],
    restated: readonly Clause[],
    extended: boolean,
  ): Candidate[] {
    const { checker } = this;
    const symbols =
      carriedVariables.length > 0 ? carriedVariables.map(({ symbol }) => symbol) : inspectedBy(checker, loop);
    const cursors = carriedVariables.filter(({ cell }) => cell.length === 0).slice(0, MOST_PAIRED_SEQUENCES);
    const regions = carriedVariables.filter(({ cell }) => cell.length > 0);
    const relevant = restated.filter((clause) => mentions(formulaOf(clause), symbols));
    const swapped = relevant.flatMap((clause) =>
      cursors.flatMap((a) =>
        cursors
          .filter((b) => b !== a)
          .map((b) => mapped(clause, (term) => replaced(term, currentValue(a), currentValue(b)))),
      ),
    );
    const kept = regions.map((carried): Clause => ({
      variables: carried.cell,
      premises: [],
      conclusion: equal(currentValue(carried), checker.resolve(carried.entry)),
    }));
    const paths = tilePathsOf(checker, loop, regions);
    const candidate = (clause: Clause, { premise, ...tile }: Cut): Candidate => ({
      loop,
      indices: clause.variables,
      holds: tidied(implies(premise, formulaOf(clause))),
      source: 'assertion',
      ...tile,
    });
    const cut = (clauses: readonly Clause[], cutsOf: (clause: Clause) => Cut[]): Candidate[] =>
      clauses.flatMap((clause) => cutsOf(clause).map((each) => candidate(clause, each)));
    const plain = [
      ...cut(relevant, (clause) => tileCuts(checker, loop, clause, paths, { extended: false })),
      ...cut(relevant, () => [{ premise: TRUE }]),
    ];
    if (!extended) return plain;
    const signed = regions.flatMap((carried) => cellBounds(checker, carried));
    const rarer = this.distinct([...kept, ...relevant]);
    return [
      ...plain,
      ...cut(this.distinct(swapped), () => [{ premise: TRUE }]),
      ...cut(this.distinct(signed), (clause) => [
        { premise: TRUE },
        ...tileCuts(checker, loop, clause, paths, { extended: false }),
        ...cursorCuts(checker, clause, cursors),
      ]),
      ...cut(rarer, (clause) => cursorCuts(checker, clause, cursors)),
      ...cut(rarer, (clause) => tileCuts(checker, loop, clause, paths, { extended: true })),
    ];
  }

  private aroundCursors(loop: LoopTrace, clauses: readonly Clause[]): Candidate[] {
    const cursors = cursorsOf(this.checker, loop);
    const whole = clauses.map(aboutCellsOnly).filter(({ premises }) => !premises.some((each) => isCut(each, loop)));
    return this.distinct(whole)
      .flatMap((clause) => [...besideCursors(clause, cursors), ...pivotedAtCursors(clause, cursors)])
      .map((clause) => ({ loop, indices: clause.variables, holds: tidied(formulaOf(clause)), source: 'assertion' }));
  }

  /** What earlier loops would have to establish: the clauses on entry, and a sign for what each accumulator adds. */
  private demandsOf(loop: LoopTrace, sequences: readonly Sequence[], clauses: readonly Clause[]): Clause[] {
    const { checker } = this;
    const isFromEarlierLoop = (term: Term): boolean =>
      [...freeVariables(term)].some((symbol) => {
        const other = checker.trace.carriedVariables.get(symbol)?.loop;
        return other !== undefined && other.order < loop.order && !isInside(loop, other);
      });
    const premises = nestOf(loop).flatMap((around) => [nonNegative(read(around.counter)), ...testsOf(checker, around)]);
    const signs = sequences.flatMap(({ current, next }) => {
      const step = increment(next, current);
      return mentions(
        step,
        loop.carriedVariables.map(({ symbol }) => symbol),
      )
        ? []
        : [atMost(ZERO, step), atMost(step, ZERO)];
    });
    const steps = clauses
      .slice(0, 4)
      .map((clause) =>
        mapped(clause, (term) =>
          sequences.reduce((changed, { current, next }) => replaced(changed, current, next), term),
        ),
      );
    return [...signs.map((conclusion) => ({ variables: [], premises: [], conclusion })), ...steps]
      .filter((clause) => isFromEarlierLoop(formulaOf(clause)))
      .flatMap((clause) =>
        split({
          variables: [...loop.counters, ...clause.variables],
          premises: [...premises, ...clause.premises],
          conclusion: clause.conclusion,
        }),
      );
  }

  private worthTrying(candidates: readonly Candidate[], most: number): Candidate[] {
    const seen = new Set([TRUE, FALSE]);
    const kept: Candidate[] = [];
    for (const candidate of candidates) {
      if (kept.length === most) break;
      if (!seen.has(candidate.holds) && !this.checker.knows(candidate) && !this.isContradicted(candidate))
        kept.push(candidate);
      seen.add(candidate.holds);
    }
    return kept;
  }

  /** Over the shared indices, and without repeats. */
  private distinct(clauses: readonly Clause[]): Clause[] {
    const found = new Map<Term, Clause>();
    const cursors = [...this.checker.trace.carriedVariables.values()]
      .filter(({ cell }) => cell.length === 0)
      .map(({ symbol }) => symbol);
    for (const clause of clauses.map((each) => overCells(each, cursors))) {
      const used = clause.variables.filter(
        (variable) =>
          mentions(clause.conclusion, [variable]) || clause.premises.some((premise) => isAboutCells(premise, variable)),
      );
      const unused = clause.variables.filter((variable) => !used.includes(variable));
      const variables = this.indicesFor(used.length);
      const trimmed = {
        ...clause,
        variables,
        premises: clause.premises.filter((premise) => !mentions(premise, unused)),
      };
      const renamed = mapped(trimmed, (term) => substitute(term, used, scalars(variables)));
      if (!found.has(formulaOf(renamed))) found.set(formulaOf(renamed), renamed);
    }
    return [...found.values()];
  }

  private indicesFor(count: number): Variable[] {
    while (this.indices.length < count)
      this.indices.push(newVariable('jkmpq'[this.indices.length] ?? `j${this.indices.length}`));
    return this.indices.slice(0, count);
  }
}

/** The cells may keep a sign, and those that note the counter lie behind it. */
function cellBounds(checker: Checker, carried: CarriedVariable): Clause[] {
  const cell = currentValue(carried);
  const sequence = { loop: carried.loop, current: cell, entry: carried.entry, next: checker.resolve(carried.next) };
  const noted = updatesOf(sequence).flatMap(({ value }) => {
    const slope = linearIn(value, carried.loop.counter)?.slope ?? ZERO;
    return slope === ZERO ? [] : [isDescending(slope) ? less(value, cell) : less(cell, value)];
  });
  const premises = scalars(carried.cell).map(nonNegative);
  return [atMost(ZERO, cell), atMost(cell, ZERO), ...noted].map((conclusion) => ({
    variables: carried.cell,
    premises,
    conclusion,
  }));
}

/** The regions that decide whether a loop goes on. What it finds of neighbours may, by induction, hold of any two cells. */
function inspectedBy(checker: Checker, loop: LoopTrace): Variable[] {
  const cells = readsIn(...testsOf(checker, loop)).filter((cell) => isAboutData(checker.trace, cell));
  return cells.map(({ variable }) => variable);
}

function isSetByFirstIteration({ loop, current, next }: Sequence): boolean {
  const isKept = (from: Term, value: Term): boolean => subterms([value]).includes(from);
  return isKept(current, next) && !isKept(atIteration(current, loop.counter, 0), atIteration(next, loop.counter, 0));
}

function isAboutCells(premise: Term, variable: Variable): boolean {
  return readsIn(premise).some(({ args }) => args.some((index) => mentions(index, [variable])));
}

/** Whether the premise already ties a clause to how far the loop has come. */
function isCut(premise: Term, loop: LoopTrace): boolean {
  const plain = subterms([premise], ({ kind }) => kind !== 'read');
  return loop.counters.some((counter) => plain.includes(read(counter)));
}

function sharesNest(a: LoopTrace | undefined, b: LoopTrace): boolean {
  return a !== undefined && nestOf(a)[0] === nestOf(b)[0];
}
