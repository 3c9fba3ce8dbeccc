// Runs a task once: cleans its outputs, hides the caches that would mislead its tools, and sees what it wrote.
import { kindOnDisk } from '../../../snapshot/disk.js';
import { listNamesOfKind } from '../../store/keys.js';
import { isTypeScriptBuildInfo } from '../file-kinds.js';
import type { Backup } from '../outputs/backups.js';
import { type CollectedOutputs, OutputCollector } from '../outputs/collector.js';
import { listWatchedFiles, listWrittenFiles } from '../outputs/folder-scan.js';
import { type Execution, execute } from './execution.js';
import type { BuildServices } from './services.js';

export interface Attempt extends Execution, CollectedOutputs {
  /** The files that were written during the run and are no task's outputs. */
  readonly undeclaredWrites: readonly string[];
  /** The files that git ignores, or that the task wrote earlier, which it could read outside its outputs. */
  readonly visibleFiles: readonly string[];
}

/** The files in `caches` are moved away for the length of the run, and then put back as they were. */
export async function attemptTask(
  services: BuildServices,
  name: string,
  caches: readonly string[] = [],
): Promise<Attempt> {
  const { context, ownership, scanner } = services;
  const { files, graph } = context;
  const collector = new OutputCollector(ownership, name);
  collector.prepare();
  const scanBefore = scanner.scan(name);
  // A task without outputs, such as a type check, loses nothing by keeping TypeScript's build info.
  const buildInfo = graph.getOutputs(name).length > 0 ? scanBefore.buildInfo : [];
  const hidden: Backup[] = [];
  try {
    for (const path of new Set([...buildInfo, ...caches])) {
      if (kindOnDisk(files.diskPath(path)) === 'file') hidden.push(ownership.backups.moveAway(path));
    }
    const execution = await executeTask(services, name, collector);
    files.invalidate();
    const collected = collector.collect();
    const scanAfter = scanner.scan(name);
    const undeclaredWrites = [
      ...listWrittenFiles(scanBefore, scanAfter),
      ...collector.listWritesThroughLinks(),
    ];
    const everWritten = new Set([...(context.getRecord(name).undeclared ?? []), ...undeclaredWrites]);
    const undeclared = [...everWritten].filter((path) => scanAfter.stamps.has(path) || caches.includes(path));
    context.updateRecord(name, {
      undeclared: undeclared.length > 0 ? undeclared : undefined,
      backupFolder: undefined,
    });
    const hiddenPaths = new Set(hidden.map(({ original }) => original));
    const visibleFiles = listWatchedFiles(scanBefore).filter((path) => !hiddenPaths.has(path));
    return { ...execution, ...collected, undeclaredWrites, visibleFiles };
  } finally {
    for (const backup of hidden) restoreHiddenCache(services, backup);
    files.invalidate();
    collector.finish();
  }
}

function restoreHiddenCache({ context, ownership: { backups } }: BuildServices, backup: Backup): void {
  const path = backup.original;
  if (!isTypeScriptBuildInfo(path)) {
    backups.moveBack(backup);
    return;
  }
  const isUndeclared =
    context.getGitStatus(path) !== 'tracked' &&
    context.graph.outputIndex.findMatchingOwners(path).length === 0;
  const isAway = !kindOnDisk(context.files.diskPath(path));
  // The file may be that of another running task, whose compiler must not find it after all.
  if (isUndeclared && isAway) backups.moveBackAfterBuild(backup);
  else backups.moveBackUnlessReplaced(backup);
}

function executeTask(services: BuildServices, name: string, collector: OutputCollector): Promise<Execution> {
  const { context, versions, slots, signal } = services;
  const { graph, files, results } = context;
  return execute(graph.getTask(name), {
    slots,
    signal,
    provide: (path) => collector.provide(path),
    mustWait: (requirements) => graph.findProviders(name, requirements).some(({ to }) => !results.has(to)),
    require: async (requirements) => {
      const unknown = listNamesOfKind(requirements, 'task').find((other) => !graph.tasks.has(other));
      if (unknown !== undefined) throw graph.createUnknownTaskError(name, unknown);
      files.invalidate();
      return services.buildDiscovered(name, versions.withoutOwnOutputs(name, [...new Set(requirements)]));
    },
  });
}
