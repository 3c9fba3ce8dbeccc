import { anchorGlob, matchesPatterns, type Pattern, parsePattern } from '../common/globs/patterns.js';
import { sortedUnique } from '../common/order.js';
import { suggest } from '../common/suggest.js';
import type { Config } from '../config/schema.js';
import type { ProjectContext } from '../ecosystems/shared/ecosystem.js';
import { limitToEntries } from '../ecosystems/shared/entries.js';
import { type Declaration, orderTasks } from '../graph/task-order.js';
import type { Edge, Problem, ProjectGraph, Unit } from '../model/graph.js';
import type { Snapshot } from '../snapshot/snapshot.js';

type Written = string | readonly string[] | undefined;

export function readTasks(config: Config, { folder, snapshot, entries }: ProjectContext): ProjectGraph {
  const { path, lineOf } = config.file as NonNullable<typeof config.file>;
  const list = (written: Written): string[] => [written ?? []].flat();
  const patterns = (written: Written): Pattern[] =>
    list(written).map((glob) => parsePattern(anchorGlob(folder, anchorGlob('', glob))));
  const declared = new Map<string, Declaration>(
    Object.entries(config.tasks ?? {}).map(([name, { needs, inputs, outputs }]) => [
      name,
      { needs: list(needs), inputs: patterns(inputs), outputs: patterns(outputs) },
    ]),
  );
  const problems: Problem[] = [];
  const units = [...orderTasks(declared)].map(([name, precedences]): Unit => {
    const edges = precedences.map(
      ({ to, index, key }): Edge => ({
        to,
        kind: 'load',
        path,
        span: { line: lineOf(['tasks', name, key === undefined ? 'needs' : 'inputs', index]) },
      }),
    );
    // With a template, the name may be a unit's, which only a run can tell.
    for (const { to, span } of config.units ? [] : edges.filter((edge) => !declared.has(edge.to))) {
      const message = `"${name}" needs "${to}", which is not a task. ${suggest(to, [...declared.keys()])}`;
      problems.push({
        severity: 'error',
        code: 'task-not-found',
        message: message.trim(),
        path,
        line: span.line,
      });
    }
    const task = declared.get(name) as Declaration;
    const named = task.inputs.filter(({ rest, negated }) => rest === '' && !negated);
    return { name, path, edges, sources: sourcesOf(task, snapshot), inputs: named.map(({ base }) => base) };
  });
  return limitToEntries({ units, problems, inputs: [path] }, entries);
}

function sourcesOf({ inputs, outputs }: Declaration, snapshot: Snapshot): string[] {
  const near = inputs.flatMap(({ base }) => (snapshot.isListed(base) ? [base] : snapshot.filesUnder(base)));
  return sortedUnique(near).filter(
    (path) => matchesPatterns(inputs, path) && !matchesPatterns(outputs, path),
  );
}
