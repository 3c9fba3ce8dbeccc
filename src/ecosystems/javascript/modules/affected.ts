import { baseName, isInside, parentFolder } from '../../../common/paths.js';
import type { ProjectGraph, Unit } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { LOCK_FILES } from '../npm/manager.js';
import { MANIFEST } from '../npm/manifest.js';
import { isDeclaration } from './file-kinds.js';
import type { ModuleGraph } from './graph.js';

type Side = ProjectContext & { readonly graph: ProjectGraph };

const PACKAGE_FILES: ReadonlySet<string> = new Set([MANIFEST, ...Object.values(LOCK_FILES).flat()]);
const TOOL_CONFIG = /\.config\.[cm]?[jt]s$|^\.\w+rc\.[cm]?js$/;

/** For files that act on modules which do not import them. Nothing: the general rules apply. */
export function unitsAffectedBy(path: string, sides: readonly Side[]): string[] | undefined {
  const tests = sides.map((side) => reachOf(path, side));
  if (tests.every((test) => test === undefined)) return undefined;
  const isAffected = (unit: Unit): boolean =>
    unit.path === path || unit.inputs?.includes(path) === true || tests.some((test) => test?.(unit));
  return (sides[0] as Side).graph.units.filter(isAffected).map(({ name }) => name);
}

function reachOf(path: string, { graph, snapshot }: Side): ((unit: Unit) => boolean) | undefined {
  const { site } = graph as ModuleGraph;
  const [folder, name] = [parentFolder(path), baseName(path)];
  if (!snapshot.isListed(path)) return undefined;
  if (PACKAGE_FILES.has(name) || (TOOL_CONFIG.test(name) && site.packages.at(folder))) {
    // A package that only shares configs or styles has no module to pass a change on.
    const holds = (unit: Unit): boolean => isInside(folder, unit.path);
    return graph.units.some(holds) ? holds : undefined;
  }
  if (isDeclaration(path)) {
    if (!isAmbient(snapshot.read(path) ?? '')) return undefined;
    const home = site.configs.governing(path)?.folder ?? '';
    return (unit) => isInside(home, unit.path);
  }
  const isGoverned = (unit: Unit): boolean => site.configs.filesDeciding(unit.path).includes(path);
  return site.configs.loader.hasLoaded(path) && graph.units.some(isGoverned) ? isGoverned : undefined;
}

/** Whether it declares names that other files use without an import. */
function isAmbient(text: string): boolean {
  return /^\s*declare\s+(?:global\b|module\s*['"])/m.test(text) || !/^(?:import|export)\b/m.test(text);
}
