// Decides whether a task is skipped, restored or run. When it is visited is the scheduler's business.
import { errorMessage } from '../../../common/errors.js';
import { kindOnDisk } from '../../../snapshot/disk.js';
import { parseVersion } from '../../store/hashes.js';
import { isOfKind, namesOfKind, type Requirement } from '../../store/keys.js';
import { readLog } from '../../store/store.js';
import {
  computeFingerprint,
  describeChange,
  requirementsOf,
  type Step,
  type Trace,
  type TraceSource,
} from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import type { Finding } from '../dirty-check.js';
import { changedOutput, overlookedSource } from '../output-checks.js';
import type { Outputs } from '../outputs/outputs.js';
import type { Outcome } from '../task.js';
import type { Prerequisite } from '../task-graph.js';
import type { Versions } from '../versions.js';
import { execute } from './execution.js';
import type { Slots } from './slots.js';

export interface Verdict {
  readonly outcome: Outcome;
  readonly reason: string;
  readonly log?: Buffer;
  /** For a task that is up to date. */
  readonly trace?: Trace;
}

/** The task cannot go on, through no fault of its own. */
export class Blocked extends Error {}

export interface Parts {
  readonly context: BuildContext;
  readonly versions: Versions;
  readonly outputs: Outputs;
  readonly slots: Slots;
  readonly signal: AbortSignal;
  /** Brings other tasks up to date. Rejects with `Blocked` when one of them is not. */
  waitFor(name: string, prerequisites: readonly Prerequisite[], isDeclared: boolean): Promise<void>;
}

export const INTERRUPTED = 'the build was interrupted';

export class Rebuilder {
  constructor(private readonly parts: Parts) {}

  async bringUpToDate(name: string, finding: Finding): Promise<Verdict> {
    try {
      const verdict = await this.decide(name, finding);
      if (verdict.trace) {
        if (verdict.outcome !== 'ran') this.parts.outputs.claim(name, verdict.trace.outputs);
        this.parts.context.results.set(name, verdict.trace.result);
      }
      return verdict;
    } catch (error) {
      return verdictOf(error);
    }
  }

  private async decide(name: string, finding: Finding): Promise<Verdict> {
    const { context, versions, waitFor, signal } = this.parts;
    const { built } = context.record(name);
    if (built && finding.state === 'present')
      return { outcome: 'skipped', reason: finding.reason, trace: built };

    await waitFor(name, context.graph.prerequisitesOf(name), true);
    if (signal.aborted) throw new Blocked(INTERRUPTED);
    const declared = await versions.observe(name, versions.declaredBy(name));
    const reason = built
      ? (describeChange(built.steps[0] ?? [], declared) ??
        (await this.changeInDiscovered(name, built)) ??
        changedOutput(context, built.outputs) ??
        overlookedSource(context, name, built))
      : finding.reason;
    if (reason === undefined) {
      return { outcome: 'skipped', reason: 'what it depends on came out the same', trace: built as Trace };
    }
    const restored = await this.restore(name, computeFingerprint(name, declared));
    return restored ? { outcome: 'restored', reason, ...restored } : this.run(name, reason);
  }

  /** In order, so that nothing is built that the task would no longer ask for. */
  private async changeInDiscovered(name: string, trace: Trace): Promise<string | undefined> {
    for (const step of trace.steps.slice(1)) {
      const change = describeChange(step, await this.bring(name, requirementsOf(step)));
      if (change) return change;
    }
    return undefined;
  }

  private async bring(name: string, requirements: readonly Requirement[]): Promise<Step> {
    const { context, versions, waitFor } = this.parts;
    await waitFor(name, context.graph.prerequisitesFor(name, requirements), false);
    return versions.observe(name, requirements);
  }

