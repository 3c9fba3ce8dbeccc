// Finds the tasks that a change affects, from the affected units and from what only the tasks' definitions show.

import type { Reason } from '../../analysis/affected/affected.js';
import { addTo } from '../../common/collections.js';
import { relativePath } from '../../common/paths.js';
import type { ConfiguredTask } from './configured.js';
import { indexInputGlobs } from './definition-context.js';
import type { Prerequisites } from './task-plans.js';

export interface TaskChange {
  readonly scope: string;
  /** The changed files, as paths of the snapshot. */
  readonly paths: readonly string[];
  /** Returns why the task's unit selects it, if it does. */
  findUnitReason(task: ConfiguredTask): Reason | undefined;
  /** Returns false for a task whose change does not reach the tasks after it. */
  spreads(task: ConfiguredTask): boolean;
}

/** Returns the reason for each affected task, by its name. */
export function findAffectedTasks(
  tasks: readonly ConfiguredTask[],
  prerequisites: Prerequisites,
  change: TaskChange,
): Map<string, Reason> {
  const reasons = new Map<string, Reason>();
  const spreading = new Set<string>();
  const markAffected = (name: string, reason: Reason): void => {
    spreading.add(name);
    if (!reasons.has(name)) reasons.set(name, reason);
  };
  for (const task of tasks) {
    const reason = findExplicitReason(task, change.paths) ?? change.findUnitReason(task);
    if (reason) reasons.set(task.name, reason);
    if (reason && change.spreads(task)) spreading.add(task.name);
  }
  const inputGlobs = indexInputGlobs(tasks.filter(({ isExplicitInput }) => !isExplicitInput));
  for (const path of change.paths) {
    for (const name of inputGlobs.findMatchingOwners(relativePath(change.scope, path)))
      markAffected(name, { kind: 'input', path });
  }
  const dependents = new Map<string, string[]>();
  for (const [name, before] of prerequisites) {
    for (const prerequisite of before) addTo(dependents, prerequisite, name);
  }
  // A set's iterator also visits what is added on the way, which makes this a breadth-first search.
  for (const name of spreading) {
    for (const dependent of dependents.get(name) ?? [])
      markAffected(dependent, { kind: 'dependency', unit: name });
  }
  return reasons;
}

function findExplicitReason(
  { isExplicitInput, unit }: ConfiguredTask,
  paths: readonly string[],
): Reason | undefined {
  const path = isExplicitInput && paths.find(isExplicitInput);
  if (path === undefined) return undefined;
  const folder = unit?.plan.units.get(unit.name)?.folder;
  return { kind: folder !== undefined && path.startsWith(`${folder}/`) ? 'source' : 'input', path };
}
