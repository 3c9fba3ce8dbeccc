import type { Schedule } from '../../analysis/stages/matrix.js';
import { count, showNumber } from '../../common/wording.js';
import { type DiagramEdge, renderMermaid } from '../diagrams/mermaid.js';
import type { Block, Finding } from '../findings/finding.js';
import type { Phrase } from '../findings/phrase.js';
import {
  abridgeRoute,
  createLabeller,
  describeRoute,
  describeSkipped,
  listUnits,
  type Route,
  type Stop,
} from '../findings/route.js';
import { sum } from '../findings/totals.js';

export type Inline = (phrase: Phrase) => string;

// Counting the first unit of a loop twice.
const MAX_DRAWN_STOPS = 7;
const MAX_LOOP_STOPS = 16;
const MAX_CHAIN_STOPS = 30;
const MAX_STAGE_ROWS = 20;

export function findingSection({ title, blocks }: Finding, inline: Inline, hasDiagram: boolean): string {
  const parts = blocks.map((block) => {
    const text = blockText(block, inline);
    return hasDiagram && 'route' in block && block.route.kind === 'loop'
      ? `${text}\n\n${diagramOf(block.route)}`
      : text;
  });
  return [`#### ${inline(title)}`, ...parts].join('\n\n');
}

export function blockText(block: Block, inline: Inline): string {
  if ('text' in block) return inline(block.text);
  if ('route' in block) {
    const most = block.route.kind === 'loop' ? MAX_LOOP_STOPS : MAX_CHAIN_STOPS;
    return `> ${inline(describeRoute(block.route, most, createLabeller(listUnits(abridgeRoute(block.route, most)))))}`;
  }
  const rest = block.total - block.items.length;
  const items = [...block.items.map(inline), ...(rest > 0 ? [`and ${showNumber(rest)} more`] : [])];
  return items.map((item) => `- ${item}`).join('\n');
}

/** `summary` is HTML, so it must hold our own words only. */
export function folded(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

export function stagesSection({ stages, units }: Schedule): string | undefined {
  const used = stages.filter(({ jobs }) => jobs.length > 0);
  if (used.length === 0) return undefined;
  const rows = used.slice(0, MAX_STAGE_ROWS).map(({ jobs, seconds }, at) => {
    const cells = [at + 1, jobs.length, sum(jobs, (job) => job.units.length), Math.round(seconds)];
    return `| ${cells.map(showNumber).join(' | ')} |`;
  });
  const rest =
    used.length > rows.length ? ['', `And ${count(used.length - rows.length, 'more stage')}.`] : [];
  const jobs = sum(used, (stage) => stage.jobs.length);
  return folded(
    `Stages: ${showNumber(used.length)}, with ${count(jobs, 'job')} for ${count(units.length, 'unit')}`,
    ['| Stage | Jobs | Units | Estimated seconds |', '| ---: | ---: | ---: | ---: |', ...rows, ...rest].join(
      '\n',
    ),
  );
}

function diagramOf(route: Route): string {
  const stops = abridgeRoute(route, MAX_DRAWN_STOPS);
  const labelOf = createLabeller(listUnits(abridgeRoute(route, MAX_LOOP_STOPS)).concat(listUnits(stops)));
  // The last stop is the first again.
  const idOf = (at: number): string => String(at % (stops.length - 1));
  const nodes = stops
    .slice(0, -1)
    .map((stop: Stop, at) =>
      'unit' in stop
        ? { name: idOf(at), label: labelOf(stop.unit) }
        : { name: idOf(at), label: describeSkipped(stop.skipped), mark: 'gap' as const },
    );
  const edges = stops.slice(1).map((stop, at): DiagramEdge => {
    const ends = { from: idOf(at), to: idOf(at + 1) };
    return 'unit' in stop && stop.step?.isAdded ? { ...ends, label: 'new', mark: 'added' } : ends;
  });
  return `\`\`\`mermaid\n${renderMermaid({ nodes, edges })}\n\`\`\``;
}
