// Finds the tasks whose inputs or outputs changed, and marks their dependents. Nothing is built or written.
import { addTo } from '../../common/collections.js';
import { errorMessage } from '../../common/errors.js';
import { isInside, joinPath } from '../../common/paths.js';
import { buildGraph, namesOf } from '../../graph/digraph.js';
import { findCycles } from '../../graph/groups.js';
import { isOfKind, keyName, parseKeyPatterns, type Requirement } from '../store/keys.js';
import { describeChange, listRequirements, type Observation, type Trace } from '../store/trace.js';
import type { BuildContext } from './build-context.js';
import { UNCHANGED } from './checkpoint.js';
import { findChangedOutput, findNewSourceAmongOutputs } from './output-checks.js';
import { sortDependenciesFirst } from './report-order.js';
import type { State, TaskReport } from './task.js';
import { Versions } from './versions.js';

export const NOT_CACHED = 'caching is turned off for it';

export interface TaskStatus {
  readonly state: State;
  readonly reason: string;
  /** The tasks that it directly depends on, whether declared or discovered during its last run. */
  readonly dependencies: readonly string[];
}

/** Reports the state of the targets and all their dependencies, dependencies first. A cycle is no error here. */
export async function checkTargets(context: BuildContext): Promise<TaskReport[]> {
  const dirtyCheck = new DirtyCheck(context, new Versions(context));
  await dirtyCheck.check(context.targets);
  const dependencies = new Map([...dirtyCheck.statuses].map(([name, status]) => [name, status.dependencies]));
  return sortDependenciesFirst(dependencies).map((name): TaskReport => {
    const { state, reason } = dirtyCheck.statuses.get(name) as TaskStatus;
    return { name, state, outcome: 'skipped', reason, seconds: context.getRecord(name).seconds };
  });
}

export class DirtyCheck {
  readonly statuses = new Map<string, TaskStatus>();
  /** The caller's list of changed files. When it is undefined, every file is checked. */
  private readonly dirtyPaths: readonly string[] | undefined;

  constructor(
    private readonly context: BuildContext,
    private readonly versions: Versions,
  ) {
    this.dirtyPaths = context.options.dirty?.map((path) => joinPath(path));
  }

  /** Finds the status of these tasks and their dependencies, except for those that already have one. */
  async check(names: readonly string[]): Promise<void> {
    const batch = new Map<string, TaskStatus>();
    const pending = new Set(names);
    for (const name of pending) {
      if (this.statuses.has(name)) continue;
      const dependencies = listDependencies(this.context, name);
      for (const dependency of dependencies) pending.add(dependency);
      batch.set(name, { state: 'present', reason: UNCHANGED, dependencies });
    }
    if (batch.size === 0) return;
    await Promise.all(
      [...batch].map(async ([name, status]) =>
        batch.set(name, { ...status, ...(await this.findOwnChange(name)) }),
      ),
    );
    this.markDependents(batch);
    for (const [name, status] of batch) {
      // Another call may have checked the task while this one waited.
      if (!this.statuses.has(name)) this.statuses.set(name, status);
    }
  }

  /** Changes `present` to `recheck` for each task in the batch that depends on one that is not present. */
  private markDependents(batch: Map<string, TaskStatus>): void {
    const dependents = new Map<string, string[]>();
    for (const [name, { dependencies }] of batch) {
      for (const dependency of dependencies) addTo(dependents, dependency, name);
    }
    const getState = (name: string): State | undefined => (this.statuses.get(name) ?? batch.get(name))?.state;
    const markRecheck = (name: string, reason: string): void => {
      batch.set(name, { ...(batch.get(name) as TaskStatus), state: 'recheck', reason });
    };
    // Discovered and declared dependencies can form a cycle together. Only the scheduler can report that cycle.
    const graph = buildGraph(new Map([...batch].map(([name, { dependencies }]) => [name, dependencies])));
    for (const name of namesOf(graph, findCycles(graph.next).flat())) {
      if (getState(name) === 'present') markRecheck(name, 'it may be on a cycle');
    }
    const stale = [...dependents.keys()].filter((name) => getState(name) !== 'present');
    for (const name of stale) {
      const condition = getState(name) === 'missing' ? 'is not built' : 'may change';
      for (const dependent of dependents.get(name) ?? []) {
        if (getState(dependent) !== 'present') continue;
        markRecheck(dependent, `"${name}", which it depends on, ${condition}`);
        stale.push(dependent);
      }
    }
  }

