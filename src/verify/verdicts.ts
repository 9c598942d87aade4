/** Has the workers verify targets. Whatever happens to a worker, its target gets a result, and only that target. */
import type { Diagnostic } from '../syntax';
import { canonical } from './paths';
import type { PoolReply } from './pool';
import type { Verification } from './protocol';
import type { FunctionResult, Outcome, Reason } from './result';
import { mapFiles, withProgress, type Session } from './session';
import type { VerifySettings } from './settings';
import type { Target, Variant } from './survey';

/** The prover stops by itself at the timeout. This long after it, its worker is killed. */
const GRACE_SECONDS = 1.5;
const SEVERITY = { proved: 0, unknown: 1, violated: 2 };

export interface Attempt {
  readonly result: FunctionResult;
  /** The total timeout left it undecided. */
  readonly notReached: boolean;
  /** A worker or a tool failed. */
  readonly errors: readonly Diagnostic[];
  /** The first file that was read for it from outside the workspace, the system's headers apart. */
  readonly outsideFile?: string;
  readonly ir?: string;
}

interface VariantResult {
  readonly reply: PoolReply<Verification>;
  readonly outcome: Outcome;
}

/** The first result for each program, so that one proof can stand for all that have the same. */
export type FirstResults = Map<string, Promise<VariantResult>>;

/** Another function's proof has that function's names and lines, so the head's targets only add to `shared`. */
export function verifyTargets(
  session: Session,
  targets: readonly Target[],
  shared: FirstResults = new Map(),
): Promise<Attempt[]> {
  return withProgress(session, 'verifying', targets, async ({ file, name, line, variants }) => {
    const own: FirstResults = new Map();
    const results = await Promise.all(
      variants.map((variant) => {
        const { programDigest, side } = variant;
        const result = provedOnce(variant, (side.name === 'base' ? shared : own).get(programDigest));
        for (const firsts of [own, shared]) if (!firsts.has(programDigest)) firsts.set(programDigest, result);
        return result;
      }),
    );
    const replies = results.map(({ reply }) => reply);
    const worst = results.reduce((a, b) => (SEVERITY[b.outcome.verdict] > SEVERITY[a.outcome.verdict] ? b : a));
    const seconds = Math.round(replies.reduce((sum, reply) => sum + reply.seconds, 0) * 1000) / 1000;
    const outcome = { ...worst.outcome, checks: worstChecks(results.map((result) => result.outcome)) };
    const filesRead = [
      ...variants.flatMap(({ includedFiles, linkedFiles }) => [...includedFiles, ...linkedFiles]),
      ...replies.flatMap((reply) => (reply.kind === 'done' ? reply.value.linkedFiles.map(canonical) : [])),
    ];
    return {
      result: { file, name, line, ...mapFiles(outcome, canonical), seconds },
      notReached: worst.reply.kind === 'not reached',
      errors: replies.flatMap((reply) =>
        reply.kind === 'failed' ? [{ file, line, message: `${name} could not be verified: ${reply.message}` }] : [],
      ),
      outsideFile: filesRead.find((path) => !session.scope.owns(path)),
      ir: worst.reply.kind === 'done' ? worst.reply.value.ir : undefined,
    };
  });
}

async function provedOnce(variant: Variant, first: Promise<VariantResult> | undefined): Promise<VariantResult> {
  const known = first && (await first);
  if (known?.reply.kind !== 'done' || !known.reply.value.isProvedAlone) return verifyVariant(variant);
  return { ...known, reply: { ...known.reply, seconds: 0 } };
}

async function verifyVariant({ source, symbol, side }: Variant): Promise<VariantResult> {
  const { pool, settings, totalSeconds } = side;
  const deadline = { seconds: settings.timeoutSeconds + GRACE_SECONDS, totalSeconds };
  const reply = await pool.run({ kind: 'verify', side: side.name, source, symbol, settings }, deadline, side.project);
  return { reply, outcome: outcomeOf(reply, settings) };
}

/** A kind of check is proved only if it is in every variant. */
function worstChecks(outcomes: readonly Outcome[]): Outcome['checks'] {
  const verdicts = outcomes.flatMap(({ checks = {} }) => Object.entries(checks));
  return Object.fromEntries(verdicts.sort(([, a], [, b]) => SEVERITY[a] - SEVERITY[b]));
}

function outcomeOf(reply: PoolReply<Verification>, settings: VerifySettings): Outcome {
  const unknown = (reason: Reason, message: string, hint?: string): Outcome => ({
    verdict: 'unknown',
    reason,
    explanation: { message, hint },
    checks: Object.fromEntries(settings.checks.map((kind) => [kind, 'unknown'])),
    assumptions: [],
    tiles: [],
  });
  switch (reply.kind) {
    case 'done':
      return reply.value.outcome;
    case 'failed':
      return unknown('no-proof', `it could not be verified: ${reply.message}`);
    case 'too deep':
      return unknown('unsupported', 'its expressions or blocks are nested too deeply', 'split the function');
    case 'killed':
      return unknown(
        'timeout',
        `no verdict within ${settings.timeoutSeconds} s`,
        'raise --timeout, or split the function',
      );
    case 'not reached':
      return unknown('timeout', 'not reached within the total timeout', 'raise --total-timeout, or use --shard');
  }
}
