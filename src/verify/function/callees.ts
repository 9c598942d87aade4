/**
 * Callees that have both a body and a contract. Such a contract stands for its body only once it has been proved,
 * `assigns` included. A function that calls itself may rely on its own, which is induction on the depth of calls.
 */
import { canStandForBody, type ByContract } from '../../lower';
import { nodesIn, type FunctionDeclaration } from '../../syntax';
import type { Outcome } from '../result';
import { unknown } from './outcomes';
import { decideWithOverlap } from './overlap';
import { after, outOfTime, together, type Task } from './task';

/** Of the time left, what one way of treating the callees gets when another is still to be tried. */
const SHARE_OF_ONE_WAY = 0.75;
/** Bodies that are hard when inlined are mostly easy one by one, so at first inlining gets only this much. */
const SHARE_OF_FIRST_INLINING = 0.1;

interface Proofs {
  /** The callees whose proofs are under way, each waiting for the next. */
  readonly pending: readonly FunctionDeclaration[];
  readonly known: Map<FunctionDeclaration, Outcome>;
}

export function decideWithCallees(task: Task): Promise<Outcome> {
  return decideInEachWay(task, { pending: [], known: new Map() });
}

/** Another file's function is taken by its contract first, as its author meant. One of the same file is inlined first. */
function waysFor({ fn }: Task): ByContract[] {
  const reached = new Set([fn]);
  const described: boolean[] = [];
  for (const caller of reached)
    for (const node of caller.body ? nodesIn(caller.body) : []) {
      const callee = node.kind === 'name' && node.declaration.kind === 'function' ? node.declaration : undefined;
      if (callee) reached.add(callee);
      if (callee && canStandForBody(callee)) described.push(callee.linkedFrom !== caller.linkedFrom);
    }
  const ways = { 'other files': described.includes(true), none: true, all: described.includes(false) };
  return (['other files', 'none', 'all'] as const).filter((way) => ways[way]);
}

async function decideInEachWay(task: Task, proofs: Proofs): Promise<Outcome> {
  const ways = waysFor(task);
  const undecided: Outcome[] = [];
  for (const [at, byContract] of ways.entries()) {
    const isBrief = byContract === 'none' && ways[at + 1] === 'all';
    const reliedOn = new Set<FunctionDeclaration>();
    const share = isBrief ? SHARE_OF_FIRST_INLINING : SHARE_OF_ONE_WAY;
    const deadline = at === ways.length - 1 ? task.deadline : after(task, share);
    const own = await decideWithOverlap({ ...task, byContract, reliedOn, deadline });
    const outcome = own.verdict === 'proved' ? await withProvedCallees(task, own, reliedOn, proofs) : own;
    const needsLonger = isBrief && (outcome.reason === 'timeout' || outcome.withoutOverlap !== undefined);
    if (outcome.verdict !== 'unknown' || (reliedOn.size === 0 && outcome.withoutOverlap && !isBrief)) return outcome;
    // That only a callee's proof is missing says most. Failing that, the bodies say more than the contracts.
    if (own.verdict === 'proved') undecided.unshift(outcome);
    else if (needsLonger) ways.push('none');
    else if (byContract === 'none') undecided.push(outcome);
    if (performance.now() >= task.deadline) break;
  }
  return undecided[0] ?? outOfTime(task);
}

async function withProvedCallees(
  task: Task,
  proof: Outcome,
  callees: ReadonlySet<FunctionDeclaration>,
  proofs: Proofs,
): Promise<Outcome> {
  const carried: Outcome[] = [];
  for (const callee of callees) {
    if (proofs.pending.includes(callee)) continue;
    const name = callee.writtenName ?? callee.name;
    const outcome = proofs.known.get(callee) ?? (await decideCallee(task, callee, proofs));
    const unbounded = outcome.unboundedPointers?.[0];
    if (outcome.verdict !== 'proved' || unbounded) {
      const why = unbounded
        ? `gives no extent for \`${unbounded}\``
        : outcome.verdict === 'violated'
          ? 'does not hold'
          : 'was not proved';
      const message = `It holds if ${name} meets its contract, which ${why}.`;
      return unknown(
        outcome.reason === 'timeout' ? 'timeout' : 'no-proof',
        { message, position: callee.position },
        task.settings,
      );
    }
    carried.push({
      ...outcome,
      assumptions: outcome.assumptions.map((text) => (/^in \w+: /.test(text) ? text : `in ${name}: ${text}`)),
    });
  }
  return together([proof, ...carried]);
}

async function decideCallee(task: Task, fn: FunctionDeclaration, { pending, known }: Proofs): Promise<Outcome> {
  const settings = { ...task.settings, checks: [...new Set(['assertions' as const, ...task.settings.checks])] };
  const inner = { ...task, fn, settings, focus: undefined, isCallee: true };
  const own = new Map(known);
  const outcome = await decideInEachWay(inner, { pending: [...pending, fn], known: own });
  // The proofs made on the way may lean on this one, and are worth nothing without it.
  for (const [callee, each] of own)
    if (outcome.verdict === 'proved' || each.verdict !== 'proved') known.set(callee, each);
  known.set(fn, outcome);
  return outcome;
}
