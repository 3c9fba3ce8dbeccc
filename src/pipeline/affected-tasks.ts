import type { Reason } from '../analysis/affected/affected.js';
import { blame, type Reasons, spread } from '../analysis/affected/spread.js';
import type { Plan } from '../analysis/plan/plan.js';
import { addTo } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { relativePath } from '../common/paths.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { PlannedProject } from '../projects/projects.js';
import { inputIndexOf, taskSetOf } from '../tasks/definitions/task-set.js';
import { TaskGraph } from '../tasks/engine/task-graph.js';

/** Adds what only the tasks show: a template's `inputs`, and `needs` between declared tasks and units. */
export async function spreadThroughTasks(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
  changed: readonly string[],
  reasonsOf: ReadonlyMap<Plan, Reasons>,
): Promise<void> {
  const set = await taskSetOf(planning, projects);
  const units = new Map(set.tasks.map(({ name, unit }) => [name, unit]));
  const reached = new Map<string, Reason>();
  for (const [name, unit] of units) {
    const reason = unit && reasonsOf.get(unit.plan)?.get(unit.name);
    if (reason) reached.set(name, reason);
  }
  const inputs = inputIndexOf(set.tasks);
  for (const path of changed)
    blame(reached, inputs.matching(relativePath(planning.scope, path)), { kind: 'input', path });
  const users = usersOf(set.buildOptions().tasks);
  for (const name of reached.keys())
    blame(reached, users.get(name) ?? [], { kind: 'dependency', unit: name });
  for (const [name, reason] of reached) {
    const unit = units.get(name);
    const reasons = unit && reasonsOf.get(unit.plan);
    if (reasons) blame(reasons, [unit.name], reason);
  }
  for (const [plan, reasons] of reasonsOf) spread(plan, reasons);
}

function usersOf(tasks: ConstructorParameters<typeof TaskGraph>[0]): Map<string, string[]> {
  const users = new Map<string, string[]>();
  try {
    const graph = new TaskGraph(tasks);
    for (const { name } of tasks) for (const { to } of graph.prerequisitesOf(name)) addTo(users, to, name);
  } catch (error) {
    // Unsound tasks fail whichever job runs first.
    if (!(error instanceof InputError)) throw error;
  }
  return users;
}
