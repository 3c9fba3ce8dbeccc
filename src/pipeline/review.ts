import type { Comparison } from '../analysis/diff/comparison.js';
import { isNewOrGrown } from '../analysis/diff/cycle-changes.js';
import type { Review } from '../analysis/gates/review.js';
import { InputError } from '../common/errors.js';
import type { Workspace } from '../projects/planning-context.js';
import { findProjects, noProjectFound, type PlannedProject, planFound } from '../projects/projects.js';
import { findAffected } from './affected.js';
import type { BaseChoice } from './base.js';
import { type BaseWorkspace, baseWorkspace, type ComparedProject, compareProjects } from './compare.js';
import { judgeProjects, withRemedies } from './gates.js';
import { withStoredState } from './stored.js';

interface Outcome {
  readonly comparison: Comparison;
  readonly compared: readonly ComparedProject[];
  readonly former?: BaseWorkspace;
}

/** Plans the workspace, compares it with the base if there is one, and applies the gates. */
export async function reviewWorkspace(workspace: Workspace, base: BaseChoice): Promise<Review> {
  const heads = await withStoredState(workspace, await planFound(workspace, await findProjects(workspace)));
  const { comparison, compared, former } = await compareWith(workspace, heads, base);
  // Checked only now, so that a change may remove the last project.
  if (compared.length === 0) throw noProjectFound(workspace);
  const projects = compared.map(withCauseRemedies);
  workspace.host.progress('Finding what is affected');
  const affected = await findAffected(workspace, comparison, projects);
  return {
    root: workspace.snapshot.root,
    scope: workspace.scope,
    comparison,
    projects: projects.map(({ sides: _sides, ...project }, at) => ({
      ...project,
      affected: affected[at] ?? new Map(),
    })),
    ...judgeProjects(workspace, former, comparison, projects),
  };
}

async function compareWith(
  workspace: Workspace,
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
    const former = await baseWorkspace(workspace, base);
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
