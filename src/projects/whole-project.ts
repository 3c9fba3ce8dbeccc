import { type PlannedProject, planProject } from './projects.js';

/** Returns the project with the units that the `entry` setting left out. */
export async function planWithoutEntries(project: PlannedProject): Promise<PlannedProject> {
  if (project.context.entries.length === 0) return project;
  return planProject({ ...project, context: { ...project.context, entries: [], offline: true } });
}
