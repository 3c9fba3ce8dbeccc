// Runs a task once: cleans its outputs, hides the caches that would mislead its tools, and sees what it wrote.
import { kindOnDisk } from '../../../snapshot/disk.js';
import { namesOfKind } from '../../store/keys.js';
import type { Backup } from '../outputs/backups.js';
import { type CollectedOutputs, OutputCollector } from '../outputs/collector.js';
import { isTypeScriptBuildInfo } from '../outputs/file-kinds.js';
import { type FolderScan, listWrittenFiles } from '../outputs/folder-scan.js';
import { type Execution, execute } from './execution.js';
import type { BuildServices } from './services.js';

export interface Attempt extends Execution, CollectedOutputs {
  /** The files that were written during the run and are no task's outputs. */
  readonly undeclaredWrites: readonly string[];
  readonly scanAfter: FolderScan;
  /** TypeScript's build info that cannot have misled this run, because it was hidden or did not exist yet. */
  readonly harmlessBuildInfo: readonly string[];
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
  const buildInfo = graph.outputsOf(name).length > 0 ? scanBefore.buildInfo : [];
  const hidden: Backup[] = [];
  try {
    for (const path of new Set([...buildInfo, ...caches])) {
      if (kindOnDisk(files.diskPath(path)) === 'file') hidden.push(ownership.backups.moveAway(path));
    }
    const execution = await executeTask(services, name, collector);
    files.invalidate();
    const collected = collector.collect();
    const scanAfter = scanner.scan(name);
    const undeclaredWrites = listWrittenFiles(scanBefore, scanAfter);
    const everWritten = new Set([...(context.record(name).undeclared ?? []), ...undeclaredWrites]);
    const undeclared = [...everWritten].filter((path) => scanAfter.stamps.has(path) || caches.includes(path));
    context.updateRecord(name, { undeclared: undeclared.length > 0 ? undeclared : undefined, backupFolder: undefined });
    const newBuildInfo = scanAfter.buildInfo.filter((path) => !scanBefore.stamps.has(path));
    const harmlessBuildInfo = [...buildInfo, ...newBuildInfo];
    return { ...execution, ...collected, undeclaredWrites, scanAfter, harmlessBuildInfo };
  } finally {
    for (const backup of hidden) {
      const isReplaced = isTypeScriptBuildInfo(backup.original) && kindOnDisk(files.diskPath(backup.original));
      if (isReplaced) ownership.backups.discard(backup);
      else ownership.backups.moveBack(backup);
    }
    files.invalidate();
    collector.finish();
  }
}

function executeTask(services: BuildServices, name: string, collector: OutputCollector): Promise<Execution> {
  const { context, versions, slots, signal } = services;
  const { graph, files, results } = context;
  return execute(graph.task(name), {
    slots,
    signal,
    provide: (path) => collector.provide(path),
    mustWait: (requirements) => graph.findProviders(name, requirements).some(({ to }) => !results.has(to)),
    require: async (requirements) => {
      const unknown = namesOfKind(requirements, 'task').find((other) => !graph.tasks.has(other));
      if (unknown !== undefined) throw graph.unknownTaskError(name, unknown);
      files.invalidate();
      return services.buildDiscovered(name, versions.withoutOwnOutputs(name, [...new Set(requirements)]));
    },
  });
}
