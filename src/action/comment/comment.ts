import { createHash } from 'node:crypto';
import { errorMessage } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { joinPath } from '../../common/paths.js';
import { commitAt, isPrivileged, numberAt, textAt, type WorkflowEvent } from '../event/event.js';
import type { Inputs } from '../event/inputs.js';
import { type Api, ApiError } from '../runner/api.js';
import { annotate, info } from '../runner/log.js';

/** GitHub's limit is 65,536 characters. The rest is for the marker. */
export const MAX_COMMENT_BYTES = 65_000;
const WORKFLOW_AUTHOR = 'github-actions[bot]';

export interface CommentContext {
  readonly api: Api;
  readonly event: WorkflowEvent;
  readonly inputs: Inputs;
  readonly host: Host;
}

interface Draft {
  /** The path of the pull request's comments in the API. */
  readonly thread: string;
  readonly marker: string;
  readonly run: number;
  readonly body: string;
  readonly isWanted: boolean;
}

interface Posted {
  readonly path: string;
  readonly author: string | undefined;
  readonly body: string;
}

/** Keeps this step's one comment up to date. Without news, `auto` only rewrites an old one. Never throws. */
export async function keepComment(context: CommentContext, markdown: string, isNews: boolean): Promise<void> {
  const { api, event, inputs, host } = context;
  const { pullRequest } = event;
  if (inputs.comment === 'never' || pullRequest?.number === undefined || pullRequest.state !== 'open') return;
  const marker = markerOf(inputs, host.env);
  const run = Number(host.env.GITHUB_RUN_ID) || 0;
  const draft = {
    thread: `${api.repository}/issues/${pullRequest.number}/comments`,
    marker,
    run,
    body: `${marker}\n<!-- run ${run} -->\n\n${markdown}`,
    isWanted: isNews || inputs.comment === 'always',
  };
  try {
    info(await api.retrying(() => publish(context, draft)));
  } catch (error) {
    explainFailure(error, context);
  }
}

/** Stays the same from push to push. The legs of a matrix share a step, so what they plan tells them apart. */
function markerOf({ commentKey, path, overrides }: Inputs, env: Host['env']): string {
  const step = [env.GITHUB_WORKFLOW, env.GITHUB_JOB, env.GITHUB_ACTION];
  const use = [step, joinPath(path), overrides.ecosystems, overrides.entries, overrides.options];
  const digest = createHash('sha256').update(JSON.stringify(commentKey ?? use));
  return `<!-- buildplan ${digest.digest('hex').slice(0, 16)} -->`;
}

/** Gives a line for the log. */
async function publish(context: CommentContext, draft: Draft): Promise<string> {
  const { api } = context;
  const marked = await markedComments(api, draft);
  const authors = marked.length > 0 ? await ownNames(api) : [];
  const own = marked.filter(({ author }) => author !== undefined && authors.includes(author));
  const [kept, ...surplus] = own;
  if (!kept && !draft.isWanted) return 'There is nothing to comment on.';
  if (own.some((comment) => runOf(comment) > draft.run) || (await hasNewerPush(context)))
    return 'The comment is left to a newer run.';
  await remove(api, surplus);
  if (kept && (await update(api, kept, draft))) return 'Updated the comment.';
  if (!draft.isWanted) return 'There is nothing to comment on.';
  const author = textAt(await api.send('POST', draft.thread, { body: draft.body }), 'user.login');
  // A token that could not be asked for its name has given it away now.
  const overlooked = marked.filter((old) => author && old.author === author && !own.includes(old));
  await remove(
    api,
    overlooked.filter((old) => runOf(old) <= draft.run),
  );
  return 'Posted the comment.';
}

async function markedComments(api: Api, { thread, marker }: Draft): Promise<Posted[]> {
  return (await api.list(`${thread}?per_page=100`))
    .map((comment) => ({
      path: `${api.repository}/issues/comments/${numberAt(comment, 'id')}`,
      author: textAt(comment, 'user.login'),
      body: textAt(comment, 'body') ?? '',
    }))
    .filter(({ body }) => body.startsWith(marker));
}

/** Anyone can paste the marker, so the author counts too. `/user` knows people; only GraphQL knows apps. */
async function ownNames(api: Api): Promise<string[]> {
  const person = textAt(await api.ask('GET', '/user'), 'login');
  if (person) return [person];
  const viewer = textAt(await api.askGraphql('query { viewer { login } }'), 'data.viewer.login');
  return viewer ? [viewer, `${viewer}[bot]`] : [WORKFLOW_AUTHOR];
}

function runOf({ body }: Posted): number {
  return Number(/^<!-- run (\d+) -->/m.exec(body)?.[1] ?? 0);
}

/** A newer run with nothing to say leaves no comment to compare with, so the pull request itself is asked. */
async function hasNewerPush({ api, event }: CommentContext): Promise<boolean> {
  const current = await api.ask('GET', `${api.repository}/pulls/${event.pullRequest?.number}`);
  const head = commitAt(current, 'head.sha');
  // Just after a push the API may still name the commit before it.
  return head !== undefined && head !== event.pullRequest?.head && head !== commitAt(event.payload, 'before');
}

/** False when the comment was deleted meanwhile. */
async function update(api: Api, comment: Posted, { body }: Draft): Promise<boolean> {
  try {
    if (comment.body !== body) await api.send('PATCH', comment.path, { body });
    return true;
  } catch (error) {
    if (error instanceof ApiError && (error.status === 404 || error.status === 410)) return false;
    throw error;
  }
}

async function remove(api: Api, comments: readonly Posted[]): Promise<void> {
  await Promise.all(comments.map(({ path }) => api.ask('DELETE', path)));
}

function explainFailure(error: unknown, { event, host }: CommentContext): void {
  const isDenied =
    error instanceof ApiError && error.limitedFor === undefined && [403, 404].includes(error.status ?? 0);
  const [head, base] = ['head', 'base'].map((side) =>
    textAt(event.payload, `pull_request.${side}.repo.full_name`),
  );
  const failed = `The comment was not posted (${errorMessage(error)}).`;
  const rest = 'The verdict stands, and the report is in the job summary.';
  if (!isDenied) host.warn(`${failed} ${rest}`);
  else if (!isPrivileged(event) && head && base && head !== base) {
    const message = `${failed} A pull request from a fork gets a read-only token, with no permission to comment. ${rest}`;
    annotate({ level: 'notice', title: 'buildplan', message });
  } else {
    const advice = 'give the job the permission "pull-requests: write", or set "comment: never"';
    host.warn(`${failed} If the token is read-only, ${advice}. ${rest}`);
  }
}
