/** `released/` holds a saved report and a comment from each release. Every later one must read them. */
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { openApi, postComment } from '../../src/github';
import { parseReport, renderMarkdown, renderSarif, renderText, type Report } from '../../src/report';
import { BOT, startStandIn, TOKEN } from '../github/stand-in';
import { proved, reportOf } from './samples';

const FOLDER = 'test/report/released';

describe.each(readdirSync(FOLDER))('release %s', (release) => {
  const stored = (name: string) => readFileSync(`${FOLDER}/${release}/${name}`, 'utf8');

  test('its report opens whole, with the same gate, and renders in every format', () => {
    const report: Report = JSON.parse(stored('report.json'));
    expect(parseReport(stored('report.json'))).toEqual({ kind: 'report', report });
    const news = [...report.functions.filter(({ verdict }) => verdict !== 'proved'), ...report.removed];
    for (const { name } of news) expect(renderSarif(report)).toContain(name);
    for (const render of [renderMarkdown, renderText])
      for (const { name } of [...report.functions, ...report.removed]) expect(render(report)).toContain(name);
  });

  test('its comment is updated, and not joined by a second', async () => {
    const github = await startStandIn();
    try {
      process.env.GITHUB_API_URL = github.apiUrl;
      const head = 'b'.repeat(40);
      github.pulls.set(7, { sha: head, ref: 'topic', repo: { full_name: 'owner/repo' } });
      const api = await openApi({ owner: 'owner', repo: 'repo', ...github }, TOKEN);
      const use = { name: 'tilecheck', title: 'tilecheck', leg: 'only', isInMatrix: false, isWanted: true };
      const options = { ...use, pullRequest: 7, head, runId: 2, sourceUrl: 'blob', runUrl: 'run' };
      await postComment(api, reportOf([proved()]), options);
      Object.assign(github.comments[0], { body: stored('comment.md'), user: BOT });
      expect(await postComment(api, reportOf([proved()]), options)).toBe('updated');
      expect(github.comments).toMatchObject([{ body: expect.stringContaining('tilecheck: 1 proved') }]);
    } finally {
      await github.close();
    }
  });
});
