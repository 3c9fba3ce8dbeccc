// Uses bin packing to spread independent pieces of work evenly over the jobs of one stage.
import { groupBy } from '../../common/collections.js';
import { Heap } from '../../graph/heap.js';
import { type Limits, sumSeconds } from './workload.js';

/** Work that cannot be split over jobs. */
export interface Piece {
  readonly seconds: number;
  readonly kind: number;
}

export interface Bin<Item> {
  seconds: number;
  readonly pieces: Item[];
}

type JobLimits = Omit<Limits, 'stages'>;

/**
 * Packs independent pieces into jobs, by giving the longest remaining piece to the emptiest job. A job holds one kind,
 * so there can be more than `maxJobs`. No job has less work than it costs to start, unless it is its kind's only job.
 */
export function pack<Item extends Piece>(pieces: readonly Item[], limits: JobLimits): Bin<Item>[] {
  const byKind = [...groupBy(pieces, (piece) => piece.kind).values()];
  const shares = shareJobs(byKind, limits);
  return byKind.flatMap((ofKind, index) => {
    const longestFirst = ofKind.sort((left, right) => right.seconds - left.seconds);
    return mergeSmallJobs(fillBins(longestFirst, shares[index] as number), limits.startupSeconds);
  });
}

/** Returns how many jobs each list gets. Each has one, and each spare job goes to the list whose jobs are fullest. */
export function shareJobs(
  lists: readonly (readonly Piece[])[],
  { maxJobs, startupSeconds }: JobLimits,
  maxJobsEach: number = maxJobs,
): number[] {
  const shares = lists.map((list) => {
    const seconds = sumSeconds(list);
    const worthwhile = startupSeconds > 0 ? Math.floor(seconds / startupSeconds) : maxJobsEach;
    return { seconds, jobs: 1, limit: Math.min(list.length, worthwhile, maxJobsEach) };
  });
  const open = new Heap<(typeof shares)[number]>(
    (left, right) => right.seconds / right.jobs - left.seconds / left.jobs,
  );
  for (const share of shares) if (share.jobs < share.limit) open.push(share);
  for (let spare = maxJobs - lists.length; spare > 0; spare--) {
    const share = open.pop();
    if (!share) break;
    if (++share.jobs < share.limit) open.push(share);
  }
  return shares.map((share) => share.jobs);
}

function fillBins<Item extends Piece>(longestFirst: readonly Item[], jobs: number): Bin<Item>[] {
  const bins = Array.from({ length: jobs }, (): Bin<Item> => ({ seconds: 0, pieces: [] }));
  const emptiest = new Heap<Bin<Item>>(
    (left, right) => left.seconds - right.seconds || left.pieces.length - right.pieces.length,
  );
  for (const bin of bins) emptiest.push(bin);
  for (const piece of longestFirst) {
    const bin = emptiest.pop() as Bin<Item>;
    bin.seconds += piece.seconds;
    bin.pieces.push(piece);
    emptiest.push(bin);
  }
  return bins;
}

/** Joins the two lightest jobs for as long as one is not worth starting. */
function mergeSmallJobs<Item>(bins: Bin<Item>[], startupSeconds: number): Bin<Item>[] {
  for (;;) {
    bins.sort((left, right) => right.seconds - left.seconds);
    const lightest = bins.at(-1) as Bin<Item>;
    const next = bins.at(-2);
    if (!next || lightest.seconds >= startupSeconds) return bins;
    bins.splice(-2, 2, {
      seconds: next.seconds + lightest.seconds,
      pieces: next.pieces.concat(lightest.pieces),
    });
  }
}
