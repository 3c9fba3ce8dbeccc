// This is the engine's entry point. It connects the dirty check, the scheduler and the rebuilder for one build.
import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { addTo } from '../../../common/collections.js';
import type { FileTree } from '../../store/files.js';
import type { Trace } from '../../store/trace.js';
import { BuildContext } from '../build-context.js';
import {
  type Checkpoint,
  type CheckpointEntry,
  digestTrace,
  readRecordsStamp,
  reportUnchanged,
  UNCHANGED,
} from '../checkpoint.js';
import { checkTargets, DirtyCheck, type TaskStatus } from '../dirty-check.js';
import { FolderScanner } from '../outputs/folder-scan.js';
import { Ownership } from '../outputs/ownership.js';
import { sortDependenciesFirst } from '../report-order.js';
import type { BuildOptions, TaskReport } from '../task.js';
import type { Prerequisite } from '../task-graph.js';
import { Versions } from '../versions.js';
import { findMissingDependencies } from './missing-dependencies.js';
import { BlockedError, INTERRUPTED, type RebuildResult } from './rebuild-result.js';
import { Rebuilder } from './rebuilder.js';
import { Scheduler } from './scheduler.js';
import { Slots } from './slots.js';
import { warnOfUnmatchedInputs } from './unmatched-inputs.js';

// After this delay the first commands are running, so the engine has time to write its caches.
const IDLE_AFTER_MS = 100;
const NO_LOG = Buffer.alloc(0);

/**
 * Brings the targets up to date, and reports on them and their dependencies, dependencies first. A failed task is
 * reported, not thrown. Invalid declarations throw an `InputError`. It first waits for any other build in this root.
 */
export function build(options: BuildOptions): Promise<TaskReport[]> {
  return continueBuild(options, {});
}

/** Holds what the caller has just found out about the tree, so that the build need not check it again. @internal */
export interface HeadStart {
  readonly files?: FileTree;
  /** The tasks that a checkpoint shows to be up to date, and the checkpoint's stamp. */
  readonly unchanged?:
    | { readonly tasks: ReadonlyMap<string, CheckpointEntry>; readonly recordsStamp: string }
    | undefined;
  readonly onCheckpoint?: ((checkpoint: Checkpoint) => void) | undefined;
  /** This is called once if the build has to wait for its tasks. What it does then takes no time from the build. */
  readonly onIdle?: () => void;
}

/** Works like `build`, but it does not repeat what the caller has done. @internal */
export async function continueBuild(
  options: BuildOptions,
  { files, unchanged, onCheckpoint, onIdle }: HeadStart,
): Promise<TaskReport[]> {
  const context = new BuildContext(options, files);
  context.graph.validateTargets(context.targets);
  return context.withLock(async () => {
    const stillHolds = unchanged?.recordsStamp === readRecordsStamp(context.store);
    // Without a checkpoint, nothing shows that no other run wrote to the files since the caller looked at them.
    if (!stillHolds) context.files.invalidate();
    const running = new Build(context, stillHolds ? unchanged.tasks : new Map());
    const idleTimer = setTimeout(() => {
      context.saveNewHashes();
      onIdle?.();
    }, IDLE_AFTER_MS);
    const reports = await running.run().finally(() => clearTimeout(idleTimer));
    context.saveNewHashes();
    onCheckpoint?.({
      recordsStamp: readRecordsStamp(context.store),
      entries: running.listCheckpointEntries(),
    });
    return reports;
  });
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

  private hasUnmatchedInputs = false;

  constructor(
    private readonly context: BuildContext,
    private readonly unchanged: ReadonlyMap<string, CheckpointEntry>,
  ) {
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
      slots: new Slots(Math.max(1, jobs), (name) => graph.findTasksWithOverlappingOutputs(name)),
      buildDeclared: (name) => this.waitFor(name, graph.listPrerequisites(name), true),
      buildDiscovered: async (name, requirements) => {
        await this.waitFor(name, graph.findProviders(name, requirements), false);
        return this.versions.observe(name, requirements);
      },
    });
  }

  async run(): Promise<TaskReport[]> {
    const { context } = this;
    for (const { name, dependencies, result } of this.unchanged.values()) {
      this.dirtyCheck.statuses.set(name, { state: 'present', reason: UNCHANGED, dependencies });
      context.results.set(name, result);
    }
    const targets = context.targets.filter((name) => !this.unchanged.has(name));
    this.skipUnchanged(context.targets);
    await this.dirtyCheck.check(targets);
    await Promise.all(targets.map((name) => this.scheduler.request(name)));
    this.ownership.backups.finish();
    if ([...this.reports.values()].some(({ outcome }) => outcome !== 'skipped'))
      this.failTasksWithMissingDependencies();
    this.hasUnmatchedInputs = warnOfUnmatchedInputs(context, this.traces);
    const dependencies = new Map(
      [...this.reports.keys()].map((name) => [name, this.dependencies.get(name) ?? []]),
    );
    return sortDependenciesFirst(dependencies).map((name) => this.reports.get(name) as TaskReport);
  }

  /** Call this after `run`. */
  listCheckpointEntries(): CheckpointEntry[] {
    // Only the full check repeats that warning.
    if (this.hasUnmatchedInputs) return [];
    const { graph } = this.context;
    const entries = [...this.unchanged.values()];
    for (const name of this.traces.keys()) {
      const task = graph.getTask(name);
      const { built } = this.context.getRecord(name);
      const digest = built && digestTrace(task, built);
      if (!built || !digest) continue;
      const dependencies = [...new Set(this.dependencies.get(name))];
      const providers = graph.findProviders(name, task.requires ?? []).map(({ to }) => to);
      const others = new Set([...providers, ...graph.findTasksWithOverlappingOutputs(name)]);
      const neighbours = [...others].filter((other) => !dependencies.includes(other));
      const outputs = built.outputs.map(({ path }) => path);
      entries.push({
        name,
        digest,
        outputs,
        dependencies,
        neighbours,
        result: built.result,
        seconds: built.seconds,
      });
    }
    return entries;
  }

  /** Reports those of the tasks that are unchanged, with their dependencies, which are unchanged too. */
  private skipUnchanged(names: readonly string[]): void {
    const pending = new Set(names);
    for (const name of pending) {
      const entry = this.unchanged.get(name);
      if (!entry || this.reports.has(name)) continue;
      const report = reportUnchanged(entry);
      this.reports.set(name, report);
      this.dependencies.set(name, [...entry.dependencies]);
      this.context.options.events?.finished?.(report, NO_LOG);
      for (const dependency of entry.dependencies) pending.add(dependency);
    }
  }

  private async visit(name: string): Promise<TaskReport> {
    if (this.unchanged.has(name)) {
      this.skipUnchanged([name]);
      return this.reports.get(name) as TaskReport;
    }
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

  private report(name: string, { outcome, reason, log = NO_LOG, trace }: RebuildResult): TaskReport {
    const { state } = this.dirtyCheck.statuses.get(name) as TaskStatus;
    const report = { name, state, outcome, reason, seconds: trace?.seconds };
    this.reports.set(name, report);
    if (trace) this.traces.set(name, trace);
    this.context.options.events?.finished?.(report, log);
    return report;
  }

  private failTasksWithMissingDependencies(): void {
    const { context, versions, traces } = this;
    const providers = this.ownership.providers.byPath;
    for (const [name, reason] of findMissingDependencies({
      graph: context.graph,
      versions,
      traces,
      providers,
    })) {
      context.updateRecord(name, { built: undefined });
      this.report(name, { outcome: 'failed', reason });
    }
  }
}
