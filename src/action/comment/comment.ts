// Keeps one comment on the pull request up to date. Runs and matrix legs race for it, and GitHub has no lock, so
// each job checks the thread again after it writes. The newest run wins, and within a run the worst result.
import { setTimeout as sleep } from 'node:timers/promises';
import { errorMessage } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { isPrivileged, type WorkflowEvent } from '../event/event.js';
import type { Inputs } from '../event/inputs.js';
import { type Api, ApiError } from '../runner/api.js';
import { commitAt, textAt, valueAt } from '../runner/json-fields.js';
import { annotate, info } from '../runner/log.js';
import { readTimeouts } from '../runner/timeouts.js';
import {
  type CommentHeader,
  type CommentResult,
  compareHeaders,
  createHeader,
  createMarker,
  formatHeader,
  showsWorseResult,
} from './header.js';
import { CommentThread } from './thread.js';

const MAX_WRITES = 4;

export interface CommentContext {
  readonly api: Api;
  readonly event: WorkflowEvent;
  readonly inputs: Inputs;
  readonly host: Host;
}

export interface Report {
  readonly markdown: string;
  readonly severity: CommentResult;
  /** Without news, `comment: auto` updates an existing comment but does not post a new one. */
  readonly hasNews: boolean;
}

interface Draft {
  readonly header: CommentHeader;
  readonly body: string;
  readonly mayPost: boolean;
}

/** Posts or updates the step's comment. It never throws: a comment that fails must not change the verdict. */
export async function publishComment(context: CommentContext, report: Report): Promise<void> {
  const { api, event, inputs, host } = context;
  const { pullRequest } = event;
  if (inputs.comment === 'never' || pullRequest?.number === undefined || pullRequest.state !== 'open') return;
  const marker = createMarker(inputs, host.env);
  const header = createHeader(inputs, host.env, event, report.severity);
  const draft = {
    header,
    body: `${marker}\n${formatHeader(header)}\n\n${report.markdown}`,
    mayPost: report.hasNews || inputs.comment === 'always',
  };
  const thread = new CommentThread(api, pullRequest.number, marker);
  try {
    info(await api.withRetries(() => publishDraft(context, thread, draft)));
  } catch (error) {
    explainFailure(error, context);
  }
}

/** Returns a line for the log. */
async function publishDraft(context: CommentContext, thread: CommentThread, draft: Draft): Promise<string> {
  const { header, body, mayPost } = draft;
  const existing = await thread.list();
  if (!mayPost && existing.length === 0) return 'There is nothing to comment on.';
  if (await hasNewerPush(context)) return 'The comment is left to a newer run.';
  let outcome: string | undefined;
  for (let writes = 0; writes < MAX_WRITES; writes++) {
    // The list is read just before each write, to leave another job as little time as possible to get in between.
    const [kept, ...duplicates] = await thread.list();
    await thread.remove(duplicates);
    if (kept && kept.header.run > header.run) return 'The comment is left to a newer run.';
    if (kept && showsWorseResult(kept.header, header))
      return 'The comment is left as it is, because it shows a worse result from another job of this run.';
    if (!kept) {
      if (!mayPost) return 'There is nothing to comment on.';
      // A list can lag behind a post, and posting again would make a duplicate.
      if (outcome === 'Posted the comment.') return outcome;
      await thread.post(body);
      outcome = 'Posted the comment.';
      continue;
    }
    if (outcome && compareHeaders(kept.header, header) === 0) return outcome;
    if (!(await thread.update(kept, body))) continue;
    outcome = 'Updated the comment.';
    if (header.severity === 'quiet') return outcome;
    // A job with a better result may have read the old text before this write, and be about to replace it.
    await sleep(2 * readTimeouts(context.host.env).backoff);
  }
  if (outcome) return outcome;
  throw new Error('other jobs kept deleting it');
}

/** A newer run with nothing to report leaves no comment to compare with, so this asks for the pull request's head. */
async function hasNewerPush({ api, event }: CommentContext): Promise<boolean> {
  const current = await api.trySend('GET', `${api.repository}/pulls/${event.pullRequest?.number}`);
  const head = commitAt(current, 'head.sha');
  // Just after a push, the API may still name the commit before it.
  return head !== undefined && head !== event.pullRequest?.head && head !== commitAt(event.payload, 'before');
}

function explainFailure(error: unknown, { event, host }: CommentContext): void {
  const failure = `The comment was not posted (${errorMessage(error)}).`;
  const reassurance = 'The verdict is not affected, and the report is in the job summary.';
  const isDenied =
    error instanceof ApiError && error.retryAfterMs === undefined && [403, 404].includes(error.status ?? 0);
  if (!isDenied) {
    host.warn(`${failure} ${reassurance}`);
    return;
  }
  if (/\blocked\b/i.test(error.message) || valueAt(event.payload, 'pull_request.locked') === true) {
    host.warn(`${failure} The pull request is locked. Unlock it to get the comment. ${reassurance}`);
  } else if (!isPrivileged(event) && isFromFork(event)) {
    const cause = 'A pull request from a fork gets a read-only token, with no permission to comment.';
    annotate({ level: 'notice', title: 'buildplan', message: `${failure} ${cause} ${reassurance}` });
  } else {
    const advice = 'give the job the permission "pull-requests: write", or set "comment: never"';
    host.warn(`${failure} If the token is read-only, ${advice}. ${reassurance}`);
  }
}

function isFromFork({ pullRequest, payload }: WorkflowEvent): boolean {
  const head = pullRequest?.headRepository;
  const base = textAt(payload, 'pull_request.base.repo.full_name');
  return head !== undefined && base !== undefined && head !== base;
}
