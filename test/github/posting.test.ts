import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { isMissingPermission, openApi, postCheckRun, postComment } from '../../src/github';
import { hasNews } from '../../src/report';
import { manyViolations, proved, reportOf, reportSaying, violated } from '../report/samples';
import { BOT, BREAK_OFF, HANG, PERSON, PERSONAL_TOKEN, RESET, startStandIn, TOKEN, type StandIn } from './stand-in';

const [OLD, NEW] = ['a'.repeat(40), 'b'.repeat(40)];
const failing = reportOf([violated()]);
let github: StandIn;
let waits: number[];

beforeEach(async () => {
  github = await startStandIn();
  process.env.GITHUB_API_URL = github.apiUrl;
  waits = [];
  moveHead(OLD);
});
afterEach(() => github.close());

function moveHead(sha: string) {
  github.pulls.set(7, { sha, ref: 'topic', repo: { full_name: 'owner/repo' } });
}

function api(token = TOKEN, requestTimeoutMs = 60_000) {
  const wait = async (milliseconds: number) => waits.push(milliseconds);
  return openApi({ owner: 'owner', repo: 'repo', ...github }, token, { wait, requestTimeoutMs });
}

async function comment(report = failing, more = {}, token = TOKEN) {
  const leg = { title: 'tilecheck', leg: 'a', isInMatrix: false, isWanted: hasNews(report) };
  const options = { name: 'tilecheck', ...leg, pullRequest: 7, head: OLD, runId: 1, sourceUrl: 'blob', runUrl: 'run' };
  return postComment(await api(token), report, { ...options, ...more });
}

async function checkRun(report = failing) {
  await postCheckRun(await api(), report, { name: 'tilecheck', head: OLD, sourceUrl: 'blob' });
}

test('the stand-in refuses a request that the description does not allow', async () => {
  const strict = await startStandIn();
  const request = { method: 'POST', headers: { authorization: `token ${TOKEN}` }, body: '{"name":"no head"}' };
  expect((await fetch(`${strict.apiUrl}/repos/owner/repo/check-runs`, request)).status).toBe(422);
  expect(() => strict.close()).toThrow('head_sha');
});

test('the comment is found behind 250 others, and not confused with a copy of it', async () => {
  await comment();
  const own = github.comments[0];
  const others = Array.from({ length: 250 }, (_, k) =>
    k % 2 ? { ...own, id: 100 + k, user: PERSON } : { ...own, id: 100 + k, user: BOT, body: `> ${own.body}` },
  );
  github.comments.unshift(...others);
  expect(await comment(reportOf([proved()]))).toBe('updated');
  expect(github.comments.filter(({ body }) => body.includes('1 proved'))).toEqual([own]);
  expect(github.comments).toHaveLength(251);
});

test('a personal token finds its own comment, and each name has one', async () => {
  await comment(failing, {}, PERSONAL_TOKEN);
  expect(await comment(failing, {}, PERSONAL_TOKEN)).toBe('updated');
  expect(await comment(failing, { name: 'tilecheck ILP32' }, PERSONAL_TOKEN)).toBe('created');
});

test("a token that looks personal but may not ask who it is finds the bot's comment", async () => {
  await comment();
  github.faults.push({ operation: 'users', status: 403, times: 1 });
  expect(await comment(failing, {}, PERSONAL_TOKEN)).toBe('updated');
});

test('no target, no comment; but a failure does not outlive the change that had it', async () => {
  expect(await comment(reportOf([], { warnings: [{ file: '', message: 'by the way' }] }))).toBe('unneeded');
  await comment();
  await comment(reportOf([]));
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('✅ tilecheck: no target changed') }]);
});

test('each leg keeps its own comment, and only a leg outside a matrix takes over that of an earlier commit', async () => {
  await comment();
  expect(await comment(reportOf([proved()]), { leg: 'b' })).toBe('created');
  moveHead(NEW);
  const later = { head: NEW, runId: 2 };
  expect(await comment(failing, { ...later, leg: 'c', isInMatrix: true })).toBe('created');
  expect(await comment(failing, { ...later, leg: 'b' })).toBe('updated');
  expect(await comment(failing, { ...later, leg: 'd' })).toBe('updated');
  expect(github.comments.map(({ body }) => /<!-- leg (\w) -->/.exec(body)[1])).toEqual(['d', 'b', 'c']);
});

