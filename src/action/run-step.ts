import { dirname, join } from 'node:path';
import { InputError } from '../common/errors.js';
import { interruptibly } from '../common/interruption.js';
import { buildTasks, openTasks } from '../pipeline/building.js';
import { runSummary, taskHeading } from '../report/terminal/run.js';
import { renderLines } from '../report/terminal/style.js';
import type { TaskReport } from '../tasks/engine/task.js';
import { openCheckout } from './base/checkout.js';
import { restorePackageCaches } from './cache/package-caches.js';
import { SharedResults } from './cache/shared-results.js';
import { isPrivileged, readEvent } from './event/event.js';
import type { Inputs } from './event/inputs.js';
import { findJobTargets } from './job-targets.js';
import { commandEnvironment } from './runner/environment.js';
import { annotate, info, printLog } from './runner/log.js';
import type { Step } from './step.js';

/** Runs `command: run`, and returns whether every task was built. */
export async function runStep(step: Step, inputs: Inputs): Promise<boolean> {
  const { host } = step;
  const started = performance.now();
  const event = readEvent(host.env);
  if (isPrivileged(event)) {
    throw new InputError(
      `Tasks are not run under ${event.name}, where a pull request's commands would get the repository's ` +
        'secrets and its default cache. Build under pull_request.',
    );
  }
  const planning = await openCheckout(host, inputs);
  await restorePackageCaches(step.cache, planning, inputs.cache);
  const set = await openTasks({ ...planning, host: { ...host, env: commandEnvironment(host) } });
  const targets =
    inputs.job === undefined ? set.usualTargets : findJobTargets(inputs.job, inputs.planFile, set, planning);
  const root = planning.snapshot.diskPath(planning.scope);
  const shared = inputs.cache === 'false' ? undefined : new SharedResults(step.cache, event, root);
  return interruptibly(async (signal) => {
    const reports = await buildTasks(set, {
      targets,
      signal,
      cli: join(dirname(process.argv[1] as string), '..', 'cli', 'index.js'),
      remoteCaches: shared && ((fingerprint) => shared.findSources(fingerprint)),
      events: { warn: host.warn, started: (name) => info(`Started ${name}.`), finished: logTask },
    });
    if (!signal.aborted) await shared?.publish(reports);
    info(renderLines(runSummary(reports, (performance.now() - started) / 1000), false));
    return reports.every(({ outcome }) => outcome !== 'failed' && outcome !== 'blocked');
  });
}

function logTask(report: TaskReport, log: Uint8Array): void {
  if (report.outcome === 'skipped') return;
  const heading = renderLines([taskHeading(report)], false);
  printLog(heading, log, { isFolded: report.outcome !== 'failed' });
  if (report.outcome === 'failed') annotate({ level: 'error', title: 'buildplan', message: heading });
}
