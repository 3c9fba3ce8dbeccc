// Collapses boxes into their folders until they fit the room that a drawing has for them.
import { groupBy } from '../../../../common/collections.js';
import type { Project } from '../model/project.js';
import { createFolderBox, createMoreBox, findCommonFolder, findCommonParent } from './boxes.js';
import type { Box } from './scene.js';

interface Entry {
  readonly box: Box;
  readonly folder: string;
}

/** A group is one box, or all the boxes under one folder. */
type Group = readonly Entry[];

/** Returns at most `limit` boxes, which together hold every name of `boxes`. `openFolder` itself is never collapsed. */
export function collapseFolders(
  project: Project,
  boxes: readonly Box[],
  limit: number,
  openFolder = '',
): Box[] {
  if (boxes.length <= limit) return [...boxes];
  const entries = boxes.map((box): Entry => ({ box, folder: findCommonFolder(project, box.names) }));
  const groups = expandWhileRoom(splitGroup(entries, openFolder), limit);
  if (groups.length > limit) {
    const byImportance = groups.toSorted(compareGroups).map((group) => toBox(project, group));
    return [...byImportance.slice(0, limit - 1), createMoreBox(project, byImportance.slice(limit - 1))];
  }

  // The room that is left goes to the most important parts of the largest folder.
  const [largest = [], ...others] = groups.toSorted((left, right) => right.length - left.length);
  const parts = splitGroup(largest, findParent(largest))
    .filter((part) => part.length > 1 || isChanged(part))
    .sort(compareGroups)
    .slice(0, limit - groups.length);
  if (largest.length === 1 || parts.length === 0) return groups.map((group) => toBox(project, group));
  const taken = new Set(parts.flat());
  const rest = largest.filter((entry) => !taken.has(entry)).map(({ box }) => box);
  return [
    ...[...others, ...parts].map((group) => toBox(project, group)),
    createFolderBox(project, rest, 'rest'),
  ];
}

function isChanged(group: Group): boolean {
  return group.some(({ box }) => box.tone === 'bad' || box.tone === 'good');
}

/** What the change touched comes first, and after that the largest groups. */
function compareGroups(left: Group, right: Group): number {
  const countNames = (group: Group): number => group.reduce((sum, { box }) => sum + box.names.length, 0);
  return Number(isChanged(right)) - Number(isChanged(left)) || countNames(right) - countNames(left);
}

function findParent(group: Group): string {
  return findCommonParent(group.map(({ folder }) => folder));
}

/** Replaces folders by their contents, the largest first, as long as the result has at most `limit` groups. */
function expandWhileRoom(groups: readonly Group[], limit: number): readonly Group[] {
  const largestFirst = groups
    .filter(({ length }) => length > 1)
    .sort((left, right) => right.length - left.length);
  for (const group of largestFirst) {
    const parts = splitGroup(group, findParent(group));
    if (groups.length - 1 + parts.length > limit) continue;
    return expandWhileRoom(
      groups.flatMap((other) => (other === group ? parts : [other])),
      limit,
    );
  }
  return groups;
}

/** Each subfolder of `parent` becomes a group, and so does each box that is directly in it. */
function splitGroup(group: Group, parent: string): Group[] {
  const parts = groupBy(group, (entry) => {
    const end = entry.folder.indexOf('/', parent.length);
    return end === -1 ? entry : entry.folder.slice(0, end);
  });
  return [...parts.values()];
}

function toBox(project: Project, group: Group): Box {
  const boxes = group.map(({ box }) => box);
  return boxes.length === 1 ? (boxes[0] as Box) : createFolderBox(project, boxes);
}
