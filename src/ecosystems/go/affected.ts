// Narrows down which packages a change to go.mod, go.work, go.sum or a vendored module affects.
import { baseName, childPath, isInside, parentFolder } from '../../common/paths.js';
import type { ProjectSide } from '../shared/ecosystem.js';
import type { PackageGraph } from './graph.js';
import { type Directive, readModuleFile } from './modules/module-file.js';
import type { Module } from './modules/modules.js';
import { scanPackage } from './other-inputs.js';
import type { Package } from './packages.js';

const MODULE_FILE = /^go\.(?:mod|work)$/;
const CHECKSUM_FILE = /^go\.(?:work\.)?sum$/;
/** These directives choose the versions of other modules. */
const VERSION_VERBS = new Set(['require', 'replace', 'exclude']);
/** These change no package's build. A package that they add or remove shows in the graph. */
const HARMLESS_VERBS = new Set(['retract', 'ignore', 'tool']);

type Purpose = 'build' | 'tests';

export function findAffectedPackages(
  path: string,
  head: ProjectSide,
  base: ProjectSide,
): string[] | undefined {
  const users = findUsersOfModuleFile(path, head, base, 'build');
  if (!users) return findUsersOfOtherPackage(path, head, base);
  const embedders = head.graph.units.filter(({ inputs }) => inputs?.includes(path));
  return [...users, ...embedders.map(({ name }) => name)];
}

export function findAffectedTests(path: string, head: ProjectSide, base: ProjectSide): string[] {
  return findUsersOfModuleFile(path, head, base, 'tests') ?? [];
}

/** Returns `undefined` for a file that does not describe modules. */
function findUsersOfModuleFile(
  path: string,
  head: ProjectSide,
  base: ProjectSide,
  purpose: Purpose,
): string[] | undefined {
  const graph = head.graph as PackageGraph;
  const name = baseName(path);
  const vendorFolder = /^(.*?)\/?(?<![^/])vendor\//.exec(path)?.[1];
  const isVendored =
    vendorFolder !== undefined &&
    [head, base].some(({ snapshot }) => snapshot.isListed(childPath(vendorFolder, 'vendor/modules.txt')));
  if (!isVendored && !MODULE_FILE.test(name) && !CHECKSUM_FILE.test(name)) return undefined;
  // A go.mod among test data belongs to the package whose tests read it.
  if (!isVendored && /(?:^|\/)testdata\//.test(path) && !graph.inputs?.includes(path)) return undefined;

  const folder = isVendored ? vendorFolder : parentFolder(path);
  const isOwn = (module: Module): boolean =>
    module.folder === folder ||
    (!/^go\.(?:mod|sum)$/.test(name) && findWorkFolders(module, head, base).includes(folder));
  const ownModules = graph.members.filter(isOwn);
  // Such a file inside one of the modules may be a template or test data, so the general rules decide.
  const isInModule = graph.members.some((module) => isInside(module.folder, path));
  if (ownModules.length === 0 && isInModule && !isVendored && !graph.inputs?.includes(path)) return undefined;
  // Under a go.work the highest required version wins in every module.
  const sharesVersions = (module: Module): boolean =>
    ownModules.some(
      (own) => own === module || (own.work !== undefined && own.work.path === module.work?.path),
    );
  const verbs = isVendored || CHECKSUM_FILE.test(name) ? ['require'] : findChangedVerbs(path, head, base);
  const changesBuild = verbs.some((verb) => !VERSION_VERBS.has(verb));
  const changesVersions = verbs.some((verb) => VERSION_VERBS.has(verb));
  return [...graph.unitNames]
    .filter(
      ([found]) =>
        (changesBuild && ownModules.includes(found.module)) ||
        (changesVersions && sharesVersions(found.module) && usesOtherModule(graph, found, purpose)),
    )
    .map(([, unit]) => unit);
}

/** Returns the folder of the go.work that lists the module, on each side that has one. */
function findWorkFolders(module: Module, ...sides: ProjectSide[]): string[] {
  const works = sides.map(
    ({ graph }) => (graph as PackageGraph).allPackages.modules.findAt(module.folder)?.work,
  );
  return works.flatMap((work) => (work ? [parentFolder(work.path)] : []));
}

function findChangedVerbs(path: string, head: ProjectSide, base: ProjectSide): string[] {
  const before = readModuleFile(base.snapshot, path);
  const after = readModuleFile(head.snapshot, path);
  // A file that cannot be parsed may have changed anything.
  if (before.error || after.error) return ['module', 'require'];
  const { allPackages, members } = head.graph as PackageGraph;
  const owner = members.find(({ file }) => file.path === path);
  const localPaths = new Set(
    owner &&
      allPackages.modules
        .listProviders(owner)
        .flatMap(({ module, importPath }) => (module ? [importPath] : [])),
  );
  const affectsBuild = ({ verb, args }: Directive): boolean =>
    // The version of a module that is read from disk means nothing.
    !HARMLESS_VERBS.has(verb) && !(verb === 'require' && localPaths.has(args[0] as string));
  const listLines = (directives: readonly Directive[]): Set<string> =>
    new Set(directives.filter(affectsBuild).map(({ verb, args }) => [verb, ...args].join(' ')));
  const linesBefore = listLines(before.directives);
  const linesAfter = listLines(after.directives);
  const changed = [...linesBefore, ...linesAfter].filter(
    (line) => !linesBefore.has(line) || !linesAfter.has(line),
  );
  return changed.map((line) => line.split(' ')[0] as string);
}

/**
 * go.mod does not say which external module uses which, so any external import may reach the changed one.
 * Packages of other modules on disk are followed, because they are built with this module's versions.
 */
function usesOtherModule(
  { allPackages, unitNames }: PackageGraph,
  start: Package,
  purpose: Purpose,
): boolean {
  const reached = new Set([start]);
  for (const current of reached) {
    for (const { content, importKind } of current.files) {
      if (importKind === 'test' && (purpose === 'build' || current !== start)) continue;
      for (const { importPath } of content.imports) {
        const target = allPackages.resolveImport(start.module, importPath);
        if (target === 'external') return true;
        if (typeof target !== 'string' && (target.module !== start.module || !unitNames.has(target)))
          reached.add(target);
      }
    }
  }
  return false;
}

/** A Go file in a folder that is no unit affects only the packages that import that folder. */
function findUsersOfOtherPackage(path: string, head: ProjectSide, base: ProjectSide): string[] | undefined {
  if (!path.endsWith('.go') || /(?:^|\/)testdata\//.test(path)) return undefined;
  const isInUnit = ({ graph }: ProjectSide): boolean =>
    graph.units.some(({ folder, inputs }) => folder === parentFolder(path) || inputs?.includes(path));
  if (isInUnit(head) || isInUnit(base)) return undefined;
  const scans = [head, base].flatMap(({ snapshot, graph }) =>
    [...(graph as PackageGraph).unitNames].map(([found, unit]) => ({
      unit,
      ...scanPackage(snapshot, graph as PackageGraph, found),
    })),
  );
  // The general scan selects the units that need the file only for their tests.
  const readers = scans.filter(({ buildFiles }) => buildFiles.includes(path)).map(({ unit }) => unit);
  const isImported = readers.length > 0 || scans.some(({ testOnlyFiles }) => testOnlyFiles.includes(path));
  const isInProject = (head.graph as PackageGraph).members.some(({ folder }) => isInside(folder, path));
  return isImported || !isInProject ? readers : undefined;
}
