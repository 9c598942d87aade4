/** Tells a proof that failed on an approximation from one that failed on the code. */
import { FALSE, type Inexact, type Statement } from '../../ir';
import { Ledger } from '../../proof';
import { ProofAttempt } from './attempt';
import type { Search } from './search';
import { tryTemplates } from './templates';

/** The first approximation, if the runs that pass none have a proof, or if nothing else stands before the check. */
export async function approximationInTheWay(search: Search, failed: ProofAttempt): Promise<Inexact | undefined> {
  const { inexact } = failed.checker.trace;
  const refusal = inexact.find(({ path }) =>
    failed.remaining().some((each) => each.path === path && each.condition === FALSE),
  );
  if (refusal || inexact.length === 0) return refusal?.statement;
  const ledger = new Ledger({ ...search.program, body: exactRuns(search.program.body) });
  if (!failed.remaining().some(({ statement }) => statement.check === 'assertion')) return undefined;
  const exact = new ProofAttempt(ledger, search.prover, search.chosen);
  const assertionsIn = ({ checker }: ProofAttempt): number =>
    new Set(checker.trace.obligations.flatMap(({ statement }) => (statement.check === 'assertion' ? [statement] : [])))
      .size;
  if (assertionsIn(exact) < assertionsIn(failed)) return undefined;
  await exact.summarise();
  await exact.discharge();
  await tryTemplates(exact, 'plain');
  return ledger.conclude(new Set(['assertion'])) && inexact[0]?.statement;
}

function exactRuns(body: readonly Statement[]): Statement[] {
  return body.map((statement) => {
    if (statement.kind === 'inexact') return { kind: 'assume', condition: FALSE, position: statement.position };
    if (statement.kind === 'if')
      return { ...statement, then: exactRuns(statement.then), otherwise: exactRuns(statement.otherwise) };
    return statement.kind === 'loop' || statement.kind === 'block'
      ? { ...statement, body: exactRuns(statement.body) }
      : statement;
  });
}
