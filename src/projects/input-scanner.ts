import { selectOptions } from '../config/options.js';
import { ECOSYSTEMS } from '../ecosystems/list.js';
import type { SourceAccess } from '../ecosystems/shared/ecosystem.js';
import type { ProjectScan, ScannedInputs } from '../model/scanned-inputs.js';
import type { PlanningContext } from './planning-context.js';
import type { PlannedProject } from './projects.js';

/**
 * Returns a function that scans one unit, or `undefined` when the ecosystem has no scan. The scan also gets the
 * options of the ecosystem that sees the same code as modules, so that `js.alias` applies to it.
 */
export async function openInputScanner(
  { settings }: PlanningContext,
  { ecosystem, context, graph }: PlannedProject,
  sources: SourceAccess = { snapshot: context.snapshot, beforeRead: () => {} },
): Promise<((unit: string) => Promise<ScannedInputs>) | undefined> {
  if (!ecosystem.openInputScanner) return undefined;
  const fileView = ECOSYSTEMS.find(({ family, grain }) => family === ecosystem.family && grain === 'file');
  const { options, repeatedOptions } = selectOptions(fileView ?? ecosystem, settings.options);
  return ecosystem.openInputScanner(
    { ...context, options: { ...options, ...context.options }, repeatedOptions },
    graph,
    sources,
  );
}

/** Scans each unit of the project. The result is empty for an ecosystem that has no scan. */
export async function scanEveryUnit(
  planning: PlanningContext,
  project: PlannedProject,
): Promise<ProjectScan> {
  const scan = new Map<string, ScannedInputs>();
  const scanUnit = await openInputScanner(planning, project);
  if (!scanUnit) return scan;
  for (const { name } of project.graph.units) scan.set(name, await scanUnit(name));
  return scan;
}
