// With `--task build,test`, each unit has a task of each name. These tasks are called `UNIT#TASK`.

import type { Plan } from '../../../analysis/plan/plan.js';
import { groupBy } from '../../../common/collections.js';
import { InputError } from '../../../common/errors.js';
import { suggest } from '../../../common/suggest.js';
import { asList, CONFIG_FILE } from '../../../config/settings.js';
import { ROOT_UNIT, type TaskRules } from '../../../model/task-rules.js';
import type { PlanningContext } from '../../../projects/planning-context.js';
import type { PlannedProject } from '../../../projects/projects.js';
import { qualifyTaskName } from '../../../projects/task-names.js';
import { planWithoutEntries } from '../../../projects/whole-project.js';
import type { ScanCache } from '../cache/scan-cache.js';
import { type ConfiguredTask, listDeclaredTasks } from '../configured.js';
import { DefinitionContext } from '../definition-context.js';
import type { DefinedTasks } from '../template-tasks.js';
import { openUnitKeys, type UnitKeys } from '../unit-keys.js';
import { addUnitKeys, type DraftTask, draftUnitTask, type TaskLinks } from '../unit-task.js';
import { listPrerequisitesDeep, splitTaskName, TaskExpander, type TaskNode } from './expand.js';
import { ExplicitKeys } from './explicit-inputs.js';
import { findTaskRules } from './project-rules.js';

interface ProjectTasks {
  readonly project: PlannedProject;
  /** The plan with the units that the entries do not reach. */
  readonly wholePlan: Plan;
  readonly rules: TaskRules;
  readonly expander: TaskExpander;
  /** Returns the full name of a task of this project. */
  nameTask(node: Pick<TaskNode, 'unit' | 'task'>): string;
}

export async function defineNamedTasks(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
  scanCache: ScanCache,
): Promise<DefinedTasks & { readonly requested: readonly string[] }> {
  const { config, settings, host } = planning;
  const allTasks = await openProjects(planning, projects);
  const requested = settings.tasks.flatMap((name) => requestTasks(planning, allTasks, name));
  const declaredPlan = projects.find(({ ecosystem }) => ecosystem.isDeclared)?.plan;
  const declared = listDeclaredTasks(config, declaredPlan, (need) =>
    resolveDeclaredNeed(planning, allTasks, need),
  );

  const draftsByProject = new Map<ProjectTasks, Map<TaskNode, DraftTask>>();
  for (const projectTasks of allTasks) {
    const nodes = projectTasks.expander.expand();
    for (const warning of projectTasks.rules.listWarnings?.(nodes) ?? []) host.warn(warning);
    draftsByProject.set(
      projectTasks,
      new Map(nodes.map((node) => [node, draftTask(planning, projectTasks, node)])),
    );
  }
  const allDrafts = [...draftsByProject.values()].flatMap((drafts) => [...drafts.values()]);
  const definitions = new DefinitionContext(planning, declared, allDrafts);
  let tasks = declared;
  for (const [projectTasks, drafts] of draftsByProject) {
    if (drafts.size === 0) continue;
    const unitKeys = await openUnitKeys(projectTasks.project, definitions, scanCache);
    tasks = tasks.concat(completeTasks(projectTasks, drafts, unitKeys, definitions));
  }
  return { tasks, definitions, requested: [...new Set(requested)] };
}

async function openProjects(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
): Promise<ProjectTasks[]> {
  const declaredNames = new Set(Object.keys(planning.config.tasks ?? {}));
  const opened: Omit<ProjectTasks, 'nameTask'>[] = [];
  for (const project of projects) {
    const rules = await findTaskRules(planning, project);
    if (!rules) continue;
    const wholePlan = (await planWithoutEntries(project)).plan;
    opened.push({ project, wholePlan, rules, expander: new TaskExpander(wholePlan, rules, declaredNames) });
  }
  const usesByName = groupBy(
    opened.flatMap(({ wholePlan }) => [...wholePlan.units.keys()]),
    String,
  );
  return opened.map((projectTasks, index) => ({
    ...projectTasks,
    nameTask({ unit, task }) {
      const isUnique = unit === ROOT_UNIT ? index === 0 : usesByName.get(unit)?.length === 1;
      return `${isUnique ? unit : qualifyTaskName(planning, projectTasks.wholePlan, unit)}#${task}`;
    },
  }));
}

