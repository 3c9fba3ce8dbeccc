import { errorMessage, InputError } from '../../common/errors.js';
import type { Api } from '../runner/api.js';
import { commitAt, type PullRequest, pullRequestOf, textAt, type WorkflowEvent } from './event.js';

/**
 * The open pull request whose head a finished run was for; nothing once it is closed or pushed to again.
 * That run was a fork's to control, so only what GitHub says of it is used, and nothing that it saved.
 */
export async function pullRequestOfRun(
  api: Api,
  { payload }: WorkflowEvent,
): Promise<PullRequest | undefined> {
  const commit = commitAt(payload, 'workflow_run.head_sha');
  const source = textAt(payload, 'workflow_run.head_repository.full_name');
  const branch = textAt(payload, 'workflow_run.head_branch');
  if (!commit || !source || !branch) return undefined;
  // The payload's own list of pull requests is empty for a fork.
  const head = encodeURIComponent(`${source.split('/')[0]}:${branch}`);
  const open = await api
    .retrying(() => api.list(`${api.repository}/pulls?state=open&per_page=100&head=${head}`))
    .catch((error: unknown) => {
      throw new InputError(`The run's pull request could not be looked up: ${errorMessage(error)}`);
    });
  const found = open.find(
    (pull) => commitAt(pull, 'head.sha') === commit && textAt(pull, 'head.repo.full_name') === source,
  );
  return found === undefined ? undefined : pullRequestOf(found);
}
