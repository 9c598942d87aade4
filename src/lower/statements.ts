/** Statements. Every jump becomes an exit from a block: one that goes back leaves the body of a loop. */
import { failureIn } from '../c';
import { and, atMost, equal, FALSE, int, not, TRUE, type Hint, type Position, type Term } from '../ir';
import { nodesIn, type Statement } from '../syntax';
import { assertion, noteFailureTest } from './assertions';
import { attempt, refuse, Unsupported, warn, type Context, type Jumps } from './context';
import { clauseCondition, checkClause, assumeClause } from './contract/clauses';
import { convertInteger } from './conversions';
import { append, arbitrary, block, branch, captured, emit, exit, inexact, markMoment, placeholder, when } from './emit';
import { condition, evaluate, evaluateInteger } from './expressions';
import { checkAccess } from './memory/access';
import { store } from './memory/bulk';
import { declareLocal, predeclare } from './objects';
import { heldTerm } from './order';
import { designate } from './places';
import { constantOf } from './resolve';
import { MATHEMATICAL, promoted } from './types';
import { integer, NOTHING, type Value } from './values';
import { MODEL } from './sites';

/** Statements of the IR, with every call inlined. */
const LARGEST_PROGRAM = 50_000;

type Node<Kind> = Extract<Statement, { kind: Kind }>;
interface Repeat {
  readonly kind: 'repeat';
  readonly label: string;
  readonly position: Position;
  readonly body: readonly Statement[];
}

type Mark = Node<'case'> | (Statement & { readonly kind: 'label'; readonly label: string });

/** A refusal is recorded and lowering goes on: the rest may teach the next pass enough to avoid it. */
function lowerStatement(outer: Context, statement: Statement): void {
  const isPrecondition = !outer.frame.caller && outer.pass.entryAssertions.has(statement);
  const cx = { ...outer, position: statement.position, assuming: outer.assuming || isPrecondition };
  if (cx.pass.isTooLarge) return;
  if (cx.pass.size > LARGEST_PROGRAM) {
    const error = new Unsupported(`more than ${LARGEST_PROGRAM} statements once calls are inlined`, cx.position);
    cx.pass.isTooLarge = true;
    return void cx.pass.failures.unshift({ error, frame: cx.frame });
  }
  noteFailureTest(cx, statement);
  const error = attempt(() => translate(cx, statement));
  if (error instanceof Unsupported) cx.pass.failures.push({ error, frame: cx.frame });
}

function translate(cx: Context, statement: Statement): void {
  switch (statement.kind) {
    case 'block':
      return lowerList(cx, statement.body);
    case 'declare':
      return statement.declaration.storage === 'local' ? declareLocal(cx, statement.declaration) : undefined;
    case 'expression':
      return void evaluate(cx, statement.expression, false);
    case 'if':
      return lowerIf(cx, statement);
    case 'loop':
      return lowerLoop(cx, statement);
    case 'switch':
      return lowerSwitch(cx, statement);
    case 'case':
      return refuse(cx, 'a case label inside a nested statement');
    case 'label':
      return;
    case 'goto':
      return exit(cx, cx.jumps?.labels.get(statement.label) ?? refuse(cx, 'a goto into a block or a loop'));
    case 'break':
      return exit(cx, cx.jumps?.breakTo ?? refuse(cx, 'this break'));
    case 'continue':
      return exit(cx, cx.jumps?.continueTo ?? refuse(cx, 'this continue'));
    case 'return':
      return jumpsOf(cx).leave(cx, statement.value && evaluate(cx, statement.value));
    case 'assert':
      return cx.assuming ? assumeClause(cx, statement.clause) : checkClause(cx, statement.clause);
    case 'admit':
      return assumeClause(cx, statement.clause);
    case 'barrier':
      return lowerBarrier(cx, statement);
    case 'assembly':
      return refuse(cx, 'inline assembly');
    case 'unsupported':
      return refuse(cx, statement.construct);
  }
}

function jumpsOf(cx: Context): Jumps {
  return cx.jumps ?? refuse(cx, 'a jump out of an expression');
}

function withJumps(cx: Context, changes: Partial<Jumps>): Context {
  return { ...cx, jumps: { ...jumpsOf(cx), ...changes } };
}

/** A label ends a block that begins where its list does, so whatever comes before it can exit to it. */
export function lowerList(
  cx: Context,
  written: readonly Statement[],
  enter?: (cx: Context, marks: Map<Mark, number>) => void,
): void {
  const list = withRepeats(written);
  const isMark = (each: Statement | Repeat): each is Mark => each.kind === 'label' || (each.kind === 'case' && !!enter);
  const marks = new Map(list.filter(isMark).map((mark) => [mark, cx.pass.clock++]));
  for (const statement of list.slice(0, list.findLastIndex(isMark) + 1))
    if (statement.kind === 'declare' && statement.declaration.storage === 'local')
      predeclare(cx, statement.declaration);
  const labels = new Map(cx.jumps?.labels);
  for (const [mark, label] of marks) if (mark.kind === 'label') labels.set(mark.label, label);
  let inner = marks.size === 0 ? cx : { ...withJumps(cx, { labels }), out: [] };
  enter?.(inner, marks);
  for (const statement of list) {
    if (!isMark(statement)) {
      if (statement.kind === 'repeat') lowerRepeat(inner, statement);
      else lowerStatement(inner, statement);
      continue;
    }
    const body = inner.out;
    inner = { ...inner, out: [] };
    emit(inner, { kind: 'block', label: marks.get(statement) ?? 0, body, position: statement.position });
    if (statement.kind !== 'label') continue;
    labels.delete(statement.label);
    cx.frame.moments.set(statement.label, markMoment(inner, statement.label));
  }
  if (inner !== cx) append(cx, inner.out);
}

