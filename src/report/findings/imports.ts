// Reports imports that lead to no known file. A cycle through such an import cannot be seen.
import { isIncomplete, type Plan } from '../../analysis/plan/plan.js';
import { count, showNumber } from '../../common/wording.js';
import type { Problem } from '../../model/graph.js';
import { buildList, type Finding } from './finding.js';
import { say } from './phrase.js';
import { describeProblem } from './problems.js';
import type { ProjectResult } from './project-result.js';

const MAX_PROBLEMS = 5;

export function reportUnresolvedImports(project: ProjectResult): Finding[] {
  const { plan, inProject, newProblems } = project;
  const added = countNewUnresolvedImports(project);
  const warning = describeIncompleteGraph(plan);
  if (added === 0 && warning === undefined) return [];
  const newWarnings = newProblems.filter(isUnresolvedImport);
  // One warning can stand for many imports, so an added import may belong to a warning that the base had too.
  const showsAll = warning !== undefined || newWarnings.length === 0;
  const problems = new Set([...newWarnings, ...(showsAll ? plan.problems.filter(isUnresolvedImport) : [])]);
  const title = warning === undefined ? count(added, 'new unresolved import') : 'The graph is incomplete';
  const text = warning ?? 'buildplan cannot see a cycle that runs through an import that it cannot resolve.';
  const list = problems.size > 0 ? [buildList([...problems], MAX_PROBLEMS, describeProblem)] : [];
  return [
    {
      topic: 'imports',
      fails: false,
      title: say`${title}${inProject}`,
      blocks: [{ text: [text] }, ...list],
      diagnostics: [],
    },
  ];
}

/** Returns a warning when too many imports are unresolved to trust the graph, and otherwise `undefined`. */
export function describeIncompleteGraph(plan: Plan): string | undefined {
  if (!plan.importCounts || !isIncomplete(plan)) return undefined;
  const { resolved, unresolved } = plan.importCounts;
  return (
    `${showNumber(unresolved)} of ${count(resolved + unresolved, 'import')} could not be resolved, ` +
    'so cycles and affected files may be missing from this result.'
  );
}

export function countNewUnresolvedImports({ plan, base, newProblems }: ProjectResult): number {
  if (!base) return 0;
  const rise = (plan.importCounts?.unresolved ?? 0) - (base.importCounts?.unresolved ?? 0);
  if (rise !== 0) return Math.max(0, rise);
  // The count stays the same when a change replaces one unresolved import with another.
  const baseMessages = new Set(base.problems.map(({ message }) => message));
  return newProblems.filter((problem) => isUnresolvedImport(problem) && !baseMessages.has(problem.message))
    .length;
}

function isUnresolvedImport({ code }: Problem): boolean {
  return code === 'unresolved-import';
}
