/** The one comment on a pull request. */
import { renderMarkdown, type Report } from '../report';
import { ignoreRefusal, statusOf, type Api } from './api';

/** With the marker and the footer, within GitHub's 65,535. */
const MAX_REPORT_BYTES = 64_000;
/** The lines after the marker. */
const STAMP = /^.*\r?\n<!-- head (\w+) run (\d+) -->(?:\r?\n<!-- leg (\w+) -->)?/;

export interface CommentOptions {
  /** Tells apart the comments of several uses of the action. */
  readonly name: string;
  readonly title: string;
  /** Tells apart those of one name, such as a matrix's legs. */
  readonly leg: string;
  readonly isInMatrix: boolean;
  /** Otherwise no comment is made, but one that is there is still brought up to date. */
  readonly isWanted: boolean;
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
  /** Each is absent if someone has edited it out, and `leg` in the comments of earlier releases. */
  readonly head?: string;
  readonly runId: number;
  readonly leg?: string;
}

export async function postComment(api: Api, report: Report, options: CommentOptions): Promise<CommentOutcome> {
  const { issues } = api.octokit.rest;
  const { title, leg, head, runId, sourceUrl, runUrl } = options;
  const body = [
    `${markerOf(options.name)}\n<!-- head ${head} run ${runId} -->\n<!-- leg ${leg} -->`,
    renderMarkdown(report, { name: title, maxBytes: MAX_REPORT_BYTES, sourceUrl }).trimEnd(),
    `<sub>${title} on \`${head.slice(0, 7)}\` · [run](${runUrl})</sub>\n`,
  ].join('\n\n');

  // A retry starts from the search, which finds a comment that was made although its answer was lost.
  return api.retrying(async () => {
    const existing = commentOfLeg(await findOwnComments(api, options), options);
    if (!existing && !options.isWanted) return 'unneeded';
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

/**
 * A comment of no leg is taken over. Outside a matrix, so is one about an earlier commit: the leg's inputs were edited
 * since. The legs of a matrix run at once, and two of them might take the same.
 */
function commentOfLeg(comments: readonly OwnComment[], options: CommentOptions): OwnComment | undefined {
  return (
    comments.find(({ leg }) => leg === options.leg) ??
    comments.find(({ leg, head }) => leg === undefined || (!options.isInMatrix && head !== options.head))
  );
}

/** Anyone can paste the marker, so the author counts too. The workflow's token may not ask who it is. */
async function findOwnComments(api: Api, { name, pullRequest }: CommentOptions): Promise<OwnComment[]> {
  const { octokit, repository } = api;
  const login = api.isPersonal
    ? (await octokit.rest.users.getAuthenticated().catch(ignoreRefusal))?.data.login
    : undefined;
  const query = { ...repository, issue_number: pullRequest, per_page: 100 };
  const comments: OwnComment[] = [];
  for await (const page of octokit.paginate.iterator(octokit.rest.issues.listComments, query)) {
    for (const { id, body, user } of page.data) {
      const isOwn =
        login === undefined ? user?.type === 'Bot' || user?.login?.endsWith('[bot]') : user?.login === login;
      if (!isOwn || !body?.startsWith(markerOf(name))) continue;
      const [, head, runId, leg] = STAMP.exec(body) ?? [];
      comments.push({ id, head, runId: Number(runId ?? 0), leg });
    }
  }
  return comments;
}

async function isStale(api: Api, existing: OwnComment | undefined, options: CommentOptions): Promise<boolean> {
  if (existing && existing.head !== options.head && existing.runId > options.runId) return true;
  const current = await api.octokit.rest.pulls
    .get({ ...api.repository, pull_number: options.pullRequest })
    .catch(ignoreRefusal);
  return (current?.data.head?.sha ?? options.head) !== options.head;
}
