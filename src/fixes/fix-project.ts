// Finds the safe edits that break a project's cycles. Nothing here writes a file.
import type { Plan } from '../analysis/plan/plan.js';
import { sorted } from '../common/order.js';
import type { ImportFix } from '../model/fixes.js';
import type { PlannedProject } from '../projects/projects.js';
import { openFixer } from './checks.js';
import type { Goal } from './goals.js';
import type { EditedFile } from './patch.js';
import { Round, type UnfixedCycle } from './round.js';

export interface ProjectFixes {
  readonly before: Plan;
  readonly after: Plan;
  readonly fixes: readonly ImportFix[];
  readonly files: readonly EditedFile[];
  /** The cycles of the goal that remain. Their lines are those of the edited files. */
  readonly unfixed: readonly UnfixedCycle[];
  /** This says why no edit was tried in this project. */
  readonly skipped?: string;
}

export interface FixRun {
  readonly projects: readonly ProjectFixes[];
  readonly isDryRun: boolean;
  readonly hasBase: boolean;
}

/** `checkTime` is called between steps, and may throw to stop the work. */
export async function fixProject(
  project: PlannedProject,
  goal: Goal,
  checkTime: () => void = () => {},
): Promise<ProjectFixes> {
  const { plan, context, ecosystem } = project;
  const cycles = plan.cycles.filter(({ members }) => goal.scoreCycle(members) > 0);
  const unfixed = cycles.map(({ members }) => ({ members, imports: [] }));
  const unchanged = { before: plan, after: plan, fixes: [], files: [], unfixed };
  if (cycles.length === 0) return unchanged;
  let current = await openFixer(project);
  if (!current) return { ...unchanged, skipped: `buildplan has no edits for ${ecosystem.name} projects.` };
  if (project.isReportOnly)
    return {
      ...unchanged,
      skipped: `This project is only reported. To edit it, add --ecosystem ${ecosystem.name}.`,
    };

  const fixes: ImportFix[] = [];
  // One edit can make another safe, so rounds go on until a second run would find nothing to do.
  while (true) {
    context.host.progress('Looking for edits');
    const round: Round = new Round(current, goal, checkTime);
    const result = await round.run();
    if (!result || scorePlan(result.edited.plan, goal) >= scorePlan(current.plan, goal)) {
      const { snapshot } = current.context;
      const files = sorted(new Set(fixes.map(({ path }) => path))).map((path) => ({
        path,
        before: context.snapshot.bytes(path) as Buffer,
        after: snapshot.bytes(path) as Buffer,
      }));
      return { before: plan, after: current.plan, fixes, files, unfixed: round.listUnfixedCycles() };
    }
    fixes.push(...result.fixes);
    current = result.edited;
  }
}

function scorePlan({ cycles }: Plan, { scoreCycle }: Goal): number {
  return cycles.reduce((total, { members }) => total + scoreCycle(members), 0);
}
