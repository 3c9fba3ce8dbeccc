// Renders the text around a drawing: what it shows, and what its colours mean.
import { count, showNumber } from '../../../../common/wording.js';
import type { CrashData, CycleData, Tone, View } from '../../data.js';
import { type Child, element, link, withAttributes } from '../elements/dom.js';
import { renderName, renderPlace } from '../elements/names.js';
import { formatAddress } from '../model/address.js';
import type { Cut } from '../model/cycle-graph.js';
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

export function renderCaption(project: Project, view: View, { cut }: Scene): Child[] {
  const { words, cycles, crashes } = project.data;
  switch (view.kind) {
    case 'plan':
      return [
        renderBreadcrumbs(project, view.folder),
        element('span.muted.hint', 'Level 0 is built first. Click a box to open it.'),
      ];
    case 'change':
      return [element('p', `The ${words.unit}s and ${words.edges} that this change adds and removes.`)];
    case 'cycle':
      return describeCycle(project, cycles[view.index] as CycleData, cut);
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

function describeCycle(project: Project, cycle: CycleData, cut: Cut | undefined): Child[] {
  const size = `It has ${count(cycle.members.length, 'member')}. `;
  const detail = cut ? describeCut(project, cycle, cut) : describeClosingEdge(project, cycle);
  return [renderCycleBadge(cycle), element('p.sentence', size, ...detail)];
}

function describeCut(project: Project, { members }: CycleData, { edges, frees }: Cut): Child[] {
  const { words } = project.data;
  const places = edges.flatMap(({ path, line }, index) => [
    index > 0 && ', ',
    renderPlace(project, path, line),
  ]);
  const gain = frees === members.length ? 'breaks the cycle' : `takes ${showNumber(frees)} of them out of it`;
  return [`Removing the ${edges.length === 1 ? words.edge : words.edges} at `, ...places, ` ${gain}.`];
}

function describeClosingEdge(project: Project, cycle: CycleData): Child[] {
  const [closing] = findClosingEdges(cycle);
  if (!closing) return [];
  return [
    `The ${closing.added ? 'new ' : ''}${project.data.words.edge} at `,
    renderPlace(project, closing.path, closing.line),
    ' leads back to ',
    renderName(project, closing.to),
    '.',
  ];
}

/** The legend explains only what the drawing holds, and says how much was left out. */
export function renderLegend(project: Project, { boxes, arrows, hiddenArrows }: Scene): Child[] {
  const { edge } = project.data.words;
  const arrowMeanings: Record<ArrowKind, string> = {
    closing: 'Closes the loop',
    loading: 'Order of loading',
    added: `Added ${edge}`,
    removed: `Removed ${edge}`,
    loop: 'Part of the loop',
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
