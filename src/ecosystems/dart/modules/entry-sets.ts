import { getOrCreate } from '../../../common/collections.js';
import { type Adjacency, targetsOf } from '../../../graph/digraph.js';

// One bit for every entry in every node would need quadratic memory, so the entries are handled in batches.
const BATCH_SIZE = 2048;
const NO_ENTRY = -1;
const SEVERAL_ENTRIES = -2;

export interface Cluster {
  readonly nodes: number[];
  /** Several entries reach it. */
  readonly isShared: boolean;
}

/**
 * Groups the nodes of an acyclic graph by the set of entries that reach them, directly or through other entries.
 * Edges must lead to lower numbers. An entry shares a cluster with the nodes that it alone reaches. A node that no
 * entry reaches stays alone.
 */
export function clusterByEntries(
  next: Adjacency,
  isEntry: readonly boolean[],
  batchSize: number = BATCH_SIZE,
): Cluster[] {
  const reachedBy = next.map((_, node): number => (isEntry[node] ? node : NO_ENTRY));
  visitEdgesTopDown(next, (from, to) => {
    const entry = reachedBy[from] as number;
    if (entry === NO_ENTRY || entry === reachedBy[to]) return;
    reachedBy[to] = reachedBy[to] === NO_ENTRY ? entry : SEVERAL_ENTRIES;
  });
  const sharedNodes = [...next.keys()].filter(
    (node) => !isEntry[node] && reachedBy[node] === SEVERAL_ENTRIES,
  );
  const setNumbers = numberEntrySets(next, isEntry, sharedNodes, batchSize);

  const clusters = new Map<number, Cluster>();
  for (let node = next.length - 1; node >= 0; node--) {
    const setNumber = setNumbers.get(node);
    const leader = isEntry[node] || reachedBy[node] === NO_ENTRY ? node : (reachedBy[node] as number);
    // The keys of shared clusters start after the last node, so that they never equal a leader.
    const key = setNumber === undefined ? leader : next.length + setNumber;
    getOrCreate(clusters, key, () => ({ nodes: [], isShared: setNumber !== undefined })).nodes.push(node);
  }
  return [...clusters.values()];
}

/** Two of `nodes` get the same number exactly when the same entries reach them. */
function numberEntrySets(
  next: Adjacency,
  isEntry: readonly boolean[],
  nodes: readonly number[],
  batchSize: number,
): Map<number, number> {
  const setNumbers = new Map(nodes.map((node) => [node, 0]));
  if (nodes.length <= 1) return setNumbers;
  const entries = [...next.keys()].filter((node) => isEntry[node] && targetsOf(next, node).length > 0);
  for (let first = 0; first < entries.length; first += batchSize) {
    const entryBits = new Array<bigint>(next.length).fill(0n);
    for (const [index, entry] of entries.slice(first, first + batchSize).entries())
      entryBits[entry] = 1n << BigInt(index);
    visitEdgesTopDown(next, (from, to) => {
      if (entryBits[from]) entryBits[to] = (entryBits[to] as bigint) | entryBits[from];
    });
    // Each batch splits the sets that the earlier batches found.
    const numbers = new Map<string, number>();
    for (const [node, earlierNumber] of setNumbers) {
      const key = `${earlierNumber} ${entryBits[node]?.toString(32)}`;
      setNumbers.set(
        node,
        getOrCreate(numbers, key, () => numbers.size),
      );
    }
  }
  return setNumbers;
}

/** Visits every edge after all the edges that lead to its start. */
function visitEdgesTopDown(next: Adjacency, visit: (from: number, to: number) => void): void {
  for (let from = next.length - 1; from >= 0; from--) {
    for (const to of targetsOf(next, from)) visit(from, to);
  }
}
