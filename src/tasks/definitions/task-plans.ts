// Presents tasks as plans, so that they are selected and scheduled like any other units.

import { makePlan, type Plan } from '../../analysis/plan/plan.js';
import { getOrCreate, groupBy } from '../../common/collections.js';
import { buildGraph, idsOf, namesOf } from '../../graph/digraph.js';
import { findReachable } from '../../graph/paths.js';
import type { Edge, Unit } from '../../model/graph.js';
import type { ConfiguredTask } from './configured.js';

const TASK_WORDS = { unit: 'task', edge: 'dependency', edges: 'dependencies' };

/** For each task, the tasks that run directly before it. */
export type Prerequisites = ReadonlyMap<string, readonly string[]>;

/**
 * Returns one plan for each project, with the requested tasks and all that they need. A placeholder is left out,
 * and the tasks after it wait for those before it.
 */
export function makeTaskPlans(
  tasks: readonly ConfiguredTask[],
  requested: readonly string[],
  prerequisites: Prerequisites,
): Plan[] {
  const graph = buildGraph(prerequisites);
  const needed = new Set(namesOf(graph, [...findReachable(graph.next, idsOf(graph, requested))]));
  const shown = tasks.filter(({ name, unit, isPlaceholder }) => needed.has(name) && unit && !isPlaceholder);
  const findShown = createShownFinder(prerequisites, new Set(shown.map(({ name }) => name)));
  return [...groupBy(shown, ({ unit }) => unit?.plan as Plan)].map(([source, projectTasks]) => {
    const root = { path: source.folder, folder: source.folder, sources: [] };
    const units = projectTasks.map(({ name, unit }): Unit => {
      const { path, folder, sources } = source.units.get(unit?.name ?? '') ?? root;
      const edges = findShown(name).map((to): Edge => ({ to, kind: 'load', path, span: { line: 1 } }));
      return { name, path, folder, sources, edges };
    });
    const { ecosystem, folder, grain } = source;
    return makePlan(
      { ecosystem, folder, grain, words: TASK_WORDS, cycleSeverity: 'error' },
      { units, problems: [] },
    );
  });
}

/** Returns a function that lists the shown tasks before a task, looking through those that are not shown. */
function createShownFinder(
  prerequisites: Prerequisites,
  shown: ReadonlySet<string>,
): (task: string) => string[] {
  const shownByTask = new Map<string, string[]>();
  const findShown = (task: string): string[] =>
    getOrCreate(shownByTask, task, () => {
      const direct = prerequisites.get(task) ?? [];
      return [...new Set(direct.flatMap((other) => (shown.has(other) ? other : findShown(other))))];
    });
  return findShown;
}
