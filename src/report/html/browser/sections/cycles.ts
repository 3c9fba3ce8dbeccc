// Renders a card for each cycle, and the section "Cycles".
import { count } from '../../../../common/wording.js';
import type { CycleData, EdgeData, Tone } from '../../data.js';
import {
  element,
  renderBadge,
  renderDisclosure,
  renderPagedList,
  renderSection,
  withHeading,
} from '../elements/dom.js';
import { renderChips, renderDrawingLink, renderEdge, renderPath, renderPreview } from '../elements/names.js';
import { isRegression, type Project } from '../model/project.js';
import { renderCrashBadge } from './crashes.js';

const KINDS: Record<CycleData['kind'], readonly [Tone, string]> = {
  new: ['bad', 'New cycle'],
  grown: ['bad', 'Grown cycle'],
  tightened: ['warn', 'Tightened cycle'],
  shrunk: ['good', 'Shrunk cycle'],
  resolved: ['good', 'Resolved cycle'],
  unchanged: ['warn', 'Old cycle'],
  unknown: ['warn', 'Cycle'],
};

export function isChanged({ kind }: CycleData): boolean {
  return kind !== 'unchanged' && kind !== 'unknown';
}

export function renderCycleBadge({ kind, waivedFor, whyLegal }: CycleData): HTMLElement {
  const [tone, label] = KINDS[kind];
  if (waivedFor) return renderBadge('plain', `${label}, waived`);
  return whyLegal === undefined ? renderBadge(tone, label) : renderBadge('plain', `${label}, legal`);
}

/** Lists the cycles that the change left alone. The others are listed under "What changed". */
export function renderCycles(project: Project): HTMLElement | undefined {
  const cycles = project.rankCycles().filter((cycle) => !isChanged(cycle));
  if (cycles.length === 0) return undefined;
  const about = 'The members of a cycle depend on each other, so they share a level.';
  return project.data.change
    ? renderSection(
        'Old cycles',
        `This change left them as they were. ${about}`,
        renderCycleCards(project, cycles),
      )
    : renderSection('Cycles', about, renderCycleCards(project, cycles));
}

export function renderCycleCards(project: Project, cycles: readonly CycleData[]): HTMLElement {
  return renderPagedList('div.cards', cycles, 5, (cycle, index) => {
    const { members, joined, kind } = cycle;
    const growth = kind === 'grown' && joined.length > 0 ? `, ${count(joined.length, 'new', 'new')}` : '';
    const [crash] = project.listCrashes(cycle);
    const summary = [
      renderCycleBadge(cycle),
      crash && renderCrashBadge(crash),
      element('strong', count(members.length, 'member') + growth),
      renderPreview(members),
    ];
    const isOpen = index < 3 && (isRegression(cycle) || (kind === 'unknown' && cycles.length === 1));
    return renderDisclosure('details.card', summary, () => renderCycleBody(project, cycle), isOpen);
  });
}

function renderCycleBody(project: Project, cycle: CycleData): HTMLElement {
  const { kind, causes, fix, loop, members, joined, waivedFor, whyLegal } = cycle;
  const renderEdges = (steps: readonly EdgeData[]): HTMLElement =>
    renderPagedList('ul.rows', steps, 3, (step) => renderEdge(project, step));
  const isInFix = ({ from, to }: EdgeData): boolean => fix.some((cut) => cut.from === from && cut.to === to);
  const fixCoversCauses = causes.length <= fix.length && causes.every(isInFix);
  return element(
    'div.body',
    kind !== 'resolved' &&
      renderDrawingLink(project, { kind: 'cycle', index: project.data.cycles.indexOf(cycle) }),
    whyLegal !== undefined && withHeading('Why it is legal', element('p', whyLegal)),
    waivedFor && withHeading('Why it is waived', element('p', waivedFor.join(' '))),
    fix.length > 0 && withHeading(`To undo it, remove ${project.countEdges(fix.length)}`, renderEdges(fix)),
    loop.length > 0 &&
      withHeading(
        'Shortest loop',
        renderPath(project, loop, (_, isLast) => isLast && element('span.aside', 'back at the start')),
      ),
    !fixCoversCauses && withHeading(`${project.countEdges(causes.length)} added to it`, renderEdges(causes)),
    kind === 'grown' && joined.length > 0 && withHeading('New members', renderChips(project, joined, 12)),
    members.length > loop.length && withHeading('Members', renderChips(project, members, 12)),
  );
}
