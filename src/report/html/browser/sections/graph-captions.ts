// The text around a drawing: what it shows, and what its colours mean.
import { count, showNumber } from '../../../../common/wording.js';
import type { CrashData, CycleData, Tone, View } from '../../data.js';
import { type Child, element, link, withAttributes } from '../elements/dom.js';
import { renderName, renderPlace } from '../elements/names.js';
import { formatAddress } from '../model/address.js';
import type { Project } from '../model/project.js';
import { findClosingEdges } from '../scenes/cycle.js';
import { ARROW_KINDS, type ArrowKind, type Scene } from '../scenes/scene.js';
import { renderCrashBadge, renderCrashSummary } from './crashes.js';
import { renderCycleBadge } from './cycles.js';

const BOX_MEANINGS: readonly (readonly [Tone, string])[] = [
  ['bad', 'In a new or crashing cycle'],
  ['warn', 'In a cycle'],
  ['good', 'Added'],
  ['info', 'Affected'],
];

export function renderCaption(project: Project, view: View): Child[] {
  const { words, cycles, crashes } = project.data;
  switch (view.kind) {
    case 'plan':
      return [renderBreadcrumbs(project, view.folder)];
    case 'change':
      return [element('p', `The ${words.unit}s and ${words.edges} that this change adds and removes.`)];
    case 'cycle':
      return describeCycle(project, cycles[view.index] as CycleData);
    case 'crash': {
      const crash = crashes[view.index] as CrashData;
      return [renderCrashBadge(crash), renderCrashSummary(project, crash)];
    }
    case 'unit':
      return [element('p', 'The neighbours of ', element('code', project.unit(view.index).name))];
  }
}

/** Each link collapses the drawing back to a folder above the open one. */
function renderBreadcrumbs(project: Project, folder: string): HTMLElement {
  const parts = folder.split('/').slice(0, -1);
  const links = parts.map((part, index) => {
    const parent = `${parts.slice(0, index + 1).join('/')}/`;
    return link('a', formatAddress(project, { kind: 'plan', folder: parent }), part);
  });
  const all = link(
    'a',
    formatAddress(project, { kind: 'plan', folder: '' }),
    `All ${project.data.words.unit}s`,
  );
  return withAttributes(element('nav.breadcrumbs', all, ...links), { 'aria-label': 'Folder' });
}

function describeCycle(project: Project, cycle: CycleData): Child[] {
  const [closing] = findClosingEdges(cycle);
  const size = `It has ${count(cycle.members.length, 'member')}. `;
  if (!closing) return [renderCycleBadge(cycle), element('p', size)];
  const sentence = element(
    'p.sentence',
    size,
    `The ${closing.added ? 'new ' : ''}${project.data.words.edge} of `,
    renderName(project, closing.to),
    ' at ',
    renderPlace(project, closing.path, closing.line),
    ' closes a loop.',
  );
  return [renderCycleBadge(cycle), sentence];
}

/** The legend explains only what the drawing holds, and says how much was left out. */
export function renderLegend(project: Project, { boxes, arrows, hiddenArrows }: Scene): Child[] {
  const { edge } = project.data.words;
  const arrowMeanings: Record<ArrowKind, string> = {
    closing: 'Closes the cycle',
    loading: 'Order of loading',
    added: `Added ${edge}`,
    removed: `Removed ${edge}`,
    loop: 'Part of the cycle',
    plain: 'Depends on',
    weak: `Weak ${edge}`,
  };
  const kinds = ARROW_KINDS.filter((kind) => arrows.some((arrow) => arrow.kind === kind));
  const tones = BOX_MEANINGS.filter(([tone]) => boxes.some((box) => box.tone === tone));
  const total = showNumber(arrows.length + hiddenArrows.length);
  return [
    element(
      'ul.legend',
      ...kinds.map((kind) => element(`li.arrow-key.${kind}-arrow`, arrowMeanings[kind])),
      ...tones.map(([tone, text]) => element(`li.${tone}`, text)),
    ),
    hiddenArrows.length > 0 &&
      element(
        'p.muted',
        `${showNumber(arrows.length)} of ${total} arrows are drawn. Point at a box to see all that it connects to.`,
      ),
  ];
}
