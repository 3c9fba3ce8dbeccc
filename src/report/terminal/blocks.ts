// Formats the parts of a finding (sentences, lists and routes) for the terminal.
import { describePlace } from '../../common/errors.js';
import { showNumber } from '../../common/wording.js';
import type { Block } from '../findings/finding.js';
import type { Phrase } from '../findings/phrase.js';
import { abridgeRoute, describeSkipped, type Route, type Stop } from '../findings/route.js';
import { alignColumns, type Line, type Span, withTone } from './style.js';

const MAX_STOPS = 20;
const TONES = { strong: 'bold', name: 'cyan' } as const;

export function toSpans(phrase: Phrase): Span[] {
  return phrase.map((part) => {
    if (typeof part === 'string') return part;
    return part.kind === 'quote' ? part.text : withTone(TONES[part.kind], part.text);
  });
}

export function formatBlock(block: Block): Line[] {
  if ('text' in block) return [['  ', ...toSpans(block.text)]];
  if ('route' in block) return formatRoute(block.route);
  const rest = block.total - block.items.length;
  return [
    ...block.items.map((item) => ['  - ', ...toSpans(item)]),
    ...(rest > 0 ? [withTone('dim', `    and ${showNumber(rest)} more`)] : []),
  ];
}

/** Puts one unit on each line, with the place where it uses the next. */
export function formatRoute(route: Route): Line[] {
  const stops = abridgeRoute(route, MAX_STOPS);
  const rows = stops.map((stop, index): Line[] => {
    if ('skipped' in stop) return [withTone('dim', `  ${describeSkipped(stop.skipped)}`)];
    const plainArrow = index === 0 ? '  ' : '→ ';
    const arrow = stop.step?.isAdded ? withTone('red', '→ ') : plainArrow;
    return [[arrow, stop.unit], ...locateNextEdge(stop.unit, stops[index + 1])];
  });
  return alignColumns(rows, { indent: 4 });
}

function locateNextEdge(unit: string, next: Stop | undefined): Line[] {
  if (!next || 'skipped' in next || !next.step) return [];
  const { path, line, isAdded } = next.step;
  const location = withTone('dim', path === unit ? `line ${line}` : describePlace({ path, line }));
  return [isAdded ? [location, withTone('red', '  new')] : location];
}

/** Joins the groups that are not empty, with a blank line between them. */
export function joinParagraphs(groups: readonly (readonly Line[])[]): Line[] {
  return groups
    .filter((group) => group.length > 0)
    .flatMap((group, index) => (index === 0 ? group : ['', ...group]));
}
