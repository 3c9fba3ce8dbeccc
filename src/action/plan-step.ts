// This is the action's main path. It reviews the event's change, and reports the result to GitHub.
import { existsSync } from 'node:fs';
import type { Review } from '../analysis/gates/review.js';
import { count } from '../common/wording.js';
import { describeMissingSubmodules } from '../pipeline/plan-warnings.js';
import { reviewChange } from '../pipeline/review.js';
import { scheduleReview } from '../pipeline/schedule.js';
import { configure, type PlanningContext } from '../projects/planning-context.js';
import { hasTasks } from '../projects/task-names.js';
import { buildAnnotations } from '../report/code-scanning/annotations.js';
import { hasNews, MAX_COMMENT_BYTES, renderMarkdown } from '../report/markdown/comment.js';
import { checkForMissingFiles, checkForOverwrittenFiles } from './base/altered-files.js';
import { openCheckoutTree, withHead } from './base/checkout.js';
import { findSides, type Sides } from './base/sides.js';
import { restorePackageCaches } from './cache/package-caches.js';
import { type CommentContext, publishComment } from './comment/comment.js';
import type { CommentResult } from './comment/header.js';
import { createReportContext } from './comment/report-context.js';
import { isPrivileged, readEvent } from './event/event.js';
import type { Inputs } from './event/inputs.js';
import { findPullRequestOfRun } from './event/workflow-run.js';
import { MAX_SUMMARY_BYTES, setOutputs, setUnplannedOutputs, writeSummary } from './outputs.js';
import { Api } from './runner/api.js';
import { annotate, info } from './runner/log.js';
import { describeError, type Step } from './step.js';

/** Runs `command: plan`: sets the outputs, posts the comment, and returns whether the step passes. */
export async function runPlanStep(step: Step, inputs: Inputs): Promise<boolean> {
  const { host } = step;
  const api = new Api(host.env, inputs.token);
  let event = readEvent(host.env);
  if (event.name === 'workflow_run' && isPrivileged(event)) {
    event = { ...event, pullRequest: await findPullRequestOfRun(api, event) };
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
  checkForMissingFiles(checkout, host);
  const sides = await findSides({ checkout, event, namedBase: inputs.overrides.base, api, host });
  // With the input `base`, uncommitted edits are meant to be part of the change.
  if (inputs.overrides.base === undefined) checkForOverwrittenFiles(checkout, sides, host);
  const head = await configure(withHead(checkout, sides.head), inputs.overrides, host);
  await restorePackageCaches(step.cache, head, inputs.cache);
  const review = await reviewChange(head, sides.base, { suggestFixes: true });
  const durations = await readRecordedDurations(step, context, head);
  const schedule = scheduleReview(head, await reviewForMatrix(head, sides, review), durations);
  // The HTML report links to the planned commit. The comment links to the pull request's own head.
  const planned = { ...createReportContext(head, event, review, sides.commit), schedule };
  setOutputs(review, schedule, planned, host);
  const { relocate } = sides;
  const report = {
    ...createReportContext(head, event, review, event.pullRequest?.head ?? sides.commit),
    schedule,
    relocate,
  };
  logReview(review);
  // Only new problems are annotated, but this one leaves packages out of every matrix.
  for (const warning of review.projects.flatMap(({ plan }) => describeMissingSubmodules(plan)))
    host.warn(warning);
  for (const annotation of buildAnnotations(review)) {
    const { path, line } = annotation;
    annotate({ ...annotation, ...(path !== undefined && relocate?.({ path, line })) });
  }
  writeSummary(renderMarkdown(review, report, MAX_SUMMARY_BYTES), host);
  await publishComment(context, {
    markdown: renderMarkdown(review, report, MAX_COMMENT_BYTES),
    severity: rateResult(review),
    hasNews: hasNews(review),
  });
  const failures = review.failures.map(({ message }) => message);
  if (failures.length > 0) annotate({ level: 'error', title: 'buildplan', message: failures.join('\n') });
  else if (review.comparison.kind === 'unknown') host.warn(review.comparison.reason);
  return failures.length === 0;
}

/**
 * A rebased branch must not fail for the default branch's cycles, but it must still build what that branch changed.
 * So the matrix always covers the changes since the branch's previous tip.
 */
async function reviewForMatrix(head: PlanningContext, sides: Sides, review: Review): Promise<Review> {
  if (head.settings.select !== 'affected' || !sides.openPreviousTip) return review;
  info("The matrix holds what is affected since the branch's previous tip.");
  return reviewChange(head, sides.openPreviousTip(), { skipCrashes: true });
}

function rateResult(review: Review): CommentResult {
  if (review.verdict !== 'pass') return review.verdict;
  return hasNews(review) ? 'news' : 'quiet';
}

/** Returns how long each task took in earlier runs. */
async function readRecordedDurations(
  step: Step,
  { event, inputs }: CommentContext,
  { config, settings, snapshot, scope }: PlanningContext,
): Promise<Map<string, number> | undefined> {
  const runsTasks = hasTasks(config) || settings.tasks.length > 0;
  if (!runsTasks || inputs.cache === 'false' || isPrivileged(event)) return undefined;
  // The download would create a folder that the checkout does not have.
  if (!existsSync(snapshot.diskPath(scope))) return undefined;
  const { SharedResults } = await import('./cache/shared-results.js');
  return new SharedResults(step.cache, event, snapshot.diskPath(scope)).readDurations();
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

/** This also updates an earlier comment, which would otherwise seem to describe the commit that has no plan. */
async function reportNoPlan(context: CommentContext, reason: string): Promise<void> {
  setUnplannedOutputs();
  const indented = reason.slice(0, 4000).replace(/^/gm, '    ');
  const markdown = `### buildplan could not make a plan\n\n${indented}`;
  writeSummary(markdown, context.host);
  await publishComment(context, { markdown, severity: 'unknown', hasNews: false });
}
