// Renders the sections "Levels" and "Longest chain".
import { groupBy } from '../../../../common/collections.js';
import { showNumber } from '../../../../common/wording.js';
import type { Tone } from '../../data.js';
import { element, renderDisclosure, renderPagedList, renderSection } from '../elements/dom.js';
import { renderChips, renderPath, renderPreview } from '../elements/names.js';
import type { Project } from '../model/project.js';

/** The most notable tone comes first. */
const LEGEND: readonly (readonly [Tone, string])[] = [
  ['bad', 'In a new or grown cycle'],
  ['warn', 'In a cycle'],
  ['good', 'Added'],
  ['info', 'Affected'],
  ['plain', 'Other'],
];

export function renderLevels(project: Project): HTMLElement | undefined {
  const { units, depth, words } = project.data;
  if (units.length === 0) return undefined;
  const byLevel = groupBy(units.keys(), (id) => project.unit(id).level);
  const levels = Array.from({ length: depth }, (_, level) => byLevel.get(level) ?? []);
  const widest = levels.reduce((most, ids) => Math.max(most, ids.length), 1);
  const tones = new Set(units.map((_, id) => project.getTone(id)));
  const keys = LEGEND.filter(([tone]) => tones.has(tone)).map(([tone, text]) => element(`li.${tone}`, text));
  return renderSection(
    'Levels',
    `Level 0 is built first. The ${words.unit}s of one level can be built in parallel.`,
    (tones.size > 1 || !tones.has('plain')) && element('ul.legend', ...keys),
    element(
      'div.card',
      renderPagedList('div.levels', levels, 40, (ids, level) => renderLevel(project, level, ids, widest)),
    ),
  );
}

export function renderLongestChain(project: Project): HTMLElement | undefined {
  const { chain, words } = project.data;
  if (chain.length === 0) return undefined;
  const renderLevelNote = (name: string): HTMLElement | false => {
    const id = project.ids.get(name);
    return id !== undefined && element('span.aside', `level ${showNumber(project.unit(id).level)}`);
  };
  return renderSection(
    'Longest chain',
    `Each ${words.unit} waits for the one below it, however many machines there are.`,
    element('div.card', element('div.body', renderPath(project, chain, renderLevelNote))),
  );
}

function renderLevel(project: Project, level: number, ids: readonly number[], widest: number): HTMLElement {
  const byTone = groupBy(ids, (id) => project.getTone(id));
  const names = LEGEND.flatMap(([tone]) => byTone.get(tone) ?? []).map((id) => project.unit(id).name);
  const bar = element('span.bar');
  for (const [tone] of LEGEND.filter(([tone]) => byTone.has(tone))) {
    const part = bar.appendChild(element(`span.${tone}`));
    part.style.width = `${(100 * (byTone.get(tone)?.length ?? 0)) / widest}%`;
  }
  const summary = [
    element('span.label', `Level ${showNumber(level)}`),
    bar,
    element('span.amount', showNumber(ids.length)),
    renderPreview(names),
  ];
  return renderDisclosure('details', summary, () => element('div.body', renderChips(project, names, 40)));
}
