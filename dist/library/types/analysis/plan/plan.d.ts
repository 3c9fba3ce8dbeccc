import { type Digraph } from '../../graph/digraph.js';
import type { Gate } from '../../model/gate-names.js';
import type { CompilerTimes, CycleSeverity, Edge, GraphNode, Problem, ProjectGraph, Unit, Vocabulary } from '../../model/graph.js';
/** One graph: an ecosystem at a root folder. */
export interface Project {
    readonly ecosystem: string;
    /** Relative to the snapshot's root, like every path in a plan. */
    readonly folder: string;
    /** Says whether the units are single source files or whole packages. */
    readonly grain: 'file' | 'package';
    /** Ecosystems of one family see the same code, as `js` and `workspaces` do. */
    readonly family?: string | undefined;
    readonly words: Vocabulary;
    readonly cycleSeverity: CycleSeverity;
    readonly whyCyclesAreLegal?: string | undefined;
    readonly defaultGates?: readonly Gate[] | undefined;
    readonly compiler?: CompilerTimes | undefined;
    /** Its ecosystem is opt-in and the user has not opted in, so it fails no gate and gets no jobs or tasks. */
    readonly isReportOnly?: boolean | undefined;
}
export interface PlannedUnit extends Unit {
    /** Sorted and without repeats. A unit reached both ways is in `deps` alone. */
    readonly deps: readonly string[];
    readonly weakDeps: readonly string[];
    readonly level: number;
}
export interface Cycle {
    readonly members: readonly string[];
    /** A shortest loop through the first member, which is at both ends. */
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
    readonly classifyCycle?: ProjectGraph['classifyCycle'];
    readonly importCounts?: ProjectGraph['importCounts'];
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
/** `similar` is a plan of the same project at another commit. It saves time, and does not change the result. */
export declare function makePlan(project: Project, read: ProjectGraph, similar?: Plan): Plan;
/** Works for any group of nodes that form a cycle, such as what is left of one after its waived edges. */
export declare function isLegalCycle(plan: Plan, members: readonly string[]): boolean;
/** Returns whether so many imports are unresolved that finding no cycle means little. */
export declare function isIncomplete({ importCounts }: Plan): boolean;
/** Returns the units of each level, in build order. */
export declare function unitsByLevel(plan: Plan): PlannedUnit[][];
/** Returns the edge that reports point at: the first strong one, or else the first weak one. */
export declare function edgeBetween({ edges }: GraphNode, to: string): Edge | undefined;
export declare function placeEdge(from: GraphNode, to: string): PlacedEdge;
