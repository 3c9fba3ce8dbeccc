// Without `--task`, the template under "units" in buildplan.yml makes one task of each unit of an ecosystem.

import { locateConfigKey } from '../../analysis/gates/policy.js';
import type { PlannedUnit } from '../../analysis/plan/plan.js';
import { groupBy } from '../../common/collections.js';
import { relativePath } from '../../common/paths.js';
import type { Config } from '../../config/schema.js';
import { asList } from '../../config/settings.js';
import { buildGraph } from '../../graph/digraph.js';
import { findGroups } from '../../graph/groups.js';
import type { TaskRule } from '../../model/task-rules.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { PlannedProject } from '../../projects/projects.js';
import { qualifyTaskName } from '../../projects/task-names.js';
import type { ScanCache } from './cache/scan-cache.js';
import { type ConfiguredTask, listDeclaredTasks } from './configured.js';
import { DefinitionContext } from './definition-context.js';
import { listOrderingDependencies } from './ordering.js';
import { openUnitKeys, type UnitKeys } from './unit-keys.js';
import { addUnitKeys, type DraftTask, draftUnitTask } from './unit-task.js';

export interface DefinedTasks {
  readonly tasks: readonly ConfiguredTask[];
  readonly definitions: DefinitionContext;
}

export function findTemplate(config: Config, ecosystem: string): TaskRule | undefined {
  const template = config.units?.[ecosystem];
  return template && { ...template, place: locateConfigKey(config, ['units', ecosystem]) };
}

/** Returns the declared tasks, and one task for each unit that has a template. */
export async function defineTemplateTasks(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
  scanCache: ScanCache,
): Promise<DefinedTasks> {
  const { config } = planning;
  const declared = listDeclaredTasks(config, projects.find(({ ecosystem }) => ecosystem.isDeclared)?.plan);
  const templated = projects.filter(({ plan }) => findTemplate(config, plan.ecosystem));
  const drafts = draftTasks(planning, templated, declared);
  const definitions = new DefinitionContext(planning, declared, drafts);
  const draftsByPlan = groupBy(
    drafts.filter((draft) => !isGeneratedModule(draft, definitions)),
    ({ unit }) => unit.plan,
  );
  let tasks = declared;
  for (const project of templated) {
    const unitKeys = await openUnitKeys(project, definitions, scanCache);
    tasks = tasks.concat(completeTasks(draftsByPlan.get(project.plan) ?? [], unitKeys, definitions));
  }
  return { tasks, definitions };
}

/** A task has its unit's name, unless another unit or a declared task has that name too. */
function draftTasks(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
  declared: readonly ConfiguredTask[],
): DraftTask[] {
  const names = [
    ...declared.map(({ name }) => name),
    ...projects.flatMap(({ plan }) => [...plan.units.keys()]),
  ];
  const usesByName = groupBy(names, String);
  return projects.flatMap((project) => {
    const template = findTemplate(planning.config, project.plan.ecosystem) as TaskRule;
    return [...project.plan.units.values()].map((unit) => {
      const isUnique = usesByName.get(unit.name)?.length === 1;
      const name = isUnique ? unit.name : qualifyTaskName(planning, project.plan, unit.name);
      return draftUnitTask(planning, project, unit, name, template);
    });
  });
}

/** A file that one unit's task wrote must not become a unit with a task of its own. */
function isGeneratedModule({ name, unit }: DraftTask, definitions: DefinitionContext): boolean {
  if (unit.plan.grain !== 'file') return false;
  const path = relativePath(definitions.planning.scope, unit.plan.units.get(unit.name)?.path ?? '');
  const writers = definitions.outputs.findMatchingOwners(path);
  const isWrittenByAnotherUnit = writers.some(
    (writer) => writer !== name && !definitions.isDeclaredTask(writer),
  );
  return isWrittenByAnotherUnit && definitions.gitStatus(path) !== 'tracked';
}

/** `drafts` are those of one project, in build order. */
function completeTasks(
  drafts: readonly DraftTask[],
  unitKeys: UnitKeys,
  definitions: DefinitionContext,
): ConfiguredTask[] {
  const taskNames = new Map(drafts.map(({ name, unit }) => [unit.name, name]));
  const areOnOneCycle = createCycleTest(unitKeys);
  const builtEarlier = new Set<string>();
  // A task that the template needs may itself need a unit, such as the generator that it runs.
  const templateNeeds = asList(definitions.planning.config.units?.[unitKeys.plan.ecosystem]?.needs);
  const toTaskNames = (units: readonly string[]): string[] =>
    units.map((name) => taskNames.get(name) as string);
  return drafts.map((draft) => {
    const unit = draft.unit.plan.units.get(draft.unit.name) as PlannedUnit;
    const { name, deps, weakDeps } = unit;
    const undeclared = unitKeys.listUndeclaredDependencies(name);
    const canWaitFor = (other: string): boolean => taskNames.has(other) && !areOnOneCycle(name, other);
    const links = {
      prerequisites: toTaskNames(listOrderingDependencies(unit).filter((other) => builtEarlier.has(other))),
      optionalPrerequisites: [...templateNeeds, ...toTaskNames(undeclared.filter(canWaitFor))],
      unorderedUnits: [
        ...deps.filter((other) => !builtEarlier.has(other)),
        ...weakDeps,
        ...undeclared.filter((other) => !canWaitFor(other)),
      ],
      ownTasks: [draft.name],
    };
    builtEarlier.add(name);
    return addUnitKeys(draft, links, unitKeys, definitions);
  });
}

/** Returns a test for whether two units lie on one cycle of declared and undeclared dependencies. */
function createCycleTest(unitKeys: UnitKeys): (left: string, right: string) => boolean {
  if (unitKeys.scan.size === 0) return () => false;
  const dependencies = new Map<string, string[]>();
  for (const { name, deps } of unitKeys.plan.units.values()) {
    dependencies.set(name, [...deps, ...unitKeys.listUndeclaredDependencies(name)]);
  }
  const { ids, next } = buildGraph(dependencies);
  const { groupOf } = findGroups(next);
  return (left, right) => groupOf[ids.get(left) as number] === groupOf[ids.get(right) as number];
}
