// Decides which unit or project of the head is which of the base, when files were renamed or moved.
import type { FileChange, GraphNode } from '../../model/graph.js';
import type { Plan } from '../plan/plan.js';

type MatchedNode = GraphNode & { readonly sources?: readonly string[] };

/** Maps the path of each renamed file in the base to its path in the head. */
export type Renames = ReadonlyMap<string, string>;

export function findRenames(changes: readonly FileChange[]): Renames {
  const renames = new Map<string, string>();
  for (const { before, after } of changes) {
    if (before !== undefined && after !== undefined && before !== after) renames.set(before, after);
  }
  return renames;
}

/** Maps each head node to its name in the base. That is the same name, or else that of a node with the same file. */
export function matchNodes(
  base: ReadonlyMap<string, MatchedNode>,
  head: ReadonlyMap<string, MatchedNode>,
  renames: Renames,
): Map<string, string> {
  const baseNames = new Map<string, string>();
  for (const name of base.keys()) if (head.has(name)) baseNames.set(name, name);
  if (baseNames.size === base.size || baseNames.size === head.size) return baseNames;
  const ownersByFile = new Map<string, string>();
  // Where nodes share a file, one whose name is gone comes last, so that it becomes the owner.
  for (const isKept of [true, false]) {
    for (const node of base.values()) {
      if (head.has(node.name) !== isKept) continue;
      for (const file of listFiles(node)) ownersByFile.set(renames.get(file) ?? file, node.name);
    }
  }
  const listCandidates = (name: string): string[] =>
    listFiles(head.get(name) as MatchedNode).flatMap((file) => ownersByFile.get(file) ?? []);
  const unmatched = [...head.keys()].filter((name) => !baseNames.has(name));
  extendMatching(baseNames, unmatched, listCandidates);
  return baseNames;
}

/**
 * Matches more nodes by augmenting paths, as in bipartite matching. A node that is named after one of its files loses
 * that name when the file moves to another node. An existing match may therefore be replaced, if the head node that
 * loses it has another candidate. Each base node is reassigned at most once.
 */
function extendMatching(
  baseNames: Map<string, string>,
  unmatched: readonly string[],
  listCandidates: (name: string) => readonly string[],
): void {
  const headNames = new Map([...baseNames].map(([name, baseName]) => [baseName, name]));
  const wantedBy = new Map<string, string>();
  const findFree = (start: string): string | undefined => {
    const queue = [start];
    for (const name of queue) {
      const candidates = listCandidates(name);
      const free = candidates.find((baseName) => !headNames.has(baseName));
      const wanted = free === undefined ? candidates : [free];
      for (const baseName of wanted) {
        if (wantedBy.has(baseName)) continue;
        wantedBy.set(baseName, name);
        if (baseName === free) return free;
        queue.push(headNames.get(baseName) as string);
      }
    }
    return undefined;
  };
  for (const start of unmatched) {
    let baseName = findFree(start);
    while (baseName !== undefined) {
      const name = wantedBy.get(baseName) as string;
      const givenUp = baseNames.get(name);
      baseNames.set(name, baseName);
      headNames.set(baseName, name);
      baseName = givenUp;
    }
  }
}

/** Among the base's projects that are gone from their folder, finds the one that `head` took most files from. */
export function findMovedFrom(head: Plan, candidates: readonly Plan[], renames: Renames): Plan | undefined {
  const files = new Set([...head.inputs, ...[...head.units.values()].flatMap(listFiles)]);
  let best: Plan | undefined;
  let mostShared = 0;
  for (const base of candidates) {
    if (base.ecosystem !== head.ecosystem) continue;
    const moved = [
      ...base.inputs.filter((file) => renames.has(file)),
      ...[...base.units.values()].flatMap(listFiles),
    ];
    const shared = moved.filter((file) => files.has(renames.get(file) ?? file)).length;
    if (shared <= mostShared) continue;
    best = base;
    mostShared = shared;
  }
  return best;
}

function listFiles(node: MatchedNode): string[] {
  return [node.path, ...(node.sources ?? [])];
}
