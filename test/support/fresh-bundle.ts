import { inject } from 'vitest';

/** Call this before using dist/, so that no test can pass on a bundle that is older than the source. */
export function requireFreshBundle() {
  if (inject('isBundleFresh')) return;
  throw new Error(
    'Only a test file named *.e2e.test.ts may use dist/, because it is rebuilt only for those.',
  );
}
