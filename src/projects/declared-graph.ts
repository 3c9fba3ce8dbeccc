// Turns the `tasks` of buildplan.yml into the graph of the `tasks` project.

import { anchorGlob, matchesPatterns, type Pattern, parsePattern } from '../common/globs/patterns.js';
import { sortedUnique } from '../common/order.js';
import { suggest } from '../common/suggest.js';
import { readDeclaredTasks } from '../config/declared-tasks.js';
import type { Config } from '../config/schema.js';
import type { ProjectContext } from '../ecosystems/shared/ecosystem.js';
import { limitToEntries } from '../ecosystems/shared/entries.js';
import { type Declaration, orderTasks } from '../graph/task-order.js';
import type { Edge, Problem, ProjectGraph, Unit } from '../model/graph.js';
import type { Snapshot } from '../snapshot/snapshot.js';

export function readDeclaredGraph(
  config: Config,
  { folder, snapshot, entries }: ProjectContext,
): ProjectGraph {
  const { path, lineOf } = config.file as NonNullable<typeof config.file>;
  const toPatterns = (globs: readonly string[]): Pattern[] =>
    globs.map((glob) => parsePattern(anchorGlob(folder, glob)));
  const declarations = new Map<string, Declaration>();
  for (const { name, needs, inputs, outputs } of readDeclaredTasks(config)) {
    declarations.set(name, { needs, inputs: toPatterns(inputs), outputs: toPatterns(outputs) });
  }
  const units = [...orderTasks(declarations)].map(([name, prerequisites]): Unit => {
    const edges = prerequisites.map(({ to, index, key }): Edge => {
      const line = lineOf(['tasks', name, key === undefined ? 'needs' : 'inputs', index]);
      return { to, kind: 'load', path, span: { line } };
    });
    const declaration = declarations.get(name) as Declaration;
    const inputs = declaration.inputs
      .filter(({ rest, negated }) => rest === '' && !negated)
      .map(({ base }) => base);
    return { name, path, edges, sources: listSources(declaration, snapshot), inputs };
  });
  // When units have tasks, an unknown name may be one of those, which only the whole build can tell.
  const unitsHaveTasks = config.units !== undefined || config.task !== undefined;
  const problems = unitsHaveTasks ? [] : findUnknownNeeds(units);
  return limitToEntries({ units, problems, inputs: [path] }, entries);
}

function findUnknownNeeds(units: readonly Unit[]): Problem[] {
  const names = new Set(units.map(({ name }) => name));
  return units.flatMap(({ name, edges }) =>
    edges
      .filter(({ to }) => !names.has(to) && !to.includes('#'))
      .map(({ to, path, span }): Problem => {
        const message = `"${name}" needs "${to}", which is not a task. ${suggest(to, [...names])}`.trim();
        return { severity: 'error', code: 'task-not-found', message, path, line: span.line };
      }),
  );
}

function listSources({ inputs, outputs }: Declaration, snapshot: Snapshot): string[] {
  const candidates = inputs.flatMap(({ base }) =>
    snapshot.isListed(base) ? [base] : snapshot.filesUnder(base),
  );
  return sortedUnique(candidates).filter(
    (path) => matchesPatterns(inputs, path) && !matchesPatterns(outputs, path),
  );
}
