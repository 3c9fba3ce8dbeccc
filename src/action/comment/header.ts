// Reads and writes the hidden lines at the top of a comment. They say which step owns the comment and which result it
// shows.
import { createHash } from 'node:crypto';
import type { Host } from '../../common/host.js';
import { joinPath } from '../../common/paths.js';
import type { WorkflowEvent } from '../event/event.js';
import type { Inputs } from '../event/inputs.js';

/** The results that a comment can show, from the least to the most severe. */
export const COMMENT_RESULTS = ['quiet', 'news', 'unknown', 'fail'] as const;
export type CommentResult = (typeof COMMENT_RESULTS)[number];

export interface CommentHeader {
  /** The id of the workflow run. A later run has a larger id. */
  readonly run: number;
  /** It goes up when jobs of the run are repeated. */
  readonly attempt: number;
  /** The pull request's head commit. */
  readonly head: string;
  /** A digest that tells apart the matrix legs, or other steps, that share the comment. */
  readonly leg: string;
  readonly severity: CommentResult;
}

/**
 * Returns the first line of the comment, by which later runs find it. Matrix legs share a comment if they plan
 * the same projects. Gates and exclusions are left out, so that editing them updates the old comment.
 */
export function createMarker({ commentKey, path, overrides }: Inputs, env: Host['env']): string {
  const step = [env.GITHUB_WORKFLOW, env.GITHUB_JOB, env.GITHUB_ACTION];
  const identity = [step, joinPath(path), overrides.ecosystems, overrides.entries, overrides.options];
  return `<!-- buildplan ${hashValue(commentKey ?? identity)} -->`;
}

export function createHeader(
  { path, overrides }: Inputs,
  env: Host['env'],
  event: WorkflowEvent,
  severity: CommentResult,
): CommentHeader {
  return {
    run: Number(env.GITHUB_RUN_ID) || 0,
    attempt: Number(env.GITHUB_RUN_ATTEMPT) || 1,
    head: event.pullRequest?.head ?? 'none',
    leg: hashValue([env.GITHUB_JOB, env.GITHUB_ACTION, env.RUNNER_OS, path, overrides]),
    severity,
  };
}

export function formatHeader({ run, attempt, head, leg, severity }: CommentHeader): string {
  return `<!-- run ${run} -->\n<!-- attempt ${attempt} head ${head} leg ${leg} severity ${COMMENT_RESULTS.indexOf(severity)} -->`;
}

/** A comment that an older release wrote has only the line with the run. */
export function parseHeader(body: string): CommentHeader {
  const run = /^<!-- run (\d+) -->/m.exec(body)?.[1];
  const [, attempt, head = '', leg = '', severity] =
    /^<!-- attempt (\d+) head (\w+) leg (\w+) severity (\d) -->/m.exec(body) ?? [];
  return {
    run: Number(run ?? 0),
    attempt: Number(attempt ?? 1),
    head,
    leg,
    severity: COMMENT_RESULTS[Number(severity)] ?? 'quiet',
  };
}

/** Sorts the header of the newest run first, and within a run the most severe one. */
export function compareHeaders(left: CommentHeader, right: CommentHeader): number {
  return (
    right.run - left.run || COMMENT_RESULTS.indexOf(right.severity) - COMMENT_RESULTS.indexOf(left.severity)
  );
}

/** Returns whether `posted` shows a worse result of the same run, which `own` must therefore not replace. */
export function showsWorseResult(posted: CommentHeader, own: CommentHeader): boolean {
  if (posted.run !== own.run || posted.head !== own.head) return false;
  // A leg that is run again corrects its own result.
  if (posted.leg === own.leg && posted.attempt < own.attempt) return false;
  return compareHeaders(posted, own) < 0;
}

function hashValue(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}
