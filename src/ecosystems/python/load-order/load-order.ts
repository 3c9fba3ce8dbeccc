// Describes a Python project to the simulation of loading.
import { baseName } from '../../../common/paths.js';
import { buildGraph, namesOf } from '../../../graph/digraph.js';
import { findCycles } from '../../../graph/groups.js';
import type { Unit } from '../../../model/graph.js';
import type { LoadModule, LoadOrder, LoadStep, ReadStep } from '../../../model/load-order.js';
import { isStub, PACKAGE_FILE } from '../file-kinds.js';
import type { PythonGraph } from '../graph.js';
import type { PythonProject, ScannedFile } from '../project.js';
import type { Folder } from '../resolve/folders.js';
import { ModuleFacts } from './module-facts.js';
import { StepBuilder } from './steps.js';

/** A `.py` file of the plan. */
interface PlannedFile {
  readonly file: ScannedFile;
  readonly unit: Unit;
  /** The paths of the `__init__.py` files that run before it, outermost first. */
  readonly parents: readonly string[];
}

export function describeLoadOrder({ project, units, roots }: PythonGraph): LoadOrder {
  const unitsByPath = new Map(units.map((unit) => [unit.path, unit]));
  const sourceRoots = new Set([...project.subprojects.values()].flatMap((subproject) => subproject.roots));
  const planned = project.files.flatMap((file): PlannedFile[] => {
    const unit = unitsByPath.get(file.path);
    return unit && !isStub(file.path) ? [{ file, unit, parents: listParents(file, sourceRoots) }] : [];
  });
  const scripts = findScripts(project);
  const isEntryPoint = ({ unit: { path, hasMain }, parents }: PlannedFile): boolean =>
    hasMain === true || scripts.has(path) || (parents.length === 0 && baseName(path) === PACKAGE_FILE);
  return {
    entryPoints: [...(roots ?? []), ...planned.filter(isEntryPoint).map(({ unit }) => unit.name)],
    isLiveWhenNoOrderWorks: true,
    readModules: async () => readModules(project, planned),
  };
}

function listParents({ path, folder: start }: ScannedFile, sourceRoots: ReadonlySet<Folder>): string[] {
  const parents: string[] = [];
  for (let folder = start; folder.parent && !sourceRoots.has(folder); folder = folder.parent) {
    const packageFile = folder.files.get(PACKAGE_FILE);
    if (packageFile !== undefined && packageFile !== path) parents.unshift(packageFile);
  }
  return parents;
}

/** Returns the files in which the commands of `[project.scripts]` start. */
function findScripts({ subprojects, resolver }: PythonProject): Set<string | undefined> {
  const scripts = new Set<string | undefined>();
  for (const { folder, manifest } of subprojects.values()) {
    for (const name of manifest.scriptModules) scripts.add(resolver.findInstalled(folder, name)?.file);
  }
  return scripts;
}

function readModules(project: PythonProject, planned: readonly PlannedFile[]): Map<string, LoadModule> {
  const filesByPath = new Map(planned.map(({ file }) => [file.path, file]));
  const filesByName = new Map(planned.map(({ file }) => [file.name, file]));
  const facts = new ModuleFacts(project, filesByPath);
  const { toParse, unfinished } = selectFiles(planned, facts);
  const modules = planned.map(({ file, unit, parents }) => ({
    name: file.name,
    path: file.path,
    parents: parents.flatMap((path) => filesByPath.get(path)?.name ?? []),
    steps: toParse.has(file) ? new StepBuilder(file, facts).build() : listImportSteps(unit),
  }));

  // This comes last, because any file may assign to another module's names.
  const mayFail = ({ module, submodule = module, name }: ReadStep): boolean => {
    const owner = filesByName.get(module) as ScannedFile;
    return (unfinished.has(module) || unfinished.has(submodule)) && facts.isPredictable(owner, name);
  };
  return new Map(
    modules.map((module) => [module.name, { ...module, steps: keepReads(module.steps, mayFail) }]),
  );
}

/**
 * Parsing is slow, so it is kept to the files whose statements can decide a crash. `unfinished` names the modules
 * that can lack a name when it is read.
 */
function selectFiles(
  planned: readonly PlannedFile[],
  facts: ModuleFacts,
): { toParse: Set<ScannedFile>; unfinished: Set<string> } {
  const names = new Map(planned.map(({ file }) => [file.path, file.name]));
  const loads = new Map(
    planned.map(({ unit, parents }) => [
      unit.name,
      [
        ...parents.flatMap((path) => names.get(path) ?? []),
        ...unit.edges.flatMap(({ kind, to }) => (kind === 'load' ? [to] : [])),
      ],
    ]),
  );
  const graph = buildGraph(loads);
  const onCycle = new Set(findCycles(graph.next).flatMap((members) => namesOf(graph, members)));

  // A star import that comes too early, or an import whose error is caught, leaves names out for good.
  const starSources = new Map(
    planned.map(({ file }) => [file, facts.listStarSources(file).flatMap((source) => source ?? [])]),
  );
  const starImporters = [...starSources].filter(([, sources]) => sources.length > 0);
  const incomplete = new Set<string>();
  for (const [file, sources] of starSources) {
    const isAtRisk = sources.length > 0 || file.imports.some(({ isOptional }) => isOptional);
    if (onCycle.has(file.name) && isAtRisk) incomplete.add(file.name);
  }
  for (const name of incomplete) {
    for (const [file, sources] of starImporters)
      if (sources.some((source) => source.name === name)) incomplete.add(file.name);
  }

  const toParse = new Set<ScannedFile>();
  for (const { file, unit } of planned) {
    const hasNestedImport = file.imports.some(({ kind, isNested }) => kind === 'load' && isNested);
    const readsIncomplete = unit.edges.some(({ kind, to }) => kind === 'load' && incomplete.has(to));
    if (onCycle.has(file.name) || hasNestedImport || readsIncomplete) toParse.add(file);
  }
  for (const file of toParse) for (const source of starSources.get(file) ?? []) toParse.add(source);
  return { toParse, unfinished: new Set([...onCycle, ...incomplete]) };
}

function listImportSteps({ edges }: Unit): LoadStep[] {
  return edges.flatMap(({ kind, to, span }) =>
    kind === 'load' ? [{ kind: 'import', module: to, line: span.line }] : [],
  );
}

function keepReads(steps: readonly LoadStep[], isKept: (step: ReadStep) => boolean): LoadStep[] {
  return steps.flatMap((step): LoadStep[] => {
    if (step.kind === 'read') return isKept(step) ? [step] : [];
    if (step.kind === 'optional')
      return step.steps.length > 0 ? [{ ...step, steps: keepReads(step.steps, () => false) }] : [];
    if (step.kind !== 'try') return [step];
    const handlers = step.handlers.map((handler) => ({
      ...handler,
      steps: keepReads(handler.steps, isKept),
    }));
    return [
      {
        ...step,
        body: keepReads(step.body, isKept),
        handlers,
        otherwise: keepReads(step.otherwise ?? [], isKept),
      },
    ];
  });
}
