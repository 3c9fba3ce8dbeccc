// Finds the edits of `buildplan fix`.
import { InputError } from '../common/errors.js';
import { fixProject, type ProjectFixes } from '../fixes/fix-project.js';
import { listGoalsForAllCycles, listGoalsForNewCycles } from '../fixes/goals.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { planAllProjects } from '../projects/projects.js';
import { openBaseAtRef } from './base.js';
import { applyGates } from './gates.js';
import { compareWithBase } from './review.js';

/** With a base, only the cycles that the change made or grew are fixed. This writes no file. */
export async function findFixes(
  planning: PlanningContext,
  baseRef: string | undefined,
): Promise<ProjectFixes[]> {
  const heads = await planAllProjects(planning);
  const results: ProjectFixes[] = [];
  if (baseRef === undefined) {
    for (const head of heads) results.push(await fixProject(head, listGoalsForAllCycles(head.plan)));
    return results;
  }
  const { comparison, compared, baseContext } = await compareWithBase(
    planning,
    heads,
    await openBaseAtRef(planning, baseRef),
  );
  if (comparison.kind === 'unknown') throw new InputError(comparison.reason);
  const { projects } = applyGates(planning, baseContext, comparison, compared);
  for (const { sides, cycles, status, reason } of projects) {
    if (!sides.head) continue;
    const fixes = await fixProject(sides.head, listGoalsForNewCycles(cycles));
    results.push(status === 'unknown' ? { ...fixes, skipped: reason as string } : fixes);
  }
  return results;
}
