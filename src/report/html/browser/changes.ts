import { count, showNumber } from '../../../common/wording.js';
import type { ChangeData } from '../data.js';
import { cycleCards, isChanged } from './cycles.js';
import { badge, capitalise, element, fold, pagedList, section } from './dom.js';
import { edgeRow, nameOf } from './parts.js';
import type { Project } from './project.js';

export function changesSection(project: Project): HTMLElement | undefined {
  const { change, cycles } = project.data;
  if (!change) return undefined;
  const changed = cycles.filter(isChanged);
  const lists = changeLists(project, change).flatMap((list) => list ?? []);
  const depth = depthCard(project, change);
  const isQuiet = changed.length + lists.length === 0 && !depth;
  return section(
    'What changed',
    isQuiet ? 'Nothing: the graph is as it was in the base.' : 'Against the base, with renames followed.',
    changed.length > 0 && cycleCards(project, changed),
    depth,
    lists.length > 0 && element('div.card.folds', ...lists),
  );
}

function depthCard(project: Project, { baseDepth }: ChangeData): HTMLElement | undefined {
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
            pagedList('ul.rows', causes, 5, (cause) => edgeRow(project, cause)),
          ),
        );
  return fold('details.card', [badge('warn', 'Deeper'), levels], draw, true);
}

function changeLists(project: Project, change: ChangeData): (HTMLElement | undefined)[] {
  const { units, words } = project.data;
  const [unitWord, edgeWord] = [capitalise(`${words.unit}s`), capitalise(words.edges)];
  const row = (name: string, note?: string): HTMLElement =>
    element('li', nameOf(project, name), note !== undefined && element('span.muted', note));
  return [
    listOf(
      `${unitWord} added`,
      units.filter(({ added }) => added),
      ({ name }) => row(name),
    ),
    listOf(`${unitWord} removed`, change.removed, (name) => element('li', element('span.name', name))),
    listOf(
      `${unitWord} renamed`,
      units.filter(({ formerName }) => formerName !== undefined),
      ({ name, formerName }) => row(name, `was ${formerName}`),
    ),
    listOf(`${edgeWord} added`, change.addedEdges, (step) => edgeRow(project, step)),
    listOf(`${edgeWord} removed`, change.removedEdges, ([from, to]) =>
      element('li', element('span', nameOf(project, from), ' → ', nameOf(project, to))),
    ),
    listOf('Outside packages changed', change.packages, ({ name, before, after }) =>
      element('li', element('span.name', name), element('span.muted', versionChange(before, after))),
    ),
    listOf(
      `${unitWord} affected`,
      units.filter(({ affected }) => affected !== undefined),
      ({ name, affected }) => row(name, affected),
    ),
  ];
}

function listOf<Item>(
  title: string,
  items: readonly Item[],
  draw: (item: Item) => HTMLElement,
): HTMLElement | undefined {
  if (items.length === 0) return undefined;
  const summary = [title, element('span.count', showNumber(items.length))];
  return fold('details', summary, () => element('div.body', pagedList('ul.rows', items, 20, draw)));
}

function versionChange(before: string | undefined, after: string | undefined): string {
  if (before === undefined) return `added ${after}`;
  return after === undefined ? `removed ${before}` : `${before} → ${after}`;
}
