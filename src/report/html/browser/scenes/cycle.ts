// The scene of a cycle shows one loop and the edge that closes it. The scene of a crash adds the way to the read.

import type { CrashData, CycleData, EdgeData } from '../../data.js';
import { CycleGraph } from '../model/cycle-graph.js';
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
  const graph = new CycleGraph(project, cycle);
  // No one edge closes an old cycle with many loops, so its drawing marks the edges that are best to remove.
  const isOldWithManyLoops = cycle.causes.length === 0 && graph.edges.length > cycle.loop.length;
  const cut = isOldWithManyLoops && !cycle.waivedFor ? graph.findBestCut() : undefined;
  const closing = cut?.edges ?? findClosingEdges(cycle);
  const marked = closing.flatMap((edge) => [...markLoop(graph, cycle, edge), toClosingEdge(edge)]);
  const others = graph.edges.map((edge) => toSceneEdge(edge));
  return { ...assembleScene(project, marked, others, cycle.members, project.listCrashes(cycle)), cut };
}

/** Returns the rest of the loop that `closing` closes. The cycle's own loop is preferred: it avoids waived edges. */
function markLoop(graph: CycleGraph, { loop }: CycleData, closing: EdgeData): SceneEdge[] {
  const index = loop.findIndex(({ from, to }) => from === closing.from && to === closing.to);
  const path =
    index === -1
      ? graph.findPath(closing.to, closing.from)
      : [...loop.slice(index + 1), ...loop.slice(0, index)];
  return path.map((edge) => toSceneEdge(edge, edge.added ? 'added' : 'loop'));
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

/** Returns a shortest path from the module that reads too early to a module that is still waiting for it. */
function findWayBack(project: Project, crash: CrashData): EdgeData[] {
  const cycle = project.findCycle(crash.module);
  if (!cycle) return [];
  const graph = new CycleGraph(project, cycle);
  const waiting = crash.chain.map(({ from }) => from);
  const declaring = waiting.filter((name) => findFile(project, name) === crash.declaration.path);
  // When the declaring module has not started to load, the way back leads to one of the last that are waiting.
  const goals = declaring.length > 0 ? declaring : waiting.slice(-MAX_MEMBERS);
  const paths = goals.map((goal) => graph.findPath(crash.module, goal)).filter((path) => path.length > 0);
  return paths.sort((left, right) => left.length - right.length)[0] ?? [];
}

function findFile(project: Project, name: string): string {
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
  const chosen = chooseArrows(all, rest.length > 0 ? 0 : boxes.length * ARROWS_PER_BOX);
  // One arrow each way shows that the loop and the collapsed members belong to one cycle.
  const isCollapsed = (index: number): boolean => index >= boxes.length - folders.length;
  const bridges = [
    all.find(({ from, to }) => !isCollapsed(from) && isCollapsed(to)),
    all.find(({ from, to }) => isCollapsed(from) && !isCollapsed(to)),
  ].filter((arrow) => arrow !== undefined);
  return { boxes, ...splitArrows(all, [...new Set([...chosen.slice(0, MAX_ARROWS), ...bridges])]) };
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
  const path = findFile(project, name);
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
