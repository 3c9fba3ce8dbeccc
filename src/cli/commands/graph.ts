// `buildplan graph` draws the graph, or the part of it that the flags select.
import type { Review } from '../../analysis/gates/review.js';
import { buildView, type View } from '../../analysis/query/focus.js';
import { InputError } from '../../common/errors.js';
import { openBaseAtRef } from '../../pipeline/base.js';
import { reviewChange } from '../../pipeline/review.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import { renderDot } from '../../report/diagrams/dot.js';
import { buildDiagram } from '../../report/diagrams/graph-diagram.js';
import { renderMermaid } from '../../report/diagrams/mermaid.js';
import { toGraphJson } from '../../report/json/graph-json.js';
import type { Command, Invocation } from '../command.js';
import { BASE_FLAG } from '../flags.js';
import { openContextFromFlags } from '../open.js';
import { chooseFormat, formatFlag, listPortableFlags } from '../output-flags.js';
import { FOCUS_FLAGS, type FocusRequest, parseFocus, resolveFocus } from './graph-focus.js';

const FORMATS = ['mermaid', 'dot', 'html', 'json'] as const;

export const command: Command = {
  flags: {
    format: formatFlag(FORMATS),
    base: { ...BASE_FLAG, about: 'Mark what changed since the merge base of REF and HEAD' },
    ...FOCUS_FLAGS,
  },
  async run(invocation) {
    const format = chooseFormat(invocation, FORMATS);
    const request = parseFocus(invocation.flags);
    const planning = await openContextFromFlags(invocation);
    const review = await reviewForDrawing(planning, request, format === 'html');
    const getFocus = resolveFocus(planning, review, request);
    const buildViews = (): View[] =>
      review.projects
        .map((project) => buildView(project, getFocus(project.plan)))
        .filter(({ nodes }) => nodes.length > 0);
    if (format === 'html') {
      const focusedViews = request.kind === 'all' ? [] : buildViews();
      invocation.print(await renderPage(invocation, planning, review, request, focusedViews));
    } else if (format === 'json') invocation.printJson(toGraphJson(review.root, buildViews()));
    else invocation.print(renderDiagram(invocation, format, buildViews()));
    return 0;
  },
};

async function reviewForDrawing(
  planning: PlanningContext,
  { kind }: FocusRequest,
  findOldCrashes: boolean,
): Promise<Review> {
  const { base } = planning.settings;
  if (kind === 'diff' && base === undefined) {
    throw new InputError('--diff needs something to compare with, such as --base origin/main.');
  }
  const review = await reviewChange(planning, openBaseAtRef(planning, base), { findOldCrashes });
  const { comparison, projects } = review;
  const reason =
    comparison.kind === 'unknown' ? comparison.reason : projects.find((project) => project.reason)?.reason;
  if (reason !== undefined && kind === 'diff') throw new InputError(reason);
  if (reason !== undefined) planning.host.warn(`Changes are not marked. ${reason}`);
  return review;
}

function renderDiagram({ host }: Invocation, format: 'mermaid' | 'dot', views: readonly View[]): string {
  if (views.length === 0) host.warn('There is nothing to draw.');
  if (format === 'dot') return renderDot(views);
  const diagram = renderMermaid(buildDiagram(views));
  if (diagram.includes(' not drawn"]')) {
    host.warn(
      'This is more than Mermaid can draw, so some is left out. Try --focus, or --format dot or html.',
    );
  }
  return diagram;
}

/** The page always holds everything. A focus only chooses where it opens. */
async function renderPage(
  invocation: Invocation,
  planning: PlanningContext,
  review: Review,
  { kind }: FocusRequest,
  [view]: readonly View[],
): Promise<string> {
  const { renderHtml } = await import('../../report/html/page.js');
  const { scheduleReview } = await import('../../pipeline/schedule.js');
  return renderHtml(review, {
    reproduce: [
      'graph',
      '--format',
      'html',
      ...listPortableFlags(invocation, { base: BASE_FLAG }, review.scope),
    ],
    schedule: scheduleReview(planning, review),
    start: view && { plan: view.plan, focus: kind, name: view.nodes.find(({ focused }) => focused)?.name },
  });
}