  private async findOwnChange(name: string): Promise<Pick<TaskStatus, 'state' | 'reason'> | undefined> {
    const { built, made, seconds, before } = this.context.getRecord(name);
    if (!built) {
      const hasRun = made.length > 0 || seconds !== undefined || before !== undefined;
      return { state: 'missing', reason: hasRun ? 'its last run left no result' : 'it has never been built' };
    }
    if (this.context.graph.getTask(name).cache === false) return { state: 'recheck', reason: NOT_CACHED };
    const reason = await this.describeFirstChange(name, built).catch(errorMessage);
    return reason === undefined ? undefined : { state: 'recheck', reason };
  }

  private async describeFirstChange(name: string, built: Trace): Promise<string | undefined> {
    for (const [index, group] of built.steps.entries()) {
      const requirements = index === 0 ? this.versions.listDeclared(name) : listRequirements(group);
      const reusable = this.dirtyPaths ? group : group.filter(([key]) => isOfKind(key, 'task'));
      const recorded = new Map(reusable.map((observation) => [observation[0], observation]));
      const now = await this.versions.observe(name, requirements, (key) =>
        this.assumeVersion(key, recorded.get(key)),
      );
      const change = describeChange(group, now);
      if (change) return change;
    }
    const mayBeDirty = (path: string): boolean =>
      this.dirtyPaths?.some((dirty) => isInside(dirty, path)) ?? true;
    return (
      findChangedOutput(this.context, name, built, mayBeDirty) ??
      findNewSourceAmongOutputs(this.context, name, built)
    );
  }

  /** Returns a requirement's version when it is known without reading a file, and otherwise undefined. */
  private assumeVersion(key: Requirement, recorded: Observation | undefined): Observation | undefined {
    if (isOfKind(key, 'task')) return this.assumeTaskResult(key, recorded);
    if (!this.dirtyPaths) return undefined;
    if (isOfKind(key, 'file')) return this.mayHaveChanged(keyName(key)) ? undefined : recorded;
    if (!isOfKind(key, 'files')) return undefined;
    return parseKeyPatterns(key).some(({ base }) => this.mayHaveChanged(base)) ? undefined : recorded;
  }

  private assumeTaskResult(key: Requirement, recorded: Observation | undefined): Observation | undefined {
    const dependency = keyName(key);
    if (!this.context.graph.tasks.has(dependency)) return undefined;
    const { built } = this.context.getRecord(dependency);
    // No change is reported for an unbuilt dependency, because `markDependents` gives a clearer reason.
    if (!built) return recorded;
    // The latest result counts, because another run may have rebuilt the dependency.
    return [key, built.result];
  }

  private mayHaveChanged(path: string): boolean {
    // Another run may have rebuilt a generated file, and the caller's list would not show that.
    if (this.context.graph.outputIndex.findNearbyPatterns(path).length > 0) return true;
    return this.dirtyPaths?.some((dirty) => isInside(path, dirty) || isInside(dirty, path)) ?? true;
  }
}

/** Lists the tasks that a task directly depends on, whether declared or discovered during its last run. */
export function listDependencies(context: BuildContext, name: string): string[] {
  const discovered = (context.getRecord(name).built?.steps ?? []).slice(1).map(listRequirements);
  const prerequisites = [
    ...context.graph.listPrerequisites(name),
    ...discovered.flatMap((requirements) => context.graph.findProviders(name, requirements)),
  ];
  return [...new Set(prerequisites.map(({ to }) => to))].filter((to) => context.graph.tasks.has(to));
}
