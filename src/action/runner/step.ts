import { errorCode, errorMessage, InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { CacheService } from '../cache/cache.js';
import { annotate, runnerHost } from './log.js';

/** What the main and the post step both work with. */
export interface Step {
  readonly host: Host;
  readonly cache: CacheService;
}

/** Runs `work`, which says whether it passed, and ends the process. */
export async function runAsStep(work: (step: Step) => Promise<boolean>): Promise<never> {
  const host = runnerHost();
  const cache = new CacheService(host);
  const passed = await work({ host, cache }).catch((error: unknown): boolean => {
    const place = error instanceof InputError ? error.place : undefined;
    annotate({ level: 'error', title: 'buildplan', message: describeError(error), ...place });
    return false;
  });
  cache.close();
  // An idle socket can keep Node alive for minutes, and exiting drops what a pipe has not taken yet.
  for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write('', done));
  process.exit(passed ? 0 : 1);
}

export function describeError(error: unknown): string {
  if (error instanceof InputError || errorCode(error) !== undefined) return errorMessage(error);
  if (process.env.RUNNER_DEBUG === '1' && error instanceof Error) return error.stack ?? error.message;
  return `${errorMessage(error)}\nThis is a fault in buildplan. Run again with debug logging, and report it.`;
}
