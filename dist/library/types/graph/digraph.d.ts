import type { GraphNode } from '../model/graph.js';
/** For each node, the nodes it depends on, rising and without repeats. */
export type Adjacency = readonly (readonly number[])[];
/** Nodes are numbered in code point order of their names, so "alphabetical" is "smallest number". */
export interface Digraph {
    readonly names: readonly string[];
    readonly ids: ReadonlyMap<string, number>;
    readonly next: Adjacency;
}
/** Dependencies that are not themselves keys are dropped. */
export declare function digraphOf(dependencies: ReadonlyMap<string, Iterable<string>>): Digraph;
export declare function digraphOfNodes(nodes: Iterable<GraphNode>, edges?: 'strong' | 'all'): Digraph;
export declare function namesOf(graph: Digraph, ids: readonly number[]): string[];
/** Unknown names are left out. */
export declare function idsOf(graph: Digraph, names: Iterable<string>): number[];
export declare function targetsOf(next: Adjacency, node: number): readonly number[];
export declare function reversed(next: Adjacency): Adjacency;
