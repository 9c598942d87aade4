/** Offering guessed invariants to the checker: the user's, Daikon's and our own templates. */
import {
  candidatesFrom,
  geometricBounds,
  isGeometric,
  iterationBound,
  losesBits,
  type Family,
  type Candidate,
  type Source,
} from '../../candidates';
import { isBitOperation, isNonlinear, mentions, subterms, type Loop, type Term } from '../../ir';
import { type Effort, subsumes } from '../../proof';
import { type Sequence } from '../../tiling';
import type { ProofAttempt } from './attempt';

/** Past this many, a loop's candidates are not worth the slower procedures. */
const MOST_EXACT_CANDIDATES = 4;

export async function offerUserHints(attempt: ProofAttempt): Promise<void> {
  const dropped = await offerConditions(attempt, ({ hints }) => hints.map(({ condition }) => condition), 'user');
  for (const hint of attempt.checker.trace.loops.flatMap(({ statement }) => statement.hints))
    if (dropped.has(hint.condition)) attempt.droppedHints.add(hint);
}

/** Our own candidates go with them, since they may leave out the obvious. Returns those that were not proved whole. */
export async function offerConditions(
  attempt: ProofAttempt,
  conditionsOf: (loop: Loop) => readonly Term[],
  source: Source,
): Promise<Set<Term>> {
  const origins = new Map<Candidate, Term>();
  for (const loop of attempt.checker.trace.loops)
    for (const condition of conditionsOf(loop.statement))
      for (const candidate of candidatesFrom(attempt.checker, loop, condition, source))
        origins.set(candidate, condition);
  if (origins.size === 0) return new Set();
  const own = await attempt.proposer.propose(attempt.remaining(), 'plain');
  const rejected = await attempt.offer([...origins.keys(), ...own], { rounds: 3 });
  const retried = [...origins.keys()].filter((candidate) => rejected.has(candidate));
  const dropped =
    retried.length > MOST_EXACT_CANDIDATES ? retried : await attempt.offer(retried, { rounds: 3, exact: true });
  return new Set([...dropped].map((candidate) => origins.get(candidate) as Term));
}

/** The invariants that hold may let more summaries through, so those are tried again. */
export async function tryTemplates(attempt: ProofAttempt, family: Family): Promise<void> {
  const proposed = await attempt.proposer.propose(attempt.remaining(), family);
  const unknown = (): Candidate[] => proposed.filter((candidate) => !attempt.checker.knows(candidate));
  const isDoneAfter = async (
    candidates: readonly Candidate[],
    effort: Effort,
    { isGlance = true } = {},
  ): Promise<boolean> => {
    const dropped = await attempt.offer(candidates, effort);
    if (dropped.size < candidates.length || !isGlance) await attempt.discharge({ isGlance });
    return attempt.remaining().length === 0;
  };
  // Claims about scalars are quick to try alone, and each one admitted makes the harder queries smaller.
  const scalars = family === 'plain' ? proposed.filter(({ indices }) => indices.length === 0) : [];
  if (await isDoneAfter(scalars, { rounds: 1, coarse: attempt.dividesData() })) return;
  // Of the claims that the sample runs left, the strongest are likely to hold, and then the rest are clutter.
  const strongest = unknown().filter((weaker) => !proposed.some((other) => subsumes(other, weaker)));
  if (await isDoneAfter(strongest, { rounds: 2, coarse: attempt.dividesData() })) return;
  const known = proposed.filter((candidate) => attempt.checker.knows(candidate));
  const rest = unknown().filter((weaker) => !known.some((other) => subsumes(other, weaker)));
  if (await isDoneAfter(rest, { rounds: 2 }, { isGlance: false })) return;
  if (family === 'extended') await offerExactly(attempt, unknown());
  const open = openVariableCount(attempt);
  if (unknown().length < proposed.length) await attempt.summarise();
  if (openVariableCount(attempt) < open) await attempt.discharge();
}

/** The likeliest candidates of the loops that multiply or work on bits, with the slower procedures. */
async function offerExactly(attempt: ProofAttempt, candidates: readonly Candidate[]): Promise<void> {
  for (const loop of attempt.checker.trace.loops) {
    const isHard = ({ holds }: Candidate): boolean =>
      subterms([holds, ...loop.carriedVariables.map(({ next }) => next)]).some(
        (term) => isNonlinear(term) || isBitOperation(term),
      );
    const likeliest = candidates.filter((each) => each.loop === loop && each.source === 'assertion');
    const hard = likeliest.slice(0, MOST_EXACT_CANDIDATES).filter(isHard);
    if ((await attempt.offer(hard, { rounds: 3, exact: true })).size < hard.length) await attempt.discharge();
  }
}

function openVariableCount(attempt: ProofAttempt): number {
  return attempt.checker.trace.loops.flatMap((loop) => attempt.summariser.openVariables(loop)).length;
}

/** Whether a loop reaches its cells through a variable that has no closed form, as a binary search does. */
export function hasFreeCursor(attempt: ProofAttempt): boolean {
  return attempt.checker.trace.loops.some((loop) => {
    const cursors = attempt.summariser
      .openVariables(loop)
      .flatMap(({ cell, symbol }) => (cell.length === 0 ? [symbol] : []));
    return loop.accesses.some(({ indices }) => indices.some((index) => mentions(index, cursors)));
  });
}

/** The variables that decide when a loop ends, and that each of its iterations divides or multiplies. */
export function geometricSequences(attempt: ProofAttempt): Sequence[] {
  return attempt.openSequences().filter((sequence) => isGeometric(attempt.checker, sequence));
}

export async function offerGeometricBounds(attempt: ProofAttempt): Promise<void> {
  for (const sequence of geometricSequences(attempt)) {
    const candidates = await geometricBounds(attempt.checker, sequence);
    await attempt.offer(candidates, { rounds: 1, exact: losesBits(sequence) });
    const bound = await iterationBound(attempt.checker, sequence.loop);
    if (bound) await attempt.offer([bound], { rounds: 2 });
  }
}
