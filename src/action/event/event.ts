import { readFileSync } from 'node:fs';
import { isRecord } from '../../common/collections.js';
import { errorMessage, InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';

export interface PullRequest {
  readonly number: number | undefined;
  readonly head: string | undefined;
  readonly baseBranch: string | undefined;
  /** Once the tip of the base branch. It may be hours old. */
  readonly baseCommit: string | undefined;
  readonly state: 'open' | 'closed' | 'merged';
  readonly commits: number | undefined;
}

/** What started the workflow. */
export interface WorkflowEvent {
  readonly name: string;
  /** Unchecked: read it with `textAt`, `numberAt` and `commitAt`. */
  readonly payload: unknown;
  /** `GITHUB_SHA`, which need not be what was checked out. */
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
      ? pullRequestOf({ number: valueAt(payload, 'number'), ...pullRequest })
      : undefined,
  };
}

/** These run the default branch's workflow, with a token that can write, on behalf of anyone's pull request. */
export function isPrivileged({ name, payload }: WorkflowEvent): boolean {
  if (name === 'workflow_run')
    return textAt(payload, 'workflow_run.event')?.startsWith('pull_request') ?? false;
  return name === 'pull_request_target';
}

/** From an event's payload or the API's answer. */
export function pullRequestOf(data: unknown): PullRequest {
  const isMerged = valueAt(data, 'merged') === true;
  return {
    number: numberAt(data, 'number'),
    head: commitAt(data, 'head.sha'),
    baseBranch: textAt(data, 'base.ref'),
    baseCommit: commitAt(data, 'base.sha'),
    state: isMerged ? 'merged' : textAt(data, 'state') === 'closed' ? 'closed' : 'open',
    commits: numberAt(data, 'commits'),
  };
}

export function valueAt(data: unknown, keys: string): unknown {
  return keys.split('.').reduce((value, key) => (isRecord(value) ? value[key] : undefined), data);
}

export function textAt(data: unknown, keys: string): string | undefined {
  const value = valueAt(data, keys);
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function numberAt(data: unknown, keys: string): number | undefined {
  const value = valueAt(data, keys);
  return Number.isSafeInteger(value) ? (value as number) : undefined;
}

/** Only a full commit id, which git cannot take for an option. All zeros means none. */
export function commitAt(data: unknown, keys: string): string | undefined {
  const text = textAt(data, keys);
  return text !== undefined && isCommitId(text) && !/^0+$/.test(text) ? text : undefined;
}

export function isCommitId(text: string): boolean {
  return /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(text);
}

function readPayload(path: string | undefined): unknown {
  try {
    return path ? JSON.parse(readFileSync(path, 'utf8')) : {};
  } catch (error) {
    throw new InputError(`The runner's event file could not be read: ${errorMessage(error)}`);
  }
}
