/** A static function that is not right for all inputs may still be right for every call that its file makes. */
import { isAddressTaken, listed } from '../../lower';
import { nodesIn, type FunctionDeclaration } from '../../syntax';
import type { Outcome } from '../result';
import { decideWithCallees } from './callees';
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

export async function decideStatic(task: Task): Promise<Outcome> {
  const { fn } = task;
  if (knownCallersOf(task, fn).length === 0) return decideWithCallees(task);
  const alone = await decideWithCallees({ ...task, deadline: after(task, SHARE_BEFORE_CALLERS) });
  if (alone.verdict === 'proved' || alone.reason === 'vacuous') return alone;
  const proofs = await provedForCallers({ ...task, focus: fn }, fn, 1);
  const [first, ...rest] = proofs?.values() ?? [];
  if (!proofs || !first) return alone;
  const callers = listed([...proofs.keys()].map(({ name, writtenName }) => writtenName ?? name));
  const proof = together([first, ...rest]);
  return { ...proof, assumptions: [`${ONLY_CALLED} ${callers} of its file call it`, ...proof.assumptions] };
}

/** A proof for each function from which all the calls are made, or undefined. A caller that never gets there needs none. */
async function provedForCallers(
  task: Task,
  callee: FunctionDeclaration,
  level: number,
): Promise<Map<FunctionDeclaration, Outcome> | undefined> {
  const callers = knownCallersOf(task, callee);
  if (callers.length === 0 || level > MOST_LEVELS) return undefined;
  const proofs = new Map<FunctionDeclaration, Outcome>();
  for (const fn of callers) {
    if (performance.now() >= task.deadline) return undefined;
    const hasCallers = knownCallersOf(task, fn).length > 0;
    const outcome = await decideWithCallees({
      ...task,
      fn,
      deadline: after(task, hasCallers ? SHARE_BEFORE_CALLERS : 1),
    });
    if (outcome.verdict === 'proved') proofs.set(fn, outcome);
    if (outcome.verdict === 'proved' || outcome.reason === 'vacuous') continue;
    // What cannot be translated here cannot be from further up either.
    const further = outcome.reason === 'unsupported' ? undefined : await provedForCallers(task, fn, level + 1);
    if (!further) return undefined;
    for (const [caller, proof] of further) proofs.set(caller, proof);
  }
  return proofs;
}
