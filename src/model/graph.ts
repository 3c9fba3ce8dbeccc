// What an ecosystem hands to the planner. Every path is relative to the snapshot's root.

export interface Edge {
  readonly to: string;
  /** Where the dependency is written. */
  readonly path: string;
  readonly line: number;
  /** Neither orders the build nor makes a cycle, but carries "affected". */
  readonly weak?: boolean;
  /** Between units that each hold several of `cycleNodes`: the edge there that this one stands for. */
  readonly standsFor?: readonly [from: string, to: string];
}

export interface GraphNode {
  readonly name: string;
  /** The file that stands for it: its source, or its manifest. */
  readonly path: string;
  /** May repeat a target; the first strong edge to it is the one reported. Unknown targets are dropped. */
  readonly edges: readonly Edge[];
}

/** Something to build: a module, a package or a task. */
export interface Unit extends GraphNode {
  readonly sources: readonly string[];
  /** For a package: every file in this folder is its own, unless a deeper unit's folder holds it. */
  readonly folder?: string;
  /** Other files whose change affects it, such as an imported stylesheet. They need not exist. */
  readonly inputs?: readonly string[];
  readonly hasMain?: boolean;
}

export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  /** What is wrong and how to mend it. */
  readonly message: string;
  readonly path?: string | undefined;
  readonly line?: number | undefined;
}

/** A dependency from outside the project. */
export interface OutsidePackage {
  readonly name: string;
  readonly version: string;
  /** Where it is on this machine, or will be once fetched; '' when that is not known. */
  readonly path: string;
  readonly deps: readonly string[];
  /** Set where the ecosystem can tell whether the package is built already. */
  readonly needsCompile?: boolean;
  readonly reason?: string;
}

export interface ForeignModule {
  readonly name: string;
  readonly package: string;
}

export interface ProjectGraph {
  readonly units: readonly Unit[];
  /** The ecosystem's own build order, naming each unit once. Default: alphabetical post-order. */
  readonly order?: readonly string[];
  /** The graph in which cycles are found and compared, when that is not the graph of units. */
  readonly cycleNodes?: readonly GraphNode[];
  /** The entry units. Default: those that nothing depends on. */
  readonly roots?: readonly string[];
  /** Those of the context's entries that named something here. The planner reports the rest. */
  readonly usedEntries?: readonly string[];
  readonly sourceFolders?: readonly string[];
  /** Manifests, configs and lock files whose change can affect any unit. They need not exist. */
  readonly inputs?: readonly string[];
  /** Those of `inputs` that matter to a unit's task only through the ecosystem's `outsideVersions`. */
  readonly lockFiles?: readonly string[];
  readonly foreignModules?: readonly ForeignModule[];
  /** In build order. */
  readonly packages?: readonly OutsidePackage[];
  readonly problems: readonly Problem[];
}

/** A file that differs between base and head. One path alone: added or deleted. Two that differ: renamed. */
export interface FileChange {
  readonly before?: string;
  readonly after?: string;
}

/** Words for reports. */
export interface Vocabulary {
  /** `module`, `package`. */
  readonly unit: string;
  /** `import`, `dependency`. */
  readonly edge: string;
  readonly edges: string;
}
