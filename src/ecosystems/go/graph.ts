// Builds the graph of a Go project's packages.
import { groupBy } from '../../common/collections.js';
import { baseName, childPath, isInside, parentFolder } from '../../common/paths.js';
import type { Edge, Problem, ProjectGraph, Unit } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { limitToEntries } from '../shared/entries.js';
import { expandEmbedPattern } from './embeds.js';
import { isSkippedFolder, type Module, Modules } from './modules/modules.js';
import { checkModuleFiles, groupModules } from './modules/projects.js';
import { type Package, type PackageFile, Packages } from './packages.js';
import { checkPackageFiles, describeMissingImport } from './problems.js';

export interface PackageGraph extends ProjectGraph {
  readonly allPackages: Packages;
  readonly members: readonly Module[];
  /** The packages that are units, with their unit names. */
  readonly unitNames: ReadonlyMap<Package, string>;
}

/** Go compiles these into a package, beside its Go files. */
const OTHER_SOURCE = /\.(?:go|c|h|cc|cpp|cxx|hh|hpp|hxx|m|s|S|sx|f|F|for|f90|swig|swigcxx|syso)$/;

export function readGraph(context: ProjectContext): ProjectGraph {
  const { snapshot, folder, options } = context;
  const modules = new Modules(snapshot);
  const members = groupModules(context, modules).get(folder) ?? [];
  const problems = checkModuleFiles(modules, members);
  const packages = new Packages(modules, options);
  const unitNames = nameUnits(findUnitPackages(context, packages, members));
  const builder = new UnitBuilder(context, packages, unitNames, problems);
  const units = [...unitNames].map(([found, name]) => builder.buildUnit(found, name));
  const graph: PackageGraph = {
    allPackages: packages,
    members,
    unitNames,
    units,
    inputs: [...new Set(members.flatMap(listModuleInputs))],
    importCounts: builder.importCounts,
    problems,
  };
  return limitToEntries(graph, context.entries);
}

function listModuleInputs({ file, folder, work }: Module): string[] {
  return [file.path, childPath(folder, 'go.sum'), ...(work ? [work.path, `${work.path}.sum`] : [])];
}

/** Returns what `./...` matches in each module, and the packages in skipped folders that those import. */
function findUnitPackages(
  { scope, isExcluded }: ProjectContext,
  packages: Packages,
  members: readonly Module[],
): Set<Package> {
  const isInProject = (found: Package): boolean =>
    found.hasSelectedFiles && members.includes(found.module) && isInside(scope, found.folder);
  const units = new Set<Package>();
  for (const folder of packages.goFilesByFolder.keys()) {
    const module = packages.modules.findAround(folder);
    if (!module || !members.includes(module) || isSkippedFolder(module, folder) || isExcluded(folder))
      continue;
    const found = packages.findAt(folder);
    if (found && isInProject(found)) units.add(found);
  }
  for (const { module, files } of units) {
    for (const { content } of files) {
      content.imports.forEach(({ importPath }) => {
        const target = packages.resolveImport(module, importPath);
        if (typeof target !== 'string' && !units.has(target) && isInProject(target)) units.add(target);
      });
    }
  }
  return units;
}

/** Example modules are often copies with one module path. Their folders tell their packages apart. */
function nameUnits(packages: ReadonlySet<Package>): Map<Package, string> {
  const names = new Map<Package, string>();
  for (const [importPath, namesakes] of groupBy(packages, (found) => found.importPath)) {
    for (const found of namesakes)
      names.set(found, found === namesakes[0] ? importPath : `${importPath} (${found.folder})`);
  }
  return names;
}

class UnitBuilder {
  readonly importCounts = { resolved: 0, unresolved: 0 };
  private readonly missingPackages = new Set<string>();

  constructor(
    private readonly context: ProjectContext,
    private readonly packages: Packages,
    private readonly unitNames: ReadonlyMap<Package, string>,
    private readonly problems: Problem[],
  ) {}

  buildUnit(found: Package, name: string): Unit {
    const { snapshot, isExcluded } = this.context;
    const { folder, module } = found;
    const files = found.files.filter(({ path }) => !isExcluded(path));
    const externalPackages = new Set<string>();
    const edges = files.flatMap((file) => this.listEdges(found, file, externalPackages));
    const embeds = new Set(files.flatMap(({ content }) => content.embeds));
    this.problems.push(...checkPackageFiles({ ...found, files }));
    return {
      name,
      path: chooseMainFile(found),
      folder,
      // A module's root holds its Makefile and scripts, which any of its packages may need.
      sharesFolder: folder === module.folder,
      edges,
      sources: snapshot
        .filesUnder(folder)
        .filter((path) => parentFolder(path) === folder && OTHER_SOURCE.test(path)),
      inputs: [
        ...(folder === module.folder || folder === this.context.folder
          ? snapshot.filesUnder(childPath(folder, 'testdata'))
          : []),
        ...[...embeds].flatMap((pattern) => expandEmbedPattern(snapshot, folder, pattern)),
      ],
      externalPackages: [...externalPackages],
      hasMain: files.some(
        ({ content, importKind }) => importKind === 'load' && content.packageName === 'main',
      ),
    };
  }

  private listEdges(importer: Package, file: PackageFile, externalPackages: Set<string>): Edge[] {
    const { path, content, importKind: kind } = file;
    const edges: Edge[] = [];
    for (const found of content.imports) {
      const target = this.packages.resolveImport(importer.module, found.importPath);
      if (target === 'external' && kind === 'load') externalPackages.add(found.importPath);
      if (target === 'missing' && file.isSelected) {
        this.importCounts.unresolved++;
        // A generated package may have hundreds of importers, and one warning says it all.
        if (!this.missingPackages.has(found.importPath))
          this.problems.push(describeMissingImport(file, found));
        this.missingPackages.add(found.importPath);
      }
      if (typeof target === 'string') continue;
      this.importCounts.resolved++;
      const to = this.unitNames.get(target);
      // A test in `package name_test` imports the package that it tests, which is no dependency.
      if (to === undefined || (target === importer && kind !== 'load')) continue;
      edges.push({ to, kind, path, span: { line: found.line } });
    }
    return edges;
  }
}

/** The file that represents a package should stay the same when files are added, so the usual names come first. */
function chooseMainFile({ folder, files }: Package): string {
  const selected = files.filter(({ isSelected }) => isSelected);
  const usualNames = [`${baseName(folder)}.go`, 'main.go', 'doc.go'];
  const chosen =
    usualNames.flatMap((name) => selected.filter(({ path }) => baseName(path) === name))[0] ??
    selected.find(({ importKind }) => importKind === 'load') ??
    selected[0];
  return (chosen as PackageFile).path;
}
