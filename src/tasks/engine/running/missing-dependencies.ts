// A task must run after the provider of every generated file that it reads. When outputs are globs, only the
// finished build shows whether that held.
import { listRequirements, type Trace } from '../../store/trace.js';
import { describeMissingDependency } from '../error-messages.js';
import type { TaskGraph } from '../task-graph.js';
import type { Versions } from '../versions.js';

export interface FinishedBuild {
  readonly graph: TaskGraph;
  readonly versions: Versions;
  /** Maps each up-to-date task to its trace. */
  readonly traces: ReadonlyMap<string, Trace>;
  /** Maps each generated file to the task that provides it. */
  readonly providers: ReadonlyMap<string, string>;
}

/** Returns an error message for each task that read a generated file without having waited for its provider. */
export function findMissingDependencies(build: FinishedBuild): Map<string, string> {
  const errors = new Map<string, string>();
  for (const [name, trace] of build.traces) {
    const error = findMissingDependency(build, name, trace);
    if (error) errors.set(name, error);
  }
  return errors;
}

function findMissingDependency(build: FinishedBuild, name: string, trace: Trace): string | undefined {
  const waitedFor = new Set<string>();
  for (const [index, group] of trace.steps.entries()) {
    for (const other of listTasksWaitedFor(build, name, index)) waitedFor.add(other);
    for (const path of group.flatMap(([key]) => build.versions.listFiles(key))) {
      const provider = build.providers.get(path) ?? name;
      if (provider === name || isReachable(build, waitedFor, provider)) continue;
      // Of two tasks that both write a file, the reader may have waited for the first.
      const writers = build.graph.outputIndex.findMatchingOwners(path);
      const sharers = writers.filter((writer) => build.graph.mayShareOutputs(writer, provider));
      if (sharers.some((writer) => writer === name || isReachable(build, waitedFor, writer))) continue;
      return describeMissingDependency(name, provider, path);
    }
  }
  return undefined;
}

/** Lists the tasks that a task waited for before it observed one group of its requirements. */
function listTasksWaitedFor({ graph, traces }: FinishedBuild, name: string, groupIndex: number): string[] {
  if (groupIndex === 0) return graph.listPrerequisites(name).map(({ to }) => to);
  const requirements = listRequirements(traces.get(name)?.steps[groupIndex] ?? []);
  return graph.findProviders(name, requirements).map(({ to }) => to);
}

/** Returns whether `target` is one of these tasks, or a task that one of them waited for, directly or not. */
function isReachable(build: FinishedBuild, starts: ReadonlySet<string>, target: string): boolean {
  if (starts.has(target)) return true;
  const reached = new Set(starts);
  for (const name of reached) {
    const groups = build.traces.get(name)?.steps ?? [];
    for (const index of groups.keys()) {
      for (const other of listTasksWaitedFor(build, name, index)) reached.add(other);
    }
    if (reached.has(target)) return true;
  }
  return false;
}
