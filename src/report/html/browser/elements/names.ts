// These elements show the names of units, and the places and edges that connect them.
import type { EdgeData, View } from '../../data.js';
import { formatAddress, formatUnitAddress } from '../model/address.js';
import type { Project } from '../model/project.js';
import { type Child, element, link, renderBadge, renderPagedList, withAttributes } from './dom.js';

/** The name links to its unit, if the project has one for it. */
export function renderName(project: Project, name: string): HTMLElement {
  const id = project.ids.get(name);
  return id === undefined ? element('span.name', name) : link('a.name', formatUnitAddress(project, id), name);
}

/** The file and line link to the head commit, when the report knows its address. */
export function renderPlace({ page }: Project, path: string, line?: number): HTMLElement {
  const text = line === undefined ? path : `${path}:${line}`;
  if (page.blobUrl === undefined) return element('span.place', text);
  // URLSearchParams accepts a name that is not valid Unicode, where encodeURIComponent throws.
  const encode = (part: string): string => new URLSearchParams({ '': part }).toString().slice(1);
  const file = path.split('/').map(encode).join('/').replaceAll('+', '%20');
  const href = `${page.blobUrl}/${file}${line === undefined ? '' : `#L${line}`}`;
  return withAttributes(link('a.place', href, text), { target: '_blank', rel: 'noreferrer' });
}

export function renderChip(project: Project, name: string): HTMLElement {
  const id = project.ids.get(name);
  return element(`li.${id === undefined ? 'plain' : project.getTone(id)}`, renderName(project, name));
}

export function renderChips(project: Project, names: readonly string[], firstPage: number): HTMLElement {
  return renderPagedList('ul.chips', names, firstPage, (name) => renderChip(project, name));
}

export function renderEdge(project: Project, { from, to, path, line, remedy }: EdgeData): HTMLElement {
  return element(
    'li',
    element('span', renderName(project, from), ' → ', renderName(project, to)),
    renderPlace(project, path, line),
    remedy !== undefined && element('p.remedy', remedy),
  );
}

/** Lists the names along a path from the top down, each with the place where it depends on the next. */
export function renderPath(
  project: Project,
  steps: readonly EdgeData[],
  renderNote: (name: string, isLast: boolean) => Child,
): HTMLElement {
  const names = [...steps.slice(0, 1).map(({ from }) => from), ...steps.map(({ to }) => to)];
  return renderPagedList('ol.trail', names, 12, (name, index) => {
    const step = steps[index];
    return element(
      step?.added ? 'li.added' : 'li',
      element('span', renderName(project, name), renderNote(name, !step)),
      step &&
        element(
          'span.via',
          renderPlace(project, step.path, step.line),
          step.added && renderBadge('bad', `new ${project.data.words.edge}`),
        ),
    );
  });
}

const NAMES_IN_PREVIEW = 8;

/** Shows as many of the names as fit on one line. */
export function renderPreview(names: readonly string[]): HTMLElement {
  const rest = names.length > NAMES_IN_PREVIEW ? ['…'] : [];
  return element('span.preview', [...names.slice(0, NAMES_IN_PREVIEW), ...rest].join(', '));
}

export function renderDrawingLink(project: Project, view: View): HTMLElement {
  return element('p', link('a', formatAddress(project, view), 'Show in the graph'));
}
