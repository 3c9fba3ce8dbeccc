// Renders the section "What changed".
import { count, showNumber } from '../../../../common/wording.js';
import type { ChangeData } from '../../data.js';
import {
  capitalise,
  element,
  renderBadge,
  renderDisclosure,
  renderPagedList,
  renderSection,
} from '../elements/dom.js';
import { renderEdge, renderName } from '../elements/names.js';
import type { Project } from '../model/project.js';
import { isChanged, renderCycleCards } from './cycles.js';

export function renderChanges(project: Project): HTMLElement | undefined {
  const { change, cycles } = project.data;
  if (!change) return undefined;
  const changed = cycles.filter(isChanged);
  const lists = renderChangeLists(project, change).flatMap((list) => list ?? []);
  const depth = renderDepthChange(project, change);
  const isUnchanged = changed.length + lists.length === 0 && !depth;
  return renderSection(
    'What changed',
    isUnchanged
      ? 'The graph is the same as in the base.'
      : 'Compared with the base. A renamed file counts as the same file.',
    changed.length > 0 && renderCycleCards(project, changed),
    depth,
    lists.length > 0 && element('div.card.folds', ...lists),
  );
}

function renderDepthChange(project: Project, { baseDepth }: ChangeData): HTMLElement | undefined {
  const { depth, chain } = project.data;
  if (depth === baseDepth || depth === 0 || baseDepth === 0) return undefined;
  const levels = element('strong', `${showNumber(baseDepth)} → ${count(depth, 'level')}`);
  if (depth < baseDepth) return element('div.card.line', renderBadge('good', 'Shallower'), levels);
  const causes = chain.filter((step) => step.added);
  const draw = (): HTMLElement =>
    causes.length === 0
      ? element(
          'p.body',
          'Nothing was added to the longest chain: the depth comes from taking a cycle apart.',
        )
      : element(
          'div.body',
          element(
            'div',
            element('h3', `Lengthened by ${project.countEdges(causes.length)}`),
            renderPagedList('ul.rows', causes, 5, (cause) => renderEdge(project, cause)),
          ),
        );
  return renderDisclosure('details.card', [renderBadge('warn', 'Deeper'), levels], draw, true);
}

function renderChangeLists(project: Project, change: ChangeData): (HTMLElement | undefined)[] {
  const { units, words } = project.data;
  const unitWord = capitalise(`${words.unit}s`);
  const edgeWord = capitalise(words.edges);
  const renderRow = (name: string, note?: string): HTMLElement =>
    element('li', renderName(project, name), note !== undefined && element('span.muted', note));
  return [
    renderList(
      `${unitWord} added`,
      units.filter(({ added }) => added),
      ({ name }) => renderRow(name),
    ),
    renderList(`${unitWord} removed`, change.removed, (name) => element('li', element('span.name', name))),
    renderList(
      `${unitWord} renamed`,
      units.filter(({ formerName }) => formerName !== undefined),
      ({ name, formerName }) => renderRow(name, `was ${formerName}`),
    ),
    renderList(`${edgeWord} added`, change.addedEdges, (step) => renderEdge(project, step)),
    renderList(`${edgeWord} removed`, change.removedEdges, ([from, to]) =>
      element('li', element('span', renderName(project, from), ' → ', renderName(project, to))),
    ),
    renderList('External packages changed', change.packages, ({ name, before, after }) =>
      element('li', element('span.name', name), element('span.muted', describeVersionChange(before, after))),
    ),
    renderList(
      `${unitWord} affected`,
      units.filter(({ affected }) => affected !== undefined),
      ({ name, affected }) => renderRow(name, affected),
    ),
  ];
}

function renderList<Item>(
  title: string,
  items: readonly Item[],
  draw: (item: Item) => HTMLElement,
): HTMLElement | undefined {
  if (items.length === 0) return undefined;
  const summary = [title, element('span.count', showNumber(items.length))];
  return renderDisclosure('details', summary, () =>
    element('div.body', renderPagedList('ul.rows', items, 20, draw)),
  );
}

function describeVersionChange(before: string | undefined, after: string | undefined): string {
  if (before === undefined) return `added ${after}`;
  return after === undefined ? `removed ${before}` : `${before} → ${after}`;
}
