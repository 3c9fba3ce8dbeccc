import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setOutput } from '@actions/core';
import type { Review } from '../analysis/gates/review.js';
import type { Schedule } from '../analysis/stages/matrix.js';
import { errorMessage } from '../common/errors.js';
import type { Host } from '../common/host.js';
import { renderHtml } from '../report/html/page.js';
import { matrixOutputs } from '../report/json/matrix-outputs.js';
import { PLAN_FILE_NAME, planFile } from '../report/json/plan-file.js';
import type { ReportContext } from '../report/markdown/comment.js';
import { makeScratchFolder } from './runner/scratch.js';

/** GitHub drops a summary of more than 1 MiB whole. */
export const MAX_SUMMARY_BYTES = 1_000_000;

export function setOutputs(review: Review, schedule: Schedule, context: ReportContext, host: Host): void {
  const { verdict, newCycles, comparison, projects } = review;
  const { outputs: matrices, warning } = matrixOutputs(schedule);
  if (warning) host.warn(warning);
  const folder = makeScratchFolder();
  const written = (name: string, content: string): string => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const outputs = {
    verdict,
    ...matrices,
    'new-cycles': newCycles,
    depth: largest(projects.map(({ plan }) => plan.depth)),
    'depth-delta': largest(projects.flatMap(({ diff }) => (diff ? [diff.depth.head - diff.depth.base] : []))),
    base: comparison.kind === 'compared' ? comparison.commit : '',
    'plan-file': written(PLAN_FILE_NAME, JSON.stringify(planFile(review, schedule))),
    'report-file': written('report.html', renderHtml(review, context)),
  };
  for (const [name, value] of Object.entries(outputs)) setOutput(name, String(value));
}

/** The matrices stay unset: an empty one would say that there is nothing to build. */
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

function largest(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, number), numbers[0] ?? 0);
}
