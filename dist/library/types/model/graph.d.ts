/**
 * When a dependency is needed.
 *
 * - `load`: before the unit can be built or loaded. Only these edges order the build and form cycles.
 * - `deferred`: later or on demand, such as an `import()` inside a function.
 * - `type`: only by the type checker.
 * - `test`: only by the unit's tests, so a change reaches the unit but not the units that depend on it.
 *
 * The last three are called weak edges. A change still reaches a unit through them.
 */
export type EdgeKind = 'load' | 'deferred' | 'type' | 'test';
/** A stretch of a file's decoded text. */
export interface Span {
    /** The line on which it starts, counted from 1. */
    readonly line: number;
    /** Offsets into the text, where the ecosystem's parser knows them. */
    readonly start?: number;
    readonly end?: number;
}
export interface Edge {
    readonly to: string;
    readonly kind: EdgeKind;
    /** This weak edge still has its target built first. An ecosystem sets it only on an edge that lies on no cycle. */
    readonly ordersBuild?: boolean;
    /** The file that declares the dependency. */
    readonly path: string;
    readonly span: Span;
    /** When each unit holds several of `cycleNodes`, this is the edge between those nodes that caused this one. */
    readonly standsFor?: readonly [from: string, to: string];
}
/**
 * What a cycle means to an ecosystem's own tools.
 *
 * - `error`: they refuse to build it.
 * - `risk`: they build it, but the result can fail or depend on the order of loading.
 * - `legal`: it is ordinary, so it is reported and does not fail the `new-cycle` gate.
 */
export type CycleSeverity = 'error' | 'risk' | 'legal';
export interface GraphNode {
    readonly name: string;
    /** The file that represents the node: its source or its manifest. */
    readonly path: string;
    /** A target may repeat, and then the first `load` edge to it is reported. Unknown targets are dropped. */
    readonly edges: readonly Edge[];
}
/** Something to build: a module, a package or a task. */
export interface Unit extends GraphNode {
    readonly sources: readonly string[];
    /** A package owns every file in this folder, except those in a deeper unit's folder. */
    readonly folder?: string;
    /** Other files whose change affects it, such as an imported stylesheet. They need not exist. */
    readonly inputs?: readonly string[];
    /** Other units may read the files in `folder` that are not its `sources`, so it does not own those. */
    readonly sharesFolder?: boolean;
    /** The names of the external packages that it is compiled with. They count toward the time of a job. */
    readonly externalPackages?: readonly string[];
    readonly hasMain?: boolean;
}
/** Rough times for a compiler that builds a unit's dependencies itself, as Cargo and Go do. They are guesses. */
export interface CompilerTimes {
    /** The time to compile and test a unit is this, plus its size over `bytesPerSecond`. */
    readonly secondsPerUnit: number;
    readonly bytesPerSecond: number;
    readonly secondsPerExternalPackage: number;
}
export interface Problem {
    readonly severity: 'error' | 'warning';
    readonly code: string;
    /** This says what is wrong and how to fix it. */
    readonly message: string;
    readonly path?: string | undefined;
    readonly line?: number | undefined;
}
/** A dependency from outside the project. */
export interface ExternalPackage {
    readonly name: string;
    readonly version: string;
    /** Where it is on this machine, or will be once fetched; '' when that is not known. */
    readonly path: string;
    readonly deps: readonly string[];
    /** This is set when the ecosystem can tell whether the package is built already. */
    readonly needsCompile?: boolean;
    readonly reason?: string;
}
export interface ForeignModule {
    readonly name: string;
    readonly package: string;
}
/** Counts of the imports that should lead to a file of the repository. External packages are in neither count. */
export interface ImportCounts {
    readonly resolved: number;
    readonly unresolved: number;
}
export interface ProjectGraph {
    readonly units: readonly Unit[];
    /** The ecosystem's own build order, naming each unit once. Default: alphabetical post-order. */
    readonly order?: readonly string[];
    /** The graph in which cycles are found and compared, when that is not the graph of units. */
    readonly cycleNodes?: readonly GraphNode[];
    /** Overrides the ecosystem's `cycleSeverity` for one cycle. It returns `undefined` to keep the default. */
    readonly classifyCycle?: (members: readonly string[]) => CycleSeverity | undefined;
    /** The entry units. Default: those that nothing depends on. */
    readonly roots?: readonly string[];
    /** The `entry` settings that matched something in this project. The planner reports the others. */
    readonly usedEntries?: readonly string[];
    readonly sourceFolders?: readonly string[];
    /** Manifests, configs and lock files whose change can affect any unit. They need not exist. */
    readonly inputs?: readonly string[];
    /** Those of `inputs` that matter to a unit's task only through the ecosystem's `readExternalVersions`. */
    readonly lockFiles?: readonly string[];
    readonly foreignModules?: readonly ForeignModule[];
    /** The external packages, in build order. */
    readonly packages?: readonly ExternalPackage[];
    /** Reports use these to say when too many edges are missing to trust the graph. */
    readonly importCounts?: ImportCounts;
    readonly problems: readonly Problem[];
}
/** A file that differs between base and head. An added or deleted file has one path, and a renamed one has two that differ. */
export interface FileChange {
    readonly before?: string;
    readonly after?: string;
}
/** The words that reports use for an ecosystem's units and edges. */
export interface Vocabulary {
    /** For example `module` or `package`. */
    readonly unit: string;
    /** For example `import` or `dependency`. */
    readonly edge: string;
    readonly edges: string;
}
