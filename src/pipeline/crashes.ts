import { type Crash, findCrashes } from '../analysis/load-order/crashes.js';
import type { PlannedProject } from '../projects/projects.js';

/** Returns `undefined` for an ecosystem whose order of loading is not simulated. */
export async function findProjectCrashes(project: PlannedProject): Promise<Crash[] | undefined> {
  const { ecosystem, context, graph, plan } = project;
  const loadOrder = await ecosystem.loadOrder?.(context, graph, plan.cycles);
  return loadOrder && findCrashes(loadOrder, plan.cycles);
}
