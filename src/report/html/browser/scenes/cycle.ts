// The scene of a cycle shows one loop and the edge that closes it. The scene of a crash adds the way to the read.

import { groupBy } from '../../../../common/collections.js';
import { buildGraph, idsOf, namesOf } from '../../../../graph/digraph.js';
import { shortestPath } from '../../../../graph/paths.js';
import type { CrashData, CycleData, EdgeData } from '../../data.js';
import type { Project } from '../model/project.js';
import { chooseArrows, connectBoxes, splitArrows, toSceneEdge } from './arrows.js';
import { createUnitBox } from './boxes.js';
import { collapseFolders } from './folders.js';
import type { Box, Scene, SceneEdge } from './scene.js';

/** At most this many members get a box of their own. */
const MAX_MEMBERS = 12;
/** The other members collapse into this many boxes. */
const MAX_FOLDERS = 4;
const MAX_CLOSING_EDGES = 3;
const ARROWS_PER_BOX = 2;
const MAX_ARROWS = 40;

export function buildCycleScene(project: Project, cycle: CycleData): Scene {
  const closing = findClosingEdges(cycle);
  // The loop starts where the closing edge ends, so that this edge is the one that points back up.
  const last = cycle.loop.findIndex((edge) => closing.some((other) => isSameEdge(edge, other)));
  const loop = [...cycle.loop.slice(last + 1), ...cycle.loop.slice(0, last + 1)];
  const marked = [
    ...loop.map((edge) => toSceneEdge(edge, edge.added ? 'added' : 'loop')),
    ...closing.map(toClosingEdge),
  ];
  const others = project.listCycleEdges(cycle).map((edge) => toSceneEdge(edge));
  return assembleScene(project, marked, others, cycle.members, project.listCrashes(cycle));
}

export function buildCrashScene(project: Project, crash: CrashData): Scene {
  const wayBack = findWayBack(project, crash);
  const marked = [
    ...crash.chain.map((edge) => toSceneEdge(edge, 'loading')),
    ...wayBack.map((edge) => (edge === wayBack.at(-1) ? toClosingEdge(edge) : toSceneEdge(edge, 'loop'))),
  ];
  const scene = assembleScene(project, marked, [], [crash.module], [crash]);
  const markEntry = (box: Box): Box =>
    box.shape === 'unit' && box.names[0] === crash.entry && !box.note
      ? { ...box, note: { tone: 'info', text: 'loaded first' } }
      : box;
  return { ...scene, boxes: scene.boxes.map(markEntry) };
}

/** The edges that the change added close a new cycle. An old cycle is closed by the last edge of its loop. */
export function findClosingEdges({ causes, fix, loop }: CycleData): EdgeData[] {
  const addedInFix = fix.filter(({ added }) => added);
  const candidates = [addedInFix, causes, fix, loop.slice(-1)].find((edges) => edges.length > 0);
  return candidates?.slice(0, MAX_CLOSING_EDGES) ?? [];
}

export function toClosingEdge(edge: EdgeData): SceneEdge {
  const file = edge.path.slice(edge.path.lastIndexOf('/') + 1);
  return { ...toSceneEdge(edge, 'closing'), label: `${file}:${edge.line}` };
}

function isSameEdge(left: EdgeData, right: EdgeData): boolean {
  return left.from === right.from && left.to === right.to;
}

/** Returns a shortest path from the module that reads too early to a module that is still waiting for it. */
function findWayBack(project: Project, crash: CrashData): EdgeData[] {
  const cycle = project.findCycle(crash.module);
  if (!cycle) return [];
  const edgesBySource = groupBy(project.listCycleEdges(cycle), ({ from }) => from);
  const graph = buildGraph(
    new Map(cycle.members.map((name) => [name, (edgesBySource.get(name) ?? []).map(({ to }) => to)])),
  );
  const [start] = idsOf(graph, [crash.module]);
  if (start === undefined) return [];
  const waiting = crash.chain.map(({ from }) => from);
  const declaring = waiting.filter((name) => findPath(project, name) === crash.declaration.path);
  // When the declaring module has not started to load, the way back leads to the module that would have loaded it.
  const goals = idsOf(graph, declaring.length > 0 ? declaring : waiting);
  const paths = goals.map((goal) => namesOf(graph, shortestPath(graph.next, start, goal) ?? []));
  const [names = []] = paths.sort((left, right) => left.length - right.length);
  return names.slice(1).flatMap((to, index) => {
    return edgesBySource.get(names[index] as string)?.find((edge) => edge.to === to) ?? [];
  });
}

function findPath(project: Project, name: string): string {
  return project.findUnit(name)?.path ?? name;
}

/** The ends of the marked edges get boxes of their own. So do the other members, if there is room for all. */
function assembleScene(
  project: Project,
  marked: readonly SceneEdge[],
  others: readonly SceneEdge[],
  members: readonly string[],
  crashes: readonly CrashData[],
): Scene {
  const markedNames = [...new Set(marked.flatMap(({ from, to }) => [from, to]))];
  const names = [...new Set([...markedNames, ...members])];
  const separate = new Set(
    names.length <= MAX_MEMBERS ? names : chooseSeparateNames(markedNames, marked, crashes),
  );
  const createBox = (name: string): Box => markCrash(project, createUnitBox(project, name), crashes);
  const rest = names.filter((name) => !separate.has(name)).map(createBox);
  const folders = collapseFolders(project, rest, MAX_FOLDERS);
  const boxes = [...names.filter((name) => separate.has(name)).map(createBox), ...folders];
  const all = connectBoxes(boxes, [...marked, ...others]);
  const limit = rest.length > 0 ? 0 : boxes.length * ARROWS_PER_BOX;
  return { boxes, ...splitArrows(all, chooseArrows(all, limit).slice(0, MAX_ARROWS)) };
}

/** A long loop keeps its closing edges, its first crash, and both of its ends. */
function chooseSeparateNames(
  names: readonly string[],
  marked: readonly SceneEdge[],
  crashes: readonly CrashData[],
): string[] {
  const closing = marked.filter(({ kind }) => kind === 'closing').flatMap(({ from, to }) => [from, to]);
  const crashing = crashes.slice(0, 1).map(({ module }) => module);
  const ends = names.length <= MAX_MEMBERS ? names : [...names.slice(0, 4), ...names.slice(-4)];
  return [...closing, ...crashing, ...ends];
}

/** Notes the line that reads a name too early, or the line that declares it too late. */
export function markCrash(project: Project, box: Box, crashes: readonly CrashData[]): Box {
  const name = box.names[0] as string;
  const path = findPath(project, name);
  const read = crashes.find(({ module }) => module === name);
  if (read) {
    const line = read.path === path ? `line ${read.line} ` : '';
    const note = { tone: read.live ? 'bad' : 'warn', text: `${line}reads ${read.name} too early` } as const;
    return { ...box, note, isMain: read === crashes[0] };
  }
  const declared = crashes.find(({ declaration }) => declaration.path === path);
  if (!declared) return box;
  return {
    ...box,
    note: { tone: 'plain', text: `line ${declared.declaration.line} declares ${declared.name}` },
  };
}
