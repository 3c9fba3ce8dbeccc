import { projectTitle } from '../../analysis/plan/project-title.js';
import type { View, ViewEdge, ViewNode } from '../../analysis/query/focus.js';
import type { Diagram, DiagramEdge, DiagramNode } from './mermaid.js';

/** One diagram of all the views, with what stands out first, since a large one is cut short. */
export function diagramOf(views: readonly View[]): Diagram {
  const nodes = views.flatMap(({ plan, nodes, edges }, at) => {
    const project = views.length > 1 ? `${projectTitle(plan)}: ` : '';
    const touched = new Set(edges.flatMap(({ from, to, change }) => (change ? [from, to] : [])));
    return nodes.map((node) => ({
      rank: rankOf(node, touched),
      node: {
        name: `${at}:${node.name}`,
        label: project + node.name + (node.change ? ` (${node.change})` : ''),
        mark: nodeMark(node),
      },
    }));
  });
  const edges = views.flatMap(({ edges }, at) =>
    edges.map((edge): DiagramEdge => {
      return { from: `${at}:${edge.from}`, to: `${at}:${edge.to}`, label: edge.change, mark: edgeMark(edge) };
    }),
  );
  return {
    nodes: nodes.sort((left, right) => left.rank - right.rank).map(({ node }) => node),
    edges: edges.sort((left, right) => Number(!left.label) - Number(!right.label)),
  };
}

function rankOf({ name, focused, change, cycle }: ViewNode, touched: ReadonlySet<string>): number {
  return [focused, change !== undefined || touched.has(name), cycle !== undefined, true].indexOf(true);
}

function nodeMark({ focused, change, cycle }: ViewNode): DiagramNode['mark'] {
  if (focused) return 'focus';
  if (change) return change === 'added' ? 'added' : 'gap';
  return cycle === undefined ? undefined : 'cycle';
}

function edgeMark({ weak, inCycle, change }: ViewEdge): DiagramEdge['mark'] {
  if (weak || change === 'removed') return 'weak';
  if (!inCycle) return undefined;
  return change === 'added' ? 'added' : 'cycle';
}
