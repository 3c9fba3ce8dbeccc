// Writes the single sections of the Markdown report, such as a finding, a patch or the stages.
import type { Schedule } from '../../analysis/stages/matrix.js';
import { formatCommandLine } from '../../common/command-line.js';
import { count, showNumber } from '../../common/wording.js';
import { type DiagramEdge, renderMermaid } from '../diagrams/mermaid.js';
import type { Block, Finding } from '../findings/finding.js';
import { introducePatch, type SuggestedPatch } from '../findings/patch.js';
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

// These limits count the first unit of a loop twice.
const MAX_DRAWN_STOPS = 7;
const MAX_LOOP_STOPS = 16;
const MAX_CHAIN_STOPS = 30;
const MAX_STAGE_ROWS = 20;

export function renderFinding({ title, blocks }: Finding, inline: Inline, hasDiagram: boolean): string {
  const parts = blocks.map((block) => {
    const text = renderBlock(block, inline);
    return hasDiagram && 'route' in block && block.route.kind === 'loop'
      ? `${text}\n\n${renderLoopDiagram(block.route)}`
      : text;
  });
  return [`#### ${inline(title)}`, ...parts].join('\n\n');
}

export function renderBlock(block: Block, inline: Inline): string {
  if ('text' in block) return inline(block.text);
  if ('route' in block) {
    const limit = block.route.kind === 'loop' ? MAX_LOOP_STOPS : MAX_CHAIN_STOPS;
    return `> ${inline(describeRoute(block.route, limit, createLabeller(listUnits(abridgeRoute(block.route, limit)))))}`;
  }
  const rest = block.total - block.items.length;
  const items = [...block.items.map(inline), ...(rest > 0 ? [`and ${showNumber(rest)} more`] : [])];
  return items.map((item) => `- ${item}`).join('\n');
}

/** `summary` is HTML, so it must hold no text from the repository. */
export function fold(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

/** The command starts with `buildplan` and no line of the patch holds three backticks, so neither can end its fence. */
export function renderPatch(patch: SuggestedPatch): string {
  const command = `${introducePatch(patch)}\n\n\`\`\`sh\n${formatCommandLine(patch.command)}\n\`\`\``;
  if (!patch.lines) return `${command}\n\nAdd \`--dry-run\` to see the patch first.`;
  return `${command}\n\n${fold('The patch', `\`\`\`diff\n${patch.lines.join('\n')}\n\`\`\``)}`;
}

export function renderStages({ stages, units }: Schedule): string | undefined {
  const used = stages.filter(({ jobs }) => jobs.length > 0);
  if (used.length === 0) return undefined;
  const rows = used.slice(0, MAX_STAGE_ROWS).map(({ jobs, seconds }, index) => {
    const cells = [index + 1, jobs.length, sum(jobs, (job) => job.units.length), Math.round(seconds)];
    return `| ${cells.map(showNumber).join(' | ')} |`;
  });
  const rest =
    used.length > rows.length ? ['', `And ${count(used.length - rows.length, 'more stage')}.`] : [];
  const jobs = sum(used, (stage) => stage.jobs.length);
  return fold(
    `Stages: ${showNumber(used.length)}, with ${count(jobs, 'job')} for ${count(units.length, 'unit')}`,
    ['| Stage | Jobs | Units | Estimated seconds |', '| ---: | ---: | ---: | ---: |', ...rows, ...rest].join(
      '\n',
    ),
  );
}

function renderLoopDiagram(route: Route): string {
  const stops = abridgeRoute(route, MAX_DRAWN_STOPS);
  const getLabel = createLabeller(listUnits(abridgeRoute(route, MAX_LOOP_STOPS)).concat(listUnits(stops)));
  // The last stop is the first again.
  const toNodeId = (index: number): string => String(index % (stops.length - 1));
  const nodes = stops
    .slice(0, -1)
    .map((stop: Stop, index) =>
      'unit' in stop
        ? { name: toNodeId(index), label: getLabel(stop.unit) }
        : { name: toNodeId(index), label: describeSkipped(stop.skipped), mark: 'gap' as const },
    );
  const edges = stops.slice(1).map((stop, index): DiagramEdge => {
    const ends = { from: toNodeId(index), to: toNodeId(index + 1) };
    return 'unit' in stop && stop.step?.isAdded ? { ...ends, label: 'new', mark: 'added' } : ends;
  });
  return `\`\`\`mermaid\n${renderMermaid({ nodes, edges })}\n\`\`\``;
}
