// This last step of the search improves a layout by moving single nodes between jobs.
import { type Adjacency, targetsOf } from '../../graph/digraph.js';
import { isQuicker, type Layout, layOutByStage } from './layout.js';
import type { Random } from './random.js';
import type { Limits, Workload } from './workload.js';

const ROUNDS = 8;
const MOVES_PER_NODE = 2000;
const MAX_MOVES = 400_000;
// In the first round, a move may slow the schedule by this fraction of an average node's time.
const FIRST_TOLERANCE = 0.2;

// A node's neighbours force it into one slot, or allow any slot of a stage, or allow none.
const ANY_SLOT = -1;
const NO_SLOT = -2;

/**
 * Improves a layout by threshold accepting, which is like simulated annealing: it moves single nodes to other jobs,
 * at first even for the worse. After each round the stages are packed again. It returns the fastest layout seen.
 */
export function refine(start: Layout, workload: Workload, limits: Limits, random: Random): Layout {
  const average = workload.seconds.reduce((sum, seconds) => sum + seconds, 0) / workload.seconds.length;
  const moves = Math.min(MAX_MOVES, MOVES_PER_NODE * workload.seconds.length);
  let best = start;
  let current = start;
  for (let round = 1; round <= ROUNDS; round++) {
    const placement = new Placement(current.listStages(), workload, limits.maxJobs);
    const tolerance = average * FIRST_TOLERANCE * (1 - round / ROUNDS);
    for (let move = 0; move < moves / ROUNDS; move++) placement.tryMove(tolerance, random);
    current = layOutByStage(workload, limits, (node) => placement.stageOf(node));
    if (isQuicker(current, best)) best = current;
  }
  return best;
}

/** Keeps each node in a slot, where slot `stage * width + job` is one job. Every move keeps the order valid. */
class Placement {
  private readonly slots: Int32Array;
  private readonly stageOfNode: Int32Array;
  private readonly loads: Float64Array;
  private readonly kinds: Int32Array;
  /** For each stage, the sum of its loads to the eighth power. */
  private readonly powers: Float64Array;

  constructor(
    stages: readonly (readonly (readonly number[])[])[],
    private readonly workload: Workload,
    private readonly width: number,
  ) {
    this.slots = new Int32Array(workload.seconds.length);
    this.stageOfNode = new Int32Array(workload.seconds.length);
    this.loads = new Float64Array(stages.length * width);
    this.kinds = new Int32Array(stages.length * width);
    this.powers = new Float64Array(stages.length);
    for (const [stage, jobs] of stages.entries()) {
      for (let job = 0; job < width; job++) {
        const slot = stage * width + job;
        // A slot without a job takes the kind of one of the stage's jobs.
        this.kinds[slot] = workload.kinds[jobs[job % jobs.length]?.[0] as number] as number;
        for (const node of jobs[job] ?? []) {
          this.slots[node] = slot;
          this.stageOfNode[node] = stage;
          (this.loads[slot] as number) += workload.seconds[node] as number;
        }
        (this.powers[stage] as number) += eighthPower(this.loads[slot] as number);
      }
    }
  }

  stageOf(node: number): number {
    return this.stageOfNode[node] as number;
  }

  tryMove(tolerance: number, random: Random): void {
    const { loads, powers, width, workload } = this;
    const node = Math.floor(random() * this.slots.length);
    const from = this.slots[node] as number;
    const oldStage = this.stageOf(node);
    const stage = oldStage + Math.floor(random() * 3) - 1;
    if (stage < 0 || stage >= powers.length) return;
    const below = this.findForcedSlot(workload.deps, node, stage, 1);
    const above = below === NO_SLOT ? NO_SLOT : this.findForcedSlot(workload.dependents, node, stage, -1);
    if (above === NO_SLOT || (below !== ANY_SLOT && above !== ANY_SLOT && below !== above)) return;
    const forced = Math.max(below, above);
    const to = forced === ANY_SLOT ? stage * width + Math.floor(random() * width) : forced;
    if (to === from || this.kinds[to] !== workload.kinds[node]) return;

    const seconds = workload.seconds[node] as number;
    const lost = eighthPower((loads[from] as number) - seconds) - eighthPower(loads[from] as number);
    const gained = eighthPower((loads[to] as number) + seconds) - eighthPower(loads[to] as number);
    const change =
      stage === oldStage
        ? this.estimateSlowdown(stage, lost + gained)
        : this.estimateSlowdown(oldStage, lost) + this.estimateSlowdown(stage, gained);
    if (change > tolerance * random()) return;
    this.slots[node] = to;
    this.stageOfNode[node] = stage;
    (loads[from] as number) -= seconds;
    (loads[to] as number) += seconds;
    (powers[oldStage] as number) += lost;
    (powers[stage] as number) += gained;
  }

  /** Returns the slot of `stage` that the node's dependencies (`direction` 1) or dependents (-1) force on it. */
  private findForcedSlot(side: Adjacency, node: number, stage: number, direction: 1 | -1): number {
    let forced = ANY_SLOT;
    for (const neighbour of targetsOf(side, node)) {
      const beyond = (this.stageOf(neighbour) - stage) * direction;
      if (beyond < 0) continue;
      const slot = this.slots[neighbour] as number;
      if (beyond > 0 || (forced !== ANY_SLOT && forced !== slot)) return NO_SLOT;
      forced = slot;
    }
    return forced;
  }

  /** The 8-norm of a stage's loads approximates its slowest job, and also rewards easing one of several slow jobs. */
  private estimateSlowdown(stage: number, added: number): number {
    const power = this.powers[stage] as number;
    return eighthRoot(Math.max(0, power + added)) - eighthRoot(Math.max(0, power));
  }
}

// Products and square roots round alike on every machine, which `**` does not promise.
function eighthPower(value: number): number {
  const square = value * value;
  const fourth = square * square;
  return fourth * fourth;
}

function eighthRoot(value: number): number {
  return Math.sqrt(Math.sqrt(Math.sqrt(value)));
}
