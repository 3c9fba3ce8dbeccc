import type { ProjectGraph } from '../../../model/graph.js';
import type { LoadModule, LoadOrder } from '../../../model/load-order.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { ModuleGraph } from '../modules/graph.js';
import { createLateLoadTest } from './computed-imports.js';
import { findEntryPoints } from './entry-points.js';
import { Fingerprints } from './fingerprint.js';
import { type Cycle, PlannedModules } from './module-graph.js';
import { findCyclesOverLimit } from './size-limit.js';

const WITHOUT_CYCLES: LoadOrder = {
  entryPoints: [],
  readModules: async () => new Map(),
  fingerprint: () => '',
};

export function describeLoadOrder(
  context: ProjectContext,
  graph: ProjectGraph,
  cycles: readonly Cycle[],
): LoadOrder {
  if (cycles.length === 0) return WITHOUT_CYCLES;
  const modules = new PlannedModules(context, (graph as ModuleGraph).resolution, graph.units, cycles);
  const entryPoints = findEntryPoints(modules);
  let fingerprints: Fingerprints | undefined;
  let lateLoadTest: ((name: string) => boolean) | undefined;
  let cyclesOverLimit: ReadonlySet<Cycle> | undefined;
  const getOverLimit = (): ReadonlySet<Cycle> => {
    cyclesOverLimit ??= findCyclesOverLimit(modules);
    return cyclesOverLimit;
  };
  return {
    entryPoints,
    isLoadedLate(entry: string): boolean {
      lateLoadTest ??= createLateLoadTest(modules);
      return lateLoadTest(entry);
    },
    fingerprint(path: string): string {
      fingerprints ??= new Fingerprints(modules, new Set(entryPoints));
      return fingerprints.describe(path);
    },
    listUnparsed: () => [...getOverLimit()].flatMap(({ members }) => members),
    async readModules(): Promise<Map<string, LoadModule>> {
      const overLimit = getOverLimit();
      const kept = cycles.filter((cycle) => !overLimit.has(cycle));
      const parsed =
        overLimit.size === 0 ? modules : new PlannedModules(context, modules.resolution, graph.units, kept);
      return (await import('./read-modules.js')).readModules(parsed);
    },
  };
}