/** Groups what lies between a label and the last `goto` that goes back to it. */
function withRepeats(list: readonly Statement[]): (Statement | Repeat)[] {
  for (const [at, first] of list.entries()) {
    if (first.kind !== 'label') continue;
    const { label, position } = first;
    const last = list.findLastIndex((each) =>
      nodesIn(each).some((node) => node.kind === 'goto' && node.label === label),
    );
    const body = list.slice(at + 1, last + 1);
    if (last > at)
      return [
        ...list.slice(0, at + 1),
        { kind: 'repeat', label, position, body },
        ...withRepeats(list.slice(last + 1)),
      ];
  }
  return [...list];
}

function lowerRepeat(outer: Context, { label, position, body: list }: Repeat): void {
  block(outer, (around, end) => {
    const { statements: body } = captured(around, (top) =>
      block({ ...top, loopTop: placeholder(top) }, (cx, again) => {
        lowerList(withJumps(cx, { labels: new Map([...jumpsOf(cx).labels, [label, again]]) }), list);
        exit(cx, end);
      }),
    );
    emit(around, { kind: 'loop', body, hints: [], position });
  });
}

export function statementExpression(cx: Context, body: readonly Statement[]): Value {
  if (cx.spec) refuse(cx, 'a statement in a specification');
  const last = body.at(-1);
  lowerList(cx, last?.kind === 'expression' ? body.slice(0, -1) : body);
  return last?.kind === 'expression' ? evaluate(cx, last.expression) : NOTHING;
}

/** A branch that ends in a failure makes the test itself the assertion. */
function lowerIf(cx: Context, { condition: test, then, otherwise }: Node<'if'>): void {
  const tested = condition(cx, test);
  const lowerBranch = (statement: Statement | undefined): Context['out'] =>
    captured(cx, (inner) => statement && lowerStatement(inner, statement)).statements;
  for (const [failing, other, holds, text] of [
    [then, otherwise, not(tested), `!(${test.text})`],
    [otherwise, then, tested, test.text],
  ] as const) {
    const failure = failing && failureIn([failing], cx.pass.settings.assertNames);
    if (!failure) continue;
    const kept = failure.before.length > 0 ? heldTerm(cx, holds, `(${test.text})`) : holds;
    when(cx, not(kept), (inner) => failure.before.forEach((each) => lowerStatement(inner, each)));
    assertion({ ...cx, position: failure.position }, kept, test, text);
    return other && lowerStatement(cx, other);
  }
  branch(cx, tested, tested === FALSE ? [] : lowerBranch(then), tested === TRUE ? [] : lowerBranch(otherwise));
}

function lowerLoop(outer: Context, loop: Node<'loop'>): void {
  const entry = markMoment(outer, 'LoopEntry');
  block(outer, (around, breakTo) => {
    const hints: Hint[] = [];
    const { statements: body } = captured(around, (top) => {
      const loopTop = placeholder(top);
      const loopMoments = new Map([entry, markMoment(top, 'LoopCurrent')].map((moment) => [moment.name, moment]));
      const cx = { ...top, loopTop, loopMoments };
      hints.push(...hintsOf(cx, loop));
      const test = (): void => {
        if (loop.condition) when(cx, not(condition(cx, loop.condition)), (inner) => exit(inner, breakTo));
      };
      if (loop.testsFirst) test();
      block(cx, (inner, continueTo) => lowerStatement(withJumps(inner, { breakTo, continueTo }), loop.body));
      if (loop.step) evaluate(cx, loop.step, false);
      if (!loop.testsFirst) test();
    });
    emit(around, { kind: 'loop', body, hints, position: loop.position });
  });
}

function hintsOf(cx: Context, { invariants }: Node<'loop'>): Hint[] {
  return invariants.flatMap((clause) => {
    const { position, text } = clause;
    const found = attempt(() => clauseCondition({ ...cx, out: [] }, clause));
    if (!(found instanceof Unsupported)) return [{ condition: found, text, position }];
    warn({ ...cx, position }, `this loop invariant is not used, because of ${found.construct}`);
    return [];
  });
}

function lowerSwitch(outer: Context, { subject, body }: Node<'switch'>): void {
  const value = evaluateInteger(outer, subject);
  const asSubject = (constant: bigint): Term =>
    convertInteger(integer(MATHEMATICAL, int(constant)), promoted(value.type)).term;
  block(outer, (around, breakTo) =>
    lowerList(withJumps(around, { breakTo }), body, (cx, marks) => {
      let fallback = breakTo;
      for (const [mark, label] of marks) {
        if (mark.kind !== 'case') continue;
        if (!mark.value) {
          fallback = label;
          continue;
        }
        const low = asSubject(constantOf(cx, mark.value));
        const high = mark.last ? asSubject(constantOf(cx, mark.last)) : low;
        const matches = low === high ? equal(value.term, low) : and(atMost(low, value.term), atMost(value.term, high));
        when(cx, matches, (inner) => exit(inner, label));
      }
      exit(cx, fallback);
    }),
  );
}

/** An empty template leaves each `+` operand as it was. What an `=` operand gets is up to the compiler. */
function lowerBarrier(cx: Context, { outputs }: Node<'barrier'>): void {
  for (const { constraint, target } of outputs) {
    const place = designate(cx, target);
    if (constraint.includes('+')) continue;
    if (place.type.kind !== 'integer') refuse(cx, 'inline assembly that writes something but an integer');
    checkAccess(cx, place);
    inexact(cx, `inline assembly writes \`${target.text}\``);

    store(cx, place, integer(place.type, arbitrary(cx, target.text, place.type.range, MODEL)));
  }
}
