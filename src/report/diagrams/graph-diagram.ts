import { projectTitle } from '../../analysis/plan/project-title.js';
import type { View, ViewEdge, ViewNode } from '../../analysis/query/focus.js';
import type { Diagram, DiagramEdge, DiagramNode } from './mermaid.js';

/** Builds one diagram of all the views. The important nodes come first, because a large diagram is cut short. */
export function buildDiagram(views: readonly View[]): Diagram {
  const nodes = views.flatMap(({ plan, nodes, edges }, index) => {
    const project = views.length > 1 ? `${projectTitle(plan)}: ` : '';
    const touched = new Set(edges.flatMap(({ from, to, change }) => (change ? [from, to] : [])));
    return nodes.map((node) => ({
      rank: rankNode(node, touched),
      node: {
        name: `${index}:${node.name}`,
        label: project + node.name + (node.change ? ` (${node.change})` : ''),
        mark: chooseNodeMark(node),
      },
    }));
  });
  const edges = views.flatMap(({ edges }, index) =>
    edges.map((edge): DiagramEdge => {
      return {
        from: `${index}:${edge.from}`,
        to: `${index}:${edge.to}`,
        label: edge.change,
        mark: chooseEdgeMark(edge),
      };
    }),
  );
  return {
    nodes: nodes.sort((left, right) => left.rank - right.rank).map(({ node }) => node),
    edges: edges.sort((left, right) => Number(!left.label) - Number(!right.label)),
  };
}

function rankNode({ name, focused, change, cycle }: ViewNode, touched: ReadonlySet<string>): number {
  if (focused) return 0;
  if (change !== undefined || touched.has(name)) return 1;
  return cycle === undefined ? 3 : 2;
}

function chooseNodeMark({ focused, change, cycle }: ViewNode): DiagramNode['mark'] {
  if (focused) return 'focus';
  if (change) return change === 'added' ? 'added' : 'gap';
  return cycle === undefined ? undefined : 'cycle';
}

function chooseEdgeMark({ weak, inCycle, change }: ViewEdge): DiagramEdge['mark'] {
  if (weak || change === 'removed') return 'weak';
  if (!inCycle) return undefined;
  return change === 'added' ? 'added' : 'cycle';
}
