import { getOrCreate } from '../../../common/collections.js';
import { type Adjacency, targetsOf } from '../../../graph/digraph.js';

// One bit for every entry in every node would be quadratic in memory, so the entries go in batches.
const BATCH = 2048;
const [NONE, SEVERAL] = [-1, -2];

/**
 * Gathers the nodes of an acyclic graph by the set of entries that reach them, through other entries too.
 * Edges must lead to lower numbers. An entry leads its cluster, with the nodes that it alone reaches.
 * A node that no entry reaches stays alone.
 */
export function clusterByEntries(
  next: Adjacency,
  isEntry: readonly boolean[],
  batch: number = BATCH,
): { nodes: number[]; isShared: boolean }[] {
  const reacher = next.map((_, node): number => (isEntry[node] ? node : NONE));
  flowDown(next, (from, to) => {
    const [above, known] = [reacher[from] as number, reacher[to]];
    if (above !== NONE && above !== known) reacher[to] = known === NONE ? above : SEVERAL;
  });
  const shared = [...next.keys()].filter((node) => !isEntry[node] && reacher[node] === SEVERAL);
  const setOf = numberEntrySets(next, isEntry, shared, batch);

  const clusters = new Map<number, { nodes: number[]; isShared: boolean }>();
  for (let node = next.length - 1; node >= 0; node--) {
    const set = setOf.get(node);
    const leader = isEntry[node] || reacher[node] === NONE ? node : (reacher[node] as number);
    const key = set === undefined ? leader : next.length + set;
    getOrCreate(clusters, key, () => ({ nodes: [], isShared: set !== undefined })).nodes.push(node);
  }
  return [...clusters.values()];
}

/** Two of `nodes` get the same number exactly when the same entries reach them. */
function numberEntrySets(
  next: Adjacency,
  isEntry: readonly boolean[],
  nodes: readonly number[],
  batch: number,
): Map<number, number> {
  const setOf = new Map(nodes.map((node) => [node, 0]));
  const entries = [...next.keys()].filter((node) => isEntry[node] && targetsOf(next, node).length > 0);
  for (let first = 0; first < entries.length && nodes.length > 1; first += batch) {
    const bits = new Array<bigint>(next.length).fill(0n);
    for (const [at, entry] of entries.slice(first, first + batch).entries()) bits[entry] = 1n << BigInt(at);
    flowDown(next, (from, to) => {
      if (bits[from]) bits[to] = (bits[to] as bigint) | bits[from];
    });
    const numbers = new Map<string, number>();
    for (const [node, set] of setOf)
      setOf.set(
        node,
        getOrCreate(numbers, `${set} ${bits[node]?.toString(32)}`, () => numbers.size),
      );
  }
  return setOf;
}

/** Visits every edge, after all those that lead to its start. */
function flowDown(next: Adjacency, visit: (from: number, to: number) => void): void {
  for (let from = next.length - 1; from >= 0; from--) for (const to of targetsOf(next, from)) visit(from, to);
}
