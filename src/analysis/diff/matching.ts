import type { FileChange, GraphNode } from '../../model/graph.js';
import type { Plan } from '../plan/plan.js';

type MatchedNode = GraphNode & { readonly sources?: readonly string[] };

/** Base path to head path. */
export type Renames = ReadonlyMap<string, string>;

export function renamesIn(changes: readonly FileChange[]): Renames {
  const renames = new Map<string, string>();
  for (const { before, after } of changes) {
    if (before !== undefined && after !== undefined && before !== after) renames.set(before, after);
  }
  return renames;
}

/** For each head node that the base had too, its name there: the same name, or else one that held the same file. */
export function matchNodes(
  base: ReadonlyMap<string, MatchedNode>,
  head: ReadonlyMap<string, MatchedNode>,
  renames: Renames,
): Map<string, string> {
  const baseNames = new Map<string, string>();
  for (const name of base.keys()) if (head.has(name)) baseNames.set(name, name);
  if (baseNames.size === base.size || baseNames.size === head.size) return baseNames;
  const holders = new Map<string, string>();
  // Where nodes share a file, one whose name is gone comes last and so holds it.
  for (const isKept of [true, false]) {
    for (const node of base.values()) {
      if (head.has(node.name) !== isKept) continue;
      for (const file of filesOf(node)) holders.set(renames.get(file) ?? file, node.name);
    }
  }
  const candidatesOf = (name: string): string[] =>
    filesOf(head.get(name) as MatchedNode).flatMap((file) => holders.get(file) ?? []);
  const unmatched = [...head.keys()].filter((name) => !baseNames.has(name));
  extendMatching(baseNames, unmatched, candidatesOf);
  return baseNames;
}

/**
 * A node named after one of its files loses the name when that file goes over to another node. So a match may give
 * way to a new one, if the node that loses it has another candidate. Each base node gives way at most once.
 */
function extendMatching(
  baseNames: Map<string, string>,
  unmatched: readonly string[],
  candidatesOf: (name: string) => readonly string[],
): void {
  const headNames = new Map([...baseNames].map(([name, former]) => [former, name]));
  const wantedBy = new Map<string, string>();
  const findFree = (start: string): string | undefined => {
    const queue = [start];
    for (const name of queue) {
      const candidates = candidatesOf(name);
      const free = candidates.find((former) => !headNames.has(former));
      for (const former of free === undefined ? candidates : [free]) {
        if (wantedBy.has(former)) continue;
        wantedBy.set(former, name);
        if (former === free) return free;
        queue.push(headNames.get(former) as string);
      }
    }
    return undefined;
  };
  for (const start of unmatched) {
    for (let former = findFree(start); former !== undefined; ) {
      const name = wantedBy.get(former) as string;
      const givenUp = baseNames.get(name);
      baseNames.set(name, former);
      headNames.set(former, name);
      former = givenUp;
    }
  }
}

/** Among the base's projects that have no namesake now, the one that `head` took most files from. */
export function findMovedFrom(head: Plan, candidates: readonly Plan[], renames: Renames): Plan | undefined {
  const files = new Set([...head.inputs, ...[...head.units.values()].flatMap(filesOf)]);
  let [best, most]: [Plan | undefined, number] = [undefined, 0];
  for (const base of candidates) {
    if (base.ecosystem !== head.ecosystem) continue;
    const moved = [
      ...base.inputs.filter((file) => renames.has(file)),
      ...[...base.units.values()].flatMap(filesOf),
    ];
    const shared = moved.filter((file) => files.has(renames.get(file) ?? file)).length;
    if (shared > most) [best, most] = [base, shared];
  }
  return best;
}

function filesOf(node: MatchedNode): string[] {
  return [node.path, ...(node.sources ?? [])];
}
