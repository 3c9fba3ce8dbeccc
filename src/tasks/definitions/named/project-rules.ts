import { locateConfigKey } from '../../../analysis/gates/policy.js';
import type { Config } from '../../../config/schema.js';
import { CONFIG_FILE } from '../../../config/settings.js';
import { ROOT_UNIT, type TaskRule, type TaskRules } from '../../../model/task-rules.js';
import type { PlanningContext } from '../../../projects/planning-context.js';
import type { PlannedProject } from '../../../projects/projects.js';
import { findTemplate } from '../template-tasks.js';

/**
 * Finds the task definitions of a project: those under "unit-tasks" in buildplan.yml, else those that its ecosystem
 * reads, else its template as the task `build`. Returns `undefined` when there are none.
 */
export async function findTaskRules(
  { config, settings }: PlanningContext,
  { ecosystem, context }: PlannedProject,
): Promise<TaskRules | undefined> {
  if (config['unit-tasks']?.[ecosystem.name]) {
    return readConfiguredRules(config, ecosystem.name, await ecosystem.readScripts?.(context));
  }
  const template = findTemplate(config, ecosystem.name);
  const buildRule = template && { ...template, needs: ['^build', ...[template.needs ?? []].flat()] };
  if (ecosystem.readTaskRules)
    return ecosystem.readTaskRules(context, { tasks: settings.tasks, template: buildRule });
  if (!buildRule) return undefined;
  return {
    source: CONFIG_FILE,
    taskNames: ['build'],
    findRule: (unit, task) => (task === 'build' && unit !== ROOT_UNIT ? buildRule : undefined),
  };
}

/** The entry `UNIT#TASK` replaces the entry `TASK` for that unit, key by key. */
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
