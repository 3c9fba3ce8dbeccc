// `buildplan run` and the action's `command: run` both build tasks through this file.

import type { TaskSet } from '../tasks/definitions/task-set.js';
import { buildWithFiles, dryRun } from '../tasks/engine/running/build.js';
import type { BuildEvents, BuildOptions, TaskReport } from '../tasks/engine/task.js';
import { Shell } from '../tasks/shell/shell.js';
import type { FileTree } from '../tasks/store/files.js';

export interface OpenedTasks extends TaskSet {
  /** The tasks to build when the user names none. */
  readonly usualTargets: readonly string[];
  /** The files that were looked at a moment ago. The engine goes on with them. */
  readonly files: FileTree;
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
  const { isDryRun, cli, events, ...engineOptions } = request;
  const placeholders = new Set(set.tasks.filter((task) => task.isPlaceholder).map(({ name }) => name));
  const options = set.buildOptions(
    ({ command }) =>
      async (context) =>
        command && shell.run(command, context),
  );
  const shell: Shell = new Shell({ root: options.root, env: options.env ?? {}, cli, signal: request.signal });
  try {
    const allOptions: BuildOptions = {
      ...options,
      ...engineOptions,
      events: events && hideEvents(events, placeholders),
      probe: (command) => shell.probe(command),
    };
    const reports = await (isDryRun ? dryRun(allOptions) : buildWithFiles(allOptions, set.files));
    if (!isDryRun) set.saveCaches();
    return reports.filter(({ name, outcome }) => !placeholders.has(name) || outcome === 'failed');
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
