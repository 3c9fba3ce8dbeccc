import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { addTo } from '../../../common/collections.js';
import type { FileTree } from '../../store/files.js';
import type { Trace } from '../../store/trace.js';
import { BuildContext } from '../build-context.js';
import { checkTargets, DirtyCheck, sortDependenciesFirst, type TaskStatus } from '../dirty-check.js';
import { FolderScanner } from '../outputs/folder-scan.js';
import { Ownership } from '../outputs/ownership.js';
import type { BuildOptions, TaskReport } from '../task.js';
import type { Prerequisite } from '../task-graph.js';
import { Versions } from '../versions.js';
import { findEarlyReads } from './early-reads.js';
import { BlockedError, INTERRUPTED, type RebuildResult } from './rebuild-result.js';
import { Rebuilder } from './rebuilder.js';
import { Scheduler } from './scheduler.js';
import { Slots } from './slots.js';
import { warnOfUnmatchedInputs } from './unmatched-inputs.js';

/**
 * Brings the targets up to date, and reports on them and their dependencies, dependencies first. A failed task is
 * reported, not thrown. Invalid declarations throw an `InputError`. It first waits for any other build in this root.
 */
export function build(options: BuildOptions): Promise<TaskReport[]> {
  return buildWithFiles(options, undefined);
}

/** Like `build`, for a caller that has just looked at the same files. */
export async function buildWithFiles(
  options: BuildOptions,
  files: FileTree | undefined,
): Promise<TaskReport[]> {
  const context = new BuildContext(options, files);
  context.graph.validateTargets(context.targets);
  return context.withLock(() => new Build(context).run());
}

/** Reports the state of the targets and their dependencies. It runs probes, but runs no task and writes nothing. */
export async function dryRun(options: BuildOptions): Promise<TaskReport[]> {
  const context = new BuildContext(options);
  context.graph.validateTargets(context.targets);
  return checkTargets(context);
}

class Build {
  private readonly versions: Versions;
  private readonly dirtyCheck: DirtyCheck;
  private readonly ownership: Ownership;
  private readonly rebuilder: Rebuilder;
  private readonly signal: AbortSignal;
  private readonly scheduler = new Scheduler((name) => this.visit(name));
  private readonly reports = new Map<string, TaskReport>();
  private readonly traces = new Map<string, Trace>();
  /** Maps each task to the tasks that it waited for in this build. */
  private readonly dependencies = new Map<string, string[]>();

  constructor(private readonly context: BuildContext) {
    const { graph, options } = context;
    const { jobs = availableParallelism(), signal = new AbortController().signal } = options;
    setMaxListeners(0, signal);
    this.signal = signal;
    this.versions = new Versions(context);
    this.dirtyCheck = new DirtyCheck(context, this.versions);
    this.ownership = new Ownership(context);
    this.rebuilder = new Rebuilder({
      context,
      signal,
      versions: this.versions,
      ownership: this.ownership,
      scanner: new FolderScanner(context),
      slots: new Slots(Math.max(1, jobs), (name) => graph.tasksWithOverlappingOutputs(name)),
      buildDeclared: (name) => this.waitFor(name, graph.prerequisitesOf(name), true),
      buildDiscovered: async (name, requirements) => {
        await this.waitFor(name, graph.findProviders(name, requirements), false);
        return this.versions.observe(name, requirements);
      },
    });
  }

  async run(): Promise<TaskReport[]> {
    const { context } = this;
    await this.dirtyCheck.check(context.targets);
    await Promise.all(context.targets.map((name) => this.scheduler.request(name)));
    this.ownership.backups.finish();
    if ([...this.reports.values()].some(({ outcome }) => outcome !== 'skipped')) this.failEarlyReaders();
    warnOfUnmatchedInputs(context, this.traces);
    if (context.files.hasNewHashes) context.store.saveKnownHashes(context.files.hashes);
    const dependencies = new Map(
      [...this.reports.keys()].map((name) => [name, this.dependencies.get(name) ?? []]),
    );
    return sortDependenciesFirst(dependencies).map((name) => this.reports.get(name) as TaskReport);
  }

  private async visit(name: string): Promise<TaskReport> {
    await this.dirtyCheck.check([name]);
    const status = this.dirtyCheck.statuses.get(name) as TaskStatus;
    // The dependencies of a present task are present too. Visiting them reads no file, and registers their results.
    if (status.state === 'present') {
      this.dependencies.set(name, [...status.dependencies]);
      await Promise.all(status.dependencies.map((dependency) => this.scheduler.request(dependency)));
    }
    return this.report(name, await this.rebuilder.bringUpToDate(name, status));
  }

  private async waitFor(
    name: string,
    prerequisites: readonly Prerequisite[],
    isDeclared: boolean,
  ): Promise<void> {
    for (const { to } of prerequisites) addTo(this.dependencies, name, to);
    const reports = await this.scheduler.waitFor(name, prerequisites, isDeclared);
    const unbuilt = reports.find(({ outcome }) => outcome === 'failed' || outcome === 'blocked');
    if (!unbuilt) return;
    if (this.signal.aborted) throw new BlockedError(INTERRUPTED);
    throw new BlockedError(unbuilt.outcome === 'failed' ? `"${unbuilt.name}" failed` : unbuilt.reason);
  }

  private report(name: string, { outcome, reason, log = Buffer.alloc(0), trace }: RebuildResult): TaskReport {
    const { state } = this.dirtyCheck.statuses.get(name) as TaskStatus;
    const report = { name, state, outcome, reason, seconds: trace?.seconds };
    this.reports.set(name, report);
    if (trace) this.traces.set(name, trace);
    this.context.options.events?.finished?.(report, log);
    return report;
  }

  private failEarlyReaders(): void {
    const { context, versions, traces } = this;
    const providers = this.ownership.providers.byPath;
    for (const [name, reason] of findEarlyReads({ graph: context.graph, versions, traces, providers })) {
      context.updateRecord(name, { built: undefined });
      this.report(name, { outcome: 'failed', reason });
    }
  }
}
