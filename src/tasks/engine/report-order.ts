import { buildGraph, namesOf } from '../../graph/digraph.js';
import { postOrder } from '../../graph/order.js';

export function sortDependenciesFirst(dependencies: ReadonlyMap<string, readonly string[]>): string[] {
  const graph = buildGraph(dependencies);
  return namesOf(graph, postOrder(graph.next));
}
