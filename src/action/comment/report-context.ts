import type { Review } from '../../analysis/gates/review.js';
import { formatOptions } from '../../config/options.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { ReportContext } from '../../report/markdown/comment.js';
import type { WorkflowEvent } from '../event/event.js';

/** Returns the report's links, which point at `linkedCommit`, and the command that reproduces the result locally. */
export function createReportContext(
  planning: PlanningContext,
  event: WorkflowEvent,
  review: Review,
  linkedCommit: string | undefined,
): ReportContext {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: name, GITHUB_RUN_ID: run } = planning.host.env;
  const repositoryUrl = server && name ? `${server.replace(/\/$/, '')}/${name}` : undefined;
  const commit = linkedCommit ?? event.commit;
  return {
    blobUrl: repositoryUrl && commit && `${repositoryUrl}/blob/${commit}`,
    runUrl: repositoryUrl && run && `${repositoryUrl}/actions/runs/${run}`,
    reproduce: buildReproduceArgs(planning, event, review),
  };
}

function buildReproduceArgs(
  { overrides, scope }: PlanningContext,
  event: WorkflowEvent,
  { comparison }: Review,
): string[] {
  const branch = event.pullRequest?.baseBranch;
  const compared = comparison.kind === 'compared' ? comparison.commit : undefined;
  const base = overrides.base === undefined && branch ? `origin/${branch}` : (compared ?? overrides.base);
  const formatFlags = (name: string, values: readonly (string | number | undefined)[] = []): string[] =>
    values.flatMap((value) => (value === undefined ? [] : [`--${name}`, String(value)]));
  const failOn = overrides.failOn && (overrides.failOn.join(',') || 'none');
  const gates = [...formatFlags('fail-on', [failOn]), ...formatFlags('max-depth', [overrides.maxDepth])];
  return [
    ...(base === undefined ? ['plan'] : ['diff', '--base', base, ...gates]),
    ...formatFlags('path', scope === '' ? [] : [scope]),
    ...formatFlags('ecosystem', overrides.ecosystems),
    ...(overrides.detect ? ['--detect'] : []),
    ...formatFlags('entry', overrides.entries),
    ...formatFlags('exclude', overrides.exclude),
    ...formatFlags('option', formatOptions(overrides.options)),
  ];
}
