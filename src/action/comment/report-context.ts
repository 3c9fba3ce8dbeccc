import type { Review } from '../../analysis/gates/review.js';
import type { Workspace } from '../../projects/planning-context.js';
import type { ReportContext } from '../../report/markdown/comment.js';
import type { WorkflowEvent } from '../event/event.js';

/** A report's links to the commit `linked`, and the command that gives the same result locally. */
export function reportContextOf(
  workspace: Workspace,
  event: WorkflowEvent,
  review: Review,
  linked: string | undefined,
): ReportContext {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: name, GITHUB_RUN_ID: run } = workspace.host.env;
  const home = server && name ? `${server.replace(/\/$/, '')}/${name}` : undefined;
  const commit = linked ?? event.commit;
  return {
    blobUrl: home && commit && `${home}/blob/${commit}`,
    runUrl: home && run && `${home}/actions/runs/${run}`,
    reproduce: commandOf(workspace, event, review),
  };
}

function commandOf({ given, scope }: Workspace, event: WorkflowEvent, { comparison }: Review): string[] {
  const branch = event.pullRequest?.baseBranch;
  const compared = comparison.kind === 'compared' ? comparison.commit : undefined;
  const base = given.base === undefined && branch ? `origin/${branch}` : (compared ?? given.base);
  const flags = (name: string, values: readonly (string | number | undefined)[] = []): string[] =>
    values.flatMap((value) => (value === undefined ? [] : [`--${name}`, String(value)]));
  const failOn = given.failOn && (given.failOn.join(',') || 'none');
  const gates = [...flags('fail-on', [failOn]), ...flags('max-depth', [given.maxDepth])];
  return [
    ...(base === undefined ? ['plan'] : ['diff', '--base', base, ...gates]),
    ...flags('path', scope === '' ? [] : [scope]),
    ...flags('ecosystem', given.ecosystems),
    ...flags('entry', given.entries),
    ...flags('exclude', given.exclude),
    ...flags(
      'option',
      Object.entries(given.options ?? {}).map(([key, value]) => `${key}=${value}`),
    ),
  ];
}
