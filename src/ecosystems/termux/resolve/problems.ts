import { buildGraph, namesOf } from '../../../graph/digraph.js';
import { findCycles } from '../../../graph/groups.js';
import type { Problem } from '../../../model/graph.js';
import type { Mention } from '../tree/dependency-list.js';
import type { Definition, Names } from './names.js';
import type { NeedsOf } from './requirements.js';

export interface FaultContext {
  readonly names: Names;
  readonly needsOf: NeedsOf;
  readonly arch: string;
  readonly isPartial: boolean;
}

/** What is wrong in the units and metapackages that the plan uses. */
export function findProblems(used: readonly Definition[], context: FaultContext): Problem[] {
  const problems = metapackageLoops(used, context);
  for (const owner of used) {
    for (const { fault } of owner.scripts) if (fault) problems.push(fault);
    for (const { item, options } of context.needsOf(owner)) {
      if (options.length === item.length) continue;
      // An add-on repository may well mean an option that lives in an absent folder.
      const isMet =
        options.length > 0 || (context.isPartial && item.some((option) => isUnknown(option, context)));
      for (const mention of item) {
        if (!isMet || mention.name.includes('$')) problems.push(missingName(owner, mention, context));
      }
    }
  }
  return problems;
}

function isUnknown({ name }: Mention, { names }: FaultContext): boolean {
  return !names.excluded.has(name) && !name.includes('$');
}

function missingName(
  owner: Definition,
  { name, path, line }: Mention,
  { names, arch }: FaultContext,
): Problem {
  const problem = (code: string, rest: string): Problem => {
    return { severity: 'error', code, message: `${owner.name} depends on "${name}", ${rest}`, path, line };
  };
  if (name.includes('$')) {
    return problem('computed-dependency', 'which only running the file could work out. Write the name out.');
  }
  if (names.excluded.has(name)) {
    return problem('excluded-dependency', `which is not built for ${arch}. Exclude ${owner.name} there too.`);
  }
  const remedy = /\s/.test(name) ? 'Put commas between names.' : 'Correct the name, or add the package.';
  return problem('unknown-dependency', `which no package or subpackage defines. ${remedy}`);
}

function metapackageLoops(used: readonly Definition[], { names, needsOf }: FaultContext): Problem[] {
  const targetsOf = (owner: Definition): string[] =>
    needsOf(owner).flatMap(({ options }) => options.map(({ target }) => target.name));
  const graph = buildGraph(
    new Map(used.filter(({ isUnit }) => !isUnit).map((owner) => [owner.name, targetsOf(owner)])),
  );
  return findCycles(graph.next).map((ids): Problem => {
    const members = new Set(namesOf(graph, ids));
    const [first] = members;
    const closing = needsOf(names.defined.get(first as string) as Definition)
      .flatMap(({ options }) => options)
      .find(({ target }) => members.has(target.name));
    const message = `The metapackages ${[...members].join(', ')} stand for each other. Remove one of those dependencies.`;
    const { path, line } = closing?.mention ?? {};
    return { severity: 'error', code: 'metapackage-loop', message, path, line };
  });
}
