/** The facts that a proof used, for the report: simplified, and without those that another one implies. */
import type { Candidate, Source } from '../../candidates';
import {
  equal,
  implies,
  mentions,
  newVariable,
  operand,
  read,
  readsIn,
  rewriter,
  scalars,
  substitute,
  subterms,
  type Program,
  type Term,
} from '../../ir';
import { currentValue, type Checker } from '../../proof';
import { during, simplified, type TiledGuess } from '../../tiling';
import type { Fact } from '../result';
import { Namer } from './naming';
import { asWrittenInC, withBlocksJoined } from './readable';

/** In distinct subterms, and in characters. Past these a fact explains nothing that its loop does not. */
const LARGEST_DEFINITION = 200;
const LONGEST_FACT = 160;
const MOST_COMPARISONS = 24;

const SOURCES: Readonly<Record<Source, string>> = {
  assertion: 'the assertion',
  bounds: 'bounds',
  geometric: 'repeated scaling',
  flag: 'a flag or mask',
  total: 'a running total',
  notedPosition: 'a noted position',
  runningComparison: 'a running comparison',
  linearRelation: 'linear relations',
  user: 'your loop invariant',
  daikon: 'Daikon',
  tileSummary: 'a tile summary',
  closedForm: 'a closed form',
};

/** `definitions` are those that hold between loops; `used`, the invariants. */
export async function describeFacts(
  checker: Checker,
  program: Program,
  definitions: readonly TiledGuess[],
  used: readonly Candidate[],
): Promise<Fact[]> {
  const claims = definitions.flatMap(asClaim);
  for (const claim of await withoutImplied(checker, used)) {
    const setting = { now: during(claim.loop), open: claim.indices };
    claims.push({ ...claim, holds: await simplified(checker, asWrittenInC(claim.holds), setting) });
  }
  const loops = claims.map(({ loop }) => loop);
  const namer = await Namer.of(checker, program, loops);
  const facts = new Map<string, Fact>();
  for (const claim of claims.sort((a, b) => a.loop.order - b.loop.order)) {
    const formula = namer.printClaim(claim.holds, claim.loop, claim.indices);
    const loop = claim.loop.statement.position;
    const key = `${loop.file}:${loop.line} ${formula}`;
    // The closed form of a loop's own index comes out as `i == i`.
    const isTelling = formula.length <= LONGEST_FACT && !/^(\S+) == \1$/.test(formula);
    if (isTelling && !facts.has(key)) facts.set(key, { loop, formula, source: SOURCES[claim.source] });
  }
  return [...facts.values()];
}

/** A definition as what it says of the cells visited so far. */
function asClaim({ loop, indices, defines, tiling }: TiledGuess): Candidate[] {
  if (!defines || subterms([defines.value]).length > LARGEST_DEFINITION) return [];
  const { carried, value } = defines;
  const is = (term: Term): Term => equal(currentValue(carried), indices.reduce(withBlocksJoined, asWrittenInC(term)));
  const holds = value.kind === 'ite' && indices.length > 0 ? implies(operand(value), is(operand(value, 1))) : is(value);
  return [{ loop, indices, holds, source: tiling ? 'tileSummary' : 'closedForm' }];
}

/** Of claims that imply each other, the smallest stays. */
async function withoutImplied(checker: Checker, claims: readonly Candidate[]): Promise<Candidate[]> {
  const size = ({ holds }: Candidate): number => subterms([holds]).length;
  const kept = new Set(claims);
  let comparisons = 0;
  for (const weaker of claims.toSorted((a, b) => size(b) - size(a)))
    for (const stronger of kept) {
      const question = stronger === weaker ? undefined : implication(stronger, weaker);
      if (!question || ++comparisons > MOST_COMPARISONS) continue;
      const [given, goal] = question.map((term) => checker.resolve(term)) as [Term, Term];
      const answers = await checker.implied(given, [goal], during(weaker.loop), { rounds: 1, coarse: true });
      if (answers.size === 0) continue;
      kept.delete(weaker);
      break;
    }
  return [...kept];
}

/**
 * Two claims about the same cells of one loop, with an unknown for each cell. Both are proved, so with the cells left
 * in, the checker would find that either follows from anything.
 */
function implication(stronger: Candidate, weaker: Candidate): [given: Term, goal: Term] | undefined {
  const { loop, indices, holds } = weaker;
  if (stronger.loop !== loop || stronger.indices.length !== indices.length) return undefined;
  const given = substitute(stronger.holds, stronger.indices, scalars(indices));
  const cellsOf = (term: Term): Term[] =>
    readsIn(term).filter(({ args }) => args.some((arg) => mentions(arg, indices)));
  const [cells, others] = [cellsOf(holds), cellsOf(given)];
  if (cells.length === 0 || others.length === 0 || !others.every((cell) => cells.includes(cell))) return undefined;
  const hide = rewriter((part) => (cells.includes(part) ? read(newVariable('cell')) : undefined));
  return [hide(given), hide(holds)];
}
