// Decides whether a set of fixes is safe.
import { type Crash, findCrashes } from '../analysis/load-order/crashes.js';
import { createUnlimitedBudget } from '../analysis/load-order/step-budget.js';
import type { Plan } from '../analysis/plan/plan.js';
import { groupBy } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { type Fixer, type ImportFix, isRefusal, type Refusal } from '../model/fixes.js';
import type { LoadOrder } from '../model/load-order.js';
import type { PlannedProject } from '../projects/projects.js';
import { LoadTracer } from './load-trace.js';
import { previewFixes } from './preview.js';
import { compareSideEffects } from './side-effects.js';
import { type Start, Starts } from './starts.js';

/** A project in one state of its files, with its ecosystem's fixer. */
export interface FixableProject extends PlannedProject {
  readonly fixer: Fixer;
}

export async function openFixer(project: PlannedProject): Promise<FixableProject | undefined> {
  const fixer = await project.ecosystem.openFixer?.(project.context, project.graph);
  return fixer && { ...project, fixer };
}

/** `checkTime` is called between steps, and may throw to stop the work. */
export async function openChecker(project: FixableProject, checkTime: () => void): Promise<Checker> {
  const loadOrder = await describeLoadOrder(project);
  if (loadOrder?.listUnparsed?.().length)
    throw new InputError(
      'The cycles are too large to check an edit against. Narrow them with --entry or --exclude.',
    );
  const starts = new Starts(project.plan, project.fixer, loadOrder?.entryPoints ?? []);
  const members = project.plan.cycles.flatMap((cycle) => cycle.members);
  const entries = [...new Set([...starts.all.flat(), ...members])];
  return new Checker(project, starts, entries, await findCrashesFrom(project, entries, checkTime), checkTime);
}

export class Checker {
  private readonly tracer: LoadTracer;
  private readonly crashingEntries: ReadonlySet<string>;
  /** The starts that have stopped a fix. They are tried first, because they will likely stop the next one too. */
  private readonly sensitiveStarts = new Set<Start>();

  constructor(
    private readonly project: FixableProject,
    private readonly starts: Starts,
    /** No module of these may crash after the fix when it is loaded first, unless it does so now. */
    private readonly entries: readonly string[],
    private readonly crashes: readonly Crash[],
    private readonly checkTime: () => void,
  ) {
    this.tracer = new LoadTracer(project.fixer);
    this.crashingEntries = listThrowingEntries(crashes);
  }

  /** This is quick, because it trusts what the fixes say that they load. */
  checkSideEffects(fixes: readonly ImportFix[]): Refusal | undefined {
    return this.compareStarts(new LoadTracer(this.project.fixer, fixes), fixes);
  }

  /** Plans the edited files and checks everything. Returns the edited project when all is well. */
  async checkEditedProject(fixes: readonly ImportFix[]): Promise<FixableProject | Refusal> {
    const planned = await previewFixes(this.project, fixes);
    if (isRefusal(planned)) return planned;
    const edited = (await openFixer(planned)) as FixableProject;
    return (
      comparePlans(this.project.plan, edited.plan, fixes) ??
      this.compareStarts(new LoadTracer(edited.fixer), fixes) ??
      compareCrashes(this.crashes, await findCrashesFrom(edited, this.entries, this.checkTime), fixes) ??
      edited
    );
  }

  private compareStarts(after: LoadTracer, fixes: readonly ImportFix[]): Refusal | undefined {
    const affected = this.starts.listLoading(fixes.map(({ from }) => from));
    for (const start of new Set([...this.sensitiveStarts, ...affected])) {
      this.checkTime();
      const refusal = compareSideEffects(
        this.tracer,
        after,
        start,
        this.crashingEntries.has(start[0] as string),
      );
      if (!refusal) continue;
      this.sensitiveStarts.add(start);
      return refusal;
    }
    return undefined;
  }
}

async function describeLoadOrder({
  ecosystem,
  context,
  graph,
  plan,
}: PlannedProject): Promise<LoadOrder | undefined> {
  return ecosystem.describeLoadOrder?.(context, graph, plan.cycles);
}

async function findCrashesFrom(
  project: PlannedProject,
  entryPoints: readonly string[],
  checkTime: () => void,
): Promise<readonly Crash[]> {
  const loadOrder = await describeLoadOrder(project);
  if (!loadOrder) return [];
  // An edit is safe only if every entry has been tried.
  const budget = createUnlimitedBudget(checkTime);
  // Every entry counts here, live or not, so no module need be read to tell which are loaded late.
  const fromEveryEntry = { ...loadOrder, entryPoints, isLoadedLate: (): boolean => false };
  return (await findCrashes(fromEveryEntry, project.plan.cycles, budget)).crashes;
}

function comparePlans(before: Plan, after: Plan, fixes: readonly ImportFix[]): Refusal | undefined {
  const refuse = (problem: string): Refusal => ({
    code: 'failed-check',
    reason: `The edit would ${problem}.`,
  });
  if (after.problems.length > before.problems.length) return refuse('add a problem to the plan');
  const oldCycles = new Map(before.cycles.flatMap((cycle) => cycle.members.map((member) => [member, cycle])));
  for (const { members } of after.cycles) {
    const oldCycle = oldCycles.get(members[0] as string);
    if (!oldCycle || members.some((member) => oldCycles.get(member) !== oldCycle))
      return refuse(`put ${members[0]} into a new cycle`);
  }
  for (const { from, to } of fixes) {
    const isAddedBack = fixes.some(
      (fix) => fix.from === from && fix.loads.some(({ module }) => module === to),
    );
    if (!isAddedBack && after.units.get(from)?.deps.includes(to)) return refuse(`still load ${to}`);
  }
  return undefined;
}

/** Crashes are matched without their lines, because an edit of imports moves those. */
function compareCrashes(
  before: readonly Crash[],
  after: readonly Crash[],
  fixes: readonly ImportFix[],
): Refusal | undefined {
  const identify = ({ path, name }: Crash): string => `${path}\0${name}`;
  const oldCrashes = groupBy(before, identify);
  const oldThrowingEntries = listThrowingEntries(before);
  for (const crash of after) {
    const same = oldCrashes.get(identify(crash)) ?? [];
    const knownEntries = new Set(
      same.flatMap(({ error, entries }) => (error === crash.error ? entries : [])),
    );
    // Loading stops at the first error, so repairing one crash can uncover another that was there all along.
    const mayBeUncovered = same.length > 0 || !fixes.some(({ path }) => path === crash.path);
    const entry = crash.entries.find(
      (name) => !knownEntries.has(name) && !(mayBeUncovered && oldThrowingEntries.has(name)),
    );
    if (entry === undefined) continue;
    const reason = `After the edit, loading ${entry} would read ${crash.name} in ${crash.path} before it is initialised.`;
    return { code: 'adds-crash', reason };
  }
  return undefined;
}

function listThrowingEntries(crashes: readonly Crash[]): Set<string> {
  return new Set(crashes.flatMap(({ error, entries }) => (error ? entries : [])));
}
