import { errorCode, errorMessage, InputError } from '../common/errors.js';
import type { Host } from '../common/host.js';
import { CacheService } from './cache/cache.js';
import { annotate, createRunnerHost } from './runner/log.js';

const EXIT_GRACE_MS = 1000;

/** What the main step and the post step both need. */
export interface Step {
  readonly host: Host;
  readonly cache: CacheService;
}

/** Runs `work`, which returns whether the step passes, and then lets the process end. */
export async function runAsStep(work: (step: Step) => Promise<boolean>): Promise<void> {
  const host = createRunnerHost();
  const cache = new CacheService(host);
  const passed = await work({ host, cache }).catch((error: unknown): boolean => {
    const place = error instanceof InputError ? error.place : undefined;
    annotate({ level: 'error', title: 'buildplan', message: describeError(error), ...place });
    return false;
  });
  cache.close();
  await endProcess(passed ? 0 : 1);
}

export function describeError(error: unknown): string {
  if (error instanceof InputError || errorCode(error) !== undefined) return errorMessage(error);
  if (process.env.RUNNER_DEBUG === '1' && error instanceof Error) return error.stack ?? error.message;
  return `${errorMessage(error)}\nThis is a bug in buildplan. Run the job again with debug logging, and report it.`;
}

/**
 * On Windows, calling `process.exit()` just after an HTTP request can crash Node, so the process is left to
 * end by itself. The timer ends it only if something, such as an idle socket, keeps it alive.
 */
async function endProcess(exitCode: number): Promise<void> {
  process.exitCode = exitCode;
  // An exit would drop the output that a pipe has not taken yet.
  for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write('', done));
  setTimeout(() => process.exit(), EXIT_GRACE_MS).unref();
}
