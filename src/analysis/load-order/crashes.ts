// Finds the reads that crash, by running the simulation once for each module that could be loaded first.
import { getOrCreate, groupBy } from '../../common/collections.js';
import { compareText, sorted } from '../../common/order.js';
import type { LoadOrder, SourceLine } from '../../model/load-order.js';
import type { ChainLink } from './instance.js';
import { type ModuleGroup, ModuleTable } from './module-table.js';
import { type EarlyRead, Simulation } from './simulation.js';
import type { StepBudget } from './step-budget.js';

/** A read, while modules load, of a name that is not yet initialised. */
export interface Crash extends SourceLine {
  readonly name: string;
  /** The class of the error. Without one, the read yields `undefined` and loading goes on. */
  readonly error: string | undefined;
  /** The line that would have initialised the name. */
  readonly declaration: SourceLine;
  /** For a read inside a function: the top-level statement that calls it. */
  readonly calledFrom: SourceLine | undefined;
  /** The module that is loading when the read happens. */
  readonly module: string;
  /** The modules that lead to it when they are loaded first: members of cycles, and real entry points. */
  readonly entries: readonly string[];
  /** A real entry point leads to it. Otherwise it is fragile. */
  readonly live: boolean;
  /** One of `entries`, a real entry point if there is one, and the imports from it to `module`, at most the last 100. */
  readonly entry: string;
  readonly chain: readonly ChainLink[];
  /** The ecosystem's own advice, if it has any. */
  readonly remedy?: string | undefined;
}

export interface CrashSearch {
  /** Live crashes come first, and then they are in the order of their lines. */
  readonly crashes: readonly Crash[];
  /** The modules that were not tried as the first to load, because the budget ran out. */
  readonly untried: ReadonlySet<string>;
  /** Those of `untried` whose reads are not known at all, because their cycle is too large to parse. */
  readonly unparsed: ReadonlySet<string>;
}

interface Occurrence extends EarlyRead {
  readonly entry: string;
}

/** Simulates loading each module first. */
export async function findCrashes(
  loadOrder: LoadOrder,
  cycles: readonly { readonly members: readonly string[] }[],
  budget: StepBudget,
): Promise<CrashSearch> {
  const entryPoints = new Set(loadOrder.entryPoints);
  const table = new ModuleTable(await loadOrder.readModules());
  const { occurrences, untried } = simulateAll(table, entryPoints, budget);
  const brokenModules = loadOrder.isLiveWhenNoOrderWorks
    ? findBrokenModules(table, cycles, occurrences)
    : new Set();
  const isLive = ({ entry, module, step }: Occurrence): boolean =>
    (entryPoints.has(entry) && !step.isExpected && !loadOrder.isLoadedLate?.(entry)) ||
    (brokenModules.has(entry) && brokenModules.has(module));

  const byRead = groupBy(occurrences, ({ step }) => `${step.path}\0${step.line}\0${step.name}`);
  const crashes = [...byRead.values()]
    .map((same) => ({
      ...mergeOccurrences(same, isLive),
      remedy: loadOrder.suggestRemedy?.((same[0] as Occurrence).step),
    }))
    .sort(compareCrashes);
  const unparsed = new Set(loadOrder.listUnparsed?.());
  return { crashes, untried: new Set([...untried, ...unparsed]), unparsed };
}

/** Returns the members of the cycles that no order of loading gets through. */
function findBrokenModules(
  table: ModuleTable,
  cycles: readonly { readonly members: readonly string[] }[],
  occurrences: readonly Occurrence[],
): Set<string> {
  const occurrencesByEntry = groupBy(occurrences, ({ entry }) => entry);
  const failsInOwnGroup = (name: string): boolean => {
    const group = table.getGroup(name);
    if (occurrencesByEntry.get(name)?.some(({ module }) => table.getGroup(module) === group)) return true;
    // The module fails only inside another cycle, which the program may already have loaded in a working order.
    // So the simulation is repeated with every other cycle taken as loaded.
    const others = table.groups.filter((other) => other !== group).flatMap(listMembers);
    return new Simulation(table, new Set(others), 'oldest').run(name).earlyReads.length > 0;
  };
  // A package and a module in it can load each other without a cycle in the plan.
  const groups = table.groups.filter(({ isCycle }) => isCycle).map(listMembers);
  const broken = [...cycles.map(({ members }) => members), ...groups].filter(
    (members) => members.every((name) => occurrencesByEntry.has(name)) && members.every(failsInOwnGroup),
  );
  return new Set(broken.flat());
}

