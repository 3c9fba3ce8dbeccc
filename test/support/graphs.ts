import { makePlan, type Project } from '../../src/analysis/plan/plan.js';

/** A plan from `{ unit: [dependencies] }`. A dependency written `~name` is weak. Unit `a` is the file `a.x`. */
export function makeTestPlan(dependencies: Record<string, string[]>, project: Partial<Project> = {}) {
  const units = Object.entries(dependencies).map(([name, targets]) => ({
    name,
    path: `${name}.x`,
    sources: [`${name}.x`],
    edges: targets.map((target, index) => ({
      to: target.replace(/^~/, ''),
      path: `${name}.x`,
      span: { line: index + 1 },
      kind: target.startsWith('~') ? ('deferred' as const) : ('load' as const),
    })),
  }));
  const words = { unit: 'module', edge: 'import', edges: 'imports' };
  return makePlan(
    { ecosystem: 'test', folder: '', grain: 'file', words, cycleSeverity: 'risk', ...project },
    { units, problems: [] },
  );
}
