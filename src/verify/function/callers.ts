/** A static function that is not right for all inputs may still be right for every call that its file makes. */
import { isAddressTaken, listed } from '../../lower';
import { nodesIn, type FunctionDeclaration } from '../../syntax';
import type { Outcome } from '../result';
import { decideWithCallees } from './callees';
import { unknown } from './outcomes';
import { after, together, type Task } from './task';

/** How far up a chain of static functions the calls are followed. */
const MOST_LEVELS = 4;
/** Of the time left, what one caller gets when those that call it may have to be tried next. */
const SHARE_BEFORE_CALLERS = 0.6;
const ONLY_CALLED = 'it is only called as';

export function restsOnCallers({ assumptions }: Outcome): boolean {
  return assumptions.some((text) => text.startsWith(ONLY_CALLED));
}

/** Empty unless the file's calls are all the calls that there can be. */
export function knownCallersOf(
  { unit, settings }: Pick<Task, 'unit' | 'settings'>,
  fn: FunctionDeclaration,
): FunctionDeclaration[] {
  if (!fn.isStatic || fn.contracts.length > 0) return [];
  const calls = ({ body }: FunctionDeclaration): boolean =>
    body !== undefined && nodesIn(body).some((node) => node.kind === 'name' && node.declaration === fn);
  const callers = unit.functions.filter((each) => each !== fn && calls(each));
  return callers.length === 0 || isAddressTaken({ unit, target: fn, assertNames: settings.assertNames }, fn)
    ? []
    : callers;
}

/** What is known of the calls: a proof for each function from which all are made, or one that fails, or neither. */
type Calls =
  | { readonly kind: 'proved'; readonly proofs: ReadonlyMap<FunctionDeclaration, Outcome> }
  | { readonly kind: 'violated' | 'unknown'; readonly caller: FunctionDeclaration; readonly outcome: Outcome };

export async function decideStatic(task: Task): Promise<Outcome> {
  const { fn, settings } = task;
  if (knownCallersOf(task, fn).length === 0) return decideWithCallees(task);
  const alone = await decideWithCallees({ ...task, deadline: after(task, SHARE_BEFORE_CALLERS) });
  if (alone.verdict === 'proved' || alone.reason === 'vacuous') return alone;
  const calls = await decideCalls({ ...task, focus: fn }, fn, 1);
  if (calls.kind === 'proved') {
    const [first, ...rest] = calls.proofs.values();
    if (!first) return alone;
    const proof = together([first, ...rest]);
    const callers = listed([...calls.proofs.keys()].map(nameOf));
    return {
      ...proof,
      assumptions: [
        `it is only called as in ${callers}, with no failure or undefined behaviour before`,
        ...proof.assumptions,
      ],
    };
  }
  const { caller, outcome } = calls;
  const { position } = caller;
  if (calls.kind === 'violated')
    return {
      ...outcome,
      explanation: { message: `The input is that of \`${nameOf(caller)}\`, which calls it.`, position },
    };
  if (!alone.counterexample) return alone;
  const { text, inputs } = alone.counterexample;
  const input = inputs.map(({ name, value }) => `${name} = ${value}`).join(', ');
  const message =
    `\`${text}\` fails for some inputs${input && ` (${input})`}, but the function is static, ` +
    `and whether \`${nameOf(caller)}\` can pass one was not decided.`;
  const hint = 'If callers never do, say what they guarantee in an assertion at the top of the function.';
  const undecided = unknown('no-proof', { message, position: alone.counterexample.position, hint }, settings);
  return alone.withoutOverlap ? { ...undecided, withoutOverlap: alone.withoutOverlap } : undecided;
}

function nameOf({ name, writtenName }: FunctionDeclaration): string {
  return writtenName ?? name;
}

/** With a failure at hand, only a proof for all the callers could change the verdict. */
async function decideCalls(task: Task, callee: FunctionDeclaration, level: number, hasFailure = false): Promise<Calls> {
  // The shortest caller is the likeliest to be decided.
  const callers = knownCallersOf(task, callee).sort((a, b) => lengthOf(a) - lengthOf(b));
  const proofs = new Map<FunctionDeclaration, Outcome>();
  let undecided: Calls | undefined;
  for (const [at, caller] of callers.entries()) {
    const share = at === callers.length - 1 ? 1 : SHARE_BEFORE_CALLERS;
    const calls = await decideCallsBy({ ...task, fn: caller, deadline: after(task, share) }, level);
    if (calls.kind === 'violated' || (calls.kind === 'unknown' && hasFailure)) return calls;
    if (calls.kind === 'proved') for (const [fn, proof] of calls.proofs) proofs.set(fn, proof);
    else undecided ??= calls;
  }
  return undecided ?? { kind: 'proved', proofs };
}

async function decideCallsBy(task: Task, level: number): Promise<Calls> {
  const caller = task.fn;
  const goesOn = level < MOST_LEVELS && knownCallersOf(task, caller).length > 0;
  const outcome = await decideWithCallees({ ...task, deadline: after(task, goesOn ? SHARE_BEFORE_CALLERS : 1) });
  // A caller that never gets there needs no proof.
  if (outcome.reason === 'vacuous') return { kind: 'proved', proofs: new Map() };
  if (outcome.verdict === 'proved') return { kind: 'proved', proofs: new Map([[caller, outcome]]) };
  // What cannot be translated here cannot be from further up either.
  const isWorthIt = goesOn && outcome.reason !== 'unsupported' && performance.now() < task.deadline;
  const further = isWorthIt ? await decideCalls(task, caller, level + 1, isAboutCells(outcome)) : undefined;
  if (further && further.kind !== 'unknown') return further;
  const mayBeRuledOut = knownCallersOf(task, caller).length > 0 && !isAboutCells(outcome);
  return { kind: mayBeRuledOut ? 'unknown' : outcome.verdict, caller, outcome };
}

/**
 * Callers further up commonly rule out a bad size or state, so such a failure counts only from a function that anyone
 * may call. They can do little about a loop that leaves a cell wrong.
 */
function isAboutCells({ counterexample }: Outcome): boolean {
  const readsCell = counterexample?.arrays.some(({ cells }) => cells.some(({ failing }) => failing));
  return counterexample?.check === 'assertion' && readsCell === true;
}

function lengthOf({ body }: FunctionDeclaration): number {
  return body ? nodesIn(body).length : 0;
}
