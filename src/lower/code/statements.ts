/** Statements. Every jump becomes an exit from a block: one that goes back leaves the body of a loop. */
import { failureIn } from '../../c';
import { and, atMost, equal, FALSE, int, not, TRUE, type Hint, type Position, type Term } from '../../ir';
import { childrenOf, nodesIn, type Expression, type Statement, type SyntaxNode } from '../../syntax';
import { constantOf, hasVariableLength, MATHEMATICAL, promoted, refuse, resolve, Unsupported } from '../../typing';
import { attempt, keyOf, now, recordingRefusal, warn, type Context, type Jumps } from '../emit/context';
import {
  append,
  block,
  branch,
  captured,
  emit,
  exit,
  giveUp,
  isInFocus,
  markPoint,
  placeholder,
  tick,
  when,
} from '../emit/emit';
import { heldTerm } from '../emit/hold';
import { enterScope } from '../memory/lifetime';
import { integer, NOTHING, type Value } from '../model/values';
import { convertInteger } from '../values/conversions';
import { lowerAssembly } from './assembly';
import { assertion, noteFailureTest } from './assertions';
import { assumeClause, checkClause, clauseCondition } from './contract/clauses';
import { condition, evaluate, evaluateInteger } from './expressions';
import { declareLocal, predeclare, temporary } from './objects';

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

/** Or too large for the time that there is. */
export function isTooLarge({ output, subject }: Context): boolean {
  return output.counts.statements > LARGEST_PROGRAM || performance.now() > subject.deadline;
}

export const TOO_LARGE = `more than ${LARGEST_PROGRAM} statements once calls are inlined`;

function lowerStatement(outer: Context, statement: Statement): void {
  if (isTooLarge(outer)) return;
  const { frame, subject } = outer;
  const isPrecondition = (!frame.caller || frame.fn === subject.focus) && subject.entryAssertions.has(statement);
  const cx = { ...outer, position: statement.position, assuming: outer.assuming || isPrecondition };
  noteFailureTest(cx, statement);
  if (isInFocus(cx)) return recordingRefusal(cx, () => translate(cx, statement));
  // In the callers of the function in focus, what cannot be translated stands in the way only of the runs that reach it.
  const translated = attempt(() => captured(cx, (inner) => translate(inner, statement)));
  if (translated instanceof Unsupported) giveUp(cx, translated.construct);
  else append(cx, translated.statements);
}

/** A branch or the body of a loop is a block, with or without braces. */
function lowerSubstatement(cx: Context, statement: Statement): void {
  lowerStatement(statement.kind === 'block' ? cx : enterScope(cx, keyOf(cx, statement)), statement);
}

/** A statement with a test is a block too, which ends the life of a compound literal in that test. */
function aroundTest(cx: Context, statement: Statement): Context {
  return enterScope(cx, `test ${keyOf(cx, statement)}`);
}

