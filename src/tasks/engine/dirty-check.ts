// Finds the dirty keys and spreads them upward. Nothing is built or written.
import { addTo } from '../../common/collections.js';
import { errorMessage } from '../../common/errors.js';
import { isInside, joinPath } from '../../common/paths.js';
import { buildGraph, namesOf } from '../../graph/digraph.js';
import { findCycles } from '../../graph/groups.js';
import { postOrder } from '../../graph/order.js';
import { isOfKind, keyName, parseKeyPatterns, type Requirement } from '../store/keys.js';
import { describeChange, requirementsOf, type Seen, type Trace } from '../store/trace.js';
import type { BuildContext } from './build-context.js';
import { changedOutput, overlookedSource } from './output-checks.js';
import type { State, TaskReport } from './task.js';
import { Versions } from './versions.js';

export interface Finding {
  readonly state: State;
  readonly reason: string;
  /** The tasks directly under it, declared or discovered when it was built. */
  readonly under: readonly string[];
}

/** The state of the targets and all under them, dependencies first. A cycle is no error here. */
export async function checkTargets(context: BuildContext): Promise<TaskReport[]> {
  const survey = new DirtyCheck(context, new Versions(context));
  await survey.cover(context.targets);
  const under = new Map([...survey.findings].map(([name, finding]) => [name, finding.under]));
  return dependenciesFirst(under).map((name): TaskReport => {
    const { state, reason } = survey.findings.get(name) as Finding;
    return { name, state, outcome: 'skipped', reason, seconds: context.record(name).seconds };
  });
}

export class DirtyCheck {
  readonly findings = new Map<string, Finding>();
  private readonly dirty: readonly string[] | undefined;

  constructor(
    private readonly context: BuildContext,
    private readonly versions: Versions,
  ) {
    this.dirty = context.options.dirty?.map((path) => joinPath(path));
  }

  /** Finds the state of these tasks and of all under them that have none yet. */
  async cover(names: readonly string[]): Promise<void> {
    const fresh = new Map<string, Finding>();
    const pending = new Set(names);
    for (const name of pending) {
      if (this.findings.has(name)) continue;
      const under = tasksUnder(this.context, name);
      for (const other of under) pending.add(other);
      fresh.set(name, { state: 'present', reason: 'nothing under it changed', under });
    }
    if (fresh.size === 0) return;
    await Promise.all(
      [...fresh].map(async ([name, finding]) =>
        fresh.set(name, { ...finding, ...(await this.ownDirt(name)) }),
      ),
    );
    this.spread(fresh);
    for (const [name, finding] of fresh) if (!this.findings.has(name)) this.findings.set(name, finding);
  }

  private spread(fresh: Map<string, Finding>): void {
    const dependents = new Map<string, string[]>();
    for (const [name, { under }] of fresh) for (const other of under) addTo(dependents, other, name);
    const stateOf = (name: string): State | undefined => (this.findings.get(name) ?? fresh.get(name))?.state;
    const recheck = (name: string, reason: string): void =>
      void fresh.set(name, { ...(fresh.get(name) as Finding), state: 'recheck', reason });
    // Stored and declared dependencies can form a cycle together, which only a visit can report.
    const graph = buildGraph(new Map([...fresh].map(([name, { under }]) => [name, under])));
    for (const name of namesOf(graph, findCycles(graph.next).flat())) {
      if (stateOf(name) === 'present') recheck(name, 'it may be on a cycle');
    }
    const stale = [...dependents.keys()].filter((name) => stateOf(name) !== 'present');
    for (const name of stale) {
      for (const dependent of dependents.get(name) ?? []) {
        if (stateOf(dependent) !== 'present') continue;
        const trouble = stateOf(name) === 'missing' ? 'is not built' : 'may change';
        recheck(dependent, `"${name}", which it depends on, ${trouble}`);
        stale.push(dependent);
      }
    }
  }

  private async ownDirt(name: string): Promise<Omit<Finding, 'under'> | undefined> {
    const { built, made, seconds, before } = this.context.record(name);
    if (!built) {
      const hasRun = made.length > 0 || seconds !== undefined || before !== undefined;
      return { state: 'missing', reason: hasRun ? 'its last run left no result' : 'it has never been built' };
    }
    const reason = await this.firstChange(name, built).catch(errorMessage);
    return reason === undefined ? undefined : { state: 'recheck', reason };
  }

  private async firstChange(name: string, built: Trace): Promise<string | undefined> {
    for (const [at, step] of built.steps.entries()) {
      const requirements = at === 0 ? this.versions.declaredBy(name) : requirementsOf(step);
      const assumable = this.dirty ? step : step.filter(([key]) => isOfKind(key, 'task'));
      const stored = new Map(assumable.map((seen) => [seen[0], seen]));
      const now = await this.versions.observe(name, requirements, (key) => this.assume(key, stored.get(key)));
      const change = describeChange(step, now);
      if (change) return change;
    }
    const suspects = built.outputs.filter(({ path }) => this.mayBeDirty(path));
    return changedOutput(this.context, suspects) ?? overlookedSource(this.context, name, built);
  }

  private assume(key: Requirement, stored: Seen | undefined): Seen | undefined {
    const { context, dirty } = this;
    if (isOfKind(key, 'task')) {
      // Another run may have rebuilt it since. If it is not built, that spreads upward with a better reason.
      const built = context.graph.tasks.has(keyName(key)) && context.record(keyName(key)).built;
      return built ? [key, built.result] : built === undefined ? stored : undefined;
    }
    if (!dirty) return undefined;
    // A generated file may have been rebuilt by another run, which the caller's list would not show.
    const isTouched = (base: string): boolean =>
      dirty.some((path) => isInside(base, path) || isInside(path, base)) ||
      context.graph.outputIndex.near(base).length > 0;
    if (isOfKind(key, 'file')) return isTouched(keyName(key)) ? undefined : stored;
    return isOfKind(key, 'files') && !parseKeyPatterns(key).some(({ base }) => isTouched(base))
      ? stored
      : undefined;
  }

  private mayBeDirty(path: string): boolean {
    return this.dirty?.some((changed) => isInside(changed, path)) ?? true;
  }
}

export function tasksUnder(context: BuildContext, name: string): string[] {
  const discovered = (context.record(name).built?.steps ?? []).slice(1).map(requirementsOf);
  const prerequisites = [
    ...context.graph.prerequisitesOf(name),
    ...discovered.flatMap((requirements) => context.graph.prerequisitesFor(name, requirements)),
  ];
  return [...new Set(prerequisites.map(({ to }) => to))].filter((to) => context.graph.tasks.has(to));
}

export function dependenciesFirst(under: ReadonlyMap<string, readonly string[]>): string[] {
  const graph = buildGraph(under);
  return namesOf(graph, postOrder(graph.next));
}
