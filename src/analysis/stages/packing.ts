import { groupBy } from '../../common/collections.js';
import { Heap } from '../../graph/heap.js';
import { type Limits, totalSeconds } from './workload.js';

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
 * Shares independent pieces out over jobs, each longest piece to the emptiest job. A job has one kind, so more
 * kinds than `maxJobs` give too many jobs. No job holds less work than it costs to start, unless it is its kind's only one.
 */
export function pack<Item extends Piece>(pieces: readonly Item[], limits: JobLimits): Bin<Item>[] {
  const byKind = [...groupBy(pieces, (piece) => piece.kind).values()];
  const shares = shareJobs(byKind, limits);
  return byKind.flatMap((own, at) => {
    const longestFirst = own.sort((left, right) => right.seconds - left.seconds);
    return mergeSlight(fillBins(longestFirst, shares[at] as number), limits.startupSeconds);
  });
}

/** How many jobs each list gets: one, and then each spare job goes to the list whose jobs are the fullest. */
export function shareJobs(
  lists: readonly (readonly Piece[])[],
  { maxJobs, startupSeconds }: JobLimits,
  mostEach: number = maxJobs,
): number[] {
  const claims = lists.map((list) => {
    const seconds = totalSeconds(list);
    const worthwhile = startupSeconds > 0 ? Math.floor(seconds / startupSeconds) : mostEach;
    return { seconds, jobs: 1, most: Math.min(list.length, worthwhile, mostEach) };
  });
  const open = new Heap<(typeof claims)[number]>(
    (left, right) => right.seconds / right.jobs - left.seconds / left.jobs,
  );
  for (const claim of claims) if (claim.jobs < claim.most) open.push(claim);
  for (let spare = maxJobs - lists.length; spare > 0; spare--) {
    const claim = open.pop();
    if (!claim) break;
    if (++claim.jobs < claim.most) open.push(claim);
  }
  return claims.map((claim) => claim.jobs);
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
function mergeSlight<Item>(bins: Bin<Item>[], startupSeconds: number): Bin<Item>[] {
  for (;;) {
    bins.sort((left, right) => right.seconds - left.seconds);
    const [lightest, next] = [bins.at(-1) as Bin<Item>, bins.at(-2)];
    if (!next || lightest.seconds >= startupSeconds) return bins;
    bins.splice(-2, 2, {
      seconds: next.seconds + lightest.seconds,
      pieces: next.pieces.concat(lightest.pieces),
    });
  }
}
