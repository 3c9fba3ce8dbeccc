import type { Review } from '../analysis/gates/review.js';
import { count } from '../common/wording.js';
import { reviewChange } from '../pipeline/review.js';
import { scheduleReview } from '../pipeline/schedule.js';
import { configure, type PlanningContext } from '../projects/planning-context.js';
import { hasTasks } from '../projects/projects.js';
import { annotationsOf } from '../report/code-scanning/annotations.js';
import { hasNews, renderMarkdown } from '../report/markdown/comment.js';
import { openCheckoutTree } from './base/checkout.js';
import { findSides } from './base/sides.js';
import { restorePackageCaches } from './cache/package-caches.js';
import { type CommentContext, keepComment, MAX_COMMENT_BYTES } from './comment/comment.js';
import { reportContextOf } from './comment/report-context.js';
import { isPrivileged, readEvent } from './event/event.js';
import type { Inputs } from './event/inputs.js';
import { pullRequestOfRun } from './event/workflow-run.js';
import { MAX_SUMMARY_BYTES, setOutputs, setUnplannedOutputs, writeSummary } from './outputs.js';
import { Api } from './runner/api.js';
import { annotate, info } from './runner/log.js';
import { describeError, type Step } from './runner/step.js';

/** `command: plan`. Gives whether the step passes, once the outputs are set and the comment is posted. */
export async function planStep(step: Step, inputs: Inputs): Promise<boolean> {
  const { host } = step;
  const api = new Api(host.env, inputs.token);
  let event = readEvent(host.env);
  if (event.name === 'workflow_run' && isPrivileged(event)) {
    event = { ...event, pullRequest: await pullRequestOfRun(api, event) };
    if (!event.pullRequest) {
      info('The run is not for the head of an open pull request, so there is nothing to report.');
      setUnplannedOutputs();
      return true;
    }
  }
  const context = { api, event, inputs, host };
  try {
    return await planAndReport(step, context);
  } catch (error) {
    await reportNoPlan(context, describeError(error));
    throw error;
  }
}

async function planAndReport(step: Step, context: CommentContext): Promise<boolean> {
  const { api, event, inputs, host } = context;
  const checkout = await openCheckoutTree(host, inputs);
  const sides = await findSides({ checkout, event, named: inputs.overrides.base, api, host });
  const head = await configure({ ...checkout, snapshot: sides.head }, inputs.overrides, host);
  await restorePackageCaches(step, head, inputs.cache);
  const review = await reviewChange(head, sides.base);
  const schedule = scheduleReview(head, review, await recordedTimes(step, context, head));
  const planned = { ...reportContextOf(head, event, review, sides.commit), schedule };
  setOutputs(review, schedule, planned, host);
  const { relocate } = sides;
  const report = {
    ...reportContextOf(head, event, review, event.pullRequest?.head ?? sides.commit),
    schedule,
    relocate,
  };
  logReview(review);
  for (const annotation of annotationsOf(review)) {
    const { path, line } = annotation;
    annotate({ ...annotation, ...(path !== undefined && relocate?.({ path, line })) });
  }
  writeSummary(renderMarkdown(review, report, MAX_SUMMARY_BYTES), host);
  await keepComment(context, renderMarkdown(review, report, MAX_COMMENT_BYTES), hasNews(review));
  const failures = review.failures.map(({ message }) => message);
  if (failures.length > 0) annotate({ level: 'error', title: 'buildplan', message: failures.join('\n') });
  else if (review.comparison.kind === 'unknown') host.warn(review.comparison.reason);
  return failures.length === 0;
}

async function recordedTimes(
  step: Step,
  { event, inputs }: CommentContext,
  { config, snapshot, scope }: PlanningContext,
): Promise<Map<string, number> | undefined> {
  if (!hasTasks(config) || inputs.cache === 'false' || isPrivileged(event)) return undefined;
  const { SharedResults } = await import('./cache/shared-results.js');
  return new SharedResults(step, event, snapshot.diskPath(scope)).durations();
}

function logReview({ comparison, projects, verdict }: Review): void {
  if (comparison.kind === 'compared') info(`Compared with ${comparison.commit}.`);
  if (comparison.kind === 'none') info('This event has no base to compare with, so everything is planned.');
  for (const { plan } of projects) {
    const size = `${count(plan.units.size, plan.words.unit)} in ${count(plan.depth, 'level')}`;
    info(
      `${plan.ecosystem} project in ${plan.folder || '.'}: ${size}, ${count(plan.cycles.length, 'cycle')}.`,
    );
  }
  info(`Verdict: ${verdict}.`);
}

/** An earlier comment must not go on speaking for a commit that has no plan. */
async function reportNoPlan(context: CommentContext, reason: string): Promise<void> {
  setUnplannedOutputs();
  const indented = reason.slice(0, 4000).replace(/^/gm, '    ');
  const markdown = `### buildplan could not make a plan\n\n${indented}`;
  writeSummary(markdown, context.host);
  await keepComment(context, markdown, false);
}
