// One round of fixing proposes edits, chooses those that help, and drops those that are not safe.
import { type PlacedEdge, type PlannedCycle, placeEdge } from '../analysis/plan/plan.js';
import { getOrCreate } from '../common/collections.js';
import { type ImportFix, isRefusal, type Refusal } from '../model/fixes.js';
import { type Checker, type FixableProject, openChecker } from './checks.js';
import { chooseFixes } from './choose.js';
import type { Goal } from './goals.js';

export interface UnfixedImport extends PlacedEdge, Refusal {}

export interface UnfixedCycle {
  readonly members: readonly string[];
  /** First the imports that something keeps from being edited, then those of one loop, then those whose edit is useless. */
  readonly imports: readonly UnfixedImport[];
}

export interface RoundResult {
  readonly fixes: readonly ImportFix[];
  readonly edited: FixableProject;
}

type Ends = Pick<PlacedEdge, 'from' | 'to'>;
type Check = (fixes: readonly ImportFix[]) => Promise<Refusal | undefined>;

const GENERATED_MARK = /^\s*(?:\/\/|\/?\*|#).*(?:@generated|do not edit)/im;
const HEADER_LENGTH = 500;
const CYCLE_REMAINS: Refusal = {
  code: 'cycle-remains',
  reason: 'This import could be edited, but other imports would keep the cycle.',
};

export class Round {
  private readonly cycles: readonly PlannedCycle[];
  private readonly proposals = new Map<string, ImportFix | Refusal>();

  constructor(
    private readonly project: FixableProject,
    private readonly goal: Goal,
    /** This is called between steps, and may throw to stop the work. */
    private readonly checkTime: () => void,
  ) {
    this.cycles = project.plan.cycles.filter(({ members }) => goal.scoreCycle(members) > 0);
  }

  /** Returns `undefined` when no safe edit helps. */
  async run(): Promise<RoundResult | undefined> {
    let checker: Checker | undefined;
    // Each pass refuses at least one fix, so this ends.
    while (true) {
      const fixes = this.cycles.flatMap((cycle) => this.choose(cycle));
      if (fixes.length === 0) return undefined;
      this.project.context.host.progress('Checking the edits');
      checker ??= await openChecker(this.project, this.checkTime);
      const edited = await this.check(checker, fixes);
      if (edited) return { fixes, edited };
    }
  }

  /** Call this after `run` has found nothing to do. */
  listUnfixedCycles(): UnfixedCycle[] {
    return this.cycles.map((cycle) => {
      const added = this.listAddedImports(cycle);
      const loop = cycle.path.slice(1).map((to, index) => ({ from: cycle.path[index] as string, to }));
      const shown = new Set((added.length > 0 ? added : loop).map(toKey));
      const imports = this.listImports(cycle).map((ends) => this.explain(ends));
      const isPlain = ({ code }: Refusal): boolean => code === 'needs-value';
      const isUseless = ({ code }: Refusal): boolean => code === 'cycle-remains';
      return {
        members: cycle.members,
        imports: [
          ...imports.filter((one) => !isPlain(one) && !isUseless(one)),
          ...imports.filter((one) => isPlain(one) && shown.has(toKey(one))),
          ...imports.filter(isUseless),
        ],
      };
    });
  }

  private explain(ends: Ends): UnfixedImport {
    const proposal = this.propose(ends);
    const unit = this.project.plan.units.get(ends.from);
    return {
      ...placeEdge(unit as NonNullable<typeof unit>, ends.to),
      ...(isRefusal(proposal) ? proposal : CYCLE_REMAINS),
    };
  }

  private choose(cycle: PlannedCycle): readonly ImportFix[] {
    const chooseAmong = (imports: readonly Ends[]): ReturnType<typeof chooseFixes> => {
      const proposals = imports.map((ends) => this.propose(ends));
      const candidates = proposals.flatMap((proposal) => (isRefusal(proposal) ? [] : [proposal]));
      return chooseFixes(
        this.project.plan.cycleGraph,
        cycle.members,
        candidates,
        this.goal.scoreCycle,
        this.checkTime,
      );
    };
    // Mostly one edit of the change's own imports is enough, and then no other file needs to be parsed.
    const own = chooseAmong(this.listAddedImports(cycle));
    if (own.score === 0 && countFiles(own.fixes) === 1) return own.fixes;
    const any = chooseAmong(this.listImports(cycle));
    return own.score <= any.score && countFiles(own.fixes) <= countFiles(any.fixes) ? own.fixes : any.fixes;
  }

  private listAddedImports(cycle: PlannedCycle): Ends[] {
    const added = new Set(this.goal.addedImports.map(toKey));
    return this.listImports(cycle).filter((ends) => added.has(toKey(ends)));
  }

  /** Lists the imports inside a cycle, the added ones first. */
  private listImports({ members }: PlannedCycle): Ends[] {
    const inCycle = new Set(members);
    const added = new Set(this.goal.addedImports.map(toKey));
    return members
      .flatMap((from) => (this.project.plan.units.get(from)?.deps ?? []).map((to) => ({ from, to })))
      .filter(({ to }) => inCycle.has(to))
      .sort((left, right) => Number(added.has(toKey(right))) - Number(added.has(toKey(left))));
  }

  private propose(ends: Ends): ImportFix | Refusal {
    return getOrCreate(this.proposals, toKey(ends), (): ImportFix | Refusal => {
      this.checkTime();
      const proposal = this.project.fixer.proposeFix(ends.from, ends.to);
      if (isRefusal(proposal)) return proposal;
      const header = this.project.context.snapshot.read(proposal.path)?.slice(0, HEADER_LENGTH) ?? '';
      if (!GENERATED_MARK.test(header)) return proposal;
      return { code: 'uneditable-file', reason: 'The file is generated. Change its generator.' };
    });
  }

  /** Returns the edited project if the fixes are safe together. Otherwise it refuses some of them. */
  private async check(checker: Checker, fixes: readonly ImportFix[]): Promise<FixableProject | undefined> {
    const safe = await this.keepSafe([], fixes, async (some) => checker.checkSideEffects(some));
    if (safe.length < fixes.length) return undefined;
    let edited: FixableProject | undefined;
    const checked = await this.keepSafe([], fixes, async (some) => {
      const result = await checker.checkEditedProject(some);
      if (isRefusal(result)) return result;
      edited = result;
      return undefined;
    });
    return checked.length === fixes.length ? edited : undefined;
  }

  /** Adds as many of `fixes` to `accepted` as pass the check, and finds the others by bisection. */
  private async keepSafe(
    accepted: readonly ImportFix[],
    fixes: readonly ImportFix[],
    check: Check,
  ): Promise<readonly ImportFix[]> {
    this.checkTime();
    const together = [...accepted, ...fixes];
    const refusal = await check(together);
    if (!refusal) return together;
    if (fixes.length === 1) {
      this.proposals.set(toKey(fixes[0] as ImportFix), refusal);
      return accepted;
    }
    const half = Math.ceil(fixes.length / 2);
    return this.keepSafe(
      await this.keepSafe(accepted, fixes.slice(0, half), check),
      fixes.slice(half),
      check,
    );
  }
}

function toKey({ from, to }: Ends): string {
  return `${from}\0${to}`;
}

function countFiles(fixes: readonly ImportFix[]): number {
  return new Set(fixes.map(({ path }) => path)).size;
}
