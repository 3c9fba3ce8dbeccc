// `buildplan run` builds the tasks that are out of date, and prints each result as it comes.
import { runInterruptibly } from '../../common/interruption.js';
import { checkOptions } from '../../config/options.js';
import { parseSettings, parseWholeNumber } from '../../config/settings.js';
import { buildTasks } from '../../pipeline/building.js';
import { openCachedTasks } from '../../pipeline/cached-tasks.js';
import type { RunJson } from '../../report/json/run-json.js';
import { formatDryRun, formatRunSummary, formatTaskHeading } from '../../report/terminal/run.js';
import { renderLines } from '../../report/terminal/style.js';
import { openWorkingTree } from '../../snapshot/working-tree.js';
import type { BuildEvents, TaskReport } from '../../tasks/engine/task.js';
import type { Command, Invocation } from '../command.js';
import { TASK_FLAG } from '../flags.js';

const JOBS_RANGE = [1, 1024] as const;

export const command: Command = {
  operands: '[NAME...]',
  flags: {
    task: TASK_FLAG,
    'dry-run': { about: "Show each task's state and the reason, and build nothing" },
    jobs: { takes: 'N', about: 'Run at most N commands at once. Default: the number of processors' },
  },
  async run(invocation) {
    const { flags, operands, json, colour, host } = invocation;
    const started = performance.now();
    const isDryRun = flags.getValues('dry-run').length > 0;
    const jobsText = flags.getValues('jobs').at(-1);
    const jobs = jobsText === undefined ? undefined : parseWholeNumber(jobsText, JOBS_RANGE, '--jobs');
    const overrides = parseSettings(flags);
    checkOptions(overrides.options ?? {});
    const folder = flags.getValues('path').at(-1) ?? '.';
    const taskSet = await openCachedTasks(folder, openWorkingTree(folder, host), overrides, host);
    const targets = operands.length > 0 ? operands : taskSet.defaultTargets;
    // Only when every task is a target is the number of tasks known beforehand.
    const total = operands.length > 0 || taskSet.requested ? undefined : targets.length;
    const events = createEventHandlers(invocation, total);
    return runInterruptibly(async (signal) => {
      const request = { targets, jobs, isDryRun, signal, events, cli: process.argv[1] as string };
      const tasks = await buildTasks(taskSet, request).catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
      // After an interruption, `signal.reason` holds the usual exit code for that signal, such as 130.
      if (!tasks) return signal.reason;
      const seconds = (performance.now() - started) / 1000;
      if (json) invocation.printJson({ version: 1, tasks } satisfies RunJson);
      else
        invocation.print(
          renderLines(isDryRun ? formatDryRun(tasks) : formatRunSummary(tasks, seconds), colour),
        );
      if (signal.aborted) return signal.reason;
      return tasks.some(({ outcome }) => outcome === 'failed' || outcome === 'blocked') ? 1 : 0;
    });
  },
};

function createEventHandlers(
  { host, colour, json, printLog }: Invocation,
  total: number | undefined,
): BuildEvents {
  const running = new Set<string>();
  let done = 0;
  const showProgress = (): void => host.progress(`Running ${[...running].join(', ')}`, done, total);
  return {
    warn: host.warn,
    started(name: string): void {
      running.add(name);
      showProgress();
    },
    finished(report: TaskReport, log: Uint8Array): void {
      done++;
      running.delete(report.name);
      if (report.outcome === 'skipped') return;
      const heading = `${renderLines([formatTaskHeading(report)], colour && !json)}\n`;
      const lineEnd = log.length > 0 && log.at(-1) !== 0x0a ? '\n' : '';
      printLog(Buffer.concat([Buffer.from(heading), log, Buffer.from(lineEnd)]));
      if (running.size > 0) showProgress();
    },
  };
}
