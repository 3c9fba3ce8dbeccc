// Turns edges between names into arrows between boxes, and chooses the arrows that a drawing has room for.
import { addTo } from '../../../../common/collections.js';
import { findReachable } from '../../../../graph/paths.js';
import type { EdgeData } from '../../data.js';
import { ARROW_KINDS, type Arrow, type ArrowKind, type Box, type Scene, type SceneEdge } from './scene.js';

export function toSceneEdge({ from, to, path, line, added, weak }: EdgeData, kind?: ArrowKind): SceneEdge {
  const usualKind = weak ? 'weak' : 'plain';
  return { from, to, path, line, kind: kind ?? (added ? 'added' : usualKind) };
}

/** Edges inside one box are dropped, except that of a unit that depends on itself. The most important arrow comes first. */
export function connectBoxes(boxes: readonly Box[], edges: readonly SceneEdge[]): Arrow[] {
  const boxByName = new Map(boxes.flatMap(({ names }, index) => names.map((name) => [name, index] as const)));
  const edgesByEnds = new Map<number, SceneEdge[]>();
  const seen = new Set<string>();
  for (const edge of edges.toSorted(compareKinds)) {
    const from = boxByName.get(edge.from);
    const to = boxByName.get(edge.to);
    if (from === undefined || to === undefined) continue;
    if (from === to && (edge.from !== edge.to || boxes[from]?.shape !== 'unit')) continue;
    const key = `${edge.from}\0${edge.to}`;
    if (!seen.has(key)) addTo(edgesByEnds, from * boxes.length + to, edge);
    seen.add(key);
  }
  const arrows = [...edgesByEnds.values()].map((same): Arrow => {
    const { from, to, kind } = same[0] as SceneEdge;
    return { from: boxByName.get(from) as number, to: boxByName.get(to) as number, kind, edges: same };
  });
  return arrows.sort((left, right) => compareKinds(left, right) || right.edges.length - left.edges.length);
}

function compareKinds(left: { kind: ArrowKind }, right: { kind: ArrowKind }): number {
  return ARROW_KINDS.indexOf(left.kind) - ARROW_KINDS.indexOf(right.kind);
}

/** Drops each plain arrow whose ends a longer path also connects. The arrows must form no cycle. */
export function dropImpliedArrows(boxes: readonly Box[], arrows: readonly Arrow[]): Arrow[] {
  const next = boxes.map((): number[] => []);
  for (const { from, to } of arrows) next[from]?.push(to);
  const indirect = next.map((targets) =>
    findReachable(
      next,
      targets.flatMap((target) => next[target] ?? []),
    ),
  );
  return arrows.filter(({ from, to, kind }) => kind !== 'plain' || !indirect[from]?.has(to));
}

/**
 * Chooses the marked arrows, then the first arrow out of and into each box, so that no box seems unconnected,
 * and then the others in their order, until there are `wanted` arrows.
 */
export function chooseArrows(candidates: readonly Arrow[], wanted: number): Arrow[] {
  const chosen = new Set(candidates.filter(({ kind }) => kind !== 'plain' && kind !== 'weak'));
  for (const end of ['from', 'to'] as const) {
    const connected = new Set([...chosen].map((arrow) => arrow[end]));
    for (const arrow of candidates) {
      if (!connected.has(arrow[end])) chosen.add(arrow);
      connected.add(arrow[end]);
    }
  }
  for (const arrow of candidates) {
    if (chosen.size < wanted) chosen.add(arrow);
  }
  return [...chosen];
}

export function splitArrows(
  all: readonly Arrow[],
  shown: readonly Arrow[],
): Pick<Scene, 'arrows' | 'hiddenArrows'> {
  const isShown = new Set(shown);
  return { arrows: shown, hiddenArrows: all.filter((arrow) => !isShown.has(arrow)) };
}
