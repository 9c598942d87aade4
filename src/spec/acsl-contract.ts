/** An ACSL function contract. */
import {
  positionOf,
  shown,
  splitAt,
  wordSet,
  writtenText,
  type Clause,
  type Contract,
  type Expression,
  type Names,
  type ObjectDeclaration,
} from '../syntax';
import { readClause, unreadableClause, type AcslClause } from './acsl-clauses';
import { Cursor } from './cursor';
import { readExpression } from './expression';
import { skipClauseNames } from './primary';

interface OpenBehaviour {
  readonly name?: string;
  readonly assumes: Clause[];
  readonly requires: Clause[];
  readonly ensures: Clause[];
  assigns?: Expression[];
}

const UNCHECKED = wordSet('assigns terminates decreases exits allocates frees complete disjoint');

export function readAcslContract(
  clauses: readonly AcslClause[],
  parameters: readonly ObjectDeclaration[],
  names: Names,
): Contract {
  const behaviours: OpenBehaviour[] = [{ assumes: [], requires: [], ensures: [] }];
  const unchecked: string[] = [];
  const frees: Expression[] = [];
  for (const clause of clauses) {
    const current = behaviours.at(-1)!;
    const [keyword, second] = [clause[0]!.text, clause[1]];
    const phrase = `${keyword} ${second?.text}`;
    if (/^behaviou?r$/.test(keyword) && second && clause.length === 2)
      behaviours.push({ name: shown(second), assumes: [], requires: [], ensures: [] });
    else if (keyword === 'requires' || keyword === 'ensures' || (keyword === 'assumes' && current.name))
      current[keyword].push(readClause(clause, 1, names));
    else if (phrase === 'check ensures') current.ensures.push(readClause(clause, 2, names));
    else if (second?.text === 'requires')
      current.requires.push(unreadableClause(clause, `\`${keyword === 'check' ? 'check' : 'admit'} requires\``));
    else if (UNCHECKED.has(keyword) || phrase === 'admit ensures') unchecked.push(writtenText(clause));
    // It may be a misspelt `ensures`.
    else current.ensures.push(unreadableClause(clause, `the unknown clause \`${shown(clause[0]!)}\``));
    if (keyword === 'assigns') current.assigns = [...(current.assigns ?? []), ...readLocations(clause, names)];
    if (keyword === 'frees') frees.push(...readLocations(clause, names));
  }
  return { dialect: 'acsl', position: positionOf(clauses[0]![0]!), parameters, behaviours, frees, unchecked };
}

function readLocations(clause: AcslClause, names: Names): Expression[] {
  const [written = []] = splitAt(clause.slice(1), '\\from');
  return splitAt(written, ',')
    .filter((location) => location.length > 0)
    .flatMap((location) => {
      const cursor = new Cursor(location, 'acsl', names);
      skipClauseNames(cursor);
      const isNoMemory = /^\\(?:nothing|result)$/.test(cursor.text()) && !cursor.peek(1);
      return isNoMemory ? [] : cursor.readAll(readExpression);
    });
}
