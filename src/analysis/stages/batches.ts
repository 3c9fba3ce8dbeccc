import { groupBy } from '../../common/collections.js';
import { findGroups } from '../../graph/groups.js';
import type { Plan } from '../plan/plan.js';
import { MAX_ENTRIES, type ScheduledUnit } from './matrix.js';
import { type Piece, pack, shareJobs } from './packing.js';
import { type Limits, totalSeconds } from './workload.js';

interface UnitPiece extends Piece {
  readonly units: readonly ScheduledUnit[];
}

/**
 * The units of each entry of `matrix`, the lowest levels first: a level of one kind, split over as many jobs as
 * its work is worth. When there are too many of those, neighbouring levels share an entry. A cycle is never split.
 */
export function splitByLevel(
  units: readonly ScheduledUnit[],
  kindOf: (plan: Plan) => number,
  limits: Limits,
): ScheduledUnit[][] {
  const pieces = [...groupBy(units, (unit) => unit.plan)]
    .flatMap(([plan, own]) => piecesOf(plan, own, kindOf(plan)))
    .sort((left, right) => levelOf(left) - levelOf(right));
  const kinds = [...groupBy(pieces, (piece) => piece.kind).values()].map((own) => [
    ...groupBy(own, levelOf).values(),
  ]);
  const bands = inBands(kinds).sort(
    (left, right) => levelOf(left[0] as UnitPiece) - levelOf(right[0] as UnitPiece),
  );
  const shares = shareJobs(bands, { ...limits, maxJobs: MAX_ENTRIES }, limits.maxJobs);
  return bands
    .flatMap((band, at) => pack(band, { ...limits, maxJobs: shares[at] as number }))
    .map((bin) => bin.pieces.flatMap((piece) => piece.units));
}

function piecesOf({ graph }: Plan, units: readonly ScheduledUnit[], kind: number): UnitPiece[] {
  const { groupOf } = findGroups(graph.next);
  const groups = groupBy(units, (unit) => groupOf[graph.ids.get(unit.name) as number]);
  return [...groups.values()].map((own) => ({ units: own, kind, seconds: totalSeconds(own) }));
}

/** Joins each kind's levels into at most as many bands as let all kinds fit in one matrix. */
function inBands(kinds: readonly (readonly UnitPiece[][])[]): UnitPiece[][] {
  const entriesWith = (most: number): number =>
    kinds.reduce((sum, levels) => sum + Math.min(levels.length, most), 0);
  let most = MAX_ENTRIES;
  while (entriesWith(most) > MAX_ENTRIES) most--;
  return kinds.flatMap((levels) => {
    const bands = Math.min(levels.length, most);
    const start = (band: number): number => Math.floor((band * levels.length) / bands);
    return Array.from({ length: bands }, (_, band) => levels.slice(start(band), start(band + 1)).flat());
  });
}

function levelOf({ units }: UnitPiece): number {
  return (units[0] as ScheduledUnit).level;
}
