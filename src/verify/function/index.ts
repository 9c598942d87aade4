/** One function in, one verdict out. */
import { allStatements, FALSE, forgetTerms, printProgram, type CheckKind, type Hint, type Program } from '../../ir';
import { lowerFunction, type Lowered } from '../../lower';
import { Oracle, OutOfTime } from '../../proof';
import { createRefuter } from '../../refute';
import type { Diagnostic, FunctionDeclaration, Unit } from '../../syntax';
import type { Solver, Tools } from '../../tools';
import { approximationInTheWay } from './approximations';
import { assumedChecks } from './assumptions';
import type { Attempt } from './attempt';
import { bitLevelProver, crossChecker } from './back-ends';
import { asFact, describeFacts, describeTiles } from './describe';
import { explainNoProof } from './explain';
import type { Explanation, Outcome, Reason, Tile } from '../result';
import { search, type Means, type Refutation } from './search';
import type { VerifySettings } from '../settings';

export interface Workbench {
  readonly tools: Tools;
  readonly solver: Solver;
  readonly dumpIr?: (text: string) => void;
}

/** Writing the verdict up takes a few queries too. */
const SECONDS_TO_REPORT = 1;

export async function verifyFunction(
  unit: Unit,
  fn: FunctionDeclaration,
  settings: VerifySettings,
  bench: Workbench,
): Promise<Outcome> {
  const deadline = performance.now() + 1000 * settings.timeoutSeconds;
  forgetTerms();
  const lowered = lowerFunction(unit, fn, settings);
  if (lowered.kind === 'unsupported') {
    const { construct, position } = lowered;
    return unknown('unsupported', { message: `Not supported: ${construct}.`, position });
  }
  const { program } = lowered;
  bench.dumpIr?.(printProgram(program));
  const outcome = await decide(lowered, settings, bench, deadline);
  return {
    ...outcome,
    assumptions: [...program.assumptions, ...outcome.assumptions],
    unchecked: program.unchecked,
    warnings: [...lowered.warnings, ...(outcome.warnings ?? [])],
  };
}

async function decide(
  lowered: Lowered,
  settings: VerifySettings,
  { tools, solver }: Workbench,
  deadline: number,
): Promise<Outcome> {
  const { program } = lowered;
  const chosen = new Set(settings.checks.map((check): CheckKind => (check === 'assertions' ? 'assertion' : check)));
  let end = deadline;
  const secondsLeft = (): number => (end - performance.now()) / 1000;
  const audit = settings.crossCheck ? crossChecker(tools) : undefined;
  const oracle = new Oracle({ solver, secondsLeft, lastResort: bitLevelProver(solver, tools, secondsLeft), audit });
  const refuter = createRefuter(program, chosen, secondsLeft);
  const means = { lowered, program, chosen, oracle, refuter, tools, secondsLeft };
  const finding = await search(means);
  if (finding.kind === 'failure') return violated(finding);

  const { attempt, ranOutOfTime } = finding;
  const warnings = finding.droppedHints.map(droppedHintWarning);
  const required = new Set([...chosen].filter((kind) => kind === 'assertion'));
  end = Math.max(end, performance.now() + 1000 * SECONDS_TO_REPORT);
  const timeout = unknown('timeout', {
    message: `No verdict within ${settings.timeoutSeconds} s.`,
    hint: 'Raise the timeout, or split the function.',
  });
  try {
    if (!attempt.checker.conclude(required))
      return ranOutOfTime ? timeout : { ...(await notProved(means, attempt)), warnings };
    if (!refuter.reachedAssertion && (await isVacuous(program, attempt))) return unknown('vacuous', VACUOUS);
    return { ...(await proved(program, attempt, required)), warnings };
  } catch (error) {
    if (error instanceof OutOfTime) return timeout;
    throw error;
  }
}

const VACUOUS: Explanation = {
  message: 'The assumptions let no run reach an assertion, so there is nothing to prove.',
  hint: 'Look for preconditions that contradict each other, or for undefined behaviour on every run.',
};

async function isVacuous(program: Program, { checker }: Attempt): Promise<boolean> {
  const hasAssertion = allStatements(program.body).some(
    (statement) => statement.kind === 'check' && statement.check === 'assertion',
  );
  for (const obligation of checker.trace.obligations)
    if (obligation.statement.check === 'assertion' && !(await checker.holdsAt(obligation, FALSE, { rounds: 2 })))
      return false;
  return hasAssertion;
}

/** The proof stands even if there is no time left to describe it, or to shorten its list of assumptions. */
async function proved(program: Program, attempt: Attempt, required: ReadonlySet<CheckKind>): Promise<Outcome> {
  let description: Pick<Outcome, 'tiles' | 'facts'> = { tiles: [] };
  try {
    const used = await attempt.usedCandidates();
    const facts = describeFacts(attempt.checker, program, [...attempt.midConditions().flatMap(asFact), ...used]);
    description = { facts, tiles: await describeTiles(attempt.checker, program, attempt.tilings(used)) };
    await attempt.dischargeUnchosen();
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  const proof = attempt.checker.conclude(required);
  if (!proof) throw new Error('a proof was lost');
  const assumptions = assumedChecks(proof.assumed, program.position.file);
  return { verdict: 'proved', assumptions, ...description };
}

async function notProved(means: Means, attempt: Attempt): Promise<Outcome> {
  const { checker } = attempt;
  const [obligation] = attempt.remaining();
  if (!obligation) throw new Error('no obligation remains, and yet there is no proof');
  const tiles = await describeTiles(checker, means.program, attempt.tilings());
  const approximation = await approximationInTheWay(means, attempt);
  return approximation
    ? unknown('unsupported', {
        message: `Not modelled exactly: ${approximation.reason}.`,
        position: approximation.position,
      })
    : unknown('no-proof', explainNoProof(attempt, obligation, tiles), tiles);
}

function violated({ failure, lowered, refuter, overlap }: Refutation): Outcome {
  const { counterexample, choices, failed, areChoicesComplete } = refuter.explain(failure);
  const reproducer = areChoicesComplete ? lowered.reproduce(choices, failed) : undefined;
  return {
    verdict: 'violated',
    assumptions: [],
    tiles: [],
    counterexample: { overlap, ...counterexample, reproducer },
  };
}

function unknown(reason: Reason, explanation: Explanation, tiles: readonly Tile[] = []): Outcome {
  return { verdict: 'unknown', reason, explanation, assumptions: [], tiles };
}

function droppedHintWarning({ position, text }: Hint): Diagnostic {
  return { ...position, message: `The loop invariant \`${text}\` could not be proved, so it was not used.` };
}
