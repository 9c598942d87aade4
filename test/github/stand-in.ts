/** GitHub on loopback: the REST calls that the action makes, with their limits, and git over HTTP. */
import { spawnSync } from 'node:child_process';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { checkRequest } from './openapi';

export const TOKEN = 'ghs_standInTokenForTests';
export const PERSONAL_TOKEN = 'ghp_standInTokenForTests';
export const BOT = { login: 'github-actions[bot]', type: 'Bot' };
export const PERSON = { login: 'a-person', type: 'User' };
/** As on Enterprise Server, so that every test shows that no address is fixed. */
const API_PATH = '/api/v3';

export interface Annotation {
  path: string;
  start_line: number;
  annotation_level: string;
  title: string;
  message: string;
}

interface Body {
  body: string;
  name: string;
  head_sha: string;
  external_id: string;
  status: string;
  conclusion: string;
  output: { title: string; summary: string; annotations: Annotation[] };
}

interface Answer {
  status: number;
  json?: unknown;
  headers?: Record<string, string>;
}

/** Answers `times` requests for `operation` in GitHub's place. With `lands`, the write is carried out all the same. */
export interface Fault extends Answer {
  operation: string;
  times: number;
  lands?: boolean;
}

/** In place of a status. */
export const HANG = 0;
export const RESET = 1;
export const BREAK_OFF = 2;

export type StandIn = Awaited<ReturnType<typeof startStandIn>>;

