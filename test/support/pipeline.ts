import type { Settings } from '../../src/config/settings.js';
import { openBaseAtRef } from '../../src/pipeline/base.js';
import { reviewChange } from '../../src/pipeline/review.js';
import { openPlanningContext } from '../../src/projects/planning-context.js';
import { planAllProjects } from '../../src/projects/projects.js';
import { cleanEnv } from './environment.js';

type Env = Record<string, string | undefined>;

export function createTestHost(env: Env = {}) {
  const warnings: string[] = [];
  return {
    env: cleanEnv(env),
    warnings,
    warn: (message: string) => void warnings.push(message),
    progress() {},
  };
}

export function open(path: string, overrides: Partial<Settings> = {}, env: Env = {}) {
  return openPlanningContext({ path, overrides: { offline: true, ...overrides }, host: createTestHost(env) });
}

/** Plans a folder in this process, without the bundle. */
export async function listPlans(path: string, overrides: Partial<Settings> = {}, env: Env = {}) {
  return (await planAllProjects(await open(path, overrides, env))).map(({ plan }) => plan);
}

/** Reviews a repository's working tree against main. */
export async function reviewRepository(path: string, overrides: Partial<Settings> = {}, env: Env = {}) {
  const planning = await open(path, overrides, env);
  return reviewChange(planning, openBaseAtRef(planning, overrides.base ?? 'main'));
}
