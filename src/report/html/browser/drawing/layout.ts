// Positions a scene's boxes and arrows with dagre.
// Everything is computed from the top down. A sideways scene is turned at the end, by swapping x and y.
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from '@dagrejs/dagre';
import { groupBy } from '../../../../common/collections.js';
import { postOrder } from '../../../../graph/order.js';
import type { Scene } from '../scenes/scene.js';
import type { Layout, PlacedBox, Point } from './geometry.js';
import { packRows, type RowItem } from './packing.js';
import { type Connection, routeArrows, routeSelfLoop, SELF_LOOP_ROOM } from './routes.js';
import { measureBox, measureLabel } from './text.js';

type DagreGraph = Graph<GraphLabel, NodeLabel, EdgeLabel>;

/** This holds the row of each box, by the box's index. */
type RowByBox = ReadonlyMap<number, number>;

const MARGIN = 28;
/** A sideways scene needs room for the headings above its columns. */
const SIDEWAYS_MARGIN = 40;
const WANTED_WIDTH = 1080;
/** This leaves an arrow room to curve above and below its label. */
const LABEL_ROW_HEIGHT = 42;
const MAX_BOXES_IN_ROW = 5;

export function layOutScene(scene: Scene): Layout {
  if (scene.boxes.length === 0) return { width: 0, height: 0, boxes: [], arrows: [] };
  const connections = orientArrows(scene);
  const rowByBox = scene.rows
    ? new Map(scene.boxes.map(({ row = 0 }, index) => [index, row]))
    : chooseRows(scene, connections);
  const graph = runDagre(scene, connections, rowByBox);

  const boxes = scene.boxes.map((box, index) => {
    const { x = 0, y = 0, width, height } = graph.node(String(index));
    return { box, x, y, width, height };
  });
  // An arrow has to steer only where there are boxes or labels to pass.
  const labels = graph
    .edges()
    .map((edge) => graph.edge(edge))
    .filter(({ width }) => width);
  const occupied = new Set([...boxes, ...labels].map(({ y }) => y));
  const placed = connections.map((connection, index) => {
    const { upper, lower, arrow } = connection;
    const edge = graph.edge(String(upper), String(lower), String(index));
    const labelY = arrow.edges[0]?.label === undefined ? undefined : edge.y;
    const waypoints = (edge.points ?? [])
      .slice(1, -1)
      .filter(({ y }) => occupied.has(y))
      .map(({ x, y }): RowItem => ({ x, y, width: y === labelY ? (edge.width ?? 0) : 0 }));
    return { ...connection, waypoints, labelCentre: waypoints.find(({ y }) => y === labelY) };
  });
  const { height = 0 } = graph.graph();
  const items = [...boxes, ...placed.flatMap(({ waypoints }) => waypoints)];
  const width = packRows(items, WANTED_WIDTH, scene.isSideways ? SIDEWAYS_MARGIN : MARGIN);

  const selfLoops = scene.arrows
    .filter(({ from, to }) => from === to)
    .map((arrow) => routeSelfLoop(arrow, boxes[arrow.from] as PlacedBox));
  const arrows = [...routeArrows(boxes, placed), ...selfLoops];
  const result = { width: width + (selfLoops.length > 0 ? SELF_LOOP_ROOM : 0), height, boxes, arrows };
  return scene.isSideways ? turnSideways(result) : result;
}

/** dagre would reverse an arbitrary arrow of each cycle. This makes the closing arrows the ones that point up. */
function orientArrows({ boxes, arrows, rows }: Scene): Connection[] {
  const next = boxes.map((): number[] => []);
  for (const { from, to, kind } of arrows) {
    if (kind !== 'closing') next[from]?.push(to);
  }
  const closingTargets = arrows.filter(({ kind }) => kind === 'closing').map(({ to }) => to);
  const topDown = postOrder(next, [...closingTargets, ...boxes.keys()]).reverse();
  const findRank = (index: number): number => (rows ? (boxes[index]?.row ?? 0) : topDown.indexOf(index));
  return arrows
    .filter(({ from, to }) => from !== to)
    .map((arrow) => {
      const { from, to } = arrow;
      return findRank(from) < findRank(to)
        ? { arrow, upper: from, lower: to }
        : { arrow, upper: to, lower: from };
    });
}

/** Lets dagre choose the rows, and then wraps each row that is too long for the page. */
function chooseRows(scene: Scene, connections: readonly Connection[]): RowByBox {
  const graph = runDagre(scene, connections, undefined);
  const boxesByY = groupBy(scene.boxes.keys(), (index) => graph.node(String(index)).y ?? 0);
  const rowByBox = new Map<number, number>();
  let firstRow = 0;
  for (const [, indexes] of [...boxesByY].sort(([left], [right]) => left - right)) {
    const rowCount = Math.ceil(indexes.length / MAX_BOXES_IN_ROW);
    const rowLength = Math.ceil(indexes.length / rowCount);
    for (const [position, index] of indexes.entries())
      rowByBox.set(index, firstRow + Math.floor(position / rowLength));
    firstRow += rowCount;
  }
  return rowByBox;
}

function runDagre(
  scene: Scene,
  connections: readonly Connection[],
  rowByBox: RowByBox | undefined,
): DagreGraph {
  const { boxes, rows, isSideways } = scene;
  const graph: DagreGraph = new Graph({ multigraph: true });
  graph.setGraph({
    nodesep: isSideways ? 10 : 18,
    edgesep: rows ? 8 : 22,
    ranksep: isSideways ? 70 : 44,
    marginy: MARGIN,
    // dagre accepts a function here, though its types list only the names of its own rankers.
    ...(rowByBox && { ranker: ((ranked: DagreGraph) => rankByRow(ranked, rowByBox)) as never }),
  });
  for (const [index, box] of boxes.entries()) {
    const { width, height } = measureBox(box);
    graph.setNode(
      String(index),
      isSideways ? { width: height, height: measureColumn(scene, box.row) } : { width, height },
    );
  }
  for (const [index, { arrow, upper, lower }] of connections.entries()) {
    const label = arrow.edges[0]?.label;
    // A heavy arrow is kept short and straight.
    const weight = arrow.kind === 'loop' || arrow.kind === 'loading' ? 8 : 1;
    const room = label === undefined ? {} : { width: measureLabel(label).width, height: LABEL_ROW_HEIGHT };
    graph.setEdge(String(upper), String(lower), { weight, labelpos: 'c', ...room }, String(index));
  }
  return layout(graph);
}

/** All the boxes of a column are as wide as its widest. */
function measureColumn({ boxes }: Scene, row: number | undefined): number {
  return Math.max(...boxes.filter((box) => box.row === row).map((box) => measureBox(box).width));
}

/** dagre keeps every second rank for the labels of edges, and adds a root node above all the others. */
function rankByRow(graph: DagreGraph, rowByBox: RowByBox): void {
  for (const id of graph.nodes()) graph.node(id).rank = 2 * (rowByBox.get(Number(id)) ?? -1);
}

function turnSideways({ width, height, boxes, arrows }: Layout): Layout {
  const turn = ({ x, y }: Point): Point => ({ x: y, y: x });
  return {
    width: height,
    height: width,
    boxes: boxes.map((placed) => ({
      box: placed.box,
      ...turn(placed),
      width: placed.height,
      height: placed.width,
    })),
    arrows: arrows.map((routed) => ({ ...routed, points: routed.points.map(turn) })),
  };
}
