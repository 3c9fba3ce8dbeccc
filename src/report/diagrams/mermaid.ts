// Writes a Mermaid flowchart, for `buildplan graph` and for the pull request's comment.
import { groupBy } from '../../common/collections.js';
import { count, escapeLogLine } from '../../common/wording.js';

// Only outlines are styled, so that the reader's light or dark theme still chooses the fill and the text.
const NODE_STYLES = {
  added: 'stroke:#2da44e,stroke-width:3px',
  cycle: 'stroke:#e5534b,stroke-width:2px',
  focus: 'stroke:#218bff,stroke-width:3px',
  gap: 'fill:none,stroke-dasharray:4 4',
} as const;
const ARROWS = { plain: '-->', added: '==>', cycle: '-->', weak: '-.->' } as const;
const EDGE_STYLES = { added: 'stroke:#e5534b,stroke-width:3px', cycle: 'stroke:#e5534b' } as const;

export interface DiagramNode {
  readonly name: string;
  /** Default: the name. */
  readonly label?: string | undefined;
  /** A `gap` node replaces nodes that are not drawn. */
  readonly mark?: keyof typeof NODE_STYLES | undefined;
}

export interface DiagramEdge {
  readonly from: string;
  readonly to: string;
  readonly label?: string | undefined;
  readonly mark?: 'added' | 'cycle' | 'weak' | undefined;
}

/** The most important nodes and edges must come first, because a diagram that is too large loses its last ones. */
export interface Diagram {
  readonly direction?: 'LR' | 'TD' | undefined;
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
}

// Mermaid refuses more than 500 edges or 50,000 characters, and a diagram cannot raise either limit.
const MAX_NODES = 200;
const MAX_EDGES = 400;
const MAX_NODE_TEXT = 24_000;
const MAX_EDGE_TEXT = 16_000;
const MAX_LABEL = 80;

/** Renders a flowchart that Mermaid accepts whatever the names and size. A last node counts what was left out. */
export function renderMermaid({ direction = 'LR', nodes, edges }: Diagram): string {
  const nodeLines = takeWithinBudget(
    MAX_NODE_TEXT,
    nodes.slice(0, MAX_NODES).map((node, index) => `n${index}["${escapeLabel(node.label ?? node.name)}"]`),
  );
  const drawn = nodes.slice(0, nodeLines.length);
  const ids = new Map(drawn.map((node, index) => [node.name, `n${index}`]));
  const drawable = edges.filter(({ from, to }) => ids.has(from) && ids.has(to)).slice(0, MAX_EDGES);
  const edgeLines = takeWithinBudget(
    MAX_EDGE_TEXT,
    drawable.map(
      ({ from, to, label, mark }) =>
        `${ids.get(from)} ${ARROWS[mark ?? 'plain']}${label ? `|"${escapeLabel(label)}"|` : ''} ${ids.get(to)}`,
    ),
  );
  const lines = [
    ...nodeLines,
    ...edgeLines,
    ...formatOmissionNote(nodes.length - drawn.length, edges.length - edgeLines.length),
    ...formatStyles(drawn, drawable.slice(0, edgeLines.length)),
  ];
  return [`flowchart ${direction}`, ...lines].join('\n  ');
}

function takeWithinBudget(budget: number, lines: readonly string[]): string[] {
  let used = 0;
  return lines.filter((line) => {
    used += line.length;
    return used <= budget;
  });
}

function formatOmissionNote(nodes: number, edges: number): string[] {
  const parts = [...(nodes > 0 ? [count(nodes, 'node')] : []), ...(edges > 0 ? [count(edges, 'edge')] : [])];
  if (parts.length === 0) return [];
  return [`rest["${parts.join(' and ')} not drawn"]`, `style rest ${NODE_STYLES.gap}`];
}

function formatStyles(nodes: readonly DiagramNode[], edges: readonly DiagramEdge[]): string[] {
  const lines: string[] = [];
  for (const [mark, marked] of groupBy(nodes.keys(), (index) => nodes[index]?.mark)) {
    if (!mark) continue;
    lines.push(`classDef ${mark} ${NODE_STYLES[mark]}`, `class n${marked.join(',n')} ${mark}`);
  }
  for (const [mark, marked] of groupBy(edges.keys(), (index) => edges[index]?.mark)) {
    if (mark && mark !== 'weak') lines.push(`linkStyle ${marked.join(',')} ${EDGE_STYLES[mark]}`);
  }
  return lines;
}

// Even in quotes, Mermaid reads Markdown, HTML, icons, maths and "direction TB". Only what is safe stays literal.
const UNSAFE = /[^\p{L}\p{N}/,. -]|[.-](?![\p{L}\p{N}])|(?<=www)\.|(?<=^|direction) /giu;

function escapeLabel(text: string): string {
  const characters = [...escapeLogLine(text)];
  // The start is what gets cut, because the end of a path identifies it best.
  const short = characters.length > MAX_LABEL ? ['…', ...characters.slice(1 - MAX_LABEL)] : characters;
  return (short.join('') || ' ').replace(UNSAFE, (character) => `#${character.codePointAt(0)};`);
}
