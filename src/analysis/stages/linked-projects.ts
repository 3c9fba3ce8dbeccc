// The scheduler keeps each project apart. When tasks link projects, they are scheduled as one graph instead.

import { addTo } from '../../common/collections.js';
import { namesOf, targetsOf } from '../../graph/digraph.js';
import type { Edge, Unit } from '../../model/graph.js';
import type { TaskSelection } from '../affected/affected.js';
import { makePlan, type Plan, type PlannedUnit } from '../plan/plan.js';
import type { Job, Schedule, ScheduledUnit } from './matrix.js';
import { makeSchedule } from './schedule.js';
import type { Limits } from './workload.js';

/** Works like `makeSchedule`, but each unit also comes after the units that `links` lead to. */
export function makeLinkedSchedule(
  units: readonly ScheduledUnit[],
  totalUnits: number,
  limits: Limits,
  links: TaskSelection['links'],
): Schedule {
  if (links.length === 0) return makeSchedule(units, totalUnits, limits);
  const plans = [...new Set(links.flatMap(({ from, to }) => [from.plan, to.plan]))];
  const names = chooseUniqueNames(plans);
  const joined = joinPlans(names, links);
  const originals = new Map<ScheduledUnit, ScheduledUnit>();
  for (const unit of units) {
    const name = names.get(unit.plan)?.get(unit.name);
    if (name === undefined) {
      originals.set(unit, unit);
      continue;
    }
    const { level } = joined.units.get(name) as PlannedUnit;
    originals.set(
      { ...unit, plan: joined, name, level, independentJobs: undefined },
      { ...unit, level, independentJobs: undefined },
    );
  }
  const schedule = makeSchedule([...originals.keys()], totalUnits, limits);
  const restoreJob = (job: Job): Job => ({
    ...job,
    units: job.units.map((unit) => originals.get(unit) as ScheduledUnit),
  });
  return {
    ...schedule,
    units: [...originals.values()],
    batches: schedule.batches.map(restoreJob),
    stages: schedule.stages.map((stage) => ({ ...stage, jobs: stage.jobs.map(restoreJob) })),
  };
}

/** For each plan, the name that each of its units has in the joined plan. */
type JoinedNames = ReadonlyMap<Plan, ReadonlyMap<string, string>>;

function chooseUniqueNames(plans: readonly Plan[]): JoinedNames {
  const taken = new Set<string>();
  const namesByPlan = new Map<Plan, Map<string, string>>();
  for (const plan of plans) {
    const names = new Map<string, string>();
    for (const name of plan.units.keys()) {
      names.set(name, taken.has(name) ? `${plan.ecosystem}:${plan.folder}:${name}` : name);
      taken.add(name);
    }
    namesByPlan.set(plan, names);
  }
  return namesByPlan;
}

function joinPlans(namesByPlan: JoinedNames, links: TaskSelection['links']): Plan {
  const rename = (plan: Plan, name: string): string => namesByPlan.get(plan)?.get(name) as string;
  const linkedTargets = new Map<string, string[]>();
  for (const { from, to } of links)
    addTo(linkedTargets, rename(from.plan, from.name), rename(to.plan, to.name));
  const units: Unit[] = [];
  for (const plan of namesByPlan.keys()) {
    const { graph } = plan;
    for (const [id, ownName] of graph.names.entries()) {
      const name = rename(plan, ownName);
      const ownTargets = namesOf(graph, targetsOf(graph.next, id)).map((target) => rename(plan, target));
      const targets = [...ownTargets, ...(linkedTargets.get(name) ?? [])];
      const edges = targets.map((to): Edge => ({ to, kind: 'load', path: '', span: { line: 1 } }));
      units.push({ name, path: '', sources: [], edges });
    }
  }
  const [first] = namesByPlan.keys();
  return makePlan(first as Plan, { units, problems: [] });
}
