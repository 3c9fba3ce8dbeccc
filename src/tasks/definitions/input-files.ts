// Lists the files that each unit of a project reads, by asking `UnitInputs` about every file in the repository.

import { UnitInputs } from '../../analysis/affected/unit-inputs.js';
import { addTo } from '../../common/collections.js';
import { baseName, childPath, isInside } from '../../common/paths.js';
import { CONFIG_FILE } from '../../config/settings.js';
import type { ProjectScan } from '../../model/scanned-inputs.js';
import { readAffectedSettings } from '../../projects/changed-files.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { PlannedProject } from '../../projects/projects.js';

/** The paths are relative to the snapshot's root. */
export interface InputFiles {
  /** For each unit, the files that it owns or names. */
  readonly declared: ReadonlyMap<string, readonly string[]>;
  /** For each unit, the other files that it reads. A scan or the ecosystem found them. */
  readonly discovered: ReadonlyMap<string, readonly string[]>;
  /** The files that any unit may read. */
  readonly shared: readonly string[];
}

const CONFIG_OR_SCRIPT = /config|rc$|\.(?:[cm]?[jt]s|sh|py)$/i;

export function looksLikeTooling(path: string): boolean {
  return CONFIG_OR_SCRIPT.test(baseName(path));
}

export async function listInputFiles(
  planning: PlanningContext,
  project: PlannedProject,
  scan: ProjectScan,
): Promise<InputFiles> {
  const { snapshot, scope, repository } = planning;
  const { plan, graph, context } = project;
  const { isGlobal, isIgnored } = readAffectedSettings(planning);
  const untracked = 'missing' in repository ? undefined : new Set(repository.untracked);
  const isTracked = (path: string): boolean => untracked?.has(path) === false;
  const inputs = new UnitInputs(plan, { scope, isExcluded: context.isExcluded });
  // These files reach a task through its definition and through the versions of its external packages.
  const filesWithOwnKeys = new Set([childPath(scope, CONFIG_FILE), ...(graph.lockFiles ?? [])]);
  const declared = listNamedFiles(project);
  const shared = new Set(
    plan.inputs.filter((path) => !graph.lockFiles?.includes(path) && snapshot.realPath(path) !== undefined),
  );
  const rootUnits = graph.units.filter(({ folder }) => folder === plan.folder);

  for (const path of snapshot.files.concat(snapshot.submodules)) {
    if (isGlobal(path)) shared.add(path);
    if (isIgnored(path) || filesWithOwnKeys.has(path) || (path.endsWith('.log') && !isTracked(path)))
      continue;
    const readers = inputs.findReaders(path);
    for (const { unit } of readers) addTo(declared, unit, path);
    if (isInside(plan.folder, path) && !readers.some(({ kind }) => kind === 'source')) {
      for (const { name } of rootUnits) addTo(declared, name, path);
    }
    // An untracked file is often a log or a saved report, which must not rebuild every unit.
    const mayCount = readers.length === 0 && (isTracked(path) || looksLikeTooling(path));
    if (mayCount && inputs.mayBeReadByAnyUnit(path)) shared.add(path);
  }

  const discovered = await findUnimportedInputs(project, (path) => shared.has(path) || isIgnored(path));
  for (const [unit, { files }] of scan) {
    discovered.set(
      unit,
      files.filter((path) => !isIgnored(path) && !filesWithOwnKeys.has(path)),
    );
  }
  return { declared, discovered, shared: [...shared] };
}

/** A unit can name files that git does not list, and a manifest can name a whole folder that git does not list. */
function listNamedFiles({ graph, context: { snapshot } }: PlannedProject): Map<string, string[]> {
  const filesByUnit = new Map<string, string[]>();
  for (const { name, sources, inputs = [], folder, path } of graph.units) {
    const unlisted = folder !== undefined && !snapshot.isListed(path) ? snapshot.walk(folder) : [];
    filesByUnit.set(name, [...sources, ...inputs, ...unlisted]);
  }
  return filesByUnit;
}

/** Some files affect modules that do not import them, as a file of global type declarations does. */
async function findUnimportedInputs(
  { ecosystem, context, graph, plan }: PlannedProject,
  isSkipped: (path: string) => boolean,
): Promise<Map<string, string[]>> {
  const filesByUnit = new Map<string, string[]>();
  if (plan.grain !== 'file' || !ecosystem.findAffectedUnits) return filesByUnit;
  const side = { ...context, graph };
  for (const path of context.snapshot.filesUnder(plan.folder)) {
    if (isSkipped(path) || graph.lockFiles?.includes(path)) continue;
    for (const unit of (await ecosystem.findAffectedUnits(path, side, side)) ?? [])
      addTo(filesByUnit, unit, path);
  }
  return filesByUnit;
}
