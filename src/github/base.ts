/** Which commit the checkout is compared with, for each event and each way of checking out. */
import type { Checkout } from './checkout';
import type { Event } from './event';
import { SetupError } from './failure';
import { shallowCommits } from './shallow';

const DEPTHS = [64, 1024, Infinity];

export type Scope =
  | { readonly kind: 'changes'; readonly base: string }
  | { readonly kind: 'all'; readonly why: string }
  | { readonly kind: 'nothing' };

type PullRequest = Extract<Event, { kind: 'pull-request' }>;
type Push = Extract<Event, { kind: 'push' }>;

/** `checkedOut` is HEAD. Fetches whatever the comparison needs. */
export async function findScope(checkout: Checkout, event: Event, checkedOut: string): Promise<Scope> {
  switch (event.kind) {
    case 'pull-request':
      return { kind: 'changes', base: await pullRequestBase(checkout, event, checkedOut) };
    case 'merge-group':
      await requireInCheckout(checkout, event.head, checkedOut);
      await requireCommits(checkout, [event.base]);
      return { kind: 'changes', base: event.base };
    case 'push':
      return pushScope(checkout, event, checkedOut);
    default:
      return { kind: 'all', why: 'this event names no change' };
  }
}

async function pullRequestBase(checkout: Checkout, event: PullRequest, checkedOut: string): Promise<string> {
  // A shallow clone hides a commit's parents from everything but its own text.
  const header = (await checkout.git('cat-file', 'commit', checkedOut)).split('\n\n')[0] ?? '';
  const [first, second] = [...header.matchAll(/^parent (\w+)$/gm)].map((match) => match[1]);
  if (first !== undefined && second === event.head) {
    // The test merge. Its first parent is the true base, which the payload can lag behind.
    await requireCommits(checkout, [first, second]);
    return first;
  }

  const tip = event.baseBranch === undefined ? undefined : await branchTip(checkout, event.baseBranch);
  await requireCommits(checkout, [event.base, event.head]);
  const latest = await mergeBase(checkout, checkedOut, [event.base, ...(tip ? [tip] : [])]);
  await requireInCheckout(checkout, event.head, checkedOut);
  // Once the pull request is merged, the branch holds the head, and comparing with that would check nothing.
  const isMerged = latest !== undefined && (await isAncestor(checkout, event.head, latest));
  const base = isMerged ? await mergeBase(checkout, checkedOut, [event.base]) : latest;
  if (base !== undefined) return base;
  throw new SetupError('The pull request shares no history with its base branch. Rebase it onto that branch.');
}

async function pushScope(checkout: Checkout, event: Push, checkedOut: string): Promise<Scope> {
  if (event.isDeletion) return { kind: 'nothing' };
  if (event.before !== undefined && (await fetchMissing(checkout, [event.before])) === undefined) {
    return { kind: 'changes', base: event.before };
  }
  const tip = event.defaultBranch === undefined ? undefined : await branchTip(checkout, event.defaultBranch);
  const base = tip === undefined ? undefined : await mergeBase(checkout, checkedOut, [tip]);
  if (base !== undefined && base !== checkedOut) return { kind: 'changes', base };
  return { kind: 'all', why: 'the push has no earlier commit to compare with' };
}

/** Checking some other tree would pass a change that nobody looked at. */
async function requireInCheckout(checkout: Checkout, head: string, checkedOut: string): Promise<void> {
  if (head === checkedOut || (await isAncestor(checkout, head, checkedOut))) return;
  throw new SetupError(
    `The checkout (${checkedOut.slice(0, 7)}) does not hold the commit to check (${head.slice(0, 7)}). ` +
      'Give actions/checkout no `ref`, or that commit as its `ref`.',
  );
}

async function requireCommits(checkout: Checkout, commits: readonly string[]): Promise<void> {
  const complaint = await fetchMissing(checkout, commits);
  if (complaint !== undefined) throw fetchFailure(complaint);
}

function fetchFailure(complaint: string): SetupError {
  return new SetupError(
    `git could not fetch the base: ${complaint}. Give the job \`contents: read\`, or check out with \`fetch-depth: 0\`.`,
  );
}

async function fetchMissing(checkout: Checkout, commits: readonly string[]): Promise<string | undefined> {
  const found = await Promise.all(commits.map((commit) => checkout.ask('cat-file', '-e', `${commit}^{commit}`)));
  const missing = commits.filter((_, k) => found[k] === undefined);
  return missing.length === 0 ? undefined : checkout.fetch(missing, 1);
}

async function branchTip(checkout: Checkout, branch: string): Promise<string | undefined> {
  const ref = `refs/heads/${branch}`;
  if ((await checkout.ask('check-ref-format', ref)) === undefined) return undefined;
  const isFetched = (await checkout.fetch([ref], 1)) === undefined;
  // A full clone has the branch as it was at the checkout, which is still later than the payload.
  return checkout.ask(
    'rev-parse',
    '--verify',
    `${isFetched ? 'FETCH_HEAD' : `refs/remotes/origin/${branch}`}^{commit}`,
  );
}

async function isAncestor(checkout: Checkout, ancestor: string, commit: string): Promise<boolean> {
  return (await checkout.ask('merge-base', '--is-ancestor', ancestor, commit)) !== undefined;
}

/** Deepens a shallow clone until no cut in its history can hide a later merge base. */
async function mergeBase(checkout: Checkout, commit: string, others: readonly string[]): Promise<string | undefined> {
  for (let step = 0; ; step++) {
    const base = await checkout.ask('merge-base', commit, ...others);
    const cuts = await shallowCommits(checkout.git);
    const depth = DEPTHS[step];
    if (cuts.size === 0 || depth === undefined) return base;
    if (base !== undefined) {
      const later = await checkout.git('rev-list', commit, ...others, `^${base}`);
      if (!later.split('\n').some((id) => cuts.has(id))) return base;
    }
    // From the cuts, not from `commit`: an earlier step may have made that, and then the server does not have it.
    const reachable = (await checkout.git('rev-list', commit, ...others)).split('\n');
    const ends = reachable.filter((id) => cuts.has(id));
    if (ends.length === 0) return base;
    const complaint = await checkout.fetch(ends, depth);
    if (complaint !== undefined) throw fetchFailure(complaint);
  }
}
