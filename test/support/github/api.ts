import { git } from '../repository.js';
import { pullRequestJson } from './events.js';
import type { Origin } from './origin.js';
import { type Reply, type Request, startServer } from './server.js';
import { LOGINS, REPOSITORY, TOKENS } from './tokens.js';

export interface Comment {
  id: number;
  /** The pull request's number. */
  issue: number;
  user: { login: string } | null;
  body: string;
}

const refusal = (status: number, message: string): Reply => ({ status, body: { message } });
export const NOT_FOUND = refusal(404, 'Not Found');
const NOT_ACCESSIBLE = refusal(403, 'Resource not accessible by integration');

/** The parts of GitHub's API that the action uses, at the paths of an Enterprise Server when asked. */
export async function startApi(origin: Origin, enterprise = false) {
  const rest = enterprise ? '/api/v3' : '';
  const graphql = enterprise ? '/api/graphql' : '/graphql';
  const comments: Comment[] = [];
  let lastId = 0;
  const addComment = (login: string | null, body: string, issue = 1) => {
    const comment = { id: ++lastId, issue, user: login === null ? null : { login }, body };
    comments.push(comment);
    return comment;
  };

  function write({ method, body: sent }: Request, token: string, path: string): Reply {
    if (token === TOKENS.readOnly) return NOT_ACCESSIBLE;
    const { body = '' } = JSON.parse(sent.toString() || '{}');
    if (body.length > 65_536) return refusal(422, 'Body is too long (maximum is 65536 characters)');
    const issue = /^\/issues\/(\d+)\/comments$/.exec(path)?.[1];
    if (issue && method === 'POST')
      return { status: 201, body: addComment(LOGINS[token], body, Number(issue)) };
    const comment = comments.find(({ id }) => path === `/issues/comments/${id}`);
    if (comment && method === 'PATCH') return { status: 200, body: Object.assign(comment, { body }) };
    if (!comment || method !== 'DELETE') return NOT_FOUND;
    comments.splice(comments.indexOf(comment), 1);
    return { status: 204 };
  }

  function read(url: URL, path: string): Reply {
    const [, kind, name, more] = path.split('/');
    if (kind === 'issues' && more === 'comments') {
      const thread = comments.filter(({ issue }) => issue === Number(name));
      return paginate(thread, url);
    }
    if (kind === 'compare') return compare(origin, decodeURIComponent(path.slice('/compare/'.length)));
    if (kind !== 'pulls') return NOT_FOUND;
    const pull = origin.pulls[Number(name) - 1];
    if (name) return pull ? { status: 200, body: pullRequestJson(pull) } : NOT_FOUND;
    const open = origin.pulls.filter(
      ({ state, source, branch }) =>
        state === 'open' && url.searchParams.get('head') === `${source.split('/')[0]}:${branch}`,
    );
    return paginate(open.map(pullRequestJson), url);
  }

  const server = await startServer((request) => {
    const { pathname } = request.url;
    const token = request.credentials[0]?.split(' ')[1];
    const login = LOGINS[token];
    if (!login) return refusal(401, 'Bad credentials');
    if (pathname === graphql) return { status: 200, body: { data: { viewer: { login } } } };
    if (pathname === `${rest}/user`)
      return token === TOKENS.person ? { status: 200, body: { login } } : NOT_ACCESSIBLE;
    const home = `${rest}/repos/${REPOSITORY}`;
    if (!pathname.startsWith(`${home}/`)) return NOT_FOUND;
    const path = pathname.slice(home.length);
    return request.method === 'GET' ? read(request.url, path) : write(request, token, path);
  });
  const env = { GITHUB_API_URL: server.url + rest, GITHUB_GRAPHQL_URL: server.url + graphql };
  return { ...server, env, comments, addComment };
}

function paginate(items: unknown[], url: URL): Reply {
  const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30));
  const page = Number(url.searchParams.get('page') ?? 1);
  const next = new URL(url);
  next.searchParams.set('page', String(page + 1));
  const headers = page * size < items.length ? { link: `<${next}>; rel="next"` } : undefined;
  return { status: 200, headers, body: items.slice((page - 1) * size, page * size) };
}

function compare({ folder }: Origin, range: string): Reply {
  try {
    const sha = git(folder, 'merge-base', '--end-of-options', ...range.split('...'));
    return { status: 200, body: { merge_base_commit: { sha } } };
  } catch {
    return NOT_FOUND;
  }
}
