/** Which results fail the check, under each `fail-on` rule. */
import type { BaseStanding, CheckedFunction, RemovedTarget, Run } from '../changes';
import type { ChosenCheck } from '../verify';

export const FAIL_ON = ['never', 'violation', 'regression', 'new', 'unproved'] as const;
export type FailOn = (typeof FAIL_ON)[number];

/** What the gate judges: a target, or one that the base had. */
export type Judged = CheckedFunction | RemovedTarget;

export function gateFailures({ functions, removed }: Run, failOn: FailOn): Judged[] {
  return [...functions, ...removed].filter((fn) => failsGate(fn, failOn));
}

/** Those of the failures that now assume what they used to prove. */
export function failedDemotions(run: Run, failOn: FailOn): Judged[] {
  return failOn === 'violation' ? [] : gateFailures(run, failOn).filter(assumesWhatWasProved);
}

export function failsGate(fn: Judged, failOn: FailOn): boolean {
  const verdict = 'verdict' in fn ? fn.verdict : undefined;
  switch (failOn) {
    case 'never':
      return false;
    case 'violation':
      return verdict === 'violated';
    case 'regression':
      return verdict === 'violated' || losesProof(fn);
    case 'new':
      return verdict === 'violated' ? fn.baseVerdict !== 'violated' : losesProof(fn);
    case 'unproved':
      return verdict === 'violated' || verdict === 'unknown' || losesProof(fn);
  }
}

/** Something that the base proved is undecided or assumed now. A base that the run did not reach may have proved it. */
export function losesProof(fn: Judged): boolean {
  if (assumesWhatWasProved(fn)) return true;
  if (!('verdict' in fn) || fn.verdict !== 'unknown') return false;
  return fn.baseVerdict === 'proved' || fn.baseNotReached === true || lostChecks(fn).length > 0;
}

/** A proved assertion has turned into a precondition, as when the work before it is deleted. */
function assumesWhatWasProved(fn: BaseStanding): boolean {
  const wasProved = (fn.baseChecks?.assertions ?? fn.baseVerdict) === 'proved' || fn.baseNotReached === true;
  return wasProved && (fn.demoted ?? []).length > 0;
}

/** The kinds that were proved on the base and are not now. One that is no longer chosen is a change of settings. */
export function lostChecks({ verdict, checks, baseChecks = {} }: CheckedFunction): ChosenCheck[] {
  const isOpen = (kind: ChosenCheck): boolean => ((checks ? checks[kind] : verdict) ?? 'proved') !== 'proved';
  return (Object.keys(baseChecks) as ChosenCheck[]).filter((kind) => baseChecks[kind] === 'proved' && isOpen(kind));
}
