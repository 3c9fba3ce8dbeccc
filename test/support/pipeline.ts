import type { Settings } from '../../src/config/settings.js';
import { baseFromRef } from '../../src/pipeline/base.js';
import { reviewWorkspace } from '../../src/pipeline/review.js';
import { openWorkspace } from '../../src/projects/planning-context.js';
import { planWorkspace } from '../../src/projects/projects.js';
import { cleanEnv } from './environment.js';

type Env = Record<string, string | undefined>;

export function testHost(env: Env = {}) {
  const warnings: string[] = [];
  return {
    env: cleanEnv(env),
    warnings,
    warn: (message: string) => void warnings.push(message),
    progress() {},
  };
}

export function open(path: string, given: Partial<Settings> = {}, env: Env = {}) {
  return openWorkspace({ path, given: { offline: true, ...given }, host: testHost(env) });
}

/** The plans of a folder, from the source and in this process. */
export async function plansOf(path: string, given: Partial<Settings> = {}, env: Env = {}) {
  return (await planWorkspace(await open(path, given, env))).map(({ plan }) => plan);
}

/** The review of a repository's working tree against main. */
export async function reviewOf(path: string, given: Partial<Settings> = {}, env: Env = {}) {
  const workspace = await open(path, given, env);
  return reviewWorkspace(workspace, baseFromRef(workspace, given.base ?? 'main'));
}
