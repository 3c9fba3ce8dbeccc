import { buildNodeGraph, idsOf, namesOf } from '../../graph/digraph.js';
import { findReachable } from '../../graph/paths.js';
import type { ProjectGraph, Unit } from '../../model/graph.js';
import type { Entry } from './ecosystem.js';

/** Keeps the units that the entries name, by name, folder or source, and all that those reach. */
export function limitToEntries(graph: ProjectGraph, entries: readonly Entry[]): ProjectGraph {
  if (entries.length === 0) return graph;
  const named = entries.map((entry) => ({ entry, unit: findUnit(graph.units, entry) }));
  const roots = [...new Set(named.flatMap(({ unit }) => unit?.name ?? []))];
  const all = buildNodeGraph(graph.units, 'all');
  const kept = new Set(namesOf(all, [...findReachable(all.next, idsOf(all, roots))]));
  return {
    ...keepUnits(graph, (unit) => kept.has(unit.name)),
    roots,
    usedEntries: named.filter(({ unit }) => unit).map(({ entry }) => entry.text),
  };
}

/** Drops the units that `keeps` rejects, along with the problems and cycle members in their files. */
export function keepUnits(graph: ProjectGraph, keeps: (unit: Unit) => boolean): ProjectGraph {
  const units = graph.units.filter(keeps);
  if (units.length === graph.units.length) return graph;
  const names = new Set(units.map((unit) => unit.name));
  const droppedFiles = new Set<string | undefined>(
    graph.units.flatMap((unit) => [unit.path, ...unit.sources]),
  );
  for (const unit of units) for (const path of [unit.path, ...unit.sources]) droppedFiles.delete(path);
  return {
    ...graph,
    units,
    order: graph.order?.filter((name) => names.has(name)),
    roots: graph.roots?.filter((name) => names.has(name)),
    cycleNodes: graph.cycleNodes?.filter((node) => !droppedFiles.has(node.path)),
    problems: graph.problems.filter((problem) => !droppedFiles.has(problem.path)),
  };
}

function findUnit(units: readonly Unit[], { text, path }: Entry): Unit | undefined {
  return (
    units.find((unit) => unit.name === text) ??
    units.find((unit) => unit.folder === path || unit.path === path || unit.sources.includes(path))
  );
}
