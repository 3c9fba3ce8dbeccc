// This is the main path of `diff` and of the action. It plans the head, compares it with the base, finds what is
// affected, and applies the gates.
import type { Comparison } from '../analysis/diff/comparison.js';
import { type CheckedCycle, violatesNewCycle } from '../analysis/gates/cycle-gates.js';
import { InputError } from '../common/errors.js';
import type { SuggestedFix } from '../model/fixes.js';
import { createNoProjectError, findAllProjects } from '../projects/find.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { type PlannedProject, planProjects } from '../projects/projects.js';
import { findAffected, type ReviewWithTasks } from './affected.js';
import type { BaseChoice } from './base.js';
import { type BaseContext, type ComparedProject, compareProjects, openBaseContext } from './compare.js';
import { findAddedCrashes, findProjectCrashes } from './crashes.js';
import { applyGates } from './gates.js';
import { withStoredState } from './plans-with-stored-state.js';

interface ComparisonResult {
  readonly comparison: Comparison;
  readonly compared: readonly ComparedProject[];
  readonly baseContext?: BaseContext;
}

interface ReviewOptions {
  /** A caller that only needs to know what is affected can skip the search for crashes. */
  readonly skipCrashes?: boolean;
  /** Also finds the crashes that the base had. That parses the members of every cycle, so it takes longer. */
  readonly findOldCrashes?: boolean;
  /** Also looks for safe edits that undo the new cycles, for a report that shows them. */
  readonly suggestFixes?: boolean;
}

/** Plans every project, compares it with the base if there is one, and applies the gates. */
export async function reviewChange(
  planning: PlanningContext,
  pendingBase: BaseChoice | Promise<BaseChoice>,
  { skipCrashes = false, findOldCrashes = false, suggestFixes = false }: ReviewOptions = {},
): Promise<ReviewWithTasks> {
  const [heads, base] = await Promise.all([planHead(planning), pendingBase]);
  const { comparison, compared, baseContext } = await compareWithBase(planning, heads, base);
  // This is checked only after the comparison, so that a change may remove the last project.
  if (compared.length === 0) throw createNoProjectError(planning);
  planning.host.progress('Finding what is affected');
  const { affectedByPlan, tasks } = await findAffected(planning, comparison, compared);
  const changes = comparison.kind === 'compared' ? comparison.changes : [];
  const projects = [];
  for (const project of compared) {
    const affected = affectedByPlan.get(project.plan) ?? new Map();
    const { head } = project.sides;
    projects.push({
      ...project,
      affected,
      crashes: findOldCrashes && head ? (await findProjectCrashes(head))?.crashes : undefined,
      newCrashes: skipCrashes ? [] : await findAddedCrashes(project, changes),
    });
  }
  const results = applyGates(planning, baseContext, comparison, projects);
  const reviewed = [];
  for (const { sides, ...project } of results.projects) {
    const suggestedFix = suggestFixes ? await suggestFixIfNeeded(sides.head, project.cycles) : undefined;
    reviewed.push({ ...project, suggestedFix });
  }
  return {
    ...results,
    root: planning.snapshot.root,
    scope: planning.scope,
    comparison,
    tasks,
    projects: reviewed,
  };
}

/** A change with no new cycle never loads the code that finds edits. */
async function suggestFixIfNeeded(
  head: PlannedProject | undefined,
  cycles: readonly CheckedCycle[],
): Promise<SuggestedFix | undefined> {
  if (!head?.ecosystem.openFixer || head.isReportOnly || !cycles.some(violatesNewCycle)) return undefined;
  return (await import('./suggested-fix.js')).suggestFix(head, cycles);
}

async function planHead(planning: PlanningContext): Promise<readonly PlannedProject[]> {
  return withStoredState(planning, await planProjects(planning, await findAllProjects(planning)));
}

export async function compareWithBase(
  planning: PlanningContext,
  heads: readonly PlannedProject[],
  base: BaseChoice,
): Promise<ComparisonResult> {
  const uncompared = heads.map(
    (head): ComparedProject => ({ plan: head.plan, status: 'uncompared', sides: { head } }),
  );
  if (!base) return { comparison: { kind: 'none' }, compared: uncompared };
  if ('missing' in base)
    return { comparison: { kind: 'unknown', reason: base.missing }, compared: uncompared };
  try {
    const { commit, changes } = base;
    const baseContext = await openBaseContext(planning, base);
    const compared = await compareProjects(heads, baseContext, changes);
    return { comparison: { kind: 'compared', commit, changes }, compared, baseContext };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = `The base could not be planned: ${error.message}`;
    return { comparison: { kind: 'unknown', reason }, compared: uncompared };
  }
}