export async function startStandIn() {
  const state = {
    comments: [] as { id: number; issue: number; body: string; user: typeof BOT }[],
    checkRuns: [] as (Body & { id: number })[],
    pulls: new Map<number, { sha: string; ref: string; repo: { full_name: string } }>(),
    operations: [] as string[],
    faults: [] as Fault[],
    isReadOnly: false,
    /** Holds owner/repo. */
    gitRoot: '',
  };
  const invalid: string[] = [];
  let lastId = 0;

  function carryOut(operation: string, inPath: Record<string, string>, url: URL, body: Body, user: typeof BOT): Answer {
    const found = (json: unknown): Answer =>
      json ? { status: 200, json } : { status: 404, json: { message: 'Not Found' } };
    const checkRun = state.checkRuns.find(({ id }) => id === Number(inPath.check_run_id));
    const pulls = [...state.pulls].map(([number, head]) => ({ number, head }));
    switch (operation) {
      case 'checks/create':
        state.checkRuns.push({ ...body, id: ++lastId });
        return { status: 201, json: { id: lastId } };
      case 'checks/update':
        checkRun!.output = {
          ...body.output,
          annotations: [...checkRun!.output.annotations, ...body.output.annotations],
        };
        return found(checkRun);
      case 'checks/get':
        return found(checkRun && { output: { annotations_count: checkRun.output.annotations.length } });
      case 'checks/list-for-ref':
        return found({ check_runs: state.checkRuns.filter((run) => run.head_sha === inPath.ref) });
      case 'issues/list-comments': {
        const all = state.comments.filter(({ issue }) => issue === Number(inPath.issue_number));
        const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30));
        const page = Number(url.searchParams.get('page') ?? 1);
        const next = `<${serverUrl}${API_PATH}${url.pathname}?per_page=${size}&page=${page + 1}>; rel="next"`;
        const headers = page * size < all.length ? { link: next } : undefined;
        return { ...found(all.slice((page - 1) * size, page * size)), headers };
      }
      case 'issues/create-comment':
        state.comments.push({ id: ++lastId, issue: Number(inPath.issue_number), body: body.body, user });
        return { status: 201, json: { id: lastId } };
      case 'issues/update-comment': {
        const comment = state.comments.find(({ id }) => id === Number(inPath.comment_id));
        return found(comment && Object.assign(comment, { body: body.body }));
      }
      case 'pulls/get':
        return found(pulls.find(({ number }) => number === Number(inPath.pull_number)));
      case 'pulls/list': {
        const wanted = url.searchParams.get('head');
        return found(pulls.filter(({ head }) => `${head.repo.full_name.split('/')[0]}:${head.ref}` === wanted));
      }
      case 'users/get-authenticated':
        if (user === BOT) throw new Error('the workflow token may not ask who it is');
        return found(user);
      default:
        throw new Error('the action has no business with this operation');
    }
  }

  function takeFault(operation: string): Fault | undefined {
    state.operations.push(operation);
    const fault = state.faults.find((next) => operation.startsWith(next.operation) && next.times > 0);
    if (fault) fault.times--;
    return fault;
  }

  function answer(request: IncomingMessage, text: string): Answer {
    const user = { [`token ${TOKEN}`]: BOT, [`token ${PERSONAL_TOKEN}`]: PERSON }[request.headers.authorization ?? ''];
    if (!user) throw new Error('bad credentials');
    const url = new URL(request.url!.slice(API_PATH.length), serverUrl);
    const body = text ? JSON.parse(text) : undefined;
    const { operation, inPath } = checkRequest(request.method!.toLowerCase(), url, body);
    if (body) checkLimits(body);
    const fault = takeFault(operation);
    if (fault && !fault.lands) return fault;
    if (body && state.isReadOnly) return { status: 403, json: { message: 'Resource not accessible by integration' } };
    const done = carryOut(operation, inPath, url, body, user);
    return fault ?? done;
  }

  function serveGit(request: IncomingMessage, input: Buffer, response: ServerResponse) {
    const given = request.rawHeaders.filter((_, k, all) => all[k - 1]?.toLowerCase() === 'authorization');
    const wanted = `basic ${Buffer.from(`x-access-token:${TOKEN}`).toString('base64')}`;
    if (given.join() !== wanted) return response.writeHead(given.length > 1 ? 400 : 401).end();
    const fault = takeFault('git');
    if (fault) return response.writeHead(fault.status).end();
    const { pathname, search } = new URL(request.url!, serverUrl);
    const env = {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: state.gitRoot,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: String(request.headers['git-protocol']),
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
      CONTENT_TYPE: request.headers['content-type'],
      REQUEST_METHOD: request.method,
      PATH_INFO: pathname,
      QUERY_STRING: search.slice(1),
    };
    const { stdout } = spawnSync('git', ['http-backend'], { env, input, maxBuffer: 1 << 28 });
    const end = stdout.indexOf('\r\n\r\n');
    const headers = Object.fromEntries(
      stdout
        .toString('latin1', 0, end)
        .split('\r\n')
        .map((line) => line.split(': ')),
    );
    return response.writeHead(parseInt(headers.Status ?? '200'), headers).end(stdout.subarray(end + 4));
  }

  const server = createServer(async (request, response) => {
    const input = await buffer(request);
    if (!request.url!.startsWith(API_PATH)) return serveGit(request, input, response);
    try {
      const { status, json = { message: 'Trouble' }, headers } = answer(request, input.toString());
      if (status === RESET) return request.socket.destroy();
      if (status === BREAK_OFF) return response.writeHead(200).write('[', () => request.socket.destroy());
      if (status === HANG) return undefined;
      return response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(json));
    } catch (error) {
      invalid.push(`${request.method} ${request.url}: ${error}`);
      return response.writeHead(422).end();
    }
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const serverUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return Object.assign(state, {
    serverUrl,
    apiUrl: serverUrl + API_PATH,
    /** Throws if any request was invalid. */
    close() {
      server.close();
      server.closeAllConnections();
      if (invalid.length > 0) throw new Error(invalid.join('\n'));
    },
  });
}

function checkLimits({ body = '', output, status }: Partial<Body>) {
  const atMost = (text: string, bytes: number) => {
    if (Buffer.byteLength(text) > bytes) throw new Error(`a text is longer than ${bytes} bytes`);
  };
  atMost(body, 65_535);
  if (status !== undefined && status !== 'completed') throw new Error('a check run is left open');
  if (!output) return;
  if (!output.title) throw new Error('the title is missing');
  atMost(output.summary, 65_535);
  if (output.annotations.length > 50) throw new Error('more than 50 annotations');
  for (const { title, message, start_line } of output.annotations) {
    atMost(title, 255);
    atMost(message, 65_535);
    if (start_line < 1) throw new Error('lines start at 1');
  }
}
