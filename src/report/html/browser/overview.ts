import { showNumber } from '../../../common/wording.js';
import type { PageData, Tone } from '../data.js';
import { addressOf } from './address.js';
import { badge, capitalise, element, link, pagedList, section, withAttributes } from './dom.js';
import { placeOf } from './parts.js';
import { isFresh, type Project } from './project.js';

export function verdictBanner({ verdict, notes, base, runUrl }: PageData): HTMLElement {
  return element(
    `div.verdict.${verdict.tone}`,
    element(
      'p.line',
      badge(verdict.tone, verdict.label),
      base !== undefined && element('span.muted', 'Compared with ', element('code', base.slice(0, 10))),
      runUrl !== undefined && withAttributes(link('a', runUrl, 'Workflow run'), { rel: 'noreferrer' }),
    ),
    element('h1', verdict.headline),
    notes.length > 0 &&
      pagedList('ul.notes', notes, 5, ({ tone, label, text }) =>
        element('li', badge(tone, label), element('span', text)),
      ),
  );
}

export function projectTabs(projects: readonly Project[], current: Project): HTMLElement | undefined {
  if (projects.length < 2) return undefined;
  const tabs = pagedList('ul.tabs', projects, Math.max(8, current.index + 1), (project) => {
    const news = project.cycles.filter(isFresh).length;
    const tab = link('a', addressOf(project), project.title, news > 0 && badge('bad', showNumber(news)));
    return element('li', withAttributes(tab, { 'aria-current': String(project === current) }));
  });
  return withAttributes(element('nav', tabs), { 'aria-label': 'Projects' });
}

export function figures(project: Project): HTMLElement {
  const { units, depth, change, words, cycles } = project.data;
  const edges = project.dependencies.reduce((sum, targets) => sum + targets.length, 0);
  const deeper = depth - (change?.baseDepth || depth);
  return element(
    'dl.figures',
    figure(`${words.unit}s`, units.length, [
      ['plain', '+', units.filter(({ added }) => added).length],
      ['plain', '−', change?.removed.length ?? 0],
    ]),
    figure(words.edges, edges, [
      ['plain', '+', change?.addedEdges.length ?? 0],
      ['plain', '−', change?.removedEdges.length ?? 0],
    ]),
    figure('levels', depth, [
      ['warn', '+', deeper],
      ['good', '−', -deeper],
    ]),
    figure('cycles', project.cycles.length, [
      ['bad', 'new: ', cycles.filter((cycle) => isFresh(cycle) && cycle.kind === 'new').length],
      ['bad', 'grown: ', cycles.filter((cycle) => isFresh(cycle) && cycle.kind === 'grown').length],
      ['good', 'resolved: ', cycles.length - project.cycles.length],
    ]),
    change && figure('affected', units.filter(({ affected }) => affected !== undefined).length, []),
  );
}

export function problemsSection(project: Project): HTMLElement | undefined {
  const { problems } = project.data;
  if (problems.length === 0) return undefined;
  const errorsFirst = problems.toSorted(
    (left, right) => Number(right.severity === 'error') - Number(left.severity === 'error'),
  );
  const list = pagedList('ul.rows', errorsFirst, 5, ({ severity, message, path, line }) =>
    element(
      'li',
      element('span', badge(severity === 'error' ? 'bad' : 'warn', severity), ' ', message),
      path !== undefined && placeOf(project, path, line),
    ),
  );
  return section(
    'Problems',
    'Found while reading the project. The graph may lack something here.',
    element('div.card', element('div.body', list)),
  );
}

function figure(title: string, value: number, deltas: readonly [Tone, string, number][]): HTMLElement {
  const badges = deltas
    .filter(([, , amount]) => amount > 0)
    .map(([tone, prefix, amount]) => badge(tone, prefix + showNumber(amount)));
  return element(
    'div',
    element('dt', capitalise(title)),
    element('dd', element('strong', showNumber(value)), ...badges),
  );
}
