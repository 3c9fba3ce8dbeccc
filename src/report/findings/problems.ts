// Reports the errors and warnings that planning found.
import { count } from '../../common/wording.js';
import type { Problem } from '../../model/graph.js';
import { buildList, type Diagnostic, type Finding } from './finding.js';
import { type Phrase, place, quote, say } from './phrase.js';
import { failsOn, type ProjectResult } from './project-result.js';

const MAX_PROBLEMS = 10;

/** Reports the new errors, and the old ones too when they fail the check. */
export function reportErrors(project: ProjectResult): Finding[] {
  const { plan, inProject, newProblems } = project;
  const fails = failsOn(project, 'problem');
  const errors = [...new Set([...newProblems, ...(fails ? plan.problems : [])])].filter(isError);
  if (errors.length === 0) return [];
  const areAllNew = errors.length === newProblems.filter(isError).length;
  return [
    {
      topic: 'problem',
      fails,
      title: say`${count(errors.length, areAllNew ? 'new error' : 'error')}${inProject}`,
      blocks: [buildList(errors, MAX_PROBLEMS, describeProblem)],
      diagnostics: errors.map((problem) => diagnoseProblem(problem, fails ? 'error' : 'warning')),
    },
  ];
}

export function describeProblem({ path, line, message }: Problem): Phrase {
  return path ? say`${place({ path, line })}: ${quote(message)}` : [quote(message)];
}

export function diagnoseProblem(
  { code, message, path, line }: Problem,
  level: Diagnostic['level'],
): Diagnostic {
  return {
    rule: 'problem',
    level,
    title: code,
    message: [quote(message)],
    place: path ? { path, line } : undefined,
    identity: [code, path ?? '', message],
  };
}

export function isError(problem: Problem): boolean {
  return problem.severity === 'error';
}
