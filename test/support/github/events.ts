import type { Origin, PullRequest } from './origin.js';
import { REPOSITORY } from './tokens.js';

export interface WorkflowEvent {
  name: string;
  /** `GITHUB_SHA` and `GITHUB_REF`. */
  sha: string;
  ref: string;
  payload: Record<string, unknown>;
  /** The job's token cannot write. */
  readOnly?: boolean;
}

const MAIN = 'refs/heads/main';
const repository = { full_name: REPOSITORY, default_branch: 'main' };

/** Returns the pull request as payloads and the API show it. */
export function pullRequestJson({ number, state, head, branch, source, base, baseBranch }: PullRequest) {
  return {
    number,
    state,
    merged: false,
    head: { sha: head, ref: branch, repo: { full_name: source } },
    base: { sha: base, ref: baseBranch, repo: repository },
  };
}

/** Each event is as of the moment it is made. */
export function createEvents(origin: Origin) {
  const event = (name: string, payload = {}, sha = origin.tip(), ref = MAIN): WorkflowEvent => ({
    name,
    sha,
    ref,
    payload: { repository, ...payload },
  });
  const createPayload = (pull: PullRequest, changes = {}) => ({
    action: pull.before ? 'synchronize' : 'opened',
    before: pull.before,
    number: pull.number,
    pull_request: { ...pullRequestJson(pull), ...changes },
  });
  return {
    pullRequest: (pull: PullRequest): WorkflowEvent => ({
      ...event('pull_request', createPayload(pull), pull.merge, `refs/pull/${pull.number}/merge`),
      readOnly: pull.source !== REPOSITORY,
    }),
    /** After the pull request's `commits` have reached main. */
    merged: (pull: PullRequest, commits = 1) =>
      event('pull_request', {
        ...createPayload(pull, { state: 'closed', merged: true, commits }),
        action: 'closed',
      }),
    pullRequestTarget: (pull: PullRequest) => event('pull_request_target', createPayload(pull)),
    push(before: string, branch = 'main', { forced = false } = {}) {
      const after = origin.tip(branch);
      const ref = `refs/heads/${branch}`;
      return event('push', { before, after, ref, forced }, after, ref);
    },
    mergeGroup: (base: string, head: string) =>
      event(
        'merge_group',
        { merge_group: { base_sha: base, head_sha: head, base_ref: MAIN } },
        head,
        'refs/heads/gh-readonly-queue/main/pr-1',
      ),
    schedule: () => event('schedule'),
    /** The end of a `pull_request` run for the pull request's present head. */
    workflowRun: ({ head, branch, source }: PullRequest) =>
      event('workflow_run', {
        workflow_run: {
          event: 'pull_request',
          head_sha: head,
          head_branch: branch,
          head_repository: { full_name: source },
          pull_requests: [],
        },
      }),
  };
}
