// Builds the JSON that `buildplan cycles --json` prints and the library's `cycles` returns.
import { resolve } from 'node:path';
import type { Crash } from '../../analysis/load-order/crashes.js';
import type { CycleCut, CycleReport, Harm } from '../../analysis/load-order/ranking.js';
import type { Cycle, PlacedEdge, Project } from '../../analysis/plan/plan.js';
import { relativePath } from '../../common/paths.js';
import type { Problem } from '../../model/graph.js';
import type { SourceLine } from '../../model/load-order.js';
import { type CoverageJson, toCoverageJson, toProblemsJson } from './plan-json.js';

/** A read, while modules load, of a name that is not yet initialised. */
export interface CrashJson extends SourceLine {
  readonly name: string;
  /** The modules that lead to it when they are loaded first. */
  readonly entries: readonly string[];
  /** A real entry point leads to it. Otherwise it is fragile. */
  readonly live: boolean;
  /** The class of the error that is thrown, or `null` when the read yields `undefined`. */
  readonly error: string | null;
  readonly declaration: SourceLine;
  /** The module that is loading. For a read inside a function, `calledFrom` is its line that makes the call. */
  readonly module: string;
  readonly calledFrom?: SourceLine | undefined;
  /** One of `entries`, and the imports from it to `module`, at most the last 100. */
  readonly entry: string;
  readonly chain: readonly PlacedEdge[];
}

export interface RankedCycleJson extends Cycle {
  readonly harm: Harm;
  readonly cuts: readonly CycleCut[];
}

/** Relative paths are relative to `root`. */
export interface ProjectCyclesJson extends CoverageJson {
  readonly ecosystem: string;
  readonly root: string;
  /** The most harmful first. */
  readonly cycles: readonly RankedCycleJson[];
  readonly crashes: readonly CrashJson[];
  /** How many modules were not tried as the first to load. Above 0, crashes may be missing. */
  readonly untriedEntries: number;
  readonly problems: readonly Problem[];
}

export interface CyclesJson {
  readonly version: 1;
  readonly projects: readonly ProjectCyclesJson[];
}

/** `root` is the absolute folder that the plans' paths are relative to. */
export function toCyclesJson(root: string, reports: readonly CycleReport[]): CyclesJson {
  const projects = reports.map(({ plan, cycles, crashes = [], untriedEntries }) => ({
    ecosystem: plan.ecosystem,
    root: resolve(root, plan.folder),
    cycles: cycles.map(({ members, path, harm, cuts }) => ({
      members,
      path,
      harm,
      cuts: cuts.map(({ edges, frees }) => ({ edges: edges.map((edge) => makeLocal(plan, edge)), frees })),
    })),
    crashes: crashes.map((crash) => toCrashJson(plan, crash)),
    untriedEntries,
    problems: toProblemsJson(plan),
    ...toCoverageJson(plan),
  }));
  return { version: 1, projects };
}

export function toCrashJson(project: Project, crash: Crash): CrashJson {
  const { path, line, name, entries, live, error, module, entry } = makeLocal(project, crash);
  const declaration = makeLocal(project, crash.declaration);
  const calledFrom = crash.calledFrom && makeLocal(project, crash.calledFrom);
  const chain = crash.chain.map((link) => makeLocal(project, link));
  return {
    path,
    line,
    name,
    entries,
    live,
    error: error ?? null,
    declaration,
    module,
    calledFrom,
    entry,
    chain,
  };
}

function makeLocal<Placed extends SourceLine>({ folder }: Project, placed: Placed): Placed {
  return { ...placed, path: relativePath(folder, placed.path) };
}
