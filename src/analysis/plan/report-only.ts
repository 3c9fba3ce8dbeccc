import type { Project } from './plan.js';

/** Returns a notice on how to add the projects that are only reported, or `undefined` when there are none. */
export function describeReportOnly(projects: readonly Project[]): string | undefined {
  const listEcosystems = (some: readonly Project[]): string =>
    [...new Set(some.map(({ ecosystem }) => ecosystem))].join(', ');
  const reportOnly = projects.filter(({ isReportOnly }) => isReportOnly);
  if (reportOnly.length === 0) return undefined;
  return (
    `Projects of ${listEcosystems(reportOnly)} fail no gate and get no build jobs. ` +
    `To include them, add "ecosystem: ${listEcosystems(projects)}" to buildplan.yml or to the action's inputs.`
  );
}
