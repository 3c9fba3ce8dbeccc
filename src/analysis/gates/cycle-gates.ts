// Decides, for each cycle, whether it counts for the gates `new-cycle` and `any-cycle`.
import type { ProjectComparison } from '../diff/comparison.js';
import { type CycleChange, type CycleKind, isNewOrGrown } from '../diff/cycle-changes.js';
import { isLegalCycle } from '../plan/plan.js';
import { type CycleFix, explainNewLoops, explainOldCycle } from './cycle-fixes.js';
import { type NewLoop, NewLoopFinder, type WaiversOfBothSides } from './new-loops.js';
import type { UnwaivedLoops, Waiver } from './waivers.js';

interface UncheckedCycle extends Omit<CycleChange, 'kind'> {
  /** The kind is `unknown` when there is no base. */
  readonly kind: CycleKind | 'unknown';
}

/** A cycle with the waivers applied. When it has a fix, its `path` and `causes` avoid the waived edges. */
export interface CheckedCycle extends UncheckedCycle, CycleFix {
  /** The waivers that allow some part of it. */
  readonly waivers: readonly Waiver[];
  /** For a new or grown cycle, waivers allow all that the change did. For any other, they allow every loop. */
  readonly isWaived: boolean;
  /** It has a loop, new or old, that no waiver allows. */
  readonly hasUnwaivedLoop: boolean;
  /** The ecosystem treats it as ordinary, so it passes `new-cycle`. */
  readonly isLegal: boolean;
  /** This is set when the base had all of its members in one cycle, and it counts as new for this reason. */
  readonly newBecause?: 'unwaived-loop' | 'no-longer-legal';
}

// A project's cycles share this budget, so that the search for fixes stays a small part of any run.
const FIX_SEARCH_STEPS = 2_000_000;

/** Checks every cycle of the base and the head. `needsFixForAll` asks for a fix for the old cycles too. */
export function checkCycles(
  project: ProjectComparison,
  waivers: WaiversOfBothSides,
  needsFixForAll: boolean,
): CheckedCycle[] {
  const { plan, base, diff } = project;
  const finder = base && diff && new NewLoopFinder(base, plan, diff, waivers);
  const cycles = listCycles(project);
  const searches = cycles.filter((cycle) => needsFixForAll || isNewOrGrown(cycle)).length;
  const steps = FIX_SEARCH_STEPS / Math.max(1, searches);

  return cycles.map((cycle): CheckedCycle => {
    if (cycle.kind === 'resolved') {
      return { ...cycle, waivers: [], isWaived: false, hasUnwaivedLoop: false, isLegal: false, fix: [] };
    }
    const unwaived = waivers.head.findUnwaivedLoops(cycle);
    const hasUnwaivedLoop = unwaived.groups.length > 0;
    const checked = { ...cycle, waivers: unwaived.waivers, hasUnwaivedLoop };
    const newLoops = unwaived.groups.flatMap((members) => finder?.check(members, unwaived.graph) ?? []);
    if (newLoops.length > 0)
      return { ...checked, ...checkNewLoops(project, cycle, unwaived, newLoops, steps) };
    return {
      ...checked,
      isWaived: isNewOrGrown(cycle) || !hasUnwaivedLoop,
      isLegal: isLegalCycle(plan, cycle.members),
      ...(needsFixForAll && hasUnwaivedLoop ? explainOldCycle(project, unwaived.graph, steps) : { fix: [] }),
    };
  });
}

export function isNewAndUnwaived(cycle: CheckedCycle): boolean {
  return isNewOrGrown(cycle) && !cycle.isWaived;
}

/** Returns whether the cycle fails the gate `new-cycle` when that gate is on. */
export function violatesNewCycle(cycle: CheckedCycle): boolean {
  return isNewAndUnwaived(cycle) && !cycle.isLegal;
}

function listCycles({ plan, diff }: ProjectComparison): readonly UncheckedCycle[] {
  if (diff) return diff.cycles;
  return plan.cycles.map((cycle) => ({ ...cycle, kind: 'unknown', joined: [], baseCycles: [], causes: [] }));
}

function checkNewLoops(
  project: ProjectComparison,
  cycle: UncheckedCycle,
  unwaived: UnwaivedLoops,
  newLoops: readonly NewLoop[],
  steps: number,
): Pick<CheckedCycle, 'kind' | 'isWaived' | 'isLegal' | 'newBecause' | 'path' | 'causes' | keyof CycleFix> {
  const illegal = newLoops.filter((loop) => !loop.isLegal);
  const isLegal = illegal.length === 0;
  const reported = isLegal ? newLoops : illegal;
  const explanation = explainNewLoops(project, cycle.causes, unwaived, reported, steps);
  const result = { ...explanation, isWaived: false, isLegal };
  if (isNewOrGrown(cycle)) return { ...result, kind: cycle.kind };
  const wasLegal = reported.every((loop) => loop.wasLegal);
  return { ...result, kind: 'new', newBecause: wasLegal ? 'no-longer-legal' : 'unwaived-loop' };
}
