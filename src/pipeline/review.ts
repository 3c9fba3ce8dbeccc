import type { Comparison } from '../analysis/diff/comparison.js';
import { isNewOrGrown } from '../analysis/diff/cycle-changes.js';
import type { Review } from '../analysis/gates/review.js';
import { InputError } from '../common/errors.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { findProjects, noProjectFound, type PlannedProject, planFound } from '../projects/projects.js';
import { findAffected } from './affected.js';
import type { BaseChoice } from './base.js';
import { type BaseContext, type ComparedProject, compareProjects, openBaseContext } from './compare.js';
import { judgeProjects, withRemedies } from './gates.js';
import { withStoredState } from './stored.js';

interface Outcome {
  readonly comparison: Comparison;
  readonly compared: readonly ComparedProject[];
  readonly former?: BaseContext;
}

/** Plans the workspace, compares it with the base if there is one, and applies the gates. */
export async function reviewChange(planning: PlanningContext, base: BaseChoice): Promise<Review> {
  const heads = await withStoredState(planning, await planFound(planning, await findProjects(planning)));
  const { comparison, compared, former } = await compareWith(planning, heads, base);
  // Checked only now, so that a change may remove the last project.
  if (compared.length === 0) throw noProjectFound(planning);
  const projects = compared.map(withCauseRemedies);
  planning.host.progress('Finding what is affected');
  const affected = await findAffected(planning, comparison, projects);
  return {
    root: planning.snapshot.root,
    scope: planning.scope,
    comparison,
    projects: projects.map(({ sides: _sides, ...project }, at) => ({
      ...project,
      affected: affected[at] ?? new Map(),
    })),
    ...judgeProjects(planning, former, comparison, projects),
  };
}

async function compareWith(
  planning: PlanningContext,
  heads: readonly PlannedProject[],
  base: BaseChoice,
): Promise<Outcome> {
  const uncompared = heads.map(
    (head): ComparedProject => ({ plan: head.plan, status: 'uncompared', sides: { head } }),
  );
  if (!base) return { comparison: { kind: 'none' }, compared: uncompared };
  if ('missing' in base)
    return { comparison: { kind: 'unknown', reason: base.missing }, compared: uncompared };
  try {
    const former = await openBaseContext(planning, base);
    const compared = await compareProjects(heads, former, base.changes);
    return { comparison: { kind: 'compared', commit: base.commit, changes: base.changes }, compared, former };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = `The base could not be planned: ${error.message}`;
    return { comparison: { kind: 'unknown', reason }, compared: uncompared };
  }
}

function withCauseRemedies(project: ComparedProject): ComparedProject {
  const { diff } = project;
  if (!diff) return project;
  const cycles = diff.cycles.map((cycle) =>
    isNewOrGrown(cycle) ? { ...cycle, causes: withRemedies(cycle.causes, project) } : cycle,
  );
  return { ...project, diff: { ...diff, cycles } };
}
