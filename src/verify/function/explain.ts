/** Why a proof failed, and what the user could do about it. */
import { freeVariables, type Check } from '../../ir';
import type { LoopTrace } from '../../proof';
import type { ProofAttempt } from './attempt';
import type { Search } from './search';
import type { Explanation, Tile, TileCondition } from '../result';

const FAILURES: Readonly<Record<TileCondition['name'], string>> = {
  T1: 'which does not cover every cell that the assertion reads',
  'T2*': 'but what an iteration leaves in those cells could not be worked out',
  'T3*': 'but later iterations may change those cells',
};

export function explainTimeout(search: Search): Explanation {
  const message = `No verdict within ${search.settings.timeoutSeconds} s.`;
  const hint = 'Raise the timeout, or split the function.';
  const open = search.openChecks();
  const [first] = open;
  if (!first || open.some(({ check }) => check === 'assertion')) return { message, hint };
  return { message: `${whatIsOpen(first)} ${message}`, position: first.position, hint };
}

function whatIsOpen({ check, text, position }: Check): string {
  if (check === 'assertion') return `\`${text}\` was neither proved nor refuted.`;
  const [subject, claim] = check === 'bounds' ? ['The access', 'in bounds'] : ['The operation', 'free of overflow'];
  return `${subject} \`${text}\` at line ${position.line} was not shown to be ${claim}.`;
}

export function explainNoProof(attempt: ProofAttempt, tiles: readonly Tile[]): Explanation {
  const { checker, tooLongToReplay } = attempt;
  const [obligation] = attempt.remaining();
  if (!obligation) throw new Error('no obligation remains, and yet there is no proof');
  const { text, position } = obligation.statement;
  const iterations = tooLongToReplay.get(obligation);
  if (iterations) {
    const message = `\`${text}\` probably fails, but the input found needs ${iterations.toLocaleString('en')} iterations, too many to run.`;
    return { message, position, hint: 'Check the function with smaller array sizes to get a counterexample.' };
  }
  const { carriedVariables } = checker.trace;
  const open = [...freeVariables(checker.resolve(obligation.condition))].flatMap(
    (symbol) => carriedVariables.get(symbol) ?? [],
  );
  const culprit = open.reduce<LoopTrace | undefined>(
    (latest, { loop }) => (latest && latest.order > loop.order ? latest : loop),
    undefined,
  );
  const isFailed = ({ conditions }: Tile): boolean => conditions.some(({ holds }) => !holds);
  const tile = tiles
    .filter((each) => obligation.statement.check === 'assertion' && isFailed(each))
    .findLast(({ loop }) => !culprit || loop === culprit.statement.position);
  const failed = tile?.conditions.findLast(({ holds }) => !holds);
  const names = [
    ...new Set(open.filter(({ loop }) => loop === culprit).map(({ variable }) => `\`${variable.name}\``)),
  ].join(' and ');
  const line = culprit?.statement.position.line;
  const causes = [
    ...(tile && failed
      ? [
          `The loop at line ${tile.loop.line} writes \`${tile.array}\` where \`${tile.formula}\`, ${FAILURES[failed.name]}.`,
        ]
      : []),
    ...(culprit && !tile ? [`Too little is known of what the loop at line ${line} does to ${names}.`] : []),
  ];
  const approximations = [
    ...new Set(checker.trace.inexact.map(({ statement }) => `Not modelled exactly: ${statement.reason}.`)),
  ];
  const hint = culprit
    ? `Give the loop at line ${line} an invariant about ${names} (\`//@ loop invariant ...;\`), or state a missing precondition as an assertion at the top of the function.`
    : 'If it depends on something that callers guarantee, such as a size or a range of values, state that as an assertion at the top of the function.';
  return {
    message: [whatIsOpen(obligation.statement), ...causes, ...approximations.slice(0, 2)].join(' '),
    position,
    hint,
  };
}
