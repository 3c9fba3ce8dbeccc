import { errorMessage, InputError } from '../../common/errors.js';
import type { Api } from '../runner/api.js';
import { commitAt, textAt } from '../runner/json-fields.js';
import { type PullRequest, parsePullRequest, type WorkflowEvent } from './event.js';

/**
 * Finds the open pull request that a `workflow_run` event is about. Returns undefined once the pull request is
 * closed or has a newer head. A fork controlled the finished run, so no file that the run saved is read.
 */
export async function findPullRequestOfRun(
  api: Api,
  { payload }: WorkflowEvent,
): Promise<PullRequest | undefined> {
  const commit = commitAt(payload, 'workflow_run.head_sha');
  const repository = textAt(payload, 'workflow_run.head_repository.full_name');
  const branch = textAt(payload, 'workflow_run.head_branch');
  if (!commit || !repository || !branch) return undefined;
  // The payload has a list of pull requests too, but it is empty for a fork.
  const filter = encodeURIComponent(`${repository.split('/')[0]}:${branch}`);
  const open = await api
    .withRetries(() => api.list(`${api.repository}/pulls?state=open&per_page=100&head=${filter}`))
    .catch((error: unknown) => {
      throw new InputError(`The run's pull request could not be looked up: ${errorMessage(error)}`);
    });
  return open
    .map(parsePullRequest)
    .find(({ head, headRepository }) => head === commit && headRepository === repository);
}