/** Returns the full names of the tasks that one word of the `task` setting asks for. Throws when there are none. */
function requestTasks(
  { config }: PlanningContext,
  allTasks: readonly ProjectTasks[],
  name: string,
): string[] {
  const names = allTasks.flatMap(({ project: { plan, context }, expander, rules, nameTask }) => {
    if (!rules.taskNames.includes(splitTaskName(name).task)) return [];
    const units = context.entries.length > 0 ? [...plan.units.keys()] : [ROOT_UNIT, ...plan.units.keys()];
    return expander.request(name, units).map(nameTask);
  });
  const declaredNames = Object.keys(config.tasks ?? {});
  if (declaredNames.includes(name)) names.push(name);
  if (names.length > 0) return names;
  if (allTasks.length === 0) {
    throw new InputError(
      `There is no task "${name}". Tasks come from the packages of a JavaScript workspace, ` +
        `or from "unit-tasks" or "tasks" in ${CONFIG_FILE}. Define it there.`,
    );
  }
  const sources = [...new Set(allTasks.map(({ rules }) => rules.source))].join(' or ');
  const knownNames = new Set([...allTasks.flatMap(({ rules }) => rules.taskNames), ...declaredNames]);
  const advice = suggest(name, [...knownNames]) || 'Define it there, or correct the name.';
  throw new InputError(`There is no task "${name}" in ${sources}. ${advice}`);
}

/** A declared task can need `UNIT#TASK`. When it needs just a unit, that means the unit's `build`. */
function resolveDeclaredNeed(
  { config }: PlanningContext,
  allTasks: readonly ProjectTasks[],
  need: string,
): string {
  if (Object.hasOwn(config.tasks ?? {}, need)) return need;
  const name = need.includes('#') ? need : `${need}#build`;
  const [found] = allTasks.flatMap(({ expander, nameTask }) => expander.request(name, []).map(nameTask));
  return found ?? need;
}

function draftTask(planning: PlanningContext, projectTasks: ProjectTasks, node: TaskNode): DraftTask {
  const { project, wholePlan, nameTask } = projectTasks;
  const { folder } = wholePlan;
  const unit = wholePlan.units.get(node.unit) ?? { name: ROOT_UNIT, path: folder, folder };
  const isPlaceholder = node.rule.run === undefined;
  // A placeholder writes nothing, so its dependents see all its inputs.
  const rule = isPlaceholder ? { ...node.rule, outputs: [], byproducts: [], cache: true } : node.rule;
  const draft = draftUnitTask(planning, project, unit, nameTask(node), rule);
  return {
    ...draft,
    isPlaceholder,
    sharesOutputs: true,
    writtenInputs: isPlaceholder ? [] : draft.writtenInputs,
  };
}

function completeTasks(
  { nameTask, wholePlan }: ProjectTasks,
  drafts: ReadonlyMap<TaskNode, DraftTask>,
  unitKeys: UnitKeys,
  definitions: DefinitionContext,
): ConfiguredTask[] {
  const nodesByName = new Map([...drafts].map(([node, { name }]) => [name, node]));
  const explicitKeys = new ExplicitKeys(unitKeys, definitions, nodesByName);
  return [...drafts].map(([node, draft]) => {
    const ownNodes = listPrerequisitesDeep(node, ({ unit }) => unit === node.unit);
    const unitsBuiltFirst = new Set(
      ownNodes.flatMap(({ prerequisites }) => prerequisites.map(({ unit }) => unit)),
    );
    const { deps = [], weakDeps = [] } = wholePlan.units.get(node.unit) ?? {};
    const undeclared = unitKeys.listUndeclaredDependencies(node.unit);
    // The task waits for an undeclared dependency as it would for a declared one.
    const upstreamTasks = asList(node.rule.needs).filter((need) => need.startsWith('^'));
    const links: TaskLinks = {
      prerequisites: [...node.prerequisites.map(nameTask), ...node.declaredNeeds],
      optionalPrerequisites: undeclared
        .flatMap((unit) => upstreamTasks.map((need) => nameTask({ unit, task: need.slice(1) })))
        .filter((name) => nodesByName.has(name)),
      unorderedUnits: [...deps.filter((unit) => !unitsBuiltFirst.has(unit)), ...weakDeps, ...undeclared],
      ownTasks: ownNodes.map(nameTask),
    };
    if (node.rule.explicitInputs) return explicitKeys.addKeys(draft, node, links);
    // The root may read any unit.
    const unorderedUnits = node.unit === ROOT_UNIT ? [...wholePlan.units.keys()] : links.unorderedUnits;
    return addUnitKeys(draft, { ...links, unorderedUnits }, unitKeys, definitions);
  });
}
