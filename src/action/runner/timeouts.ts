import type { Host } from '../../common/host.js';

const DEFAULT_SECONDS = 10;
const MAX_SECONDS = 3600;

/** How long the action waits for GitHub, in milliseconds. */
export interface Timeouts {
  /** The limit for one small request. */
  readonly reply: number;
  /** The pause before the first retry. */
  readonly backoff: number;
  /** The pause after a rate limit that does not say when it ends. */
  readonly rateLimit: number;
  /** The limit for all tries of one operation together. */
  readonly retries: number;
  /** The limit for a git fetch that receives no data. */
  readonly silence: number;
  /** The limit for a whole git fetch, or for uploading or downloading one cache entry. */
  readonly transfer: number;
}

/** `BUILDPLAN_TIMEOUT` sets the seconds for one reply, and the other timeouts scale with it. */
export function readTimeouts(env: Host['env']): Timeouts {
  const configured = Number(env.BUILDPLAN_TIMEOUT);
  const seconds = configured > 0 ? Math.min(configured, MAX_SECONDS) : DEFAULT_SECONDS;
  const reply = Math.ceil(1000 * seconds);
  return {
    reply,
    backoff: reply / 20,
    rateLimit: reply * 6,
    retries: reply * 7,
    silence: reply * 3,
    transfer: reply * 30,
  };
}