function listMembers({ members }: ModuleGroup): string[] {
  return members.map(({ name }) => name);
}

function simulateAll(
  table: ModuleTable,
  entryPoints: ReadonlySet<string>,
  budget: StepBudget,
): { occurrences: Occurrence[]; untried: Set<string> } {
  const occurrences: Occurrence[] = [];
  const untried = new Set<string>();
  // Safe modules never lead to a crash. Most of them need not even be run when another module loads them.
  const safe = new Set<string>();
  const skipped = new Set<string>();
  for (const group of table.groups) {
    const { members, isCycle } = group;
    const outside = members
      .flatMap(({ imports }) => imports)
      .filter((name) => (table.getGroup(name) ?? group) !== group);
    const importsAreSafe = outside.every((name) => safe.has(name));
    const hasReads = members.some((member) => member.hasReads || member.copies.length > 0);
    const canFail = !importsAreSafe || (isCycle && hasReads);
    const entries = members.filter(({ name }) => canFail && (isCycle || hasReads || entryPoints.has(name)));

    let isSafe = importsAreSafe && !members.some(({ hasAwait }) => hasAwait);
    const packageRuns = new Map<string, Simulation>();
    for (const { name } of entries) {
      const run = simulateEntry(table, skipped, name, packageRuns, budget);
      if (run.earlyReads.length > 0 || run.mayLackNames || run.isCutShort) isSafe = false;
      if (run.isCutShort) {
        untried.add(name);
        continue;
      }
      // A crash that depends on which `await` ends first is not certain.
      const other = run.hasRace ? new Simulation(table, skipped, 'newest').run(name) : run;
      const certainSteps = new Set(other.earlyReads.map(({ step }) => step));
      for (const read of run.earlyReads) {
        if (certainSteps.has(read.step)) occurrences.push({ ...read, entry: name });
      }
    }
    if (!isSafe) continue;
    const mustRun =
      members.some((member) => member.mayBeReadBeforeStart) || outside.some((name) => !skipped.has(name));
    for (const { name } of members) {
      safe.add(name);
      if (!mustRun) skipped.add(name);
    }
  }
  return { occurrences, untried };
}

/** A package is loaded before its modules, and often loads them itself. Its run then serves for each of them. */
function simulateEntry(
  table: ModuleTable,
  skipped: ReadonlySet<string>,
  name: string,
  packageRuns: Map<string, Simulation>,
  budget: StepBudget,
): Simulation {
  const parent = table.get(name)?.parents?.at(-1);
  if (parent !== undefined && table.getGroup(parent) === table.getGroup(name)) {
    const run = getOrCreate(packageRuns, parent, () =>
      simulateEntry(table, skipped, parent, packageRuns, budget),
    );
    if (!run.isCutShort && run.isSettled(name)) return run;
  }
  const run = new Simulation(table, skipped, 'oldest', budget.getLimit(name)).run(name);
  budget.spend(name, run.stepCount);
  return run;
}

function mergeOccurrences(occurrences: readonly Occurrence[], isLive: (one: Occurrence) => boolean): Crash {
  const live = occurrences.filter(isLive);
  const candidates = live.length > 0 ? live : occurrences;
  const { step, module, declaration, entry, chain } = candidates.reduce((best, next) =>
    next.chain.length < best.chain.length ? next : best,
  );
  const { path, line, name, calledFrom } = step;
  // A read that yields `undefined` is reported again when a later use of that value throws.
  const error = candidates.find((one) => one.step.error !== undefined)?.step.error;
  const entries = sorted(new Set(occurrences.map((occurrence) => occurrence.entry)));
  return {
    path,
    line,
    name,
    error,
    declaration,
    calledFrom,
    module,
    entries,
    live: live.length > 0,
    entry,
    chain,
  };
}

function compareCrashes(left: Crash, right: Crash): number {
  return (
    Number(right.live) - Number(left.live) ||
    compareText(left.path, right.path) ||
    left.line - right.line ||
    compareText(left.name, right.name)
  );
}
