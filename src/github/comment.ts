/** The one comment on a pull request. */
import { hasNews, renderMarkdown, type Report } from '../report';
import { ignoreRefusal, statusOf, type Api } from './api';

/** With the marker and the footer, within GitHub's 65,535. */
const MAX_REPORT_BYTES = 64_000;

export interface CommentOptions {
  /** Tells apart the comments of several uses of the action. */
  readonly name: string;
  readonly pullRequest: number;
  readonly head: string;
  /** Of the run that checked `head`. Later runs have higher ones. */
  readonly runId: number;
  readonly sourceUrl: string;
  readonly runUrl: string;
}

/** `stale`: the pull request has moved on, and the run for its newer commit has the say. */
export type CommentOutcome = 'created' | 'updated' | 'unneeded' | 'stale';

interface OwnComment {
  readonly id: number;
  readonly body: string;
}

export async function postComment(api: Api, report: Report, options: CommentOptions): Promise<CommentOutcome> {
  const { issues } = api.octokit.rest;
  const { head, runId, sourceUrl, runUrl } = options;
  const body = [
    `${markerOf(options.name)}\n<!-- head ${head} run ${runId} -->`,
    renderMarkdown(report, { maxBytes: MAX_REPORT_BYTES, sourceUrl }).trimEnd(),
    `<sub>${options.name} on \`${head.slice(0, 7)}\` · [run](${runUrl})</sub>\n`,
  ].join('\n\n');

  // A retry starts from the search, which finds a comment that was made although its answer was lost.
  return api.retrying(async () => {
    const existing = await findOwnComment(api, options);
    if (!existing && !hasNews(report)) return 'unneeded';
    if (await isStale(api, existing, options)) return 'stale';
    if (existing) {
      try {
        await issues.updateComment({ ...api.repository, comment_id: existing.id, body });
        return 'updated';
      } catch (error) {
        if (statusOf(error) !== 404) throw error; // Otherwise someone has just deleted it.
      }
    }
    await issues.createComment({ ...api.repository, issue_number: options.pullRequest, body });
    return 'created';
  });
}

function markerOf(name: string): string {
  return `<!-- tilecheck report: ${name} -->`;
}

/** Anyone can paste the marker, so the author counts too. The workflow's token may not ask who it is. */
async function findOwnComment(api: Api, { name, pullRequest }: CommentOptions): Promise<OwnComment | undefined> {
  const { octokit, repository } = api;
  const login = api.isPersonal
    ? (await octokit.rest.users.getAuthenticated().catch(ignoreRefusal))?.data.login
    : undefined;
  const query = { ...repository, issue_number: pullRequest, per_page: 100 };
  for await (const page of octokit.paginate.iterator(octokit.rest.issues.listComments, query)) {
    for (const { id, body, user } of page.data) {
      const isOwn =
        login === undefined ? user?.type === 'Bot' || user?.login?.endsWith('[bot]') : user?.login === login;
      if (isOwn && body?.startsWith(markerOf(name))) return { id, body };
    }
  }
  return undefined;
}

async function isStale(api: Api, existing: OwnComment | undefined, options: CommentOptions): Promise<boolean> {
  const [, head, runId] = /^.*\r?\n<!-- head (\w+) run (\d+) -->/.exec(existing?.body ?? '') ?? [];
  if (head !== options.head && Number(runId) > options.runId) return true;
  const current = await api.octokit.rest.pulls
    .get({ ...api.repository, pull_number: options.pullRequest })
    .catch(ignoreRefusal);
  return (current?.data.head?.sha ?? options.head) !== options.head;
}
