import { buildGraph, namesOf } from '../../../graph/digraph.js';
import { findCycles } from '../../../graph/groups.js';
import type { Problem } from '../../../model/graph.js';
import type { Reference } from '../tree/dependency-list.js';
import type { Definition, Names } from './names.js';
import type { RequirementLookup } from './requirements.js';

export interface ProblemContext {
  readonly names: Names;
  readonly getRequirements: RequirementLookup;
  readonly arch: string;
  readonly hasMissingFolder: boolean;
}

/** Finds the problems in the units and metapackages that the plan uses. */
export function findProblems(used: readonly Definition[], context: ProblemContext): Problem[] {
  const problems = findMetapackageLoops(used, context);
  for (const owner of used) {
    for (const { syntaxProblem } of owner.scripts) if (syntaxProblem) problems.push(syntaxProblem);
    for (const { dependency, options } of context.getRequirements(owner)) {
      if (options.length === dependency.length) continue;
      // An add-on repository may well mean an option that lives in an absent folder.
      const isMet =
        options.length > 0 ||
        (context.hasMissingFolder && dependency.some((option) => isUnknown(option, context)));
      for (const reference of dependency) {
        if (!isMet || reference.name.includes('$'))
          problems.push(describeMissingName(owner, reference, context));
      }
    }
  }
  return problems;
}

function isUnknown({ name }: Reference, { names }: ProblemContext): boolean {
  return !names.excluded.has(name) && !name.includes('$');
}

function describeMissingName(
  owner: Definition,
  { name, path, line }: Reference,
  { names, arch }: ProblemContext,
): Problem {
  const createProblem = (code: string, rest: string): Problem => {
    return { severity: 'error', code, message: `${owner.name} depends on "${name}", ${rest}`, path, line };
  };
  if (name.includes('$')) {
    return createProblem(
      'computed-dependency',
      'which has a part that only running the file would reveal. Write the name out.',
    );
  }
  if (names.excluded.has(name)) {
    return createProblem(
      'excluded-dependency',
      `which is not built for ${arch}. Exclude ${owner.name} there too.`,
    );
  }
  const remedy = /\s/.test(name) ? 'Put commas between names.' : 'Correct the name, or add the package.';
  return createProblem('unknown-dependency', `which no package or subpackage defines. ${remedy}`);
}

function findMetapackageLoops(
  used: readonly Definition[],
  { names, getRequirements }: ProblemContext,
): Problem[] {
  const listTargets = (owner: Definition): string[] =>
    getRequirements(owner).flatMap(({ options }) => options.map(({ target }) => target.name));
  const graph = buildGraph(
    new Map(used.filter(({ isUnit }) => !isUnit).map((owner) => [owner.name, listTargets(owner)])),
  );
  return findCycles(graph.next).map((ids): Problem => {
    const members = new Set(namesOf(graph, ids));
    const [first] = members;
    const closing = getRequirements(names.defined.get(first as string) as Definition)
      .flatMap(({ options }) => options)
      .find(({ target }) => members.has(target.name));
    const message = `The metapackages ${[...members].join(', ')} stand for each other. Remove one of those dependencies.`;
    const { path, line } = closing?.reference ?? {};
    return { severity: 'error', code: 'metapackage-loop', message, path, line };
  });
}
