// The scene of a change shows what it added and removed, the loops that it closed and the chain that it lengthened.
import type { ChangeData } from '../../data.js';
import type { Project } from '../model/project.js';
import { chooseArrows, connectBoxes, splitArrows, toSceneEdge } from './arrows.js';
import { createUnitBox } from './boxes.js';
import { findClosingEdges, markCrash, toClosingEdge } from './cycle.js';
import { collapseFolders } from './folders.js';
import type { Box, Scene, SceneEdge } from './scene.js';

const MAX_BOXES = 20;
const MAX_CHANGED_ARROWS = 50;

export function buildChangeScene(project: Project, change: ChangeData): Scene {
  const { units, crashes } = project.data;
  const edges = listEdges(project, change);
  const removed = new Set(change.removed);
  const names = new Set([
    ...edges.flatMap(({ from, to }) => [from, to]),
    ...units.filter(({ added }) => added).map(({ name }) => name),
    ...removed,
  ]);
  const newCrashes = crashes.filter(({ isNew }) => isNew);
  const createBox = (name: string): Box => {
    const box = createUnitBox(project, name);
    if (removed.has(name)) return { ...box, tone: 'plain', opens: undefined, isRemoved: true };
    return markCrash(project, box, newCrashes);
  };
  // The ends of the edges that close cycles stay in sight, however large the change is.
  const closing = edges.filter(({ kind }) => kind === 'closing').slice(0, 3);
  const separate = new Set(closing.flatMap(({ from, to }) => [from, to]));
  const others = [...names].filter((name) => !separate.has(name)).map(createBox);
  const boxes = [
    ...[...separate].map(createBox),
    ...collapseFolders(project, others, MAX_BOXES - separate.size),
  ];
  const all = connectBoxes(boxes, edges);
  const shown = chooseArrows(all, MAX_CHANGED_ARROWS).slice(0, MAX_CHANGED_ARROWS);
  return { boxes, ...splitArrows(all, shown) };
}

function listEdges(project: Project, change: ChangeData): SceneEdge[] {
  const { depth, chain } = project.data;
  const changedCycles = project.cycles.filter(({ kind }) => kind === 'new' || kind === 'grown');
  const lengthened = depth > change.baseDepth ? chain : [];
  return [
    ...changedCycles.flatMap((cycle) => [
      ...findClosingEdges(cycle).map(toClosingEdge),
      ...cycle.loop.map((edge) => toSceneEdge(edge, edge.added ? 'added' : 'loop')),
    ]),
    ...project.cycles.flatMap(({ causes }) => causes).map((edge) => toSceneEdge(edge)),
    ...change.addedEdges.map((edge) => toSceneEdge(edge)),
    ...change.removedEdges.map(([from, to]): SceneEdge => ({ from, to, kind: 'removed' })),
    ...lengthened.map((edge) => toSceneEdge(edge)),
  ];
}
