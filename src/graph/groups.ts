// Every plan runs these functions once, before V8 has optimized them. Loops over an index are then much faster
// than `for...of`.
import { type Adjacency, reversed, targetsOf } from './digraph.js';
import { postOrder } from './order.js';

/** The strongly connected components of a graph. A node that is on no cycle is a group of one. */
export interface Groups {
  /** Each group's nodes, in ascending order. A group comes after every group that it depends on. */
  readonly members: readonly (readonly number[])[];
  readonly groupOf: readonly number[];
}

/** Finds the strongly connected components with Kosaraju's algorithm. */
export function findGroups(next: Adjacency): Groups {
  const groupOf = new Array<number>(next.length).fill(-1);
  const members: number[][] = [];
  const starts = postOrder(reversed(next)).reverse();
  starts.forEach((start) => {
    if (groupOf[start] !== -1) return;
    const group = [start];
    groupOf[start] = members.length;
    for (let member = 0; member < group.length; member++) {
      const targets = targetsOf(next, group[member] as number);
      for (let index = 0; index < targets.length; index++) {
        const target = targets[index] as number;
        if (groupOf[target] !== -1) continue;
        groupOf[target] = members.length;
        group.push(target);
      }
    }
    members.push(group.length > 1 ? group.sort((left, right) => left - right) : group);
  });
  return { members, groupOf };
}

/** Returns the groups of two or more nodes, and nodes that depend on themselves, sorted by smallest member. */
export function findCycles(next: Adjacency, groups: Groups = findGroups(next)): (readonly number[])[] {
  return groups.members
    .filter((group) => group.length > 1 || targetsOf(next, group[0] as number).includes(group[0] as number))
    .sort((left, right) => (left[0] as number) - (right[0] as number));
}

/** Returns each node's level, which is one more than its deepest dependency's, or 0. A cycle shares one level. */
export function findLevels(next: Adjacency, groups: Groups = findGroups(next)): number[] {
  const levels = new Array<number>(next.length).fill(-1);
  groups.members.forEach((group) => {
    let level = 0;
    for (let member = 0; member < group.length; member++) {
      const targets = targetsOf(next, group[member] as number);
      for (let index = 0; index < targets.length; index++) {
        const below = levels[targets[index] as number] as number;
        if (below >= level) level = below + 1;
      }
    }
    for (let member = 0; member < group.length; member++) levels[group[member] as number] = level;
  });
  return levels;
}
