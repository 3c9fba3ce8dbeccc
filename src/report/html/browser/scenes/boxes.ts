// Creates the boxes for units, cycles and folders.
import { count, showNumber } from '../../../../common/wording.js';
import type { CycleData, Tone } from '../../data.js';
import { isRegression, type Project } from '../model/project.js';
import type { Box } from './scene.js';

/** The most notable tone comes first. */
const TONES: readonly Tone[] = ['bad', 'warn', 'good', 'info', 'plain'];

export function compareTones(left: Box, right: Box): number {
  return TONES.indexOf(left.tone) - TONES.indexOf(right.tone);
}

/** Returns the folder of a name's file, with a slash at its end. The root is the empty string. */
export function findFolder(project: Project, name: string): string {
  const unit = project.findUnit(name);
  const path = unit?.path ?? unit?.name ?? name;
  return path.slice(0, path.lastIndexOf('/') + 1);
}

export function findCommonFolder(project: Project, names: readonly string[]): string {
  return findCommonParent(names.map((name) => findFolder(project, name)));
}

/** Returns the deepest folder that is, or holds, each of the folders. */
export function findCommonParent(folders: readonly string[]): string {
  let common = folders[0] ?? '';
  for (const folder of folders) {
    while (!folder.startsWith(common)) common = findParentFolder(common);
  }
  return common;
}

function findParentFolder(folder: string): string {
  return folder.slice(0, folder.slice(0, -1).lastIndexOf('/') + 1);
}

export function createUnitBox(project: Project, name: string): Box {
  const id = project.ids.get(name);
  const folder = findFolder(project, name);
  // A file's name is its path, and the box shows its folder on a line of its own.
  const title = name.startsWith(folder) && name !== folder ? name.slice(folder.length) : name;
  const box = { shape: 'unit', names: [name], title, detail: folder } as const;
  if (id === undefined) return { ...box, tone: 'plain' };
  return { ...box, tone: project.getTone(id), opens: { kind: 'unit', index: id } };
}

/** `names` are the cycle's units that the drawing covers, which may be fewer than all of them. */
export function createCycleBox(project: Project, cycle: CycleData, names: readonly string[]): Box {
  const crashes = project.listCrashes(cycle);
  const isLive = crashes.some(({ live }) => live);
  const text = isLive ? 'crashes while loading' : 'has fragile reads';
  const others = names.length > 1 ? ` +${showNumber(names.length - 1)}` : '';
  return {
    shape: 'cycle',
    names,
    title: `Cycle of ${showNumber(cycle.members.length)}`,
    detail: createUnitBox(project, names[0] as string).title + others,
    tone: isLive || isRegression(cycle) ? 'bad' : 'warn',
    note: crashes.length > 0 ? { tone: isLive ? 'bad' : 'warn', text } : undefined,
    opens: { kind: 'cycle', index: project.data.cycles.indexOf(cycle) },
  };
}

/** The box is the `rest` of a folder when other boxes beside it show parts of that folder. */
export function createFolderBox(
  project: Project,
  contents: readonly Box[],
  share: 'whole' | 'rest' = 'whole',
): Box {
  const names = contents.flatMap((box) => box.names);
  const folder = findCommonFolder(project, names);
  const cycles = contents.filter(({ shape }) => shape === 'cycle').length;
  const size = share === 'rest' ? `${showNumber(names.length)} more` : project.countUnits(names.length);
  return {
    shape: 'folder',
    names,
    title: folder,
    detail: cycles > 0 ? `${size}, ${count(cycles, 'cycle')}` : size,
    tone: findMostNotableTone(contents),
  };
}

export function createMoreBox(project: Project, contents: readonly Box[]): Box {
  const names = contents.flatMap((box) => box.names);
  return {
    shape: 'more',
    names,
    title: `${showNumber(names.length)} more`,
    detail: findCommonFolder(project, names),
    tone: findMostNotableTone(contents),
  };
}

function findMostNotableTone(boxes: readonly Box[]): Tone {
  return TONES.find((tone) => boxes.some((box) => box.tone === tone)) ?? 'plain';
}
