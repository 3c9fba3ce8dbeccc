// Renders the verdict, the tabs of the projects, a project's figures and its problems.
import { showNumber } from '../../../../common/wording.js';
import type { PageData, Tone } from '../../data.js';
import {
  capitalise,
  element,
  link,
  renderBadge,
  renderPagedList,
  renderSection,
  withAttributes,
} from '../elements/dom.js';
import { renderPlace } from '../elements/names.js';
import { formatAddress } from '../model/address.js';
import { isRegression, type Project } from '../model/project.js';

type FigureDetail = readonly [tone: Tone, prefix: string, amount: number];

export function renderVerdict({ verdict, notes, base, runUrl }: PageData): HTMLElement {
  return element(
    `div.verdict.${verdict.tone}`,
    element(
      'p.line',
      renderBadge(verdict.tone, verdict.label),
      base !== undefined && element('span.muted', 'Compared with ', element('code', base.slice(0, 10))),
      runUrl !== undefined && withAttributes(link('a', runUrl, 'Workflow run'), { rel: 'noreferrer' }),
    ),
    element('h1', verdict.headline),
    notes.length > 0 &&
      renderPagedList('ul.notes', notes, 5, ({ tone, label, text }) =>
        element('li', renderBadge(tone, label), element('span', text)),
      ),
  );
}

export function renderProjectTabs(projects: readonly Project[], current: Project): HTMLElement | undefined {
  if (projects.length < 2) return undefined;
  const tabs = renderPagedList('ul.tabs', projects, Math.max(8, current.index + 1), (project) => {
    const newCycles = project.cycles.filter(isRegression).length;
    const tab = link(
      'a',
      formatAddress(project),
      project.title,
      newCycles > 0 && renderBadge('bad', showNumber(newCycles)),
    );
    return element('li', withAttributes(tab, { 'aria-current': String(project === current) }));
  });
  return withAttributes(element('nav', tabs), { 'aria-label': 'Projects' });
}

export function renderFigures(project: Project): HTMLElement {
  const { units, depth, change, words, cycles, crashCounts } = project.data;
  const edges = project.dependencies.reduce((sum, targets) => sum + targets.length, 0);
  const deeper = depth - (change?.baseDepth || depth);
  return element(
    'dl.figures',
    renderFigure(`${words.unit}s`, units.length, [
      ['plain', '+', units.filter(({ added }) => added).length],
      ['plain', '−', change?.removed.length ?? 0],
    ]),
    renderFigure(words.edges, edges, [
      ['plain', '+', change?.addedEdges.length ?? 0],
      ['plain', '−', change?.removedEdges.length ?? 0],
    ]),
    renderFigure('levels', depth, [
      ['warn', '+', deeper],
      ['good', '−', -deeper],
    ]),
    renderFigure('cycles', project.cycles.length, [
      ['bad', 'new: ', cycles.filter((cycle) => isRegression(cycle) && cycle.kind === 'new').length],
      ['bad', 'grown: ', cycles.filter((cycle) => isRegression(cycle) && cycle.kind === 'grown').length],
      ['good', 'resolved: ', cycles.length - project.cycles.length],
    ]),
    crashCounts.all > 0 &&
      renderFigure(project.data.hasOldCrashes ? 'early reads' : 'new early reads', crashCounts.all, [
        ['bad', 'live: ', crashCounts.live],
      ]),
    change && renderFigure('affected', units.filter(({ affected }) => affected !== undefined).length, []),
  );
}

export function renderProblems(project: Project): HTMLElement | undefined {
  const { problems } = project.data;
  if (problems.length === 0) return undefined;
  const errorsFirst = problems.toSorted(
    (left, right) => Number(right.severity === 'error') - Number(left.severity === 'error'),
  );
  const list = renderPagedList('ul.rows', errorsFirst, 5, ({ severity, message, path, line }) =>
    element(
      'li',
      element('span', renderBadge(severity === 'error' ? 'bad' : 'warn', severity), ' ', message),
      path !== undefined && renderPlace(project, path, line),
    ),
  );
  return renderSection(
    'Problems',
    'These were found while reading the project, so the graph may be incomplete.',
    element('div.card', element('div.body', list)),
  );
}

/** Each detail becomes a badge beside the value, unless its amount is zero or less. */
function renderFigure(title: string, value: number, details: readonly FigureDetail[]): HTMLElement {
  const badges = details
    .filter(([, , amount]) => amount > 0)
    .map(([tone, prefix, amount]) => renderBadge(tone, prefix + showNumber(amount)));
  return element(
    'div',
    element('dt', capitalise(title)),
    element('dd', element('strong', showNumber(value)), ...badges),
  );
}
