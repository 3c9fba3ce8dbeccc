// Parsing is slow, so it is kept to the files whose statements can decide a crash.
import { addTo } from '../../../common/collections.js';
import { buildGraph, namesOf } from '../../../graph/digraph.js';
import { findCycles } from '../../../graph/groups.js';
import type { Unit } from '../../../model/graph.js';
import type { ScannedFile } from '../project.js';
import type { ModuleFacts } from './module-facts.js';

/** A `.py` file of the plan. */
export interface PlannedFile {
  readonly file: ScannedFile;
  readonly unit: Unit;
  /** The names of the `__init__.py` files that run before it, outermost first. */
  readonly parents: readonly string[];
  readonly isEntryPoint: boolean;
}

export interface Selection {
  /** Of the other files, only the imports matter. */
  readonly toParse: ReadonlySet<ScannedFile>;
  /** The modules that can lack a name when it is read. */
  readonly unfinished: ReadonlySet<string>;
}

export function selectFiles(planned: readonly PlannedFile[], facts: ModuleFacts): Selection {
  const loads = new Map(
    planned.map(({ unit, parents }) => [unit.name, [...parents, ...listLoadedUnits(unit)]]),
  );
  const graph = buildGraph(loads);
  const onCycle = new Set(findCycles(graph.next).flatMap((members) => namesOf(graph, members)));
  const incomplete = findIncompleteModules(planned, onCycle, facts);

  const toParse = new Set<ScannedFile>();
  for (const { file, unit, isEntryPoint } of planned) {
    const readsIncomplete = incomplete.size > 0 && listLoadedUnits(unit).some((name) => incomplete.has(name));
    if (onCycle.has(file.name) || isEntryPoint || readsIncomplete || loadsFromBlock(file, unit))
      toParse.add(file);
  }
  for (const file of toParse) {
    for (const source of facts.listStarSources(file)) if (source) toParse.add(source);
  }
  return { toParse, unfinished: new Set([...onCycle, ...incomplete]) };
}

export function listLoadedUnits({ edges }: Unit): string[] {
  return edges.filter(({ kind }) => kind === 'load').map(({ to }) => to);
}

/** On a cycle, a star import that comes too early, or an import whose error is caught, leaves names out for good. */
function findIncompleteModules(
  planned: readonly PlannedFile[],
  onCycle: ReadonlySet<string>,
  facts: ModuleFacts,
): Set<string> {
  const incomplete = new Set<string>();
  const starImporters = new Map<string, string[]>();
  for (const { file, unit } of planned) {
    const sources = facts.listStarSources(file).flatMap((source) => source?.name ?? []);
    for (const source of sources) addTo(starImporters, source, file.name);
    if (!onCycle.has(file.name)) continue;
    if (sources.some((source) => onCycle.has(source)) || loadsFromBlock(file, unit))
      incomplete.add(file.name);
  }
  for (const name of incomplete) {
    for (const importer of starImporters.get(name) ?? []) incomplete.add(importer);
  }
  return incomplete;
}

/** Returns whether it loads a unit from inside an `if`, a `try` or another block. */
function loadsFromBlock({ imports }: ScannedFile, { edges }: Unit): boolean {
  return imports.some(
    ({ kind, isNested, span }) => kind === 'load' && isNested && edges.some((edge) => edge.span === span),
  );
}
