import type { Problem } from '../../model/graph.js';
import type { ProjectComparison } from './comparison.js';
import type { Renames } from './matching.js';

/** Finds the head's problems that the base did not have. One that moved, within its file or with it, is not new. */
export function findNewProblems({ plan, base }: ProjectComparison, renames: Renames): Problem[] {
  if (!base || plan.problems.length === 0) return [];
  const moved = new Set(renames.values());
  // A message may name its file, so after a rename only the code can be compared.
  const toKey = ({ code, message }: Problem, path = ''): string =>
    `${code}\0${path}\0${moved.has(path) ? '' : message}`;
  const known = new Set(base.problems.map((old) => toKey(old, renames.get(old.path ?? '') ?? old.path)));
  return plan.problems.filter((problem) => !known.has(toKey(problem, problem.path)));
}
