import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { addTo } from '../../../common/collections.js';
import type { Trace } from '../../store/trace.js';
import { BuildContext } from '../build-context.js';
import { checkTargets, DirtyCheck, dependenciesFirst, type Finding } from '../dirty-check.js';
import { Outputs } from '../outputs/outputs.js';
import type { BuildOptions, TaskReport } from '../task.js';
import type { Prerequisite } from '../task-graph.js';
import { Versions } from '../versions.js';
import { findEarlyReads } from './early-reads.js';
import { Blocked, INTERRUPTED, Rebuilder, type Verdict } from './rebuilder.js';
import { Scheduler } from './scheduler.js';
import { Slots } from './slots.js';

/**
 * Brings the targets up to date, and reports on them and all under them, dependencies first. A failed task is
 * reported, not thrown. Throws an `InputError` when the declarations are unsound. Waits for any other build here.
 */
export async function build(options: BuildOptions): Promise<TaskReport[]> {
  const context = new BuildContext(options);
  context.graph.checkUnder(context.targets);
  return context.exclusively(() => new Build(context).run());
}

/** The state of the targets and all under them. It asks probes, but runs no task and writes nothing. */
export async function dryRun(options: BuildOptions): Promise<TaskReport[]> {
  const context = new BuildContext(options);
  context.graph.checkUnder(context.targets);
  return checkTargets(context);
}

class Build {
  private readonly versions: Versions;
  private readonly survey: DirtyCheck;
  private readonly outputs: Outputs;
  private readonly rebuilder: Rebuilder;
  private readonly signal: AbortSignal;
  private readonly scheduler = new Scheduler((name) => this.visit(name));
  private readonly reports = new Map<string, TaskReport>();
  private readonly traces = new Map<string, Trace>();
  private readonly waited = new Map<string, string[]>();

  constructor(private readonly context: BuildContext) {
    const { jobs = availableParallelism(), signal = new AbortController().signal } = context.options;
    setMaxListeners(0, signal);
    this.signal = signal;
    this.versions = new Versions(context);
    this.survey = new DirtyCheck(context, this.versions);
    this.outputs = new Outputs(context);
    this.rebuilder = new Rebuilder({
      context,
      signal,
      versions: this.versions,
      outputs: this.outputs,
      slots: new Slots(Math.max(1, jobs), (name) => context.graph.tasksWithOverlappingOutputs(name)),
      waitFor: (...wait) => this.waitFor(...wait),
    });
  }

  async run(): Promise<TaskReport[]> {
    const { context } = this;
    await this.survey.cover(context.targets);
    await Promise.all(context.targets.map((name) => this.scheduler.demand(name)));
    if ([...this.reports.values()].some(({ outcome }) => outcome !== 'skipped')) this.failEarlyReaders();
    if (context.files.hasNewHashes) context.store.saveKnownHashes(context.files.hashes);
    const under = new Map([...this.reports.keys()].map((name) => [name, this.waited.get(name) ?? []]));
    return dependenciesFirst(under).map((name) => this.reports.get(name) as TaskReport);
  }

  private async visit(name: string): Promise<TaskReport> {
    await this.survey.cover([name]);
    const finding = this.survey.findings.get(name) as Finding;
    // All under a present task is present too. Visiting it looks at no file, and makes its results known.
    if (finding.state === 'present') {
      this.waited.set(name, [...finding.under]);
      await Promise.all(finding.under.map((other) => this.scheduler.demand(other)));
    }
    return this.report(name, await this.rebuilder.bringUpToDate(name, finding));
  }

  private async waitFor(name: string, others: readonly Prerequisite[], isDeclared: boolean): Promise<void> {
    for (const { to } of others) addTo(this.waited, name, to);
    const reports = await this.scheduler.waitFor(name, others, isDeclared);
    const bad = reports.find(({ outcome }) => outcome === 'failed' || outcome === 'blocked');
    if (!bad) return;
    if (this.signal.aborted) throw new Blocked(INTERRUPTED);
    throw new Blocked(bad.outcome === 'failed' ? `"${bad.name}" failed` : bad.reason);
  }

  private report(name: string, { outcome, reason, log = Buffer.alloc(0), trace }: Verdict): TaskReport {
    const { state } = this.survey.findings.get(name) as Finding;
    const report = { name, state, outcome, reason, seconds: trace?.seconds };
    this.reports.set(name, report);
    if (trace) this.traces.set(name, trace);
    this.context.options.events?.finished?.(report, log);
    return report;
  }

  private failEarlyReaders(): void {
    const faults = findEarlyReads(this.context, this.versions, this.traces, this.outputs.providers);
    for (const [name, reason] of faults) {
      this.context.update(name, { built: undefined });
      this.report(name, { outcome: 'failed', reason });
    }
  }
}
