// The scene of the build plan has a row for each level, with level 0 at the bottom.
import { groupBy } from '../../../../common/collections.js';
import { showNumber } from '../../../../common/wording.js';
import type { Project } from '../model/project.js';
import { chooseArrows, connectBoxes, dropImpliedArrows, splitArrows, toSceneEdge } from './arrows.js';
import { compareTones, createCycleBox, createUnitBox, findFolder } from './boxes.js';
import { collapseFolders } from './folders.js';
import type { Arrow, Box, Scene } from './scene.js';

/** A plan with more levels than this puts several into each row. */
const MAX_ROWS = 32;
const BOXES_IN_ROW = 5;
/** A plan with this few units has room for longer rows, and for arrows that a longer path implies. */
const SMALL_PLAN = 30;
const BOXES_IN_SMALL_ROW = 8;
/** A cycle with this many units keeps its own box when its folder collapses. */
const LARGE_CYCLE = 8;
const MAX_CYCLES_IN_ROW = 2;
const ARROWS_PER_BOX = 1.4;
/** In a large plan, an arrow that crosses more rows than this is drawn only if a box would have none without it. */
const SHORT_ARROW = 3;
/** The time of the layout grows with the number of rows that the arrows cross, in all. */
const MAX_ROWS_CROSSED = 320;

/** Draws the units under `folder`. Weak edges are left out, because they do not order the build. */
export function buildPlanScene(project: Project, folder: string): Scene {
  const ids = [...project.data.units.keys()].filter((id) =>
    findFolder(project, project.unit(id).name).startsWith(folder),
  );
  const rows = splitIntoRows(project, ids);
  const limit = ids.length <= SMALL_PLAN ? BOXES_IN_SMALL_ROW : BOXES_IN_ROW;
  const boxes = rows.flatMap((row, index) =>
    fillRow(project, row.ids, limit, folder).map((box): Box => ({ ...box, row: index })),
  );

  const edges = ids.flatMap((id) => project.listEdgesFrom(id)).filter(({ weak }) => !weak);
  const all = connectBoxes(
    boxes,
    edges.map((edge) => toSceneEdge(edge)),
  );
  const shown = choosePlanArrows(boxes, all, ids.length <= SMALL_PLAN);
  return { boxes, ...splitArrows(all, shown), rows: rows.map(({ heading }) => heading) };
}

/** Arrows within a row are left out. They exist only where a row holds several levels. */
function choosePlanArrows(boxes: readonly Box[], all: readonly Arrow[], isSmallPlan: boolean): Arrow[] {
  const countRows = ({ from, to }: Arrow): number => (boxes[to]?.row ?? 0) - (boxes[from]?.row ?? 0);
  const downward = all.filter((arrow) => countRows(arrow) > 0);
  const hasRoomForAll = downward.length <= boxes.length * ARROWS_PER_BOX && isSmallPlan;
  const candidates = hasRoomForAll ? downward : dropImpliedArrows(boxes, downward);
  // Short arrows are preferred, because they are what sets a unit's level.
  const shortestFirst = candidates.toSorted((left, right) => countRows(left) - countRows(right));
  const shortCount = candidates.filter((arrow) => countRows(arrow) <= SHORT_ARROW).length;
  const wanted = hasRoomForAll ? candidates.length : Math.min(shortCount, boxes.length * ARROWS_PER_BOX);
  const shown: Arrow[] = [];
  let rowsCrossed = 0;
  for (const arrow of chooseArrows(shortestFirst, wanted)) {
    if (rowsCrossed + countRows(arrow) > MAX_ROWS_CROSSED) continue;
    rowsCrossed += countRows(arrow);
    shown.push(arrow);
  }
  return shown;
}

function splitIntoRows(project: Project, ids: readonly number[]): { heading: string; ids: number[] }[] {
  const idsByLevel = groupBy(ids, (id) => project.unit(id).level);
  const levels = [...idsByLevel.keys()].sort((left, right) => left - right);
  const levelsInRow = Math.ceil(levels.length / MAX_ROWS);
  const rows = [];
  for (let start = 0; start < levels.length; start += levelsInRow) {
    const own = levels.slice(start, start + levelsInRow);
    const ends = new Set([own[0] as number, own.at(-1) as number]);
    const heading = [...ends].map(showNumber).join('–');
    rows.push({ heading, ids: own.flatMap((level) => idsByLevel.get(level) ?? []) });
  }
  return rows.reverse();
}

/** The members of a cycle share a level, and so they share one box. */
function fillRow(project: Project, ids: readonly number[], limit: number, folder: string): Box[] {
  const mostNeededFirst = ids.toSorted(
    (left, right) => (project.dependents[right]?.length ?? 0) - (project.dependents[left]?.length ?? 0),
  );
  const boxes: Box[] = [];
  for (const [cycle, members] of groupBy(mostNeededFirst, (id) => project.cycleByUnit.get(id))) {
    const names = members.map((id) => project.unit(id).name);
    if (cycle && names.length > 1) boxes.push(createCycleBox(project, cycle, names));
    else for (const name of names) boxes.push(createUnitBox(project, name));
  }
  const notableCycles = boxes
    .filter(({ shape, tone, names }) => shape === 'cycle' && (tone === 'bad' || names.length >= LARGE_CYCLE))
    .sort((left, right) => compareTones(left, right) || right.names.length - left.names.length)
    .slice(0, MAX_CYCLES_IN_ROW);
  const others = boxes.filter((box) => !notableCycles.includes(box));
  const collapsed = collapseFolders(project, others, limit - notableCycles.length, folder);
  return [...notableCycles, ...collapsed.map(linkFolder)];
}

function linkFolder(box: Box): Box {
  return box.shape === 'folder' ? { ...box, opens: { kind: 'plan', folder: box.title } } : box;
}