function translate(cx: Context, statement: Statement): void {
  switch (statement.kind) {
    case 'block':
      return lowerList(enterScope(cx, keyOf(cx, statement)), statement.body);
    case 'declare':
      return statement.declaration.storage === 'local' ? declareLocal(cx, statement.declaration) : undefined;
    case 'expression':
      return void evaluate(cx, statement.expression, false);
    case 'if':
      return lowerIf(aroundTest(cx, statement), statement);
    case 'loop':
      return lowerLoop(aroundTest(cx, statement), statement);
    case 'switch':
      return lowerSwitch(aroundTest(cx, statement), statement);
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
    case 'assembly':
      return lowerAssembly(cx, statement);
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
  const marks = new Map(list.filter(isMark).map((mark) => [mark, tick(cx)]));
  const lastMark = written.findLastIndex(isMark);
  const firstJump =
    enter || lastMark < 0 ? 0 : written.findIndex((each) => nodesIn(each).some(({ kind }) => kind === 'goto'));
  for (const statement of firstJump < 0 ? [] : written.slice(firstJump, lastMark + 1))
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
    cx.frame.points.set(statement.label, markPoint(inner, statement.label));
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
  // The jump ends the life of such an array, and of nothing else in its block.
  if (list.some((each) => each.kind === 'declare' && hasVariableLength(resolve(outer, each.declaration.type))))
    refuse(outer, 'a goto back past the declaration of a variable-length array');
  block(outer, (around, end) => {
    const { statements: body } = captured(around, (top) =>
      block({ ...top, loopTop: placeholder(top), repeatsFrom: now(top) }, (cx, again) => {
        cx.frame.points.set(label, markPoint(cx, label));
        lowerList(withJumps(cx, { labels: new Map([...jumpsOf(cx).labels, [label, again]]) }), list);
        exit(cx, end);
      }),
    );
    emit(around, { kind: 'loop', body, hints: [], position });
  });
}

export function statementExpression(
  outer: Context,
  source: Extract<Expression, { kind: 'statement expression' }>,
): Value {
  if (outer.spec) refuse(outer, 'a statement in a specification');
  const cx = enterScope(outer, keyOf(outer, source));
  const last = source.body.at(-1);
  lowerList(cx, last?.kind === 'expression' ? source.body.slice(0, -1) : source.body);
  const value = last?.kind === 'expression' ? evaluate(cx, last.expression) : NOTHING;
  return value.kind === 'place' ? temporary(outer, `value ${keyOf(outer, source)}`, 'value', value) : value;
}

/** A branch that ends in a failure makes the test itself the assertion. */
function lowerIf(cx: Context, { condition: test, then, otherwise }: Node<'if'>): void {
  const tested = condition(cx, test);
  const lowerBranch = (statement: Statement | undefined): Context['out'] =>
    captured(cx, (inner) => statement && lowerSubstatement(inner, statement)).statements;
  for (const [failing, other, holds, text] of [
    [then, otherwise, not(tested), `!(${test.text})`],
    [otherwise, then, tested, test.text],
  ] as const) {
    const failure = failing && failureIn([failing], cx.subject.assertNames);
    if (!failure) continue;
    const kept = failure.before.length > 0 ? heldTerm(cx, holds, `(${test.text})`) : holds;
    when(cx, not(kept), (inner) => failure.before.forEach((each) => lowerStatement(inner, each)));
    assertion({ ...cx, position: failure.position }, kept, test, text);
    return other && lowerSubstatement(cx, other);
  }
  branch(cx, tested, tested === FALSE ? [] : lowerBranch(then), tested === TRUE ? [] : lowerBranch(otherwise));
}

function lowerLoop(outer: Context, loop: Node<'loop'>): void {
  const entry = markPoint(outer, 'LoopEntry');
  block(outer, (around, breakTo) => {
    const hints: Hint[] = [];
    const { statements: body } = captured(around, (top) => {
      const loopTop = placeholder(top);
      const loopPoints = new Map([entry, markPoint(top, 'LoopCurrent')].map((point) => [point.name, point]));
      const cx = { ...top, loopTop, loopPoints, repeatsFrom: now(top) };
      hints.push(...hintsOf(cx, loop));
      const test = (): void => {
        if (loop.condition) when(cx, not(condition(cx, loop.condition)), (inner) => exit(inner, breakTo));
      };
      if (loop.testsFirst) test();
      block(cx, (inner, continueTo) => lowerSubstatement(withJumps(inner, { breakTo, continueTo }), loop.body));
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

function holdsCaseLabel(node: SyntaxNode): boolean {
  return node.kind === 'case' || (node.kind !== 'switch' && childrenOf(node).some(holdsCaseLabel));
}

function lowerSwitch(outer: Context, statement: Node<'switch'>): void {
  const { subject, body } = statement;
  // It must be looked for here, as code that no run seems to reach is never walked.
  if (body.some((each) => each.kind !== 'case' && holdsCaseLabel(each)))
    refuse(outer, 'a case label inside a nested statement');
  const value = evaluateInteger(outer, subject);
  const asSubject = (constant: bigint): Term =>
    convertInteger(integer(MATHEMATICAL, int(constant)), promoted(value.type, outer.machine)).term;
  block(enterScope(outer, keyOf(outer, statement)), (around, breakTo) =>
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
