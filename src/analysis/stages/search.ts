// Searches for the fastest way to split a workload into stages. The exact problem (bulk-synchronous scheduling of a
// DAG) is NP-hard, so the search has three steps:
// 1. Try the simple layouts of baseline.ts.
// 2. Run list schedulers from both ends of the graph, and vary their caps. A cap is the most that a stage may take.
// 3. Improve the best layout by moving single nodes (refinement.ts).
// Effort is counted in steps and never in time, and the random numbers have a fixed seed, so the result is the
// same on every machine.
import { targetsOf } from '../../graph/digraph.js';
import { layOutByKind, layOutByLevel } from './baseline.js';
import { isQuicker, type Layout, pickQuickest } from './layout.js';
import { createListScheduler, type ListScheduler } from './list-scheduler.js';
import { createSeededRandom, type Random } from './random.js';
import { refine } from './refinement.js';
import {
  computeCriticalPaths,
  computeLowerBoundSeconds,
  type Limits,
  reverseWorkload,
  type Workload,
} from './workload.js';

// The search may visit this many nodes and edges.
const EFFORT = 3_000_000;
const MIN_TRIALS = 16;
const MAX_TRIALS = 1500;

interface Trial {
  readonly schedule: ListScheduler;
  readonly caps: readonly number[];
  readonly layout: Layout;
  readonly seconds: number;
}

/** Returns the fastest layout found. The workload must not have more kinds than there are jobs in all stages. */
export function findLayout(workload: Workload, limits: Limits): Layout {
  const baseline = pickQuickest([layOutByKind(workload, limits), layOutByLevel(workload, limits)]);
  const lowerBound = computeLowerBoundSeconds(workload, limits.maxJobs);
  // A second stage would cost a second start-up.
  const isUnbeatable = !isQuicker({ seconds: lowerBound + 2 * limits.startupSeconds }, baseline);
  if (limits.stages === 1 || isUnbeatable) return baseline;
  const random = createSeededRandom();
  const searched = pickQuickest([baseline, searchCaps(workload, limits, lowerBound, random)]);
  return refine(searched, workload, limits, random);
}

function searchCaps(workload: Workload, limits: Limits, lowerBound: number, random: Random): Layout {
  const size = workload.deps.reduce((sum, targets) => sum + targets.length + 4, 0);
  const budget = Math.min(MAX_TRIALS, Math.max(MIN_TRIALS, EFFORT / size), 20 * workload.seconds.length);
  const schedulers = createSchedulers(workload, limits);
  const starts = listEvenCaps(lowerBound, limits.stages).slice(0, Math.ceil(budget / 3 / schedulers.length));
  let trials = schedulers.map((schedule) => pickQuickest(starts.map((caps) => tryCaps(schedule, caps))));
  // Successive halving: each round has the same budget, and drops the worse half.
  const perRound = (budget - starts.length * schedulers.length) / (Math.log2(schedulers.length) + 1);
  for (;;) {
    trials = trials.map((trial) => climb(trial, perRound / trials.length, limits.stages, random));
    trials.sort((left, right) => left.seconds - right.seconds || 0);
    if (trials.length === 1) return (trials[0] as Trial).layout;
    trials = trials.slice(0, trials.length / 2);
  }
}

/** Creates four schedulers: from the bottom or the top of the graph, led by the critical path or by waiting work. */
function createSchedulers(workload: Workload, limits: Limits): ListScheduler[] {
  const createPair = (side: Workload): ListScheduler[] =>
    [computeCriticalPaths(side), computeWaitingWork(side)].map((urgency) =>
      createListScheduler(side, limits, urgency),
    );
  const last = workload.seconds.length - 1;
  const undoReversal = (layout: Layout): Layout => ({
    seconds: layout.seconds,
    listStages: () =>
      layout
        .listStages()
        .map((jobs) => jobs.map((nodes) => nodes.map((node) => last - node)))
        .reverse(),
  });
  const downward = createPair(reverseWorkload(workload)).map(
    (schedule): ListScheduler =>
      (caps) =>
        undoReversal(schedule(caps)),
  );
  return [...createPair(workload), ...downward];
}

/** Returns the work that waits for each node. A node's work is shared equally among its dependencies. */
function computeWaitingWork({ seconds, deps }: Workload): number[] {
  const work = seconds.map(() => 0);
  for (let node = seconds.length - 1; node >= 0; node--) {
    const targets = targetsOf(deps, node);
    const share = ((work[node] as number) + (seconds[node] as number)) / targets.length;
    for (const target of targets) (work[target] as number) += share;
  }
  return work;
}

/** Returns caps for stages of equal length, the most promising first. */
function listEvenCaps(lowerBound: number, stages: number): number[][] {
  const counts = new Set([1, 0.75, 0.5, 0.25, 0.1].map((part) => Math.max(2, Math.round(stages * part))));
  return [1.05, 1.4, 2, 0.7, 3, 5].flatMap((slack) =>
    [...counts].map((used) => new Array<number>(used - 1).fill((slack * lowerBound) / used)),
  );
}

/** Hill climbing: varies the caps at random, and keeps each change that is no slower, so that it can cross plateaus. */
function climb(start: Trial, steps: number, stages: number, random: Random): Trial {
  let current = start;
  for (let step = 0; step < steps; step++) {
    const next = tryCaps(current.schedule, varyCaps(current.caps, stages, random));
    if (!isQuicker(current, next)) current = next;
  }
  return current;
}

function varyCaps(caps: readonly number[], stages: number, random: Random): number[] {
  const index = Math.floor(random() * caps.length);
  const cap = caps[index] as number;
  const stretch = 1 + 2 * random() * random() * random();
  const factor = random() < 0.5 ? stretch : 1 / stretch;
  const choice = random();
  if (choice < 0.1 && caps.length > 1) return caps.toSpliced(index, 1);
  if (choice < 0.2 && caps.length < stages - 1) return caps.toSpliced(index, 1, cap / 2, cap / 2);
  if (choice < 0.35) return caps.map((each) => each * factor);
  const varied = caps.with(index, cap * factor);
  const other = Math.floor(random() * caps.length);
  // Half of the time, another stage makes up the difference.
  const rest = (caps[other] as number) + cap - cap * factor;
  return choice < 0.65 && other !== index && rest > 0 ? varied.with(other, rest) : varied;
}

function tryCaps(schedule: ListScheduler, caps: readonly number[]): Trial {
  const layout = schedule(caps);
  return { schedule, caps, layout, seconds: layout.seconds };
}