  private async restore(
    name: string,
    fingerprint: string,
  ): Promise<{ trace: Trace; log: Buffer } | undefined> {
    const { context, outputs } = this.parts;
    if (context.graph.task(name).trace === 'verifying') return undefined;
    for await (const source of this.sources(fingerprint)) {
      for (const trace of source.traces(fingerprint)) {
        if ((await this.changeInDiscovered(name, trace)) ?? overlookedSource(context, name, trace)) continue;
        if (!outputs.restore(name, trace, source)) continue;
        const log = readLog(source, trace);
        if (source !== context.store) this.keep(name, trace, log);
        return { trace, log };
      }
    }
    return undefined;
  }

  private async *sources(fingerprint: string): AsyncIterable<TraceSource> {
    const { store, options } = this.parts.context;
    yield store;
    yield* (options.remoteCaches ?? options.elsewhere)?.(fingerprint) ?? [];
  }

  private async run(name: string, reason: string): Promise<Verdict> {
    const { context, slots, signal } = this.parts;
    await slots.take(name);
    try {
      if (signal.aborted) throw new Blocked(INTERRUPTED);
      context.options.events?.started?.(name);
      return await this.runInSlot(name, reason);
    } finally {
      slots.release(name);
    }
  }

  private async runInSlot(name: string, reason: string): Promise<Verdict> {
    const { context, versions, outputs, slots, signal } = this.parts;
    const { graph, files, results } = context;
    // The wait for a slot may have been long.
    files.forget();
    const declared = await versions.observe(name, versions.declaredBy(name));
    const baseline = outputs.prepare(name);
    const { log, seconds, failure, ...discovered } = await execute(graph.task(name), {
      slots,
      signal,
      provide: (path) => outputs.expect(name, path, baseline),
      mustWait: (asked) => graph.prerequisitesFor(name, asked).some(({ to }) => !results.has(to)),
      require: async (asked) => {
        const unknown = namesOfKind(asked, 'task').find((other) => !graph.tasks.has(other));
        if (unknown !== undefined) throw graph.notATask(name, unknown);
        files.forget();
        return this.bring(name, versions.withoutOwn(name, [...new Set(asked)]));
      },
    });
    files.forget();
    const { outputs: written, ...ownership } = outputs.collect(name, baseline);
    context.update(name, { ...ownership, before: undefined });
    try {
      if (signal.aborted) throw new Error(INTERRUPTED);
      if (failure) throw failure.error;
      outputs.claim(name, written);
    } catch (error) {
      return { ...verdictOf(error), log };
    }
    const steps = [declared, ...discovered.steps];
    const trace = { steps, outputs: written, result: versions.computeResult(name, steps, written), seconds };
    await this.record(name, trace, log);
    return { outcome: 'ran', reason, log, trace };
  }

  /** A file edited during the run may have been read in either state, so such a run is not kept. */
  private async record(name: string, trace: Trace, log: Buffer): Promise<void> {
    const { context, versions } = this.parts;
    for (const step of trace.steps) {
      const read = step.filter(([key]) => isOfKind(key, 'file') || isOfKind(key, 'files'));
      const change = describeChange(read, await versions.observe(name, requirementsOf(read)));
      if (change) return context.warn(`"${name}" will run again, as ${change} while it ran.`);
    }
    for (const { base, rest, negated } of context.graph.outputsOf(name)) {
      if (rest === '' && !negated && !kindOnDisk(context.files.diskPath(base))) {
        context.warn(`"${name}" did not write its output ${base}.`);
      }
    }
    const built = context.graph.task(name).trace === 'verifying' ? trace : this.keep(name, trace, log);
    context.update(name, { built, seconds: trace.seconds });
  }

  private keep(name: string, trace: Trace, log: Buffer): Trace {
    const { store, files } = this.parts.context;
    for (const { path, version, isFound } of trace.outputs) {
      const parsed = parseVersion(version);
      if ('hash' in parsed && !isFound) store.saveFile(parsed.hash, files.diskPath(path));
    }
    const kept = { ...trace, log: log.length > 0 ? store.saveBytes(log) : undefined };
    store.addTrace(computeFingerprint(name, trace.steps[0] ?? []), kept);
    return kept;
  }
}

function verdictOf(error: unknown): Verdict {
  return { outcome: error instanceof Blocked ? 'blocked' : 'failed', reason: errorMessage(error) };
}
