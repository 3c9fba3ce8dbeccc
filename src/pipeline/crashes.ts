// Finds the crashes of a project, and those that a change added. The simulation is loaded only when it must run.
import { selectChangedCycles } from '../analysis/load-order/changed-cycles.js';
import type { CrashSide, NewCrash } from '../analysis/load-order/crash-changes.js';
import type { Crash } from '../analysis/load-order/crashes.js';
import type { Cycle } from '../analysis/plan/plan.js';
import type { FileChange } from '../model/graph.js';
import type { LoadOrder } from '../model/load-order.js';
import type { PlannedProject } from '../projects/projects.js';
import type { ComparedProject } from './compare.js';

/** Returns `undefined` for an ecosystem whose order of loading is not simulated. */
export async function findProjectCrashes(
  project: PlannedProject,
  cycles: readonly Cycle[] = project.plan.cycles,
): Promise<Crash[] | undefined> {
  const loadOrder = await describeLoadOrder(project, cycles);
  return loadOrder && simulate(project, loadOrder);
}

/** Returns the crashes that the head has and the base did not. Without a base to compare with, none is new. */
export async function findAddedCrashes(
  { sides: { head, base }, diff }: ComparedProject,
  changes: readonly FileChange[],
): Promise<NewCrash[]> {
  if (!head || !diff || changes.length === 0) return [];
  let headOrder = await describeLoadOrder(head);
  if (!headOrder) return [];

  // Where the ecosystem can tell which files really changed, only the cycles near those files are simulated.
  let baseCycles: readonly Cycle[] | undefined;
  if (base && headOrder.fingerprint) {
    const paths = await findPathsThatCanAddCrash({ ...head, ...headOrder }, base, changes);
    if (paths.size === 0) return [];
    const selected = selectChangedCycles(head.plan, base.plan, paths);
    baseCycles = selected.base;
    if (selected.head.length < head.plan.cycles.length)
      headOrder = await describeLoadOrder(head, selected.head);
  }

  const headCrashes = headOrder ? await simulate(head, headOrder) : [];
  if (headCrashes.length === 0) return [];
  const baseCrashes = base && (await findProjectCrashes(base, baseCycles));
  const { findNewCrashes } = await import('../analysis/load-order/crash-changes.js');
  return findNewCrashes(toCrashSide(head, headCrashes), toCrashSide(base, baseCrashes ?? []), changes);
}

function describeLoadOrder(
  { ecosystem, context, graph, plan, readError }: PlannedProject,
  cycles: readonly Cycle[] = plan.cycles,
): Promise<LoadOrder> | undefined {
  return readError ? undefined : ecosystem.describeLoadOrder?.(context, graph, cycles);
}

async function simulate({ context, plan }: PlannedProject, loadOrder: LoadOrder): Promise<Crash[]> {
  context.host.progress('Simulating the order of loading');
  return (await import('../analysis/load-order/crashes.js')).findCrashes(loadOrder, plan.cycles);
}

/** Returns the files whose change can add a crash. */
async function findPathsThatCanAddCrash(
  head: LoadOrderSide,
  base: PlannedProject,
  changes: readonly FileChange[],
): Promise<Set<string>> {
  const baseOrder = await describeLoadOrder(base);
  const paths = listChangedPaths(
    head,
    { plan: base.plan, entryPoints: baseOrder?.entryPoints ?? [] },
    changes,
  );
  return new Set(paths.filter((path) => head.fingerprint?.(path) !== baseOrder?.fingerprint?.(path)));
}

type LoadOrderSide = Pick<PlannedProject, 'plan'> & Pick<LoadOrder, 'entryPoints' | 'fingerprint'>;

/** A file's imports, and whether it is an entry point, can also change through a manifest or a config. */
function listChangedPaths(
  head: LoadOrderSide,
  base: LoadOrderSide,
  changes: readonly FileChange[],
): string[] {
  const paths = new Set(changes.flatMap(({ before, after }) => [before ?? [], after ?? []].flat()));
  const headEntries = new Set(head.entryPoints);
  const baseEntries = new Set(base.entryPoints);
  for (const { name, path, deps } of head.plan.units.values()) {
    const baseDeps = base.plan.units.get(name)?.deps;
    const hasSameDeps =
      deps.length === baseDeps?.length && deps.every((dep, index) => dep === baseDeps[index]);
    if (!hasSameDeps || headEntries.has(name) !== baseEntries.has(name)) paths.add(path);
  }
  return [...paths];
}

function toCrashSide(project: PlannedProject | undefined, crashes: readonly Crash[]): CrashSide {
  return { crashes, getPath: (module) => project?.plan.units.get(module)?.path ?? module };
}
