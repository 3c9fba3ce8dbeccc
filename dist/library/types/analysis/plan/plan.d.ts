import { type Digraph } from '../../graph/digraph.js';
import type { CycleSeverity, Edge, GraphNode, Problem, ProjectGraph, Unit, Vocabulary } from '../../model/graph.js';
/** One graph: an ecosystem at a root folder. */
export interface Project {
    readonly ecosystem: string;
    /** Relative to the snapshot's root, like every path in a plan. */
    readonly folder: string;
    readonly grain: 'file' | 'package';
    readonly family?: string | undefined;
    readonly words: Vocabulary;
    readonly cycleSeverity: CycleSeverity;
}
export interface PlannedUnit extends Unit {
    /** Sorted and without repeats. A unit reached both ways is in `deps` alone. */
    readonly deps: readonly string[];
    readonly weakDeps: readonly string[];
    readonly level: number;
}
export interface Cycle {
    readonly members: readonly string[];
    /** A shortest loop through the first member, which stands at both ends. */
    readonly path: readonly string[];
}
export interface PlannedCycle extends Cycle {
    readonly severity: CycleSeverity;
}
/** What the build store knows of a project's units. */
export interface StoredState {
    /** Units that a run would not build again. */
    readonly cached: ReadonlySet<string>;
    /** How long each took when it last ran. */
    readonly seconds: ReadonlyMap<string, number>;
}
export interface Plan extends Project {
    /** By name, in build order. */
    readonly units: ReadonlyMap<string, PlannedUnit>;
    /** What orders the units: their strong edges, and a ring through those that share a cycle of other nodes. */
    readonly graph: Digraph;
    /** Where cycles are found: the units, unless the ecosystem gives other nodes. */
    readonly cycleNodes: ReadonlyMap<string, GraphNode>;
    readonly cycleGraph: Digraph;
    readonly cycles: readonly PlannedCycle[];
    readonly depth: number;
    readonly roots: readonly string[];
    readonly sourceFolders: NonNullable<ProjectGraph['sourceFolders']>;
    readonly inputs: NonNullable<ProjectGraph['inputs']>;
    readonly foreignModules: NonNullable<ProjectGraph['foreignModules']>;
    readonly packages: NonNullable<ProjectGraph['packages']>;
    readonly problems: readonly Problem[];
    readonly stored?: StoredState | undefined;
}
/** An edge with both of its ends. */
export interface PlacedEdge {
    readonly from: string;
    readonly to: string;
    readonly path: string;
    readonly line: number;
}
export declare function makePlan(project: Project, read: ProjectGraph): Plan;
/** The units of each level, in build order. */
export declare function unitsByLevel(plan: Plan): PlannedUnit[][];
/** The edge that reports point at: the first strong one, else the first weak one. */
export declare function edgeBetween({ edges }: GraphNode, to: string): Edge | undefined;
export declare function placeEdge(from: GraphNode, to: string): PlacedEdge;
