// Runs a task that can be neither skipped nor restored.
import { baseName } from '../../../common/paths.js';
import { kindOnDisk } from '../../../snapshot/disk.js';
import type { RequirementGroup, Trace } from '../../store/trace.js';
import { formatPaths } from '../error-messages.js';
import { isTypeScriptBuildInfo, looksLikeLogOrEditorFile, looksLikeSettings } from '../file-kinds.js';
import { findSkippedOutputs, type SkippedOutputs } from '../outputs/skipped-outputs.js';
import { type Attempt, attemptTask } from './attempt.js';
import { BlockedError, INTERRUPTED, type RebuildResult, toFailedResult } from './rebuild-result.js';
import { recordResult, warnOfUntouchedOutputs } from './recording.js';
import type { BuildServices } from './services.js';

const SECOND_RUN_NOTICE =
  '[buildplan: some outputs were not written, so the task ran again without its caches.]\n';

export async function runTask(services: BuildServices, name: string, reason: string): Promise<RebuildResult> {
  const { context, versions, slots, signal } = services;
  await slots.acquire(name);
  try {
    if (signal.aborted) throw new BlockedError(INTERRUPTED);
    context.options.events?.started?.(name);
    // Inputs may have changed during the wait for a slot.
    context.files.invalidate();
    const declared = await versions.observe(name, versions.listDeclared(name));
    return await new TaskRun(services, name, declared).run(reason);
  } finally {
    slots.release(name);
  }
}

class TaskRun {
  private readonly previous: Trace | undefined;
  private readonly startedMs = Date.now();

  constructor(
    private readonly services: BuildServices,
    private readonly name: string,
    private readonly declared: RequirementGroup,
  ) {
    this.previous = services.context.getRecord(name).built;
  }

  async run(reason: string): Promise<RebuildResult> {
    const { services, name } = this;
    const { context, versions, ownership, signal } = services;
    const first = await attemptTask(services, name);
    const attempt = (await this.repeatWithoutCaches(first)) ?? first;
    const { log, outputs, folders, seconds } = attempt;
    try {
      if (signal.aborted) throw new Error(INTERRUPTED);
      if (attempt.failure) throw attempt.failure.error;
      ownership.providers.claim(name, outputs);
    } catch (error) {
      return { ...toFailedResult(error), log };
    }

    const undeclaredOutputs = this.warnOfUndeclaredOutputs(attempt);
    const hasUndeclaredOutputs = undeclaredOutputs.length > 0;
    const hasSkippedOutputs = this.warnOfSkippedOutputs(attempt);
    warnOfUntouchedOutputs(context, name, outputs, this.previous);
    const run = {
      steps: [this.declared, ...attempt.discovered],
      outputs,
      seconds,
      ...(folders.length > 0 && { folders }),
      ...((hasUndeclaredOutputs || hasSkippedOutputs) && { isIncomplete: true }),
      ...(hasUndeclaredOutputs && { undeclaredOutputs }),
    };
    const trace = { ...run, result: versions.computeResult(name, run) };
    await recordResult(services, name, trace, log);
    return { outcome: 'ran', reason, log, trace };
  }

  /** Runs the task a second time if a cache may have made it skip outputs. Otherwise returns undefined. */
  private async repeatWithoutCaches(first: Attempt): Promise<Attempt | undefined> {
    const { services, name } = this;
    if (services.signal.aborted || first.failure?.error instanceof BlockedError) return undefined;
    const caches = this.findMisleadingCaches(first);
    if (caches.length === 0) return undefined;

    // Other tasks may use the same caches, so none of them runs while these are away.
    await services.slots.acquireAlone(name);
    if (services.signal.aborted) return undefined;
    const second = await attemptTask(services, name, caches);
    if (countWritten(second) > countWritten(first)) {
      services.context.warn(
        `"${name}" ran twice, because a cache made it skip outputs the first time. To avoid that, add the cache ` +
          `to its "byproducts". It is among these files: ${formatPaths(caches)}.`,
      );
    }
    return { ...second, log: Buffer.concat([Buffer.from(SECOND_RUN_NOTICE), second.log]) };
  }

