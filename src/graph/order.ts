import { type Adjacency, reversed, targetsOf } from './digraph.js';
import { Heap } from './heap.js';

/** Orders nodes depth first from each start, with dependencies first. An edge that closes a cycle is skipped. */
export function postOrder(next: Adjacency, starts: Iterable<number> = next.keys()): number[] {
  const order: number[] = [];
  const visited = new Uint8Array(next.length);
  const followed = new Int32Array(next.length);
  const path: number[] = [];
  const visit = (start: number): void => {
    visited[start] = 1;
    path.push(start);
    while (path.length > 0) {
      const node = path[path.length - 1] as number;
      const targets = next[node] as readonly number[];
      let index = followed[node] as number;
      while (index < targets.length && visited[targets[index] as number]) index++;
      followed[node] = index;
      if (index === targets.length) order.push(path.pop() as number);
      else {
        visited[targets[index] as number] = 1;
        path.push(targets[index] as number);
      }
    }
  };
  for (const start of starts) if (!visited[start]) visit(start);
  return order;
}

/** Sorts topologically with Kahn's algorithm, smallest ready node first. Nodes that need a cycle are `stuck`. */
export function sortTopologically(next: Adjacency): { order: number[]; stuck: number[] } {
  const dependents = reversed(next);
  const waiting = next.map((targets) => targets.length);
  const ready = new Heap<number>((left, right) => left - right);
  for (const node of next.keys()) if (waiting[node] === 0) ready.push(node);
  const order: number[] = [];
  for (let node = ready.pop(); node !== undefined; node = ready.pop()) {
    order.push(node);
    for (const dependent of targetsOf(dependents, node)) {
      if (--(waiting[dependent] as number) === 0) ready.push(dependent);
    }
  }
  return { order, stuck: [...next.keys()].filter((node) => waiting[node] !== 0) };
}

/** Returns Kahn's order and then the stuck nodes, each after its dependencies as far as their cycles allow. */
export function sortAllTopologically(next: Adjacency): number[] {
  const { order, stuck } = sortTopologically(next);
  return [...new Set([...order, ...postOrder(next, stuck)])];
}
