// Decides whether a task is skipped, restored or run. The scheduler decides when that happens.
import { readLog } from '../../store/store.js';
import {
  computeFingerprint,
  describeChange,
  listRequirements,
  type RequirementGroup,
  type Trace,
  type TraceSource,
} from '../../store/trace.js';
import { NOT_CACHED, type TaskStatus } from '../dirty-check.js';
import { findChangedOutput, findNewSourceAmongOutputs } from '../output-checks.js';
import { restoreOutputs } from '../outputs/restore.js';
import { BlockedError, INTERRUPTED, type RebuildResult, toFailedResult } from './rebuild-result.js';
import { storeResult } from './recording.js';
import { runTask } from './runner.js';
import type { BuildServices } from './services.js';

export class Rebuilder {
  constructor(private readonly services: BuildServices) {}

  /** Never rejects: a failure is a result too. */
  async bringUpToDate(name: string, status: TaskStatus): Promise<RebuildResult> {
    const { context, ownership } = this.services;
    try {
      const result = await this.skipRestoreOrRun(name, status);
      if (result.trace) {
        if (result.outcome === 'skipped') ownership.providers.claim(name, result.trace.outputs);
        context.results.set(name, result.trace.result);
      }
      return result;
    } catch (error) {
      return toFailedResult(error);
    }
  }

  private async skipRestoreOrRun(name: string, status: TaskStatus): Promise<RebuildResult> {
    const { context, versions, signal } = this.services;
    const { built } = context.getRecord(name);
    if (built && status.state === 'present')
      return { outcome: 'skipped', reason: status.reason, trace: built };

    await this.services.buildDeclared(name);
    if (signal.aborted) throw new BlockedError(INTERRUPTED);
    if (context.graph.getTask(name).cache === false) return runTask(this.services, name, NOT_CACHED);

    const declared = await versions.observe(name, versions.listDeclared(name));
    const change = built && (await this.findChange(name, built, declared));
    if (built && !change)
      return { outcome: 'skipped', reason: 'what it depends on came out the same', trace: built };

    // A task that wrote undeclared files last time would not get them back from a restore.
    const mayRestore = context.graph.isRestorable(name) && !built?.isIncomplete;
    const restored = mayRestore ? await this.restore(name, computeFingerprint(name, declared)) : undefined;
    if (!restored) return runTask(this.services, name, change ?? status.reason);
    return {
      outcome: 'restored',
      reason: change ?? 'the cache has a result for the same inputs',
      ...restored,
    };
  }

  private async findChange(
    name: string,
    built: Trace,
    declared: RequirementGroup,
  ): Promise<string | undefined> {
    const { context } = this.services;
    return (
      describeChange(built.steps[0] ?? [], declared) ??
      (await this.findChangeInDiscovered(name, built)) ??
      findChangedOutput(context, name, built) ??
      findNewSourceAmongOutputs(context, name, built)
    );
  }

  /** Checks the groups in order, so that nothing is built that the task would no longer ask for. */
  private async findChangeInDiscovered(name: string, trace: Trace): Promise<string | undefined> {
    for (const group of trace.steps.slice(1)) {
      const change = describeChange(
        group,
        await this.services.buildDiscovered(name, listRequirements(group)),
      );
      if (change) return change;
    }
    return undefined;
  }

  private async restore(
    name: string,
    fingerprint: string,
  ): Promise<{ trace: Trace; log: Buffer } | undefined> {
    const { context, ownership } = this.services;
    for await (const source of this.listSources(fingerprint)) {
      for (const trace of source.traces(fingerprint)) {
        if (await this.findChangeInDiscovered(name, trace)) continue;
        if (findNewSourceAmongOutputs(context, name, trace)) continue;
        if (!restoreOutputs(ownership, name, trace, source)) continue;
        ownership.providers.claim(name, trace.outputs);
        const log = readLog(source, trace);
        if (source !== context.store) storeResult(context, name, trace, log);
        return { trace, log };
      }
    }
    return undefined;
  }

  private async *listSources(fingerprint: string): AsyncIterable<TraceSource> {
    const { store, options } = this.services.context;
    yield store;
    const remoteCaches = options.remoteCaches ?? options.elsewhere;
    if (remoteCaches) yield* remoteCaches(fingerprint);
  }
}
