// The scene of one unit has three columns: what needs it, the unit itself, and what it depends on.
import type { EdgeData } from '../../data.js';
import type { Project } from '../model/project.js';
import { connectBoxes, toSceneEdge } from './arrows.js';
import { createUnitBox } from './boxes.js';
import { collapseFolders } from './folders.js';
import type { Box, Scene, SceneEdge } from './scene.js';

const BOXES_IN_COLUMN = 10;

export function buildNeighbourScene(project: Project, id: number): Scene {
  const { name } = project.unit(id);
  const outgoing = project.listEdgesFrom(id);
  const incoming = (project.dependents[id] ?? [])
    .flatMap((dependent) => project.listEdgesFrom(dependent))
    .filter(({ to }) => to === name);
  // A unit that is on both sides is drawn once, with an arrow each way. It goes to the side of its strong edge.
  const strongDependents = new Set(incoming.filter(({ weak }) => !weak).map(({ from }) => from));
  const dependencies = new Set(
    outgoing.filter(({ to, weak }) => to !== name && !(weak && strongDependents.has(to))).map(({ to }) => to),
  );
  const dependents = incoming
    .map(({ from }) => from)
    .filter((from) => from !== name && !dependencies.has(from));

  const fillColumn = (names: Iterable<string>): Box[] => {
    const boxes = [...names].map((other) => createUnitBox(project, other));
    return collapseFolders(project, boxes, BOXES_IN_COLUMN);
  };
  const columns = [
    { heading: 'Needed by', boxes: fillColumn(dependents) },
    { heading: '', boxes: [{ ...createUnitBox(project, name), isMain: true }] },
    { heading: 'Depends on', boxes: fillColumn(dependencies) },
  ].filter((column) => column.boxes.length > 0);
  const boxes = columns.flatMap((column, row) => column.boxes.map((box): Box => ({ ...box, row })));

  const cycle = project.cycleByUnit.get(id);
  const markEdge = (edge: EdgeData): SceneEdge => {
    const isInCycle = cycle && [edge.from, edge.to].every((end) => project.findCycle(end) === cycle);
    return toSceneEdge(edge, isInCycle && !edge.weak && !edge.added ? 'loop' : undefined);
  };
  return {
    boxes,
    arrows: connectBoxes(boxes, [...outgoing, ...incoming].map(markEdge)),
    hiddenArrows: [],
    rows: columns.map(({ heading }) => heading),
    isSideways: true,
  };
}
