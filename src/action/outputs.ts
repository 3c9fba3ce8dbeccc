// Sets the step's outputs, and writes the job summary.
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setOutput } from '@actions/core';
import type { Review } from '../analysis/gates/review.js';
import type { Schedule } from '../analysis/stages/matrix.js';
import { errorMessage } from '../common/errors.js';
import type { Host } from '../common/host.js';
import { renderHtml } from '../report/html/page.js';
import { buildMatrixOutputs } from '../report/json/matrix-outputs.js';
import { buildPlanFile, PLAN_FILE_NAME } from '../report/json/plan-file.js';
import type { ReportContext } from '../report/markdown/comment.js';
import { makeScratchFolder } from './runner/folders.js';

/** GitHub drops the whole summary if it is larger than 1 MiB. */
export const MAX_SUMMARY_BYTES = 1_000_000;

export function setOutputs(review: Review, schedule: Schedule, context: ReportContext, host: Host): void {
  const { verdict, newCycles, comparison } = review;
  const projects = review.projects.filter(({ plan }) => !plan.isReportOnly);
  const crashes = projects.flatMap(({ newCrashes }) => newCrashes ?? []);
  const { outputs: matrices, warning } = buildMatrixOutputs(schedule);
  if (warning) host.warn(warning);
  const folder = makeScratchFolder();
  const writeScratchFile = (name: string, content: string): string => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const outputs = {
    verdict,
    ...matrices,
    'new-cycles': newCycles,
    'new-crashes': crashes.filter(({ live }) => live).length,
    'new-fragile': crashes.filter(({ live }) => !live).length,
    depth: projects.reduce((deepest, { plan }) => Math.max(deepest, plan.depth), 0),
    'depth-delta': findLargestDepthChange(projects),
    base: comparison.kind === 'compared' ? comparison.commit : '',
    'plan-file': writeScratchFile(PLAN_FILE_NAME, JSON.stringify(buildPlanFile(review, schedule))),
    'report-file': writeScratchFile('report.html', renderHtml(review, context)),
  };
  for (const [name, value] of Object.entries(outputs)) setOutput(name, String(value));
}

/** The matrices are left unset, because an empty matrix would mean that there is nothing to build. */
export function setUnplannedOutputs(): void {
  setOutput('verdict', 'unknown');
}

export function writeSummary(markdown: string, host: Host): void {
  try {
    if (host.env.GITHUB_STEP_SUMMARY) appendFileSync(host.env.GITHUB_STEP_SUMMARY, `${markdown}\n`);
  } catch (error) {
    host.warn(`The job summary was not written: ${errorMessage(error)}`);
  }
}

/**
 * Returns the change of depth that is furthest from zero, with its sign. An increase wins a tie. A project that
 * exists on one side only has no change of depth.
 */
export function findLargestDepthChange(projects: Review['projects']): number {
  let largest = 0;
  for (const { diff, status } of projects) {
    if (!diff || status === 'added' || status === 'removed') continue;
    const change = diff.depth.head - diff.depth.base;
    if (Math.abs(change) > Math.abs(largest) || change === Math.abs(largest)) largest = change;
  }
  return largest;
}
