/** Resolves the conditionals and wraps in a term that its context decides. The result is only a guess. */
import {
  and,
  div,
  int,
  readsIn,
  scale,
  subterms,
  implies,
  inRange,
  ite,
  mentions,
  not,
  operand,
  TRUE,
  withOperands,
  type Term,
  type Variable,
} from '../ir';
import { isAboutData, type Checker, type LoopTrace, type ProgramPoint, type Obligation } from '../proof';

const STAGE_FACTORS = [1n, 2n, 4n, 8n, 16n, 32n].map((bits) => 1n << bits);
/** They go to the solver together, and each model rules out only a few. */
const MOST_QUERIES = 80;
/** A subterm is visited under each set of conditions that leads to it, which can be exponentially many. */
const MOST_VISITS = 3000;

export interface Setting {
  readonly now: ProgramPoint | Obligation;
  /** Holds besides what the program point implies. */
  readonly given?: Term;
  /** Conditions about these are left open. */
  readonly open?: readonly Variable[];
}

export function during(loop: LoopTrace): ProgramPoint {
  return { loop, phase: 'step' };
}

export function before(loop: LoopTrace): ProgramPoint {
  return { loop, phase: 'entry' };
}

export async function simplified(
  checker: Checker,
  term: Term,
  { now, given = TRUE, open = [] }: Setting,
): Promise<Term> {
  const queries = new Set<Term>();
  const isOpen = (test: Term, kind: Term['kind']): boolean =>
    mentions(test, open) || (kind === 'wrap' && isAboutData(checker.trace, test));
  decide(term, isOpen, (query) => {
    if (queries.size < MOST_QUERIES) queries.add(query);
    // Taking nothing as settled makes this first walk enter every branch.
    return false;
  });
  if (queries.size === 0) return term;
  const answers = await checker.implied(given, [...queries], now, { rounds: 1, coarse: true });
  return decide(term, isOpen, (query) => answers.has(query));
}

/** A look-up in a table of constants has many tests, and none is settled. */
function isTable(term: Term, length = 4): boolean {
  if (length === 0) return true;
  return (
    term.kind === 'ite' &&
    operand(term).kind === 'isZero' &&
    operand(term, 1).kind === 'int' &&
    isTable(operand(term, 2), length - 1)
  );
}

/** A shift by a variable tests each bit of the amount. Settling some would only make equal shifts look different. */
function isShiftStage(term: Term): boolean {
  const bit = term.kind === 'ite' && operand(term).kind === 'isZero' ? operand(operand(term)) : undefined;
  if (bit?.kind !== 'mod' || operand(bit, 1) !== int(2)) return false;
  const [kept, shifted] = [operand(term, 1), operand(term, 2)];
  return STAGE_FACTORS.some((factor) => shifted === scale(kept, factor) || shifted === div(kept, int(factor)));
}

/** The input that the amount of some shift in the term depends on. */
export function shiftAmountIn({ trace }: Checker, term: Term): Term | undefined {
  const tests = subterms([term])
    .filter(isShiftStage)
    .map((stage) => operand(stage));
  return readsIn(...tests).find(({ variable }) => variable.rank === 0 && trace.inputs.has(variable));
}

/** Walks the term, asking under the conditions on the way whether each test is settled. */
function decide(
  root: Term,
  isOpen: (test: Term, kind: Term['kind']) => boolean,
  isTrue: (query: Term) => boolean,
): Term {
  const done = new Map<string, Term>();
  const walk = (term: Term, known: Term): Term => {
    if (term.args.length === 0 || term.kind === 'forall' || done.size > MOST_VISITS) return term;
    const key = `${term.id} ${known.id}`;
    let result = done.get(key);
    if (!result) done.set(key, (result = step(term, known)));
    return result;
  };
  const step = (term: Term, known: Term): Term => {
    const first = operand(term);
    const isClosed = !isOpen(first, term.kind) && !isTable(term) && !isShiftStage(term);
    if (term.kind === 'wrap' && isClosed && isTrue(implies(known, inRange(first, term.into))))
      return walk(first, known);
    if (term.kind !== 'ite')
      return withOperands(
        term,
        term.args.map((arg) => walk(arg, known)),
      );
    // The same conditions are collected whatever the answers are, so the second walk asks what the first one did.
    const branch = (at: number, condition: Term): Term =>
      walk(operand(term, at), isClosed ? and(known, condition) : known);
    if (isClosed && isTrue(implies(known, first))) return branch(1, first);
    if (isClosed && isTrue(implies(known, not(first)))) return branch(2, not(first));
    return ite(walk(first, known), branch(1, first), branch(2, not(first)));
  };
  return walk(root, TRUE);
}
