/** Operands whose order C leaves open. They are evaluated from left to right. */
import { allStatements, equal, FALSE, freeVariables, isZero, ite, mentions, not, read, unsignedRange } from '../../ir';
import type { Statement, Term, Variable } from '../../ir';
import { refuse } from '../../typing';
import { keyOf, type Context } from '../emit/context';
import { append, arbitrary, assign, captured, inexact, when } from '../emit/emit';
import { heldTerm } from '../emit/hold';
import { readBy, writtenBy } from '../emit/tidy';
import { MODEL } from '../model/provenance';
import { mapTerms, type Place, type Value } from '../model/values';
import { temporary } from './objects';

export interface Operand {
  readonly node: object;
  readonly lower: (cx: Context) => Value;
  /** A place that is wanted for where it is, and not for what it holds. */
  readonly isLvalue?: boolean;
}

interface Evaluated {
  readonly operand: Operand;
  readonly statements: Statement[];
  readonly result: Value;
  /** By its own code, and by what it cannot see: an undefined function, or an overlap. */
  readonly writes: ReadonlySet<Variable>;
  readonly foreignWrites: ReadonlySet<Variable>;
}

function evaluated(cx: Context, operand: Operand): Evaluated {
  const { statements, result } = captured(cx, operand.lower);
  const foreign = allStatements(statements).filter((each) => cx.output.foreignWrites.has(each));
  const hidden = new Set(allStatements(foreign));
  const own = allStatements(statements).flatMap((each) => ('target' in each && !hidden.has(each) ? [each.target] : []));
  return { operand, statements, result, writes: new Set(own), foreignWrites: writtenBy(foreign) };
}

function writesAny({ writes, foreignWrites }: Evaluated): boolean {
  return writes.size + foreignWrites.size > 0;
}

export function inOrder(cx: Context, operands: readonly Operand[]): Value[] {
  const all = operands.map((operand) => evaluated(cx, operand));
  if (all.some(writesAny)) noteDependence(cx, all);
  if (stopsBeforeCheck(all)) assumeOrder(cx);
  const readEarly: [Term, Term][] = [];
  const values = all.map(({ operand, statements, result }, at) => {
    append(cx, statements);
    const later = all.slice(at + 1);
    const foreignWrites = later.flatMap((each) => [...each.foreignWrites]);
    const writes = [...later.flatMap((each) => [...each.writes]), ...foreignWrites];
    if (writes.length === 0) return result;
    if (result.kind === 'place' && !operand.isLvalue) return copyOf(cx, operand, result);
    return mapTerms(result, (term) => {
      if (!mentions(term, writes)) return term;
      const kept = heldTerm(cx, term, 'operand');
      if (mentions(term, foreignWrites)) readEarly.push([kept, term]);
      return kept;
    });
  });
  for (const [kept, term] of readEarly) mayReadLate(cx, kept, term);
  return values;
}

function copyOf(cx: Context, { node }: Operand, struct: Place): Place {
  return temporary(cx, `operand ${keyOf(cx, node)}`, 'operand', struct);
}

/** In `f(valid_or_abort(i), a[i])` a compiler may well read `a[i]` first. */
function stopsBeforeCheck(all: readonly Evaluated[]): boolean {
  const statements = all.map((each) => allStatements(each.statements));
  const first = statements.findIndex((own) => own.some((each) => each.kind === 'assume' && each.condition === FALSE));
  return first >= 0 && statements.slice(first + 1).some((own) => own.some(({ kind }) => kind === 'check'));
}

/** In `count + next()` a compiler may well make the call first, and an undefined function may change `count`. */
function mayReadLate(cx: Context, kept: Term, term: Term): void {
  const [variable] = freeVariables(kept);
  if (!variable || kept !== read(variable)) return void assumeOrder(cx);
  when(cx, not(equal(kept, term)), (inner) => {
    inexact(inner, 'one operand reads what an undefined function in another may write, in an order that C leaves open');
    const readsFirst = isZero(arbitrary(inner, 'call comes first', unsignedRange(1), MODEL));
    assign(inner, variable, ite(readsFirst, kept, term));
  });
}

/** What its value depends on. For a struct that is all that a copy would read. */
function variablesOf(cx: Context, { operand, result }: Evaluated): Variable[] {
  if (result.kind === 'place' && !operand.isLvalue)
    return readBy(captured(cx, (inner) => copyOf(inner, operand, result)).statements);
  const found = new Set<Variable>();
  mapTerms(result, (term) => {
    for (const variable of freeVariables(term)) found.add(variable);
    return term;
  });
  return [...found];
}

function assumeOrder(cx: Context): void {
  cx.notes.assumptions.add(`the operands at line ${cx.position.line} are evaluated from left to right`);
}

/** Where one operand writes what another uses, a compiler may get another result. */
function noteDependence(cx: Context, all: readonly Evaluated[]): void {
  const isAloneInWriting = (one: Evaluated): boolean => all.every((each) => each === one || !writesAny(each));
  const inResults = all.map((each) => (isAloneInWriting(each) ? [] : variablesOf(cx, each)));
  const uses = all.map(({ statements, writes }, at) => [...(inResults[at] ?? []), ...readBy(statements), ...writes]);
  const shared = all.flatMap(({ writes }, at) =>
    uses
      .toSpliced(at, 1)
      .flat()
      .filter((each) => writes.has(each)),
  );
  const first = shared.find(({ rank }) => rank === 0) ?? shared[0];
  if (first) {
    const reason = `one operand that changes \`${first.name}\` and another that uses it, in an order that C leaves open`;
    // Operands that use one array mostly use different cells of it.
    if (first.rank === 0) refuse(cx, reason);
    inexact(cx, reason);
  }
  // A scalar that is read before the call is given both orders, by `mayReadLate`.
  const isReadBesideCall = all.some(({ foreignWrites }, call) =>
    all.some(
      ({ result }, at) =>
        (at > call || (at < call && result.kind === 'place')) && inResults[at]?.some((each) => foreignWrites.has(each)),
    ),
  );
  if (first || isReadBesideCall) assumeOrder(cx);
}
