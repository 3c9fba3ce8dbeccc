import { getOrCreate } from '../../common/collections.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Plan } from '../plan/plan.js';
import { type Step, stepsFrom } from './why.js';

/** Which edges a change added and removed, with renames followed. All names are the head's, where it has one. */
export interface EdgeChanges {
  /** For an edge between units or between cycle nodes. One that was weak and is now strong counts as added. */
  isAdded(step: Step): boolean;
  added(): Step[];
  /** Their files and lines are the base's. One that was strong and is now weak counts as removed. */
  removed(): Step[];
}

export function edgeChanges({ plan, base, diff }: ProjectComparison): EdgeChanges {
  if (!base || !diff) return { isAdded: () => false, added: () => [], removed: () => [] };
  const { baseNames, cycleMapping } = diff;
  const [inBase, inHead] = [edgeTest(base), edgeTest(plan)];
  const isAdded = ({ from, to, weak }: Step): boolean => {
    const [source, target] = [cycleMapping.head.ids.get(from), cycleMapping.head.ids.get(to)];
    if (inHead(from, to, weak)) return !inBase(baseNames.get(from), baseNames.get(to), weak);
    return source !== undefined && target !== undefined && cycleMapping.isAdded(source, target);
  };
  return {
    isAdded,
    added: () => stepsOf(plan).filter(isAdded),
    removed() {
      const headNames = new Map([...baseNames].map(([name, former]) => [former, name]));
      const current = (name: string): string => headNames.get(name) ?? name;
      return stepsOf(base)
        .map((step) => ({ ...step, from: current(step.from), to: current(step.to) }))
        .filter(({ from, to, weak }) => !inHead(from, to, weak));
    },
  };
}

function stepsOf({ units }: Plan): Step[] {
  return [...units.values()].flatMap((unit) => stepsFrom(units, unit));
}

/** Whether the plan has this edge between units, at least as strong. */
function edgeTest(plan: Plan): (from: string | undefined, to: string | undefined, weak: boolean) => boolean {
  const known = new Map<string, Map<string | undefined, boolean>>();
  return (from, to, weak) => {
    const unit = from === undefined ? from : plan.units.get(from);
    if (!unit) return false;
    const targets = getOrCreate(
      known,
      unit.name,
      () => new Map(stepsFrom(plan.units, unit).map((step) => [step.to, step.weak])),
    );
    return targets.has(to) && (weak || !targets.get(to));
  };
}
