// `buildplan run`, `buildplan prune` and the action's `command: run` all find their tasks through this file.

import { locateConfigKey } from '../analysis/gates/policy.js';
import { InputError } from '../common/errors.js';
import { CONFIG_FILE } from '../config/settings.js';
import { ECOSYSTEMS } from '../ecosystems/list.js';
import type { Ecosystem } from '../ecosystems/shared/ecosystem.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { type FoundProject, findProjects, type PlannedProject, planProjects } from '../projects/projects.js';
import { hasTasks } from '../projects/task-names.js';
import { StoredTree } from '../tasks/definitions/cache/reads.js';
import { ScanCache, type ScanReads } from '../tasks/definitions/cache/scan-cache.js';
import { defineTasks } from '../tasks/definitions/define-tasks.js';
import type { OpenedTasks } from './building.js';
import { listProblemWarnings } from './plan-warnings.js';

export interface PlannedTasks extends OpenedTasks {
  /** The ecosystems of the projects that were planned. */
  readonly ecosystems: readonly Ecosystem[];
  readonly scanReads: readonly ScanReads[];
}

/** Plans the projects and returns their tasks. Throws when there are no tasks. */
export async function openTasks(
  planning: PlanningContext,
  stored: StoredTree = new StoredTree(planning),
): Promise<PlannedTasks> {
  const { config, settings, overrides, host } = planning;
  const hasNamedTasks = settings.tasks.length > 0;
  if (!hasNamedTasks && !hasTasks(config)) {
    throw new InputError(
      'There is nothing to run. Name the scripts to run, as in "--task build", ' +
        `or declare "tasks" or a template under "units" in ${CONFIG_FILE}.`,
    );
  }
  const hasCommands = ({ name, isDeclared, readTaskRules }: Ecosystem): boolean => {
    if (isDeclared || config.units?.[name]) return true;
    return hasNamedTasks && (readTaskRules !== undefined || config['unit-tasks']?.[name] !== undefined);
  };
  // An entry may belong to a project without tasks, which then has to be planned to tell the entry from a typo.
  const found = await findProjects(
    planning,
    (ecosystem) => settings.entries.length > 0 || hasCommands(ecosystem),
  );
  refuseUnusedTemplates(planning, found);
  const projects = (await planProjects(planning, found)).filter(({ ecosystem }) => hasCommands(ecosystem));
  for (const warning of projects.flatMap(listPlanWarnings)) host.warn(warning);
  const scanCache = new ScanCache(planning, stored);
  const defined = await defineTasks(planning, projects, scanCache);
  const set = {
    ...defined,
    stored,
    scanReads: scanCache.reads,
    ecosystems: found.map(({ ecosystem }) => ecosystem),
    saveCaches: () => scanCache.save(),
  };
  if (set.requested) return { ...set, defaultTargets: set.requested };
  // A config file that narrows what is planned must not leave its own declared tasks unbuilt.
  const buildsEveryTask =
    !overrides.ecosystems && !overrides.entries && !projects.some(({ ecosystem }) => ecosystem.isDeclared);
  const targets = set.tasks.filter(({ unit }) => unit || buildsEveryTask);
  return { ...set, defaultTargets: targets.map(({ name }) => name) };
}

function refuseUnusedTemplates({ config, settings }: PlanningContext, found: readonly FoundProject[]): void {
  for (const key of ['units', 'unit-tasks'] as const) {
    if (key === 'unit-tasks' && settings.tasks.length === 0) continue;
    for (const name of Object.keys(config[key] ?? {})) {
      if (found.some(({ ecosystem }) => ecosystem.name === name)) continue;
      if (settings.ecosystems.length > 0 && !settings.ecosystems.includes(name)) continue;
      const needsOptIn =
        settings.ecosystems.length === 0 && ECOSYSTEMS.some((other) => other.name === name && other.isOptIn);
      const problem = needsOptIn
        ? `no "${name}" project is included for this template. List "${name}" and your other ecosystems under "ecosystem".`
        : `there is no "${name}" project for this template. Remove it, or correct its name.`;
      throw new InputError(problem, locateConfigKey(config, [key, name]));
    }
  }
}

function listPlanWarnings({ plan, ecosystem }: PlannedProject): string[] {
  // The engine reports the mistakes in declared tasks itself.
  if (ecosystem.isDeclared) return [];
  const warnings = listProblemWarnings(plan);
  if (plan.grain !== 'package') return warnings;
  for (const { path } of plan.cycles) {
    warnings.push(`${path.join(' → ')} is a cycle, so one of them is built before what it depends on.`);
  }
  return warnings;
}
