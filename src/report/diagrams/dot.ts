// Writes `buildplan graph --format dot`.
import { projectTitle } from '../../analysis/plan/project-title.js';
import type { View, ViewEdge, ViewNode } from '../../analysis/query/focus.js';
import { groupBy } from '../../common/collections.js';
import { escapeLogLine } from '../../common/wording.js';

/** An attribute whose value is `false` is left out. */
type Attributes = Readonly<Record<string, string | false>>;

const COLOURS = { cycle: '#cf222e', added: '#1a7f37', removed: '#8c959f', focus: '#0969da' } as const;

/** Renders the views for Graphviz. With several projects, each is a cluster and its title prefixes its node ids. */
export function renderDot(views: readonly View[]): string {
  const body = views.flatMap((view, index) => {
    if (views.length === 1) return formatProject(view, '');
    const title = projectTitle(view.plan);
    return formatCluster(`project_${index}`, { label: title }, formatProject(view, `${title}: `));
  });
  const defaults = [
    'rankdir=LR',
    'node [shape=box, style=rounded, fontname=Helvetica]',
    'edge [fontname=Helvetica]',
  ];
  return ['digraph buildplan {', ...indent([...defaults, ...body]), '}'].join('\n');
}

function formatProject({ nodes, edges }: View, prefix: string): string[] {
  const formatNode = (node: ViewNode): string =>
    quote(prefix + node.name) +
    formatAttributes({ label: prefix !== '' && node.name, ...chooseNodeAttributes(node) });
  const nodeLines = [...groupBy(nodes, (node) => node.cycle)].flatMap(([cycle, members]) =>
    cycle === undefined
      ? members.map(formatNode)
      : formatCluster(
          `${prefix}cycle_${cycle}`,
          { label: 'cycle', color: COLOURS.cycle },
          members.map(formatNode),
        ),
  );
  const edgeLines = edges.map(
    (edge) =>
      `${quote(prefix + edge.from)} -> ${quote(prefix + edge.to)}${formatAttributes(chooseEdgeAttributes(edge))}`,
  );
  return [...nodeLines, ...edgeLines];
}

function chooseNodeAttributes({ change, focused }: ViewNode): Attributes {
  return {
    color: focused ? COLOURS.focus : change !== undefined && COLOURS[change],
    penwidth: (focused || change === 'added') && '2.5',
    style: change === 'removed' && 'rounded,dashed',
    xlabel: change ?? false,
  };
}

function chooseEdgeAttributes({ weak, inCycle, change }: ViewEdge): Attributes {
  return {
    color: inCycle ? COLOURS.cycle : change !== undefined && COLOURS[change],
    penwidth: change === 'added' && '2.5',
    style: change === 'removed' ? 'dashed' : weak && 'dotted',
    label: change ?? false,
  };
}

function formatCluster(name: string, attributes: Attributes, lines: readonly string[]): string[] {
  return [
    `subgraph ${quote(`cluster_${name}`)} {`,
    ...indent([`graph${formatAttributes(attributes)}`, ...lines]),
    '}',
  ];
}

function formatAttributes(attributes: Attributes): string {
  const set = Object.entries(attributes).flatMap(([key, value]) => (value ? `${key}=${quote(value)}` : []));
  return set.length > 0 ? ` [${set.join(', ')}]` : '';
}

/** Graphviz reads escapes such as `\N`, and HTML entities, even in quotes. */
function quote(text: string): string {
  return `"${escapeLogLine(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
