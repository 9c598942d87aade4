/**
 * Pointers that may overlap. The case in which all are apart is decided first: it is the quickest, most failures show
 * there, and if overlap alone then stands in the way, the report can say what does hold.
 */
import { listed, type Lowered } from '../../lower';
import { describeOverlap, relationsIn } from '../../refute';
import type { Outcome } from '../result';
import { refute } from './decide';
import { unknown } from './outcomes';
import { after, decideLowering, lower, together, type Task } from './task';

/** Five pointers of one type can be equal in 51 ways. */
const MOST_COINCIDENCES = 51;
/** A proof with overlap seldom comes later than this, or than a few times what the proof without took. */
const WITH_OVERLAP = { leastMilliseconds: 10_000, timesApart: 4 };
/** Of the time, what is kept for a counterexample by overlap when there is no verdict without. */
const SHARE_FOR_REFUTING = 0.05;
/** What the case without overlap gets where pointers are compared, and so may be meant to lie in one array. */
const SHARE_IF_COMPARED = 0.3;

export async function decideWithOverlap(task: Task): Promise<Outcome> {
  // A call is not checked for overlap, so the proof that it relies on must allow for any.
  const overlap = task.isCallee ? 'any' : ((task.focus ?? task.fn).overlap ?? task.settings.overlap);
  const apart = lower(task, overlap === 'any' ? 'none' : overlap);
  // An order or a distance between pointers that are apart means nothing, and may not even be readable.
  if (apart.kind !== 'lowered') return decideLowering(task, overlap === 'any' ? lower(task, 'any') : apart);
  if (apart.keptApart.length === 0 || overlap === 'none') return decideLowering(task, apart);
  const started = performance.now();
  const share = overlap === 'any' && comparesPointers(apart) ? SHARE_IF_COMPARED : 1 - SHARE_FOR_REFUTING;
  const outcome = await decideLowering(task, apart, after(task, share));
  if (outcome.verdict === 'violated') return withoutSetting(outcome);
  if (overlap === 'same') return decideCoincidences(task, apart, outcome);
  if (outcome.verdict === 'proved') return decideAnyOverlap(task, apart, outcome, performance.now() - started);
  // A precondition, or a loop from one pointer to another, may be what asks for the overlap.
  if (outcome.reason === 'vacuous' || comparesPointers(apart)) return decideLowering(task, lower(task, 'any'));
  const any = lower(task, 'any');
  const deadline = Math.min(task.deadline, performance.now() + WITH_OVERLAP.leastMilliseconds / 5);
  const refuted = any.kind === 'lowered' ? await refute(any, task.settings, task.context, deadline) : undefined;
  return refuted ?? undecided(task, outcome);
}

function comparesPointers({ translation }: Lowered): boolean {
  return translation.usage.comparisons.size > 0;
}

function withoutSetting(outcome: Outcome): Outcome {
  return { ...outcome, assumptions: outcome.assumptions.filter((text) => !/\(overlap (none|same)\)$/.test(text)) };
}

/** What was proved of one kind of check in one case says nothing of the others. */
function undecided(task: Task, outcome: Outcome): Outcome {
  const { checks } = unknown('no-proof', { message: '' }, task.settings);
  return { ...withoutSetting(outcome), checks };
}

/** Under `same`, each way for pointers to be equal is a program of its own. A case with no run is proved. */
async function decideCoincidences(task: Task, apart: Lowered, first: Outcome): Promise<Outcome> {
  const outcomes = [first];
  for (const { lowering, relation } of apart.coinciding()) {
    if (outcomes.length > MOST_COINCIDENCES) {
      const message = `Not supported: pointers that can be equal in more than ${MOST_COINCIDENCES} ways.`;
      return unknown('unsupported', { message, hint: 'Declare some of them restrict.' }, task.settings);
    }
    const outcome = await decideLowering(task, lowering);
    const { counterexample, explanation } = outcome;
    if (counterexample) {
      const overlap = describeOverlap([relation], 'none');
      return { ...withoutSetting(outcome), counterexample: { ...counterexample, overlap } };
    }
    outcomes.push(
      explanation
        ? { ...outcome, explanation: { ...explanation, message: `When \`${relation}\`: ${explanation.message}` } }
        : outcome,
    );
    if (outcome.reason === 'timeout') break;
  }
  const open = outcomes.find(({ verdict, reason }) => verdict !== 'proved' && reason !== 'vacuous');
  const [proof, ...others] = outcomes.filter(({ verdict }) => verdict === 'proved');
  if (open || !proof) return undecided(task, open ?? first);
  return together([proof, ...others.map(withoutSetting)]);
}

async function decideAnyOverlap(task: Task, apart: Lowered, proof: Outcome, milliseconds: number): Promise<Outcome> {
  const { leastMilliseconds, timesApart } = WITH_OVERLAP;
  const wanted = performance.now() + Math.max(leastMilliseconds, timesApart * milliseconds);
  const outcome = await decideLowering(task, lower(task, 'any'), Math.min(wanted, after(task, 0.8)));
  if (outcome.verdict === 'proved' || task.isCallee) return outcome;
  const ifEqual = await decideCoincidences(task, apart, proof);
  const shown = outcome.verdict === 'unknown' && ifEqual.verdict === 'violated' ? ifEqual : outcome;
  const provedWith = ifEqual.verdict === 'proved' ? 'same' : 'none';
  const names = listed(apart.keptApart.map((name) => `\`${name}\``));
  const canBeEqual = provedWith === 'same' && !apart.coinciding()[Symbol.iterator]().next().done;
  const holds = `proved when ${names} are apart${canBeEqual ? ' or equal' : ''}`;
  const relations = shown.counterexample?.overlap ? relationsIn(shown.counterexample.overlap) : undefined;
  const rest =
    shown.verdict === 'violated'
      ? `fails when ${relations ? `\`${relations}\`` : 'they overlap'}`
      : 'not decided when they overlap';
  const withoutOverlap = {
    provedWith,
    summary: `${holds}; ${rest}`,
    fix: `// tilecheck: overlap ${provedWith}`,
  } as const;
  if (shown.verdict === 'violated') return { ...shown, withoutOverlap };
  const explanation = {
    message: `There is no proof for the case that ${names} overlap.`,
    position: shown.explanation?.position,
    hint: `If callers never pass that, put \`${withoutOverlap.fix}\` above the function, or use --overlap ${provedWith}.`,
  };
  return { ...shown, reason: shown.reason === 'unsupported' ? 'unsupported' : 'no-proof', explanation, withoutOverlap };
}
