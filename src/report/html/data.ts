// The page is drawn from this data, which it holds as JSON. The longest lists use tuples, to keep the file small.

/** A tone names one of the page's colours. */
export type Tone = 'bad' | 'warn' | 'good' | 'info' | 'plain';

// These are the bits of an edge's `flags`.
export const WEAK = 1;
export const ADDED = 2;

/** An edge of a unit. `to` is an index into `units`, and `path` is left out when it is the unit's own. */
export type CompactEdge = readonly [to: number, line: number, flags: number, path?: string];

export interface UnitData {
  readonly name: string;
  /** The path is left out when it equals the name. */
  readonly path?: string | undefined;
  readonly level: number;
  readonly edges: readonly CompactEdge[];
  readonly added?: true | undefined;
  readonly formerName?: string | undefined;
  /** Says why the change affects the unit. */
  readonly affected?: string | undefined;
}

export interface EdgeData {
  readonly from: string;
  readonly to: string;
  readonly path: string;
  readonly line: number;
  readonly added: boolean;
  readonly weak?: boolean | undefined;
  /** Says how to remove the edge, when it is part of a cycle's fix. */
  readonly remedy?: string | undefined;
}

export interface CycleData {
  /** The kind is `unknown` when there is no base to compare with. */
  readonly kind: 'new' | 'grown' | 'tightened' | 'shrunk' | 'resolved' | 'unchanged' | 'unknown';
  readonly members: readonly string[];
  /** The members that a grown cycle gained. */
  readonly joined: readonly string[];
  /** A shortest loop through the cycle. It is empty for a resolved cycle. */
  readonly loop: readonly EdgeData[];
  /** The edges between the members, when those are not units and so have no edges in `units`. */
  readonly edges?: readonly EdgeData[] | undefined;
  /** The edges that the change added to the cycle. */
  readonly causes: readonly EdgeData[];
  /** The fewest edges found whose removal undoes a new or grown cycle. */
  readonly fix: readonly EdgeData[];
  /** Says why the cycle is no problem, when its ecosystem treats it as ordinary. */
  readonly whyLegal?: string | undefined;
  /** The reasons of the waivers, when they allow it. */
  readonly waivedFor?: readonly string[] | undefined;
}

export interface SourceLineData {
  readonly path: string;
  readonly line: number;
}

/** A read, while modules load, of a name that is not yet initialised. */
export interface CrashData extends SourceLineData {
  readonly name: string;
  /** The class of the error. Without one, the read yields `undefined`. */
  readonly error?: string | undefined;
  readonly declaration: SourceLineData;
  /** The module that is loading when the read happens. */
  readonly module: string;
  /** A real entry point leads to the read. Otherwise the read is fragile. */
  readonly live: boolean;
  readonly isNew: boolean;
  /** The read happens when this module is loaded first, and `chain` leads from it to `module`. */
  readonly entry: string;
  readonly chain: readonly EdgeData[];
}

export interface ProblemData {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly path?: string | undefined;
  readonly line?: number | undefined;
}

export interface ChangeData {
  readonly baseDepth: number;
  readonly removed: readonly string[];
  readonly addedEdges: readonly EdgeData[];
  readonly removedEdges: readonly (readonly [from: string, to: string])[];
  readonly packages: readonly { name: string; before?: string | undefined; after?: string | undefined }[];
}

export interface ProjectData {
  /** No two projects have the same title. */
  readonly title: string;
  readonly words: { readonly unit: string; readonly edge: string; readonly edges: string };
  /** Says that the project was added, moved or removed, or why its base is unknown. */
  readonly note?: string | undefined;
  /** The units are in build order. */
  readonly units: readonly UnitData[];
  /** A member of a cycle need not be a unit. This pairs each such member with the unit that builds it. */
  readonly memberUnits: readonly (readonly [member: string, unit: number])[];
  readonly depth: number;
  readonly chain: readonly EdgeData[];
  readonly cycles: readonly CycleData[];
  /** When there are very many crashes, this holds only the most harmful. `crashCounts` counts them all. */
  readonly crashes: readonly CrashData[];
  readonly crashCounts: { readonly all: number; readonly live: number };
  /** Old crashes were looked for too. Otherwise `crashes` holds only those that the change added. */
  readonly hasOldCrashes: boolean;
  readonly problems: readonly ProblemData[];
  readonly change?: ChangeData | undefined;
}

export interface JobData {
  readonly name: string;
  readonly seconds: number;
  /** The units are in build order. Each is an index into `projects` and one into that project's `units`. */
  readonly units: readonly (readonly [project: number, unit: number])[];
}

export interface TimelineData {
  /** The jobs hold `selected` of the `available` units. */
  readonly selected: number;
  readonly available: number;
  /** Every job spends this long before its first unit. */
  readonly startupSeconds: number;
  /** Stages without jobs are left out. */
  readonly stages: readonly { readonly seconds: number; readonly jobs: readonly JobData[] }[];
}

/** A view says what the drawing shows. Each `index` points into the project's list of that kind. */
export type View =
  | { readonly kind: 'plan'; readonly folder: string }
  | { readonly kind: 'change' }
  | { readonly kind: 'cycle' | 'crash' | 'unit'; readonly index: number };

export interface Selection {
  /** This is an index into `projects`. */
  readonly project: number;
  /** Without a view, the page chooses the one with the most to report. */
  readonly view?: View | undefined;
}

export interface PageData {
  readonly verdict: { readonly tone: Tone; readonly label: string; readonly headline: string };
  /** The notes tell of failed gates, incomplete graphs, relaxed rules and the like. */
  readonly notes: readonly { readonly tone: Tone; readonly label: string; readonly text: string }[];
  readonly base?: string | undefined;
  readonly command: string;
  readonly blobUrl?: string | undefined;
  readonly runUrl?: string | undefined;
  readonly projects: readonly ProjectData[];
  readonly timeline?: TimelineData | undefined;
  /** The page opens on this selection unless its address names another. */
  readonly start: Selection;
}
