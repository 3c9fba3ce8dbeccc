import { type CycleReport, rankCycles } from '../analysis/load-order/ranking.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { planAllProjects } from '../projects/projects.js';
import { findProjectCrashes } from './crashes.js';

/** Plans every project, finds its crashes and ranks its cycles. */
export async function reportAllCycles(planning: PlanningContext): Promise<CycleReport[]> {
  const reports: CycleReport[] = [];
  for (const project of await planAllProjects(planning)) {
    reports.push(rankCycles(project.plan, await findProjectCrashes(project)));
  }
  return reports;
}
