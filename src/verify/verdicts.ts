/** Has the workers verify targets. Whatever happens to a worker, its target gets a result, and only that target. */
import type { Diagnostic } from '../syntax';
import { canonical } from './paths';
import type { PoolReply } from './pool';
import type { Verification } from './protocol';
import type { FunctionResult, Outcome, Reason } from './result';
import { mapFiles, withProgress, type Session } from './session';
import type { Target } from './survey';

/** The prover stops by itself at the timeout. This long after it, its worker is killed. */
const GRACE_SECONDS = 1.5;
const SEVERITY = { proved: 0, unknown: 1, violated: 2 };

export interface Attempt {
  readonly result: FunctionResult;
  /** The total timeout left it undecided. */
  readonly notReached: boolean;
  /** A worker or a tool failed. */
  readonly errors: readonly Diagnostic[];
  readonly outsideFile?: string;
  readonly ir?: string;
}

export function verifyTargets(session: Session, targets: readonly Target[]): Promise<Attempt[]> {
  const { pool, settings, totalSeconds } = session;
  const deadline = { seconds: settings.timeoutSeconds + GRACE_SECONDS, totalSeconds };
  return withProgress(session, 'verifying', targets, async ({ file, name, line, variants }) => {
    const replies = await Promise.all(
      variants.map(({ source, symbol }) => pool.run({ kind: 'verify', source, symbol, settings }, deadline)),
    );
    const worst = replies
      .map((reply) => ({ reply, outcome: outcomeOf(reply, settings.timeoutSeconds) }))
      .reduce((a, b) => (SEVERITY[b.outcome.verdict] > SEVERITY[a.outcome.verdict] ? b : a));
    const seconds = Math.round(replies.reduce((sum, reply) => sum + reply.seconds, 0) * 1000) / 1000;
    return {
      result: { file, name, line, ...mapFiles(worst.outcome, canonical), seconds },
      notReached: worst.reply.kind === 'not reached',
      errors: replies.flatMap((reply) =>
        reply.kind === 'failed' ? [{ file, line, message: `${name} could not be verified: ${reply.message}` }] : [],
      ),
      outsideFile: variants.find((variant) => variant.outsideFile)?.outsideFile,
      ir: worst.reply.kind === 'done' ? worst.reply.value.ir : undefined,
    };
  });
}

function outcomeOf(reply: PoolReply<Verification>, timeoutSeconds: number): Outcome {
  switch (reply.kind) {
    case 'done':
      return reply.value.outcome;
    case 'failed':
      return unknown('no-proof', `it could not be verified: ${reply.message}`);
    case 'too deep':
      return unknown('unsupported', 'its expressions or blocks are nested too deeply', 'split the function');
    case 'killed':
      return unknown('timeout', `no verdict within ${timeoutSeconds} s`, 'raise --timeout, or split the function');
    case 'not reached':
      return unknown('timeout', 'not reached within the total timeout', 'raise --total-timeout, or use --shard');
  }
}

function unknown(reason: Reason, message: string, hint?: string): Outcome {
  return { verdict: 'unknown', reason, explanation: { message, hint }, assumptions: [], tiles: [] };
}
