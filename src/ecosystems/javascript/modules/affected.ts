import { baseName, isInside, parentFolder } from '../../../common/paths.js';
import type { ProjectGraph, Unit } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { LOCK_FILES } from '../npm/manager.js';
import { MANIFEST } from '../npm/manifest.js';
import { isDeclaration } from './file-kinds.js';
import type { ModuleGraph } from './graph.js';

type PlannedProject = ProjectContext & { readonly graph: ProjectGraph };
type UnitTest = (unit: Unit) => boolean;

const PACKAGE_FILES: ReadonlySet<string> = new Set([MANIFEST, ...Object.values(LOCK_FILES).flat()]);
const TOOL_CONFIG = /\.config\.[cm]?[jt]s$|^\.\w+rc\.[cm]?js$/;

/**
 * Returns the units that a changed file affects although they do not import it, as a tsconfig or a lock file does.
 * It returns `undefined` for any other file, to which the general rules apply.
 */
export function findAffectedUnits(
  path: string,
  head: PlannedProject,
  base: PlannedProject,
): string[] | undefined {
  const tests = [head, base].flatMap((project) => createAffectedTest(path, project) ?? []);
  if (tests.length === 0) return undefined;
  const isAffected = (unit: Unit): boolean =>
    unit.path === path || unit.inputs?.includes(path) === true || tests.some((test) => test(unit));
  return head.graph.units.filter(isAffected).map(({ name }) => name);
}

function createAffectedTest(path: string, { graph, snapshot }: PlannedProject): UnitTest | undefined {
  if (!snapshot.isListed(path)) return undefined;
  const { packages, configs } = (graph as ModuleGraph).resolution;
  const folder = parentFolder(path);
  const name = baseName(path);
  if (PACKAGE_FILES.has(name) || (TOOL_CONFIG.test(name) && packages.readManifestIn(folder))) {
    const isInPackage = (unit: Unit): boolean => isInside(folder, unit.path);
    // A package that only shares configs or styles has no module that could pass the change on.
    return graph.units.some(isInPackage) ? isInPackage : undefined;
  }
  if (isDeclaration(path)) {
    if (!isAmbient(snapshot.read(path) ?? '')) return undefined;
    const configFolder = configs.findGoverningConfig(path)?.folder ?? '';
    return (unit) => isInside(configFolder, unit.path);
  }
  const isGoverned = (unit: Unit): boolean => configs.listDecidingFiles(unit.path).includes(path);
  return configs.loader.hasLoaded(path) && graph.units.some(isGoverned) ? isGoverned : undefined;
}

/** Returns whether a declaration file declares names that other files use without an import. */
function isAmbient(text: string): boolean {
  return /^\s*declare\s+(?:global\b|module\s*['"])/m.test(text) || !/^(?:import|export)\b/m.test(text);
}
