// `command: run` builds a job's tasks, and shares their results through the Actions cache.
import { dirname, join } from 'node:path';
import { InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { runInterruptibly } from '../../common/interruption.js';
import { buildTasks } from '../../pipeline/building.js';
import { openTasks } from '../../pipeline/open-tasks.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import { formatRunSummary, formatTaskHeading } from '../../report/terminal/run.js';
import { renderLines } from '../../report/terminal/style.js';
import type { TaskReport } from '../../tasks/engine/task.js';
import { openCheckout } from '../base/checkout.js';
import { restorePackageCaches } from '../cache/package-caches.js';
import { SharedResults } from '../cache/shared-results.js';
import { isPrivileged, readEvent } from '../event/event.js';
import type { Inputs } from '../event/inputs.js';
import { buildCommandEnvironment } from '../runner/environment.js';
import { annotate, info, printLog } from '../runner/log.js';
import type { Step } from '../step.js';
import { type JobUnit, readJobEntry } from './job-entry.js';
import { findJobTargets } from './job-targets.js';

/** Runs `command: run`, and returns whether every task was built. */
export async function runTasksStep(step: Step, inputs: Inputs): Promise<boolean> {
  refusePrivilegedEvent(step.host);
  const entry = inputs.job === undefined ? undefined : readJobEntry(inputs.job, inputs.planFile);
  const planning = await openCheckout(step.host, inputs);
  await restorePackageCaches(step.cache, planning, inputs.cache);
  return runTasks(step, inputs, planning, entry?.units);
}

export function refusePrivilegedEvent(host: Host): void {
  const event = readEvent(host.env);
  if (!isPrivileged(event)) return;
  throw new InputError(
    `Tasks are not run under ${event.name}, where a pull request's commands would get the repository's ` +
      'secrets and its default cache. Build under pull_request.',
  );
}

/** Runs the tasks of these units, or every task without them. Returns whether all succeeded. */
export async function runTasks(
  { host, cache }: Step,
  inputs: Inputs,
  planning: PlanningContext,
  units: readonly JobUnit[] | undefined,
): Promise<boolean> {
  const started = performance.now();
  const set = await openTasks({ ...planning, host: { ...host, env: buildCommandEnvironment(host) } });
  const targets = units ? findJobTargets(units, set, planning) : set.defaultTargets;
  const root = planning.snapshot.diskPath(planning.scope);
  const shared = inputs.cache === 'false' ? undefined : new SharedResults(cache, readEvent(host.env), root);
  return runInterruptibly(async (signal) => {
    const reports = await buildTasks(set, {
      targets,
      signal,
      cli: join(dirname(process.argv[1] as string), '..', 'cli', 'index.js'),
      remoteCaches: shared && ((fingerprint) => shared.findSources(fingerprint)),
      events: { warn: host.warn, started: (name) => info(`Started ${name}.`), finished: logTask },
    });
    if (!signal.aborted) await shared?.publish(reports);
    info(renderLines(formatRunSummary(reports, (performance.now() - started) / 1000), false));
    return !signal.aborted && reports.every(({ outcome }) => outcome !== 'failed' && outcome !== 'blocked');
  });
}

function logTask(report: TaskReport, log: Uint8Array): void {
  if (report.outcome === 'skipped') return;
  const heading = renderLines([formatTaskHeading(report)], false);
  printLog(heading, log, { isFolded: report.outcome !== 'failed' });
  if (report.outcome === 'failed') annotate({ level: 'error', title: 'buildplan', message: heading });
}
