import type { Host } from '../../common/host.js';

// The runner passes these to actions but not to `run:` steps. They hold the token and access to the cache.
const FOR_ACTIONS_ONLY = /^(?:INPUT_|STATE_|ACTIONS_(?:RUNTIME_|CACHE_|RESULTS_))/;

/** Returns the environment that a `run:` step would have, for the commands that the action starts. */
export function buildCommandEnvironment({ env }: Host): Host['env'] {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !FOR_ACTIONS_ONLY.test(name)));
}
