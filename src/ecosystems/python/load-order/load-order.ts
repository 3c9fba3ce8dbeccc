// Describes a Python project to the simulation of loading.
import { baseName, childPath, relativePath } from '../../../common/paths.js';
import type { Unit } from '../../../model/graph.js';
import type { LoadModule, LoadOrder, LoadStep, ReadStep } from '../../../model/load-order.js';
import { isPythonFile, isStub, PACKAGE_FILE } from '../file-kinds.js';
import type { PythonGraph } from '../graph.js';
import type { PythonProject, ScannedFile } from '../project.js';
import type { Folder } from '../resolve/folders.js';
import { ModuleFacts } from './module-facts.js';
import { listLoadedUnits, type PlannedFile, type Selection, selectFiles } from './selection.js';
import { StepBuilder } from './steps.js';

/** The files that can change what an import resolves to, or which files are entry points. */
const SETTINGS_FILE = /(?:^|\/)(?:pyproject\.toml|setup\.cfg|pytest\.ini|pyvenv\.cfg|[^/]+\.pyx)$/;

export function describeLoadOrder(graph: PythonGraph): LoadOrder {
  const { snapshot } = graph.project.context;
  const planned = listPlannedFiles(graph);
  const plannedByPath = new Map(planned.map((item) => [item.file.path, item]));
  const facts = new ModuleFacts(graph.project, new Map(planned.map(({ file }) => [file.path, file])));
  const selection = selectFiles(planned, facts);
  return {
    entryPoints: planned.filter(({ isEntryPoint }) => isEntryPoint).map(({ unit }) => unit.name),
    isLiveWhenNoOrderWorks: true,
    readModules: async () => readModules(planned, selection, facts),
    suggestRemedy: graph.chooseCrashRemedy,
    fingerprint(path: string): string {
      const item = plannedByPath.get(path);
      if (item) return describeFile(item, selection, facts);
      if (!snapshot.isListed(path)) return '';
      if (SETTINGS_FILE.test(path)) return `settings ${snapshot.read(path)}`;
      return isPythonFile(path) ? 'exists' : '';
    },
  };
}

export function listPlannedFiles({ project, units, roots = [] }: PythonGraph): PlannedFile[] {
  const unitsByPath = new Map(units.map((unit) => [unit.path, unit]));
  const sourceRoots = new Set([...project.subprojects.values()].flatMap((subproject) => subproject.roots));
  const scripts = findScripts(project);
  return project.files.flatMap((file) => {
    const unit = unitsByPath.get(file.path);
    if (!unit || isStub(file.path)) return [];
    const folders = listParentFolders(file, sourceRoots);
    const parents = folders.map(({ path }) =>
      relativePath(project.context.folder, childPath(path, PACKAGE_FILE)),
    );
    const isTopPackage =
      baseName(file.path) === PACKAGE_FILE && folders.every((folder) => sourceRoots.has(folder));
    const isEntryPoint =
      isTopPackage || unit.hasMain === true || scripts.has(file.path) || roots.includes(unit.name);
    return [{ file, unit, parents, isEntryPoint }];
  });
}

/** A source root with an `__init__.py`, as `src` sometimes has, may be imported as a package too. */
function listParentFolders({ path, folder: start }: ScannedFile, sourceRoots: ReadonlySet<Folder>): Folder[] {
  const parents: Folder[] = [];
  for (let folder: Folder | undefined = start; folder; folder = folder.parent) {
    const packageFile = folder.files.get(PACKAGE_FILE);
    if (packageFile === undefined && sourceRoots.has(folder)) break;
    if (packageFile !== undefined && packageFile !== path) parents.unshift(folder);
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

/** The result is the same after an edit that only moves lines, or changes the body of a function. */
function describeFile(
  { file, unit, isEntryPoint }: PlannedFile,
  { toParse }: Selection,
  facts: ModuleFacts,
): string {
  // An `__init__.py` can hide a submodule from other files, even when it is not simulated itself.
  const isParsed = toParse.has(file) || baseName(file.path) === PACKAGE_FILE;
  const clauses = file.imports.flatMap((statement) => statement.clauses);
  const content = [isEntryPoint, listLoadedUnits(unit), clauses, isParsed && facts.readActions(file)];
  return JSON.stringify(content, (key, value: unknown) => {
    if (key === 'line' || key === 'start') return undefined;
    return value instanceof Set ? [...value] : value;
  });
}

function readModules(
  planned: readonly PlannedFile[],
  { toParse, unfinished }: Selection,
  facts: ModuleFacts,
): Map<string, LoadModule> {
  const modules = new Map<string, LoadModule>();
  for (const { file, unit, parents } of planned) {
    const steps = toParse.has(file) ? new StepBuilder(file, facts).build() : listImportSteps(unit);
    modules.set(file.name, { path: file.path, parents, steps });
  }

  // This comes last, because any file may assign to another module's names.
  const filesByName = new Map(planned.map(({ file }) => [file.name, file]));
  const mayFail = ({ module, submodule, name }: ReadStep): boolean =>
    (unfinished.has(module) || unfinished.has(submodule ?? module)) &&
    facts.isPredictable(filesByName.get(module) as ScannedFile, name, submodule !== undefined);
  for (const { file } of planned) {
    const module = modules.get(file.name) as LoadModule;
    if (toParse.has(file)) modules.set(file.name, { ...module, steps: keepReads(module.steps, mayFail) });
  }
  return modules;
}

function listImportSteps({ edges }: Unit): LoadStep[] {
  const loads = edges.filter(({ kind }) => kind === 'load');
  return loads.map(({ to, span }) => ({ kind: 'import', module: to, line: span.line }));
}

function keepReads(steps: readonly LoadStep[], isKept: (step: ReadStep) => boolean): LoadStep[] {
  const kept: LoadStep[] = [];
  for (const step of steps) {
    if (step.kind === 'optional') {
      kept.push({ kind: 'optional', steps: keepReads(step.steps, () => false) });
    } else if (step.kind === 'try') {
      const handlers = step.handlers.map((handler) => ({
        ...handler,
        steps: keepReads(handler.steps, isKept),
      }));
      kept.push({
        kind: 'try',
        body: keepReads(step.body, isKept),
        handlers,
        otherwise: keepReads(step.otherwise ?? [], isKept),
      });
    } else if (step.kind !== 'read' || isKept(step)) kept.push(step);
  }
  return kept;
}
