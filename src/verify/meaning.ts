/** In a worker: a digest of everything that a function's verdict depends on. With equal digests, it has not changed. */
import { createHash, randomUUID } from 'node:crypto';
import { fingerprint, usersOf } from '../c';
import { forgetTerms } from '../ir';
import { lowerFunction } from '../lower';
import type { FunctionDeclaration, Unit } from '../syntax';
import { programDigest } from './program-digest';
import type { Job, Meaning } from './protocol';
import type { Reader } from './worker-reader';

/** For the functions of one unit. `onStep` is called before each translation. */
export function meaningsIn(
  unit: Unit,
  job: Job,
  reader: Reader,
  onStep: () => void,
): (fn: FunctionDeclaration) => Promise<Meaning> {
  const known = new Map<FunctionDeclaration, Meaning>();
  return async (target) => {
    const parts: Meaning[] = [];
    // A static function is judged by the calls that its file makes, and so by its callers.
    const judgedWith = new Set([target]);
    for (const fn of judgedWith) {
      onStep();
      const own = known.get(fn) ?? (await ownMeaning(unit, fn, job, reader));
      known.set(fn, own);
      parts.push(own);
      if (!fn.isStatic || fn.contracts.length > 0) continue;
      for (const user of usersOf(unit, fn))
        if (user.kind === 'function') judgedWith.add(user);
        else parts.push({ digest: fingerprint(unit, user), linkedFiles: [] });
    }
    return {
      digest: hash(parts.map(({ digest }) => digest).sort()),
      linkedFiles: [...new Set(parts.flatMap(({ linkedFiles }) => linkedFiles))],
    };
  };
}

/** Equal to no other, so the function counts as changed. */
export function uniqueMeaning(): Meaning {
  return { digest: randomUUID(), linkedFiles: [] };
}

/** The tokens count too, so that a function which was edited is reported even if it means what it did. */
async function ownMeaning(unit: Unit, fn: FunctionDeclaration, job: Job, reader: Reader): Promise<Meaning> {
  try {
    const linked = await reader.link(unit, fn, job);
    const whole = linked.merge();
    forgetTerms();
    const lowering = lowerFunction(whole.unit, whole.target, job.settings);
    const program = programDigest(lowering.kind === 'unsupported' ? lowering : lowering.program);
    const isNamedInUnreadCode = fn.isStatic && unit.unreadNames.has(fn.name);
    const settings = [job.settings.checks.toSorted(), fn.overlap, unit.machine];
    const digest = hash([fingerprint(unit, fn), linked.fingerprint, program, isNamedInUnreadCode, settings]);
    return { digest, linkedFiles: linked.files };
  } catch {
    // Verifying it meets the same fault, and reports it.
    return uniqueMeaning();
  }
}

function hash(parts: readonly unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}
