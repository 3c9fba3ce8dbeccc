import { execFileSync } from 'node:child_process';
import { isBundleFresh } from '../../../.ci/bundle/freshness.mjs';

/** Rebuilds dist/ when the source has changed, so that no test passes on an old bundle. */
export function setup(project) {
  if (!isBundleFresh()) execFileSync(process.execPath, ['.ci/bundle/main.mjs'], { stdio: 'inherit' });
  project.provide('isBundleFresh', isBundleFresh());
}
