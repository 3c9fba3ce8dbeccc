import type { GraphNode } from '../model/graph.js';
/** This lists, for each node, the nodes that it depends on, in ascending order and without repeats. */
export type Adjacency = readonly (readonly number[])[];
/** Nodes are numbered in code point order of their names, so "alphabetical" is "smallest number". */
export interface Digraph {
    readonly names: readonly string[];
    readonly ids: ReadonlyMap<string, number>;
    readonly next: Adjacency;
}
/** Dependencies that are not themselves keys are dropped. */
export declare function buildGraph(dependencies: ReadonlyMap<string, Iterable<string>>): Digraph;
export declare function buildNodeGraph(nodes: Iterable<GraphNode>, edges?: 'strong' | 'all'): Digraph;
/** Returns the ids that the chosen edges of a node lead to, in ascending order and without repeats. */
export declare function listTargetIds({ edges }: GraphNode, ids: Digraph['ids'], chosen: 'strong' | 'weak' | 'all'): number[];
export declare function namesOf(graph: Digraph, ids: readonly number[]): string[];
/** Unknown names are left out. */
export declare function idsOf(graph: Digraph, names: Iterable<string>): number[];
export declare function targetsOf(next: Adjacency, node: number): readonly number[];
export declare function reversed(next: Adjacency): Adjacency;
/** The list must be in ascending order. */
export declare function includesId(list: readonly number[], value: number): boolean;
