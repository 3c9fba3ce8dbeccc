// Groups modules into projects: one for each go.work, and one for each set of modules that `replace` lines join.
import { addTo, groupBy } from '../../../common/collections.js';
import { compareText, sorted } from '../../../common/order.js';
import { foldersUpFrom, isInside, parentFolder, relativePath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import { isTestDataOrHidden } from '../../shared/detection.js';
import type { SearchContext } from '../../shared/ecosystem.js';
import { toProblem } from '../../shared/problems.js';
import { findDirectives, type ModuleFile } from './module-file.js';
import { isSkippedPath, type Module, Modules } from './modules.js';

/** Returns the modules of each project, by the project's folder. */
export function groupModules(
  context: SearchContext,
  modules: Modules = new Modules(context.snapshot),
): Map<string, Module[]> {
  const { scope } = context;
  const inScope = listModulesInScope(context, modules);
  const projects = new Map<string, Module[]>();
  const addProject = (folder: string, members: readonly Module[]): void => {
    // When a project begins above the scope, the part of it in the scope is planned.
    for (const member of members) addTo(projects, isInside(scope, folder) ? folder : scope, member);
  };
  const groups = joinByReplace(
    modules,
    inScope.filter(({ work }) => !work),
  );
  for (const [work, members] of groupBy(inScope, (module) => module.work?.path)) {
    if (work !== undefined) addProject(parentFolder(work), members);
  }
  const commonFolders = groups.map(findCommonFolder);
  for (const group of groups) {
    const common = findCommonFolder(group);
    // A project is known by its folder, so a group gives way to its first module's folder if another needs the same.
    const isTaken =
      projects.has(common) || commonFolders.indexOf(common) !== commonFolders.lastIndexOf(common);
    addProject(isTaken ? (group[0] as Module).folder : common, group);
  }
  return new Map([...projects].sort(([left], [right]) => compareText(left, right)));
}

function listModulesInScope({ snapshot, scope, isExcluded }: SearchContext, modules: Modules): Module[] {
  const hasGoFiles = (folder: string): boolean =>
    snapshot.filesUnder(folder).some((path) => path.endsWith('.go'));
  const isSkipped = (folder: string): boolean => {
    const local = isInside(scope, folder) ? relativePath(scope, folder) : '';
    return isSkippedPath(local) || isTestDataOrHidden(`${local}/`);
  };
  const found = new Set<Module>();
  const around = modules.findAround(scope);
  if (around && hasGoFiles(scope)) found.add(around);
  const paths = snapshot.filesNamed('go.mod').filter((path) => isInside(scope, path) && !isExcluded(path));
  for (const folder of sorted(paths.map(parentFolder))) {
    const module = modules.findAt(folder);
    // A go.mod with no Go files below it only hides a folder from Go, or serves another tool, such as Hugo.
    if (!module || !hasGoFiles(folder)) continue;
    // A go.work may list a module that `./...` would skip, unless that go.work is test data itself.
    const isListed = module.work && !module.work.error && !isSkipped(parentFolder(module.work.path));
    if (isListed || !isSkipped(folder)) found.add(module);
  }
  return [...found];
}

/** Returns the connected groups, each with its modules in the given order. */
function joinByReplace(modules: Modules, candidates: readonly Module[]): Module[][] {
  const neighbours = new Map(candidates.map((module): [Module, Module[]] => [module, []]));
  for (const module of candidates) {
    for (const { module: provider } of modules.listProviders(module)) {
      if (!provider || !neighbours.has(provider)) continue;
      addTo(neighbours, module, provider);
      addTo(neighbours, provider, module);
    }
  }
  const groups: Module[][] = [];
  const grouped = new Set<Module>();
  for (const start of candidates) {
    if (grouped.has(start)) continue;
    const group = new Set([start]);
    for (const member of group) {
      grouped.add(member);
      for (const neighbour of neighbours.get(member) ?? []) group.add(neighbour);
    }
    groups.push(candidates.filter((module) => group.has(module)));
  }
  return groups;
}

function findCommonFolder(group: readonly Module[]): string {
  const candidates = foldersUpFrom((group[0] as Module).folder);
  return candidates.find((candidate) => group.every(({ folder }) => isInside(candidate, folder))) ?? '';
}

/** Throws an `InputError` for a broken go.work, because the project's modules are then unknown. */
export function checkModuleFiles(modules: Modules, members: readonly Module[]): Problem[] {
  const problems: Problem[] = [];
  const works = new Set(members.flatMap(({ work }) => work ?? []));
  for (const work of works) if (work.error) throw work.error;
  for (const { file, importPath } of members) {
    if (file.error) problems.push(toProblem('invalid-manifest', file.error));
    else if (importPath === '') {
      const message = 'The file has no "module" line, so its packages are not planned. Add one.';
      problems.push({ severity: 'error', code: 'invalid-manifest', message, path: file.path, line: 1 });
    }
  }
  const files = [...works, ...members.map(({ file }) => file)];
  return [...problems, ...files.flatMap((file) => findMissingModules(modules, file))];
}

function findMissingModules(modules: Modules, file: ModuleFile): Problem[] {
  const required = new Set(findDirectives(file, 'require').map(({ args }) => args[0]));
  return file.directives.flatMap((directive): Problem[] => {
    const { verb, args, line } = directive;
    let folder: string | undefined;
    if (verb === 'use') folder = modules.locate(file, args[0] as string);
    // Go ignores a replacement of a module that nothing requires.
    if (verb === 'replace' && required.has(args[0])) folder = modules.locateReplacement(file, directive);
    if (folder === undefined || modules.findAt(folder)) return [];
    const message = `"${args.at(-1)}" has no go.mod. Correct the path, or check out its submodule.`;
    return [{ severity: 'error', code: 'module-not-found', message, path: file.path, line }];
  });
}
