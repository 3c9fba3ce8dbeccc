import { locateConfigKey } from '../../../analysis/gates/policy.js';
import { relativePath } from '../../../common/paths.js';
import type { Config } from '../../../config/schema.js';
import { CONFIG_FILE } from '../../../config/settings.js';
import { ROOT_UNIT, type TaskRule, type TaskRules } from '../../../model/task-rules.js';
import type { PlanningContext } from '../../../projects/planning-context.js';
import type { PlannedProject } from '../../../projects/projects.js';
import { createGitStatus } from '../git-status.js';
import { findTemplate } from '../template-tasks.js';

/**
 * Finds the task definitions of a project: those under "unit-tasks" in buildplan.yml, else those that its ecosystem
 * reads, else its template as the task `build`. Returns `undefined` when there are none.
 */
export async function findTaskRules(
  planning: PlanningContext,
  { ecosystem, context }: PlannedProject,
): Promise<TaskRules | undefined> {
  const { config, settings, scope } = planning;
  if (config['unit-tasks']?.[ecosystem.name]) {
    return readConfiguredRules(config, ecosystem.name, await ecosystem.readScripts?.(context));
  }
  const template = findTemplate(config, ecosystem.name);
  const buildRule = template && { ...template, needs: ['^build', ...[template.needs ?? []].flat()] };
  if (ecosystem.readTaskRules) {
    const gitStatus = createGitStatus(planning);
    const isTracked = (path: string): boolean => gitStatus(relativePath(scope, path)) === 'tracked';
    return ecosystem.readTaskRules(context, { tasks: settings.tasks, template: buildRule, isTracked });
  }
  if (!buildRule) return undefined;
  return {
    source: CONFIG_FILE,
    taskNames: ['build'],
    findRule: (unit, task) => (task === 'build' && unit !== ROOT_UNIT ? buildRule : undefined),
  };
}

/** Each key of the entry `UNIT#TASK` replaces that of the entry `TASK`, for that unit. */
function readConfiguredRules(
  config: Config,
  ecosystem: string,
  findScriptCommand: ((unit: string, script: string) => string | undefined) | undefined,
): TaskRules {
  const entries = new Map(Object.entries(config['unit-tasks']?.[ecosystem] ?? {}));
  const findRule = (unit: string, task: string): TaskRule | undefined => {
    const ownKey = `${unit}#${task}`;
    const general = unit === ROOT_UNIT ? undefined : entries.get(task);
    const own = entries.get(ownKey);
    if (!general && !own) return undefined;
    const settings = { ...general, ...own };
    return {
      ...settings,
      run: settings.run ?? findScriptCommand?.(unit, task),
      place: locateConfigKey(config, ['unit-tasks', ecosystem, own ? ownKey : task]),
    };
  };
  const taskNames = [...entries.keys()].map((key) => key.slice(key.lastIndexOf('#') + 1));
  return { source: CONFIG_FILE, taskNames, findRule };
}