test('the comment of an earlier release is taken over, by a leg of a matrix too', async () => {
  const body = `<!-- tilecheck report: tilecheck -->\n<!-- head ${OLD} run 1 -->\n\n1 violated`;
  github.comments.push({ id: 99, issue: 7, user: BOT, body });
  expect(await comment(reportOf([proved()]), { isInMatrix: true, isWanted: false })).toBe('updated');
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('1 proved') }]);
});

test('a slow run for an older commit neither writes nor overwrites', async () => {
  moveHead(NEW);
  expect(await comment()).toBe('stale');
  await comment(reportOf([proved()]), { head: NEW, runId: 2 });
  expect(await comment()).toBe('stale');
  github.pulls.clear();
  expect(await comment()).toBe('stale');
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('1 proved') }]);
});

test('a comment that is deleted at the last moment is made again', async () => {
  await comment();
  github.faults.push({ operation: 'issues/update-comment', status: 404, times: 1 });
  expect(await comment()).toBe('created');
});

test('a list of comments that breaks off is not taken for an empty one', async () => {
  await comment();
  github.faults.push({ operation: 'issues/list-comments', status: BREAK_OFF, times: 1 });
  expect(await comment()).toBe('updated');
});

test('300 findings fit, and each is annotated once although answers are lost', async () => {
  github.faults.push(
    { operation: 'checks/create', status: RESET, times: 1, lands: true },
    { operation: 'checks/update', status: 502, times: 1, lands: true },
    { operation: 'checks/update', status: 502, times: 1 },
    { operation: 'issues/create-comment', status: 504, times: 1, lands: true },
  );
  const report = reportOf(manyViolations(300));
  await checkRun(report);
  await comment(report);
  expect(github.checkRuns.map((run) => run.output.annotations.map(({ path }) => path))).toEqual([
    report.functions.map(({ file }) => file),
  ]);
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('Left out for size') }]);
});

test('annotations stop short of the limit on writes, and say so', async () => {
  await checkRun(reportOf(manyViolations(1003)));
  expect(github.operations).toHaveLength(20);
  expect(github.checkRuns[0].output.summary).toContain('3 annotations');
});

test('long texts are cut to the limits', async () => {
  const report = reportSaying('é'.repeat(70_000));
  await checkRun(report);
  expect(await comment(report)).toBe('created');
});

test.each([
  ['a secondary rate limit', { status: 403, headers: { 'retry-after': '7' } }, 7000],
  ['too many requests', { status: 429, headers: { 'retry-after': '2' } }, 2000],
  ['a rate limit with no time', { status: 403, json: { message: 'You have exceeded a secondary rate limit' } }, 60_000],
  ['a spent quota', { status: 403, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1' } }, 1000],
  ['an outage', { status: 503 }, 500],
])('%s is waited out', async (_, answer, wait) => {
  github.faults.push({ operation: 'checks/create', times: 1, ...answer });
  await checkRun();
  expect([waits, github.checkRuns.length]).toEqual([[wait], 1]);
});

test.each([
  ['an outage', { status: 500 }, [500, 1000, 2000]],
  ['a rate limit', { status: 429 }, [60_000, 60_000]],
  ['a wait of an hour', { status: 403, headers: { 'retry-after': '3600' } }, []],
])('retries end after %s that does not', async (_, answer, expected) => {
  github.faults.push({ operation: '', times: Infinity, ...answer });
  expect(await checkRun().catch(isMissingPermission)).toBe(false);
  expect(waits).toEqual(expected);
});

test('a request that gets no answer is given up', async () => {
  github.faults.push({ operation: '', status: HANG, times: Infinity });
  const posting = postCheckRun(await api(TOKEN, 30), failing, { name: 'tilecheck', head: OLD, sourceUrl: '' });
  await expect(posting).rejects.toMatchObject({ status: 500 });
  expect(waits).toHaveLength(3);
});

test('a missing permission is final', async () => {
  github.isReadOnly = true;
  expect(await checkRun().catch(isMissingPermission)).toBe(true);
  expect(github.operations).toEqual(['checks/create']);
});
