// Adds what the task definitions say about a change: which tasks it affects, and in what order they must run.

import type { Reason, TaskSelection, UnitReference } from '../analysis/affected/affected.js';
import { type AffectedUnits, spreadAcrossProjects } from '../analysis/affected/spread.js';
import type { Plan } from '../analysis/plan/plan.js';
import { projectTitle } from '../analysis/plan/project-title.js';
import { listUnitsWithJobs } from '../analysis/stages/selection.js';
import { InputError } from '../common/errors.js';
import { CONFIG_FILE } from '../config/settings.js';
import { ROOT_UNIT } from '../model/task-rules.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { PlannedProject } from '../projects/projects.js';
import { findAffectedTasks } from '../tasks/definitions/affected-tasks.js';
import type { ConfiguredTask } from '../tasks/definitions/configured.js';
import { defineTasks } from '../tasks/definitions/define-tasks.js';
import { makeTaskPlans, type Prerequisites } from '../tasks/definitions/task-plans.js';
import type { TaskSet } from '../tasks/definitions/task-set.js';
import { TaskGraph } from '../tasks/engine/task-graph.js';
import { readTaskDurations } from './stored-state.js';

export interface ChangeWithUnits {
  readonly projects: readonly PlannedProject[];
  readonly changedPaths: readonly string[];
  /** Without the `task` setting, `selectTasks` also marks here each unit whose task is affected. */
  readonly affectedUnits: ReadonlyMap<Plan, AffectedUnits>;
  /** Returns the units that are affected whichever files their tasks read. */
  findAffectedBySettings(): Promise<ReadonlyMap<Plan, AffectedUnits>>;
}

/** Defines the tasks, finds those that the change affects, and lists the dependencies that the plans do not have. */
export async function selectTasks(
  planning: PlanningContext,
  change: ChangeWithUnits,
): Promise<TaskSelection> {
  const set = await defineTasks(planning, change.projects);
  const prerequisites = listPrerequisites(set);
  const hasExplicitInputs = set.tasks.some(({ isExplicitInput }) => isExplicitInput);
  const affectedBySettings = hasExplicitInputs ? await change.findAffectedBySettings() : undefined;
  const findUnits = ({ unit, isExplicitInput }: ConfiguredTask): AffectedUnits | undefined =>
    unit && (isExplicitInput ? affectedBySettings : change.affectedUnits)?.get(unit.plan);
  const reasons = findAffectedTasks(set.tasks, prerequisites, {
    scope: planning.scope,
    paths: change.changedPaths,
    findUnitReason: (task) => findUnitReason(task, findUnits(task), change.changedPaths),
    spreads: (task) => findUnits(task)?.isReachedOnlyByTests(task.unit?.name ?? '') !== true,
  });
  if (!set.requested) return selectUnitTasks(set, prerequisites, reasons, change);

  warnOfProjectsWithoutTasks(planning, change.projects, set);
  const seconds = readTaskDurations(planning, set);
  const plans = makeTaskPlans(set.tasks, set.requested, prerequisites).map(
    (plan): Plan => ({ ...plan, stored: { cached: new Set(), seconds } }),
  );
  const plansByTask = new Map(
    plans.flatMap((plan) => [...plan.units.keys()].map((name) => [name, plan] as const)),
  );
  const links = plans.flatMap((plan) =>
    [...plan.units.values()].flatMap(({ name, edges }) =>
      edges.map(({ to }) => ({ from: { plan, name }, to: { plan: plansByTask.get(to) as Plan, name: to } })),
    ),
  );
  return {
    taskPlans: plans.map((plan) => ({ plan, affected: reasons })),
    links: links.filter(isMissingFromPlan),
  };
}

/** Without the `task` setting each unit has one task, so an affected task marks its unit, and units are scheduled. */
function selectUnitTasks(
  { tasks }: TaskSet,
  prerequisites: Prerequisites,
  reasons: ReadonlyMap<string, Reason>,
  { affectedUnits }: ChangeWithUnits,
): TaskSelection {
  const unitsByTask = new Map(tasks.map(({ name, unit }) => [name, unit]));
  const links: TaskSelection['links'][number][] = [];
  for (const { name, unit } of tasks) {
    if (!unit) continue;
    const reason = reasons.get(name);
    const units = affectedUnits.get(unit.plan);
    if (reason && !units?.findReason(unit.name)) units?.markAffected([unit.name], reason);
    for (const prerequisite of prerequisites.get(name) ?? []) {
      const to = unitsByTask.get(prerequisite);
      if (to) links.push({ from: unit, to });
    }
  }
  spreadAcrossProjects([...affectedUnits.values()]);
  return { links: links.filter(isMissingFromPlan) };
}

function isMissingFromPlan({ from, to }: { from: UnitReference; to: UnitReference }): boolean {
  return from.plan !== to.plan || !from.plan.units.get(from.name)?.deps.includes(to.name);
}

function findUnitReason(
  { unit, isExplicitInput }: ConfiguredTask,
  units: AffectedUnits | undefined,
  changedPaths: readonly string[],
): Reason | undefined {
  if (!unit || !units) return undefined;
  if (unit.name !== ROOT_UNIT) return units.findReason(unit.name);
  // A task of the root may read any unit and any loose file, unless it lists its inputs.
  const [anyReason] = units.listInBuildOrder().values();
  const path = changedPaths.find((changed) => !isExplicitInput || unit.plan.inputs.includes(changed));
  return path === undefined ? anyReason : { kind: 'input', path };
}

function listPrerequisites(set: TaskSet): Prerequisites {
  try {
    const graph = new TaskGraph(set.buildOptions().tasks);
    if (set.requested) graph.validateTargets(set.requested);
    return new Map(set.tasks.map(({ name }) => [name, graph.listPrerequisites(name).map(({ to }) => to)]));
  } catch (error) {
    // A mistake in a template fails the first job that builds. It must not stop the comparison of the graphs.
    if (error instanceof InputError && !set.requested) return new Map();
    throw error;
  }
}

function warnOfProjectsWithoutTasks(
  { host }: PlanningContext,
  projects: readonly PlannedProject[],
  { tasks }: TaskSet,
): void {
  const plans = projects.map(({ plan }) => plan);
  const plansWithTasks = new Set(tasks.map(({ unit }) => unit?.plan));
  for (const plan of plans) {
    if (plansWithTasks.has(plan) || listUnitsWithJobs(plan, plans).length === 0) continue;
    host.warn(
      `No job builds ${projectTitle(plan)}, because it has none of the tasks that were asked for. ` +
        `Define them under "unit-tasks" in ${CONFIG_FILE}, or leave the project out with "ecosystem" or "exclude".`,
    );
  }
}
