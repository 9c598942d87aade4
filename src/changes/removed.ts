/** The targets of the base that are targets no longer. */
import { keyOf, shareOf, verifyTargets, type Diagnostics, type Session, type Shard, type Target } from '../verify';
import { demotedAssertions } from './pairing';
import type { RemovedTarget } from './run';
import type { Sides } from './sides';
import { standingFrom, whyBaseIsNotKnown } from './standing';
import type { WhyNotKnown } from './untracked';

export async function judgeRemoved(
  session: Session,
  sides: Sides,
  whyNotKnown: WhyNotKnown,
  shard: Shard | undefined,
): Promise<{ removed: RemovedTarget[] } & Pick<Diagnostics, 'errors'>> {
  const definitions = sides.headUnits.flatMap((unit) => unit.definitions);
  const oldKeys = new Set(sides.baseUnits.flatMap((unit) => unit.definitions.map(keyOf)));
  const judged = shareOf(surelyGone(sides), shard).map((target) => {
    const namesakes = definitions.filter(({ name }) => name === target.name);
    const remnant =
      namesakes.find(({ file }) => file === target.file) ?? namesakes.find((moved) => !oldKeys.has(keyOf(moved)));
    const demoted = remnant && demotedAssertions(target, { assertions: [], preconditions: remnant.preconditions });
    const baseNotKnown = demoted && whyBaseIsNotKnown(target, whyNotKnown);
    return { target, what: remnant ? ('assertions' as const) : ('function' as const), demoted, baseNotKnown };
  });

  // Only an assertion that has turned into a precondition can fail the gate, so no other needs a verdict.
  const wanted = judged.filter(({ demoted, baseNotKnown }) => demoted && !baseNotKnown).map(({ target }) => target);
  const attempts = await verifyTargets(session, wanted);
  return {
    removed: judged.map(({ target, ...rest }) => {
      const { file, name, line } = target;
      return { file, name, line, ...rest, ...standingFrom(attempts[wanted.indexOf(target)]) };
    }),
    errors: attempts.flatMap(({ errors }) => errors),
  };
}

/** A target whose unit can no longer be read is an error, and may well be there still. */
function surelyGone({ gone, headUnits, baseUnits }: Sides): Target[] {
  const broken = new Set(headUnits.filter((unit) => unit.errors.length > 0).map((unit) => unit.file));
  const inDoubt = new Set(baseUnits.filter((unit) => broken.has(unit.file)).flatMap((unit) => unit.targets.map(keyOf)));
  return gone.filter((target) => !inDoubt.has(keyOf(target)));
}
