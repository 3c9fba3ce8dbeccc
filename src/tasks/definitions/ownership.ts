// Which files a unit's task reads. The rules follow those of the affected set: when in doubt, a file counts.

import { isDocumentation, isOutOfScope, unusedSourceTest } from '../../analysis/affected/unowned-files.js';
import { addTo, getOrCreate, groupBy } from '../../common/collections.js';
import { baseName, childPath, foldersUpFrom, isInside, parentFolder } from '../../common/paths.js';
import { CONFIG_FILE } from '../../config/settings.js';
import type { ProjectGraph, Unit } from '../../model/graph.js';
import { affectedRules } from '../../projects/changed-files.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { PlannedProject } from '../../projects/projects.js';

/** Paths are the snapshot's. */
export interface Ownership {
  /** By unit. */
  readonly own: ReadonlyMap<string, readonly string[]>;
  /** What any unit may use. */
  readonly shared: readonly string[];
}

// A file that git does not track is often a log or a saved report, which must not rebuild every unit.
const CONFIG_OR_SCRIPT = /config|rc$|\.(?:[cm]?[jt]s|sh|py)$/i;

export function looksLikeTooling(path: string): boolean {
  return CONFIG_OR_SCRIPT.test(baseName(path));
}

export function findOwnership(planning: PlanningContext, { graph, plan }: PlannedProject): Ownership {
  const { snapshot, scope, repository } = planning;
  const { isGlobal, isIgnored } = affectedRules(planning);
  const untracked = 'missing' in repository ? undefined : new Set(repository.untracked);
  const own = new Map(graph.units.map((unit) => [unit.name, namedFiles(unit, planning)]));
  const named = new Set([...own.values()].flat());
  const byFolder = groupBy(graph.units, (unit) => unit.folder);
  const homes = new Map<string, string | undefined>();
  const homeOf = (folder: string): string | undefined =>
    getOrCreate(homes, folder, () => foldersUpFrom(folder).find((above) => byFolder.has(above)));
  const isUnusedSource = unusedSourceTest(plan);
  const shared = new Set(projectInputs(graph).filter((path) => snapshot.realPath(path) !== undefined));
  const exempt = new Set([childPath(scope, CONFIG_FILE), ...(graph.lockFiles ?? [])]);
  const mayBeUsed = (path: string): boolean =>
    !named.has(path) &&
    !exempt.has(path) &&
    !isUnusedSource(path) &&
    !isDocumentation(path, plan) &&
    (isInside(plan.folder, path) || !isOutOfScope(path, scope)) &&
    (untracked?.has(path) === false || looksLikeTooling(path));

  for (const path of snapshot.files.concat('missing' in repository ? [] : repository.submodules)) {
    if (isGlobal(path)) shared.add(path);
    if (isIgnored(path) || (path.endsWith('.log') && untracked?.has(path) !== false)) continue;
    const home = byFolder.has(path) ? path : homeOf(parentFolder(path));
    if (home !== undefined && !exempt.has(path))
      for (const unit of byFolder.get(home) ?? []) addTo(own, unit.name, path);
    // What lies loose in the project's folder may serve every unit, even when that folder is a unit itself.
    if ((home === undefined || home === plan.folder) && mayBeUsed(path)) shared.add(path);
  }
  return { own, shared: [...shared] };
}

function namedFiles({ sources, inputs = [], folder, path }: Unit, { snapshot }: PlanningContext): string[] {
  // A manifest may name a folder that git ignores.
  const unlisted = folder !== undefined && !snapshot.isListed(path) ? snapshot.walk(folder) : [];
  return [...sources, ...inputs, ...unlisted];
}

function projectInputs({ inputs = [], lockFiles = [] }: ProjectGraph): string[] {
  return inputs.filter((path) => !lockFiles.includes(path));
}
