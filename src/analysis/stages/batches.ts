// Splits the units into the parallel batches of the `matrix` output. Unlike stages, they run in any order.
import { groupBy } from '../../common/collections.js';
import { findGroups } from '../../graph/groups.js';
import type { Plan } from '../plan/plan.js';
import { MAX_ENTRIES, type ScheduledUnit } from './matrix.js';
import { type Piece, pack, shareJobs } from './packing.js';
import { estimateWorkSeconds, type Limits, sumSeconds } from './workload.js';

interface UnitPiece extends Piece {
  readonly units: readonly ScheduledUnit[];
}

/**
 * Returns the units of each entry of `matrix`, lowest level first. Each level of each kind is split over as many jobs
 * as its work is worth. If that makes too many entries, neighbouring levels share one. A cycle is never split.
 * Units that need no order keep the split that `independentJobs` has.
 */
export function splitByLevel(
  units: readonly ScheduledUnit[],
  independentJobs: readonly (readonly ScheduledUnit[])[],
  getKind: (plan: Plan) => number,
  limits: Limits,
): ScheduledUnit[][] {
  const orderedUnits = units.filter((unit) => !unit.independentJobs);
  const independentPieces = independentJobs.map((jobUnits): UnitPiece => {
    const { plan } = jobUnits[0] as ScheduledUnit;
    return { units: jobUnits, kind: getKind(plan), seconds: estimateWorkSeconds(jobUnits) };
  });
  const pieces = [...groupBy(orderedUnits, (unit) => unit.plan)]
    .flatMap(([plan, members]) => splitIntoPieces(plan, members, getKind(plan)))
    .concat(independentPieces)
    .sort((left, right) => getLevel(left) - getLevel(right));
  const kinds = [...groupBy(pieces, (piece) => piece.kind).values()].map((members) => [
    ...groupBy(members, getLevel).values(),
  ]);
  const bands = joinLevels(kinds).sort(
    (left, right) => getLevel(left[0] as UnitPiece) - getLevel(right[0] as UnitPiece),
  );
  const shares = shareJobs(bands, { ...limits, maxJobs: MAX_ENTRIES }, limits.maxJobs);
  return bands
    .flatMap((band, index) => pack(band, { ...limits, maxJobs: shares[index] as number }))
    .map((bin) => bin.pieces.flatMap((piece) => piece.units));
}

function splitIntoPieces({ graph }: Plan, units: readonly ScheduledUnit[], kind: number): UnitPiece[] {
  const { groupOf } = findGroups(graph.next);
  const groups = groupBy(units, (unit) => groupOf[graph.ids.get(unit.name) as number]);
  return [...groups.values()].map((members) => ({ units: members, kind, seconds: sumSeconds(members) }));
}

/** A band is a run of neighbouring levels. Each kind gets as many bands as it can while all fit in one matrix. */
function joinLevels(kinds: readonly (readonly UnitPiece[][])[]): UnitPiece[][] {
  const countEntries = (maxBands: number): number =>
    kinds.reduce((sum, levels) => sum + Math.min(levels.length, maxBands), 0);
  let maxBands = MAX_ENTRIES;
  while (countEntries(maxBands) > MAX_ENTRIES) maxBands--;
  return kinds.flatMap((levels) => {
    const bands = Math.min(levels.length, maxBands);
    const start = (band: number): number => Math.floor((band * levels.length) / bands);
    return Array.from({ length: bands }, (_, band) => levels.slice(start(band), start(band + 1)).flat());
  });
}

function getLevel({ units }: UnitPiece): number {
  const { level, independentJobs } = units[0] as ScheduledUnit;
  return independentJobs ? 0 : level;
}
