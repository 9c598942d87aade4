/** In a worker: a digest of everything that a function's verdict depends on. With equal digests, it has not changed. */
import { createHash, randomUUID } from 'node:crypto';
import { fingerprint, specificationOf } from '../c';
import { forgetTerms } from '../ir';
import { lowerFunction } from '../lower';
import type { FunctionDeclaration, Unit } from '../syntax';
import { reach } from './collections';
import { knownCallersOf } from './function';
import { digestOfProgram } from './program-digest';
import type { Job, Meaning } from './protocol';
import type { VerifySettings } from './settings';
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
    // A static function may be judged by the calls that its file makes, and so by its callers.
    for (const fn of reach([target], (callee) => knownCallersOf({ unit, settings: job.settings }, callee))) {
      onStep();
      if (!known.has(fn)) known.set(fn, await ownMeaning(unit, fn, job, reader));
      parts.push(known.get(fn)!);
    }
    return {
      ...known.get(target)!,
      digest: hash(parts.map(({ digest }) => digest).sort()),
      linkedFiles: [...new Set(parts.flatMap(({ linkedFiles }) => linkedFiles))],
    };
  };
}

/** Equal to no other, so the function counts as changed. */
export function uniqueMeaning(unit: Unit, fn: FunctionDeclaration, { settings }: Job): Meaning {
  const specification = specificationOf(unit, fn, settings.assertNames);
  return { digest: randomUUID(), programDigest: randomUUID(), linkedFiles: [], ...specification };
}

/** The tokens count too, so that a function which was edited is reported even if it means what it did. */
async function ownMeaning(unit: Unit, fn: FunctionDeclaration, job: Job, reader: Reader): Promise<Meaning> {
  try {
    const linked = await reader.link(unit, fn, job);
    const { unit: whole, target } = linked.merge();
    const programDigest = hash([programsOf(whole, target, job.settings), job.settings.checks.toSorted()]);
    const digest = hash([programDigest, fingerprint(unit, fn), linked.fingerprint, fn.overlap, unit.machine]);
    return {
      digest,
      programDigest,
      linkedFiles: linked.files,
      ...specificationOf(whole, target, job.settings.assertNames),
    };
  } catch {
    // Verifying it meets the same fault, and reports it.
    return uniqueMeaning(unit, fn, job);
  }
}

/** With pointers apart, a test such as `a == b` folds away. So unless they must be, the program with overlap counts too. */
function programsOf(unit: Unit, fn: FunctionDeclaration, settings: VerifySettings): string[] {
  forgetTerms();
  const overlap = fn.overlap ?? settings.overlap;
  const apart = lowerFunction(unit, fn, { ...settings, overlap: 'none' });
  const mayOverlap = overlap !== 'none' && apart.kind === 'lowered' && apart.keptApart.length > 0;
  const lowerings = mayOverlap ? [apart, lowerFunction(unit, fn, { ...settings, overlap: 'any' })] : [apart];
  const digests = lowerings.map((each) => digestOfProgram(each.kind === 'lowered' ? each.program : each));
  return mayOverlap ? [...digests, overlap] : digests;
}

function hash(parts: readonly unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}
