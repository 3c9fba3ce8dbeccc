// Decides where each arrow leaves its box, where it bends and where it arrives.
import type { Arrow } from '../scenes/scene.js';
import type { PlacedBox, Point, RoutedArrow } from './geometry.js';
import type { RowItem } from './packing.js';

/** An arrow as dagre gets it: from the upper of its boxes to the lower, whichever way it points. */
export interface Connection {
  readonly arrow: Arrow;
  readonly upper: number;
  readonly lower: number;
}

export interface PlacedConnection extends Connection {
  /** The arrow passes these points, from the top down: one in each row of boxes or of labels that it crosses. */
  readonly waypoints: readonly Point[];
  readonly labelCentre: RowItem | undefined;
}

const LABEL_CLEARANCE = 6;
const PORT_SPACING = 14;
export const SELF_LOOP_ROOM = 36;

export function routeArrows(
  boxes: readonly PlacedBox[],
  connections: readonly PlacedConnection[],
): RoutedArrow[] {
  const labels = connections.flatMap(({ labelCentre }) => labelCentre ?? []);
  return connections.map((connection) => {
    const { arrow, upper, waypoints, labelCentre } = connection;
    const start = leaveBox(boxes, connections, connection, 'upper');
    const end = leaveBox(boxes, connections, connection, 'lower').reverse();
    // Between two rows, an arrow keeps its waypoint only to hold its own label or to avoid another's.
    const needed = waypoints.filter((point, index) => {
      if (point === labelCentre || measureRowHeight(boxes, point.y) > 0) return true;
      const before = (waypoints[index - 1] ?? start[0]) as Point;
      const after = (waypoints[index + 1] ?? end[0]) as Point;
      const middle = (before.x + after.x) / 2;
      return labels.some(
        ({ x, y, width }) => y === point.y && Math.abs(x - middle) < width / 2 + LABEL_CLEARANCE,
      );
    });
    const points = [...start, ...needed.flatMap((point) => crossRow(boxes, point)), ...end];
    return { arrow, labelCentre, points: arrow.from === upper ? points : points.reverse() };
  });
}

/** Returns the arrow's point on the box, and the point where it leaves the row, if a taller box makes that another. */
function leaveBox(
  boxes: readonly PlacedBox[],
  connections: readonly PlacedConnection[],
  connection: PlacedConnection,
  end: 'upper' | 'lower',
): Point[] {
  const box = boxes[connection[end]] as PlacedBox;
  // The arrows on one side of a box are spread along it, in the order of where they go.
  const findNextX = ({ waypoints, upper, lower }: PlacedConnection): number =>
    (end === 'upper' ? (waypoints[0] ?? boxes[lower]) : (waypoints.at(-1) ?? boxes[upper]))?.x ?? 0;
  const sharing = connections.filter((other) => other[end] === connection[end]);
  sharing.sort((left, right) => findNextX(left) - findNextX(right));
  const spacing = Math.min((sharing.length === 2 ? 2 : 1) * PORT_SPACING, (box.width - 12) / sharing.length);
  const x = box.x + (sharing.indexOf(connection) - (sharing.length - 1) / 2) * spacing;
  const heights = new Set([box.height, measureRowHeight(boxes, box.y)]);
  return [...heights].map((height) => ({ x, y: box.y + (end === 'upper' ? height : -height) / 2 }));
}

/** An arrow goes straight through a row, so that it never runs under a box. */
function crossRow(boxes: readonly PlacedBox[], { x, y }: Point): Point[] {
  const half = measureRowHeight(boxes, y) / 2;
  return [...new Set([y - half, y + half])].map((edge) => ({ x, y: edge }));
}

function measureRowHeight(boxes: readonly PlacedBox[], y: number): number {
  return Math.max(0, ...boxes.filter((box) => box.y === y).map(({ height }) => height));
}

export function routeSelfLoop(arrow: Arrow, { x, y, width }: PlacedBox): RoutedArrow {
  const side = x + width / 2;
  const far = side + SELF_LOOP_ROOM;
  const points = [
    { x: side, y: y + 10 },
    { x: far, y: y + 24 },
    { x: far, y: y - 24 },
    { x: side, y: y - 10 },
  ];
  return { arrow, points, labelCentre: undefined };
}
