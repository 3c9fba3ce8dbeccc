import { findRenames } from '../../analysis/diff/matching.js';
import { findNewProblems } from '../../analysis/diff/problem-changes.js';
import type { ProjectGateResult } from '../../analysis/gates/gates.js';
import type { ProjectReview, Review } from '../../analysis/gates/review.js';
import type { Failure } from '../../analysis/gates/verdict.js';
import type { Project } from '../../analysis/plan/plan.js';
import type { Problem } from '../../model/graph.js';
import { name, type Phrase, say } from './phrase.js';

/** A project's review, with what the reports derive from it. */
export interface ProjectResult extends ProjectReview {
  /** Ends a sentence with the project's name, as in ` in web (js)`. It is empty when there is only one project. */
  readonly inProject: Phrase;
  readonly newProblems: readonly Problem[];
}

export function listProjectResults({ projects, comparison }: Review): ProjectResult[] {
  const renames = findRenames(comparison.kind === 'compared' ? comparison.changes : []);
  return projects.map((project) => ({
    ...project,
    inProject: projects.length > 1 ? say` in ${describeProject(project.plan)}` : [],
    newProblems: findNewProblems(project, renames),
  }));
}

export function describeProject({ folder, ecosystem }: Project): Phrase {
  return folder === '' ? say`the ${ecosystem} project` : say`${name(folder)} (${ecosystem})`;
}

export function failsOn({ failures }: ProjectGateResult, gate: Failure['gate']): boolean {
  return failures.some((failure) => failure.gate === gate);
}
