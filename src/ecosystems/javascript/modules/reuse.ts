// `diff` plans the head and then the base. When the two differ only inside source files, most of the base's modules
// have the edges that they have in the head, and are neither resolved nor linked again.
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { LinkedModule, LinkedModules } from './linker.js';
import type { Modules } from './modules.js';
import type { ResolutionContext } from './resolution-context.js';

/** This is what building one graph leaves for the next. */
export interface EarlierGraph {
  readonly context: ProjectContext;
  readonly modules: Modules;
  readonly linked: LinkedModules;
}

export function keepForReuse(graph: EarlierGraph): void {
  const { snapshot, folder } = graph.context;
  // A graph that reused another does not know all the files that its edges depend on, so only the first is kept.
  const graphs = snapshot.shared<EarlierGraph>('js graph');
  if (!graphs.has(folder) && snapshot.problems.length === 0) graphs.set(folder, graph);
}

/** Returns, by path, the modules of an earlier graph whose edges also hold in this snapshot, apart from inlined enums. */
export function findReusable(
  context: ProjectContext,
  resolution: ResolutionContext,
  unitNames: ReadonlyMap<string, string>,
): Map<string, LinkedModule> {
  const reusable = new Map<string, LinkedModule>();
  const earlier = context.snapshot.shared<EarlierGraph>('js graph').get(context.folder);
  if (!earlier || !resolvesAlike(earlier, context, resolution) || !hasSameUnits(earlier, unitNames))
    return reusable;
  const haveExportsChanged = hasAnyChanged(
    earlier.linked.tracedPaths,
    earlier.context.snapshot,
    context.snapshot,
  );
  for (const linked of earlier.linked.modules) {
    const { path } = linked.unit;
    const isSame =
      earlier.context.snapshot.source.versionOf(path) === context.snapshot.source.versionOf(path);
    if (isSame && !(linked.tracesExports && haveExportsChanged)) reusable.set(path, linked);
  }
  return reusable;
}

function resolvesAlike(
  earlier: EarlierGraph,
  context: ProjectContext,
  resolution: ResolutionContext,
): boolean {
  // Two snapshots share these objects only if they have the same paths, tsconfigs and manifests.
  if (earlier.modules.resolution.files !== resolution.files) return false;
  if (JSON.stringify(earlier.context.repeatedOptions) !== JSON.stringify(context.repeatedOptions))
    return false;
  return !hasAnyChanged(earlier.modules.imports.aliasInputs, earlier.context.snapshot, context.snapshot);
}

function hasSameUnits({ linked }: EarlierGraph, unitNames: ReadonlyMap<string, string>): boolean {
  return (
    linked.modules.length === unitNames.size && linked.modules.every(({ unit }) => unitNames.has(unit.path))
  );
}

function hasAnyChanged(paths: Iterable<string>, earlier: Snapshot, current: Snapshot): boolean {
  return [...paths].some((path) => earlier.source.versionOf(path) !== current.source.versionOf(path));
}
