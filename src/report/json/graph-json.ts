import { resolve } from 'node:path';
import type { Plan } from '../../analysis/plan/plan.js';
import type { Change, View } from '../../analysis/query/focus.js';
import type { GraphEdge } from '../../analysis/query/why.js';
import { relativePath } from '../../common/paths.js';

export interface NodeJson {
  readonly name: string;
  readonly path: string;
  readonly level: number | null;
  /** Nodes with the same number are on one cycle. */
  readonly cycle: number | null;
  readonly change: Change | null;
}

/** Relative paths are relative to their project's `root`. */
export interface GraphJson {
  readonly version: 1;
  readonly projects: readonly {
    readonly ecosystem: string;
    readonly root: string;
    readonly nodes: readonly NodeJson[];
    readonly edges: readonly (GraphEdge & { readonly change: Change | null })[];
  }[];
}

export function toGraphJson(root: string, views: readonly View[]): GraphJson {
  const projects = views.map(({ plan, nodes, edges }) => ({
    ecosystem: plan.ecosystem,
    root: resolve(root, plan.folder),
    nodes: nodes.map(({ name, path, level, cycle, change }) => ({
      name,
      path: relativePath(plan.folder, path),
      level: level ?? null,
      cycle: cycle ?? null,
      change: change ?? null,
    })),
    edges: edges.map((edge) => ({ ...toStepJson(plan, edge), change: edge.change ?? null })),
  }));
  return { version: 1, projects };
}

export function toStepJson(plan: Plan, { from, to, path, line, weak }: GraphEdge): GraphEdge {
  return { from, to, path: relativePath(plan.folder, path), line, weak };
}
