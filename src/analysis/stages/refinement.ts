import { type Adjacency, targetsOf } from '../../graph/digraph.js';
import { isQuicker, type Layout, layoutByStage } from './layout.js';
import type { Random } from './random.js';
import type { Limits, Workload } from './workload.js';

const ROUNDS = 8;
const [MOVES_PER_NODE, MOST_MOVES] = [2000, 400_000];
// How much worse a move may make things at first, as a part of an average node's time.
const FIRST_TOLERANCE = 0.2;

// What a node's neighbours can demand instead of one slot.
const ANY = -1;
const BARRED = -2;

/**
 * Threshold accepting, a kind of annealing: moves single nodes to other jobs, at first also for the worse. After
 * each round the stages are packed anew, which moves whole clusters. Gives the quickest layout seen.
 */
export function refine(start: Layout, workload: Workload, limits: Limits, random: Random): Layout {
  const average = workload.seconds.reduce((sum, seconds) => sum + seconds, 0) / workload.seconds.length;
  const moves = Math.min(MOST_MOVES, MOVES_PER_NODE * workload.seconds.length);
  let [best, current] = [start, start];
  for (let round = 1; round <= ROUNDS; round++) {
    const placement = new Placement(current.stages(), workload, limits.maxJobs);
    const tolerance = average * FIRST_TOLERANCE * (1 - round / ROUNDS);
    for (let move = 0; move < moves / ROUNDS; move++) placement.tryMove(tolerance, random);
    current = layoutByStage(workload, limits, (node) => placement.stageOf(node));
    if (isQuicker(current, best)) best = current;
  }
  return best;
}

/** Each node in a slot, where slot `stage * width + job` is one job. Every move keeps the order valid. */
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
    const below = this.slotDemanded(workload.deps, node, stage, 1);
    const above = below === BARRED ? BARRED : this.slotDemanded(workload.users, node, stage, -1);
    if (above === BARRED || (below !== ANY && above !== ANY && below !== above)) return;
    const demanded = Math.max(below, above);
    const to = demanded === ANY ? stage * width + Math.floor(random() * width) : demanded;
    if (to === from || this.kinds[to] !== workload.kinds[node]) return;

    const seconds = workload.seconds[node] as number;
    const lost = eighthPower((loads[from] as number) - seconds) - eighthPower(loads[from] as number);
    const gained = eighthPower((loads[to] as number) + seconds) - eighthPower(loads[to] as number);
    const change =
      stage === oldStage
        ? this.growth(stage, lost + gained)
        : this.growth(oldStage, lost) + this.growth(stage, gained);
    if (change > tolerance * random()) return;
    this.slots[node] = to;
    this.stageOfNode[node] = stage;
    (loads[from] as number) -= seconds;
    (loads[to] as number) += seconds;
    (powers[oldStage] as number) += lost;
    (powers[stage] as number) += gained;
  }

  /** The slot that the node's neighbours on one side force on it in `stage`. None may lie beyond, in `direction`. */
  private slotDemanded(side: Adjacency, node: number, stage: number, direction: 1 | -1): number {
    let demanded = ANY;
    for (const neighbour of targetsOf(side, node)) {
      const beyond = (this.stageOf(neighbour) - stage) * direction;
      if (beyond < 0) continue;
      const slot = this.slots[neighbour] as number;
      if (beyond > 0 || (demanded !== ANY && demanded !== slot)) return BARRED;
      demanded = slot;
    }
    return demanded;
  }

  /** The 8-norm of a stage's loads stands in for its slowest job, as it also rewards a move that eases one of several. */
  private growth(stage: number, added: number): number {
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
