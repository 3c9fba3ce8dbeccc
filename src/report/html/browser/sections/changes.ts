import { count, showNumber } from '../../../../common/wording.js';
import type { ChangeData } from '../../data.js';
import { badge, capitalise, disclosure, element, pagedList, section } from '../elements/dom.js';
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
  return section(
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
  if (depth < baseDepth) return element('div.card.line', badge('good', 'Shallower'), levels);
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
            pagedList('ul.rows', causes, 5, (cause) => renderEdge(project, cause)),
          ),
        );
  return disclosure('details.card', [badge('warn', 'Deeper'), levels], draw, true);
}

function renderChangeLists(project: Project, change: ChangeData): (HTMLElement | undefined)[] {
  const { units, words } = project.data;
  const unitWord = capitalise(`${words.unit}s`);
  const edgeWord = capitalise(words.edges);
  const row = (name: string, note?: string): HTMLElement =>
    element('li', renderName(project, name), note !== undefined && element('span.muted', note));
  return [
    renderList(
      `${unitWord} added`,
      units.filter(({ added }) => added),
      ({ name }) => row(name),
    ),
    renderList(`${unitWord} removed`, change.removed, (name) => element('li', element('span.name', name))),
    renderList(
      `${unitWord} renamed`,
      units.filter(({ formerName }) => formerName !== undefined),
      ({ name, formerName }) => row(name, `was ${formerName}`),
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
      ({ name, affected }) => row(name, affected),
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
  return disclosure('details', summary, () => element('div.body', pagedList('ul.rows', items, 20, draw)));
}

function describeVersionChange(before: string | undefined, after: string | undefined): string {
  if (before === undefined) return `added ${after}`;
  return after === undefined ? `removed ${before}` : `${before} → ${after}`;
}
