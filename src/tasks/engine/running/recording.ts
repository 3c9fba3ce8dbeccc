// Saves the result of a successful run.
import { kindOnDisk } from '../../../snapshot/disk.js';
import { parseVersion } from '../../store/hashes.js';
import { isOfKind } from '../../store/keys.js';
import {
  computeFingerprint,
  describeChange,
  listRequirements,
  type Output,
  type Trace,
} from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import { formatPaths } from '../error-messages.js';
import type { BuildServices } from './services.js';

/** An input that changed during the run may have been read in either state, so such a run is not recorded. */
export async function recordResult(
  services: BuildServices,
  name: string,
  trace: Trace,
  log: Buffer,
): Promise<void> {
  const { context, versions } = services;
  for (const group of trace.steps) {
    const filesRead = group.filter(([key]) => isOfKind(key, 'file') || isOfKind(key, 'files'));
    const change = describeChange(filesRead, await versions.observe(name, listRequirements(filesRead)));
    if (change) return context.warn(`"${name}" will run again, as ${change} while it ran.`);
  }
  for (const { base, rest, negated } of context.graph.getOutputs(name)) {
    if (rest === '' && !negated && !kindOnDisk(context.files.diskPath(base))) {
      context.warn(
        `"${name}" did not write its output ${base}. Correct the path in "outputs", or the command.`,
      );
    }
  }
  const isStored = context.graph.isRestorable(name) && !trace.isIncomplete;
  const built = isStored ? storeResult(context, name, trace, log) : trace;
  context.updateRecord(name, { built, seconds: trace.seconds, formerOutputs: undefined });
}

/** Copies a result's outputs and log into the local store. Returns the trace with the hash of its log. */
export function storeResult({ store, files }: BuildContext, name: string, trace: Trace, log: Buffer): Trace {
  for (const { path, version, isFound } of trace.outputs) {
    const parsed = parseVersion(version);
    if ('hash' in parsed && !isFound) store.saveFile(parsed.hash, files.diskPath(path));
  }
  const stored = { ...trace, log: log.length > 0 ? store.saveBytes(log) : undefined };
  store.addTrace(computeFingerprint(name, trace.steps[0] ?? []), stored);
  return stored;
}

/** Warns, once for each, of ignored files that lie among a task's outputs although it did not write them. */
export function warnOfUntouchedOutputs(
  context: BuildContext,
  name: string,
  outputs: readonly Output[],
  previous: Trace | undefined,
): void {
  // In a shared folder, such a file may belong to a task that has yet to run.
  if (context.graph.findTasksWithOverlappingOutputs(name).size > 0 || !context.graph.isRestorable(name))
    return;
  const listUntouched = (list: readonly Output[]): string[] =>
    list.filter(({ isUntouched }) => isUntouched).map(({ path }) => path);
  const known = new Set(listUntouched(previous?.outputs ?? []));
  const paths = listUntouched(outputs).filter(
    (path) => !known.has(path) && context.getGitStatus(path) === 'ignored',
  );
  if (paths.length === 0) return;
  context.warn(
    `The outputs of "${name}" hold files that it did not write: ${formatPaths(paths)}. They were left alone and not ` +
      'stored, so this result can be restored only while they exist. Delete them, or write "!GLOB" in "outputs".',
  );
}
