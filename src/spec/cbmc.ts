/** CBMC's contract clauses. Each arrives as its keyword, its brackets and what is between them. */
import {
  positionOf,
  splitAt,
  wordSet,
  writtenAt,
  writtenText,
  type Clause,
  type Contract,
  type Expression,
  type Names,
  type ObjectDeclaration,
  type Token,
} from '../syntax';
import { Cursor } from './cursor';
import { readExpression } from './expression';

type CbmcClause = readonly Token[];

export const CBMC_CLAUSES = wordSet(`
  __CPROVER_requires __CPROVER_ensures __CPROVER_assigns __CPROVER_frees __CPROVER_loop_invariant __CPROVER_decreases`);

/** A C expression without side effects, which may hold quantifiers and `==>`. There is at least one token. */
export function readCbmcExpression(tokens: readonly Token[], names: Names): Expression {
  return new Cursor(tokens, 'cbmc', names).readAll(readExpression);
}

export function readCbmcContract(
  clauses: readonly CbmcClause[],
  parameters: readonly ObjectDeclaration[],
  names: Names,
): Contract {
  const frames = withKeyword(clauses, 'assigns');
  const behaviour = {
    assumes: [],
    requires: withKeyword(clauses, 'requires').map((clause) => readClause(clause, names)),
    ensures: withKeyword(clauses, 'ensures').map((clause) => readClause(clause, names)),
    assigns: frames.length > 0 ? frames.flatMap((clause) => readTargets(clause, names)) : undefined,
    assignsLess: frames.some((clause) => clause.some(({ text }) => text === ':')),
  };
  const unchecked = clauses
    .filter(([keyword]) => !/_(?:requires|ensures)$/.test(keyword!.text))
    .map((clause) => writtenText(clause));
  const frees = withKeyword(clauses, 'frees').flatMap((clause) => readTargets(clause, names));
  return {
    dialect: 'cbmc',
    position: positionOf(clauses[0]![0]!),
    parameters,
    behaviours: [behaviour],
    frees,
    unchecked,
  };
}

export function readCbmcInvariants(clauses: readonly CbmcClause[], names: Names): Clause[] {
  return withKeyword(clauses, 'loop_invariant').map((clause) => readClause(clause, names));
}

function withKeyword(clauses: readonly CbmcClause[], keyword: string): CbmcClause[] {
  return clauses.filter(([first]) => first!.text === `__CPROVER_${keyword}`);
}

/** Behind a wrapper macro, the text is the whole invocation. Otherwise it is the condition alone. */
function readClause(clause: CbmcClause, names: Names): Clause {
  const condition = new Cursor(clause, 'cbmc', names, 2, clause.length - 1).readAll(readExpression);
  const { position, text } = writtenAt(clause, 0, clause.length - 1);
  return {
    dialect: 'cbmc',
    position,
    text: text.startsWith('__CPROVER_') ? writtenText(clause, 2, clause.length - 2) : text,
    condition,
  };
}

/** The condition of a group, `c: a, b`, is left out: a frame that is too wide can lose a proof, but never make one. */
function readTargets(clause: CbmcClause, names: Names): Expression[] {
  return splitAt(clause.slice(2, -1), ';')
    .flatMap((group) => splitAt(group.some(({ text }) => text === '?') ? group : splitAt(group, ':').at(-1)!, ','))
    .filter((target) => target.length > 0)
    .map((target) => readCbmcExpression(target, names));
}
