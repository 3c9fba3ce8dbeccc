// Reads the event that started the workflow.
import { readFileSync } from 'node:fs';
import { isRecord } from '../../common/collections.js';
import { errorMessage, InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { commitAt, numberAt, textAt, valueAt } from '../runner/json-fields.js';

export interface PullRequest {
  readonly number: number | undefined;
  /** The last commit of the pull request's own branch. */
  readonly head: string | undefined;
  /** The `OWNER/NAME` of the repository that holds that branch, which may be a fork. */
  readonly headRepository: string | undefined;
  readonly baseBranch: string | undefined;
  /** A commit that was once the tip of the base branch. It may be hours old. */
  readonly baseCommit: string | undefined;
  readonly state: 'open' | 'closed' | 'merged';
  readonly commitCount: number | undefined;
}

/** The event that started the workflow. */
export interface WorkflowEvent {
  readonly name: string;
  /** This is unchecked JSON. Read it with `textAt`, `numberAt` and `commitAt`. */
  readonly payload: unknown;
  /** This is `GITHUB_SHA`. The workflow may have checked out another commit. */
  readonly commit: string | undefined;
  readonly pullRequest: PullRequest | undefined;
}

export function readEvent(env: Host['env']): WorkflowEvent {
  const payload = readPayload(env.GITHUB_EVENT_PATH);
  const pullRequest = valueAt(payload, 'pull_request');
  return {
    name: env.GITHUB_EVENT_NAME ?? '',
    payload,
    commit: commitAt(env, 'GITHUB_SHA'),
    pullRequest: isRecord(pullRequest)
      ? parsePullRequest({ number: valueAt(payload, 'number'), ...pullRequest })
      : undefined,
  };
}

/** A privileged event runs the default branch's workflow for anyone's pull request, with a token that can write. */
export function isPrivileged({ name, payload }: WorkflowEvent): boolean {
  if (name === 'workflow_run')
    return textAt(payload, 'workflow_run.event')?.startsWith('pull_request') ?? false;
  return name === 'pull_request_target';
}

/** Reads a pull request from an event's payload or from an API response. */
export function parsePullRequest(data: unknown): PullRequest {
  return {
    number: numberAt(data, 'number'),
    head: commitAt(data, 'head.sha'),
    headRepository: textAt(data, 'head.repo.full_name'),
    baseBranch: textAt(data, 'base.ref'),
    baseCommit: commitAt(data, 'base.sha'),
    state: parseState(data),
    commitCount: numberAt(data, 'commits'),
  };
}

function parseState(pullRequest: unknown): PullRequest['state'] {
  if (valueAt(pullRequest, 'merged') === true) return 'merged';
  return textAt(pullRequest, 'state') === 'closed' ? 'closed' : 'open';
}

function readPayload(path: string | undefined): unknown {
  try {
    return path ? JSON.parse(readFileSync(path, 'utf8')) : {};
  } catch (error) {
    throw new InputError(`The runner's event file could not be read: ${errorMessage(error)}`);
  }
}