  private findSkipped({ outputs, discovered }: Attempt): SkippedOutputs {
    const { context } = this.services;
    const paths = new Set(outputs.map(({ path }) => path));
    const isExpected = (path: string): boolean =>
      paths.has(path) ||
      (context.graph.declaresOutput(this.name, path) && !kindOnDisk(context.files.diskPath(path)));
    return findSkippedOutputs({
      formerOutputs: (context.getRecord(this.name).formerOutputs ?? []).filter(isExpected),
      outputs: [...paths],
      formerRequirements: this.previous?.steps ?? [],
      requirements: [this.declared, ...discovered],
    });
  }

  /** Lists the caches that may have made the attempt skip outputs. It is empty when nothing seems skipped. */
  private findMisleadingCaches(attempt: Attempt): string[] {
    const { services, name } = this;
    const { hasTooFew, withInput } = this.findSkipped(attempt);
    const wroteOutputs = countWritten(attempt) > 0;
    // Any failure leaves outputs unwritten. Only when the task wrote some does that point to a cache.
    if (attempt.failure)
      return wroteOutputs && withInput.length > 0 ? findCaches(services, name, attempt) : [];
    if (hasTooFew || withInput.length > 0) return findCaches(services, name, attempt);

    // A first run has no former outputs to compare with, but the cache of a build by hand may be there.
    const { graph } = services.context;
    const isFirstRun = services.context.getRecord(name).seconds === undefined;
    if (!isFirstRun || wroteOutputs || graph.getOutputs(name).length === 0) return [];
    const folderName = baseName(graph.getTask(name).folder ?? '');
    return findCaches(services, name, attempt).filter((path) => path.includes(folderName));
  }

  /** Returns the files that the task wrote and should have declared. */
  private warnOfUndeclaredOutputs(attempt: Attempt): string[] {
    const { context, scanner } = this.services;
    const { name } = this;
    if (context.graph.getTask(name).cache === false) return [];
    const hasOutputs = context.graph.getOutputs(name).length > 0;
    const outsideFolder = hasOutputs ? scanner.findWritesOutsideFolder(name, this.startedMs) : [];
    const paths = [...new Set([...attempt.undeclaredWrites, ...outsideFolder])].filter((path) =>
      scanner.isUndeclaredOutput(name, path),
    );
    if (paths.length === 0) return [];
    context.warn(
      `While "${name}" ran, files were written that no task declares: ${formatPaths(paths)}. Its result was not ` +
        'stored, because a restore would lack them. Add them to "outputs", or write "!GLOB" there to ignore them.',
    );
    return paths;
  }

  /** Returns whether outputs seem to have been skipped because of a cache that the engine could not find. */
  private warnOfSkippedOutputs(attempt: Attempt): boolean {
    const { withUnchangedInput } = this.findSkipped(attempt);
    const readDefinition = (group: RequirementGroup | undefined): string | undefined =>
      group?.find(([key]) => key === 'definition:')?.[1];
    const isSameCommand = readDefinition(this.previous?.steps[0]) === readDefinition(this.declared);
    if (withUnchangedInput.length === 0 || !isSameCommand) return false;
    this.services.context.warn(
      `"${this.name}" no longer wrote ${formatPaths(withUnchangedInput)}, although the inputs of the same name did ` +
        'not change. If its tool keeps a cache outside the project, clear that cache in the command.',
    );
    return true;
  }
}

function countWritten({ outputs }: Attempt): number {
  return outputs.filter(({ isUntouched }) => !isUntouched).length;
}

/** Lists the files in which a task's tools may have noted what they have written. */
function findCaches({ context, scanner }: BuildServices, name: string, attempt: Attempt): string[] {
  const rewrittenOutputs = attempt.outputs
    .filter(({ isFound, isUntouched }) => isFound && !isUntouched)
    .map(({ path }) => path);
  const written = new Set([...(context.getRecord(name).undeclared ?? []), ...rewrittenOutputs]);
  return [...attempt.visibleFiles, ...rewrittenOutputs].filter((path) => {
    if (looksLikeSettings(path) || looksLikeLogOrEditorFile(path)) return false;
    if (
      context.getGitStatus(path) === 'tracked' ||
      context.listVersionsWrittenByOthers(name, path).length > 0
    )
      return false;
    if (scanner.isExcluded(name, path) && !isTypeScriptBuildInfo(path)) return false;
    const isWritten = written.has(path);
    const isCache = scanner.isCache(name, path);
    // Hiding a real input would give a wrong build, so an input needs both signs of being a cache.
    return context.graph.declaresInput(name, path) ? isWritten && isCache : isWritten || isCache;
  });
}
