import type { Host } from '../../common/host.js';

const DEFAULT_SECONDS = 10;

/** The longest waits for GitHub, in milliseconds. */
export interface Waits {
  /** For one small request. */
  readonly reply: number;
  /** Before the first retry. */
  readonly backoff: number;
  /** After a rate limit that states no end. */
  readonly rateLimit: number;
  /** For all tries of one piece of work. */
  readonly retries: number;
  /** For a git fetch that receives nothing. */
  readonly silence: number;
  /** For a whole git fetch, or the upload or download of a cache entry. */
  readonly transfer: number;
}

/** `BUILDPLAN_TIMEOUT` gives the seconds for one reply, and the other waits scale with it. */
export function waitsOf(env: Host['env']): Waits {
  const asked = Number(env.BUILDPLAN_TIMEOUT);
  const reply = Math.ceil(1000 * (asked > 0 ? Math.min(asked, 3600) : DEFAULT_SECONDS));
  return {
    reply,
    backoff: reply / 20,
    rateLimit: reply * 6,
    retries: reply * 7,
    silence: reply * 3,
    transfer: reply * 30,
  };
}
