// `buildplan run` and the action's `command: run` both build tasks through this file.

import type { DefinitionCache } from '../tasks/definitions/cache/definition-cache.js';
import type { StoredTree } from '../tasks/definitions/cache/reads.js';
import type { TaskSet } from '../tasks/definitions/task-set.js';
import {
  type CheckpointEntry,
  findUnchangedTasks,
  readRecordsStamp,
  reportUnchanged,
} from '../tasks/engine/checkpoint.js';
import { sortDependenciesFirst } from '../tasks/engine/report-order.js';
import type { HeadStart } from '../tasks/engine/running/build.js';
import type { BuildEvents, BuildOptions, TaskReport } from '../tasks/engine/task.js';

export interface OpenedTasks extends TaskSet {
  /** The tasks to build when the user names none. */
  readonly defaultTargets: readonly string[];
  /** The engine reuses the file hashes in here, so that a run checks each file once. */
  readonly stored: StoredTree;
  /** This is set when the store keeps these definitions. It then keeps a checkpoint with them. */
  readonly cache?: DefinitionCache;
  /** Keeps what planning found in the store, for the next run. */
  saveCaches(): void;
}

export interface BuildRequest extends Pick<BuildOptions, 'jobs' | 'events' | 'remoteCaches'> {
  readonly targets: readonly string[];
  readonly isDryRun?: boolean;
  /** The script that `buildplan` on a command's PATH starts. */
  readonly cli: string;
  readonly signal: AbortSignal;
}

/** Builds the targets. The reports and events leave out the placeholders for scripts that a package lacks. */
export async function buildTasks(set: OpenedTasks, request: BuildRequest): Promise<TaskReport[]> {
  const { targets, isDryRun, events } = request;
  const { files } = set.stored;
  const placeholders = new Set(set.tasks.filter((task) => task.isPlaceholder).map(({ name }) => name));
  const unchanged = isDryRun ? undefined : checkCheckpoint(set, targets);
  let reports: TaskReport[];
  // New hashes are worth keeping, and only the engine writes them.
  if (unchanged && !files.hasNewHashes && targets.every((name) => unchanged.tasks.has(name))) {
    reports = reportNothingToDo(unchanged.tasks, targets);
  } else {
    const onCheckpoint = set.cache?.saveCheckpoint.bind(set.cache);
    const visibleEvents = events && hideEvents(events, placeholders);
    const headStart = { files, unchanged, onCheckpoint, onIdle: () => set.saveCaches() };
    reports = await runEngine(set, { ...request, events: visibleEvents }, headStart);
  }
  if (!isDryRun) set.saveCaches();
  return reports.filter(({ name, outcome }) => !placeholders.has(name) || outcome === 'failed');
}

function checkCheckpoint(set: OpenedTasks, targets: readonly string[]): HeadStart['unchanged'] {
  const { store, files } = set.stored;
  const checkpoint = set.cache?.checkpoint;
  if (checkpoint?.recordsStamp !== readRecordsStamp(store)) return undefined;
  const tasks = findUnchangedTasks({ ...set.buildOptions(), targets }, files, checkpoint);
  return { tasks, recordsStamp: checkpoint.recordsStamp };
}

function reportNothingToDo(
  entries: ReadonlyMap<string, CheckpointEntry>,
  targets: readonly string[],
): TaskReport[] {
  const getEntry = (name: string): CheckpointEntry => entries.get(name) as CheckpointEntry;
  const dependencies = new Map(targets.map((name) => [name, getEntry(name).dependencies]));
  // A map's iterator also visits what is added on the way.
  for (const names of dependencies.values()) {
    for (const name of names) dependencies.set(name, getEntry(name).dependencies);
  }
  return sortDependenciesFirst(dependencies).map((name) => reportUnchanged(getEntry(name)));
}

/** The engine and the shell load only now, because a run with nothing to do needs neither. */
async function runEngine(set: TaskSet, request: BuildRequest, headStart: HeadStart): Promise<TaskReport[]> {
  const { continueBuild, dryRun } = await import('../tasks/engine/running/build.js');
  const { Shell } = await import('../tasks/shell/shell.js');
  const { isDryRun, cli, ...engineOptions } = request;
  const taskOptions = set.buildOptions(
    ({ command }) =>
      async (context) =>
        command && shell.run(command, context),
  );
  const shell: InstanceType<typeof Shell> = new Shell({
    root: taskOptions.root,
    env: taskOptions.env ?? {},
    cli,
    signal: request.signal,
  });
  const options: BuildOptions = {
    ...taskOptions,
    ...engineOptions,
    probe: (command) => shell.probe(command),
  };
  try {
    return await (isDryRun ? dryRun(options) : continueBuild(options, headStart));
  } finally {
    await shell.close();
  }
}

function hideEvents(events: BuildEvents, hiddenTasks: ReadonlySet<string>): BuildEvents {
  return {
    ...events,
    started(name) {
      if (!hiddenTasks.has(name)) events.started?.(name);
    },
    finished(report, log) {
      if (!hiddenTasks.has(report.name) || report.outcome === 'failed') events.finished?.(report, log);
    },
  };
}
