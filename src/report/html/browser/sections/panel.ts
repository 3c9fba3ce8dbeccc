import { showNumber } from '../../../../common/wording.js';
import type { Adjacency } from '../../../../graph/digraph.js';
import { findReachable } from '../../../../graph/paths.js';
import { ADDED, type CompactEdge, WEAK } from '../../data.js';
import { type Child, element, link, renderBadge, renderPagedList, withAttributes } from '../elements/dom.js';
import { renderName, renderPlace } from '../elements/names.js';
import type { Project } from '../model/project.js';
import { renderCycleBadge } from './cycles.js';

/** An edge of the selected unit. `other` is the unit at its far end. */
interface Neighbour {
  readonly from: number;
  readonly other: number;
  readonly edge: CompactEdge;
}

/** Describes one unit. Its close button leads to `closeAddress`. */
export function renderUnitPanel(project: Project, id: number, closeAddress: string): Child[] {
  const { name, path, level, edges, added, formerName, affected } = project.unit(id);
  const cycle = project.cycleByUnit.get(id);
  const dependencies = edges.map((edge): Neighbour => ({ from: id, other: edge[0], edge }));
  const dependents = (project.dependents[id] ?? []).map((from): Neighbour => {
    return { from, other: from, edge: project.unit(from).edges.find(([to]) => to === id) as CompactEdge };
  });
  const close = withAttributes(link('a.close', closeAddress, '×'), { 'aria-label': 'Close' });
  return [
    element('header', element('h2.name', name), close),
    (path !== undefined || project.page.blobUrl !== undefined) && renderPlace(project, path ?? name),
    element(
      'p.line',
      renderBadge('plain', `Level ${showNumber(level)}`),
      cycle && renderCycleBadge(cycle),
      added && renderBadge('good', 'Added'),
      affected !== undefined && renderBadge('info', 'Affected'),
    ),
    formerName !== undefined && element('p.muted', `Renamed from ${formerName}`),
    affected !== undefined && element('p.muted', `Affected because ${affected}.`),
    renderNeighbours(project, id, 'Depends on', dependencies, project.dependencies),
    renderNeighbours(project, id, 'Needed by', dependents, project.dependents),
  ];
}

function renderNeighbours(
  project: Project,
  id: number,
  title: string,
  list: readonly Neighbour[],
  next: Adjacency,
): HTMLElement {
  const reachableCount = findReachable(next, [id]).size - 1;
  const rank = ({ other, edge: [, , flags] }: Neighbour): number =>
    flags & WEAK ? -1 : project.unit(other).level;
  const deepestFirst = list.toSorted((left, right) => rank(right) - rank(left));
  const heading = element(
    'h3',
    title,
    element('span.count', showNumber(list.length)),
    reachableCount > list.length &&
      element('span.aside', `${showNumber(reachableCount)} counting indirect ones`),
  );
  const rows = renderPagedList('ul.rows', deepestFirst, 12, (neighbour) =>
    renderNeighbour(project, id, neighbour),
  );
  const block = element('div', heading, list.length > 0 ? rows : element('p.muted', 'Nothing'));
  return withAttributes(block, { role: 'group', 'aria-label': title });
}

function renderNeighbour(project: Project, id: number, { from, other, edge }: Neighbour): HTMLElement {
  const [, line, flags, path] = edge;
  const source = project.unit(from);
  const { name, level } = project.unit(other);
  const cycle = project.cycleByUnit.get(id);
  const isWeak = (flags & WEAK) !== 0;
  const weak = withAttributes(renderBadge('plain', 'weak'), {
    title: 'A weak edge neither orders the build nor makes a cycle.',
  });
  return element(
    'li',
    renderName(project, name),
    element(
      'span.via',
      element('span.muted', `level ${showNumber(level)}`),
      renderPlace(project, path ?? source.path ?? source.name, line),
      (flags & ADDED) !== 0 && renderBadge('info', 'new'),
      isWeak && weak,
      !isWeak &&
        cycle &&
        project.cycleByUnit.get(other) === cycle &&
        renderBadge(project.getTone(id), 'same cycle'),
    ),
  );
}
