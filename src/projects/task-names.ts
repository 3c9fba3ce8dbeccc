// What planning must know of tasks without loading the build engine: whether there are any, and their names.
import type { Project } from '../analysis/plan/plan.js';
import { relativePath, showFolder } from '../common/paths.js';
import type { Config } from '../config/schema.js';
import type { PlanningContext } from './planning-context.js';

export function hasTasks({ tasks, units }: Config): boolean {
  return Object.keys({ ...tasks, ...units }).length > 0;
}

/** Returns the name that a unit's task gets when another task already has the unit's name. */
export function qualifyTaskName(
  { scope }: PlanningContext,
  { ecosystem, folder }: Project,
  unit: string,
): string {
  return `${ecosystem}:${showFolder(relativePath(scope, folder))}:${unit}`;
}
