import { errorMessage } from '../../../common/errors.js';
import type { Trace } from '../../store/trace.js';
import type { Outcome } from '../task.js';

export const INTERRUPTED = 'the build was interrupted';

/** What came of bringing one task up to date. */
export interface RebuildResult {
  readonly outcome: Outcome;
  readonly reason: string;
  readonly log?: Buffer;
  /** Only a task that is now up to date has a trace. */
  readonly trace?: Trace;
}

/** This is thrown when a task cannot go on because a dependency failed or the build was interrupted. */
export class BlockedError extends Error {}

export function toFailedResult(error: unknown): RebuildResult {
  return { outcome: error instanceof BlockedError ? 'blocked' : 'failed', reason: errorMessage(error) };
}
