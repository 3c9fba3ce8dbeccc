// Finds the crashes of a project, and those that a change added. The simulation is loaded only when it must run.
import { selectChangedCycles } from '../analysis/load-order/changed-cycles.js';
import type { CrashSide, NewCrash } from '../analysis/load-order/crash-changes.js';
import type { CrashSearch } from '../analysis/load-order/crashes.js';
import { createStepBudget } from '../analysis/load-order/step-budget.js';
import type { Cycle } from '../analysis/plan/plan.js';
import { projectTitle } from '../analysis/plan/project-title.js';
import { count } from '../common/wording.js';
import type { FileChange } from '../model/graph.js';
import type { LoadOrder } from '../model/load-order.js';
import type { PlannedProject } from '../projects/projects.js';
import type { ComparedProject } from './compare.js';

const NO_CRASHES: CrashSide = {
  crashes: [],
  untried: new Set(),
  unparsed: new Set(),
  entryPoints: new Set(),
  getPath: (module) => module,
};

/** Returns `undefined` for an ecosystem whose order of loading is not simulated. */
export async function findProjectCrashes(project: PlannedProject): Promise<CrashSearch | undefined> {
  const loadOrder = await describeLoadOrder(project);
  if (!loadOrder) return undefined;
  const search = await simulate(project, loadOrder, new Set());
  warnIfCutShort(project, search.untried);
  return search;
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

  if (!headOrder) return [];
  const nearChange = listModulesNearChange(head, changes);
  const headSide = await simulate(head, headOrder, nearChange);
  const baseOrder = base && headSide.crashes.length > 0 && (await describeLoadOrder(base, baseCycles));
  const baseSide = baseOrder ? await simulate(base, baseOrder, nearChange) : NO_CRASHES;
  warnIfCutShort(head, new Set([...headSide.untried, ...baseSide.untried]));
  if (headSide.crashes.length === 0) return [];
  const { findNewCrashes } = await import('../analysis/load-order/crash-changes.js');
  return findNewCrashes(headSide, baseSide, changes);
}

function describeLoadOrder(
  { ecosystem, context, graph, plan, readError }: PlannedProject,
  cycles: readonly Cycle[] = plan.cycles,
): Promise<LoadOrder> | undefined {
  return readError ? undefined : ecosystem.describeLoadOrder?.(context, graph, cycles);
}

/** In a huge cycle, the real entry points and the `favoured` modules are the last to be left out. */
async function simulate(
  { context, plan }: PlannedProject,
  loadOrder: LoadOrder,
  favoured: ReadonlySet<string>,
): Promise<CrashSide> {
  context.host.progress('Simulating the order of loading');
  const { findCrashes } = await import('../analysis/load-order/crashes.js');
  const entryPoints = new Set(loadOrder.entryPoints);
  const search = await findCrashes(loadOrder, plan.cycles, createStepBudget([entryPoints, favoured]));
  return { ...search, entryPoints, getPath: (module) => plan.units.get(module)?.path ?? module };
}

function warnIfCutShort({ context, plan }: PlannedProject, untried: ReadonlySet<string>): void {
  if (untried.size === 0) return;
  context.host.warn(
    `The search for crashes in ${projectTitle(plan)} was cut short, because its cycles are too large. ` +
      `Loading first was not tried for ${count(untried.size, 'module')}, so crashes may be missing. Name a module with --entry to have it tried.`,
  );
}

/** A new read comes too early when the module that it reads is loaded first, so those modules count too. */
function listModulesNearChange({ plan }: PlannedProject, changes: readonly FileChange[]): Set<string> {
  const paths = new Set(changes.map(({ after }) => after));
  const changed = [...plan.units.values()].filter(({ path }) => paths.has(path));
  return new Set(changed.flatMap(({ name, deps }) => [name, ...deps]));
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
      deps === baseDeps ||
      (deps.length === baseDeps?.length && deps.every((dep, index) => dep === baseDeps[index]));
    if (!hasSameDeps || headEntries.has(name) !== baseEntries.has(name)) paths.add(path);
  }
  return [...paths];
}
