// Finds what a package is built or tested with, beyond its own folder and the units that it imports.
import { isInside, joinPath, parentFolder } from '../../common/paths.js';
import type { ProjectGraph, Unit } from '../../model/graph.js';
import type { ScannedInputs } from '../../model/scanned-inputs.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { expandEmbedPattern } from './embeds.js';
import type { PackageGraph } from './graph.js';
import type { Package } from './packages.js';

const C_SOURCE = /\.(?:c|h|cc|cpp|cxx|hh|hpp|hxx|m|s|S)$/;
const C_INCLUDE = /#[ \t]*include[ \t]*"([^"\n]+)"/g;
const CGO_FOLDER = /(?:-I[ \t]*(?:\$\{SRCDIR\}\/)?|\$\{SRCDIR\}\/)(\.[^\s"]*|\w[^\s"]*)/g;
/** This matches `"../a/b"`, and also the arguments of `filepath.Join("..", "a", "b")`. */
const PATH_OUT_OF_FOLDER = /["`]\.\.\/[^"`\n*]+["`]|"\.\."(?:,\s*"[^"\n*]+")+/g;

export function openInputScanner(
  { snapshot }: ProjectContext,
  graph: ProjectGraph,
): (unit: string) => Promise<ScannedInputs> {
  const { unitNames } = graph as PackageGraph;
  const packages = new Map([...unitNames].map(([found, name]) => [name, found]));
  const units = new Map(graph.units.map((unit) => [unit.name, unit]));
  return async (name) => {
    const { sources, inputs = [] } = units.get(name) as Unit;
    const scan = scanPackage(snapshot, graph as PackageGraph, packages.get(name) as Package);
    return {
      files: [...scan.buildFiles, ...scan.testOnlyFiles],
      testOnlyFiles: scan.testOnlyFiles,
      undeclaredDependencies: scan.undeclaredDependencies,
      exportedFiles: [...sources, ...inputs, ...scan.buildFiles],
      builtEntryPoints: [],
    };
  };
}

interface PackageScan {
  readonly buildFiles: readonly string[];
  readonly testOnlyFiles: readonly string[];
  readonly undeclaredDependencies: readonly string[];
}

const scansByPackage = new WeakMap<Package, PackageScan>();

export function scanPackage(snapshot: Snapshot, graph: PackageGraph, start: Package): PackageScan {
  const known = scansByPackage.get(start);
  if (known) return known;

  const listInputs = (packages: readonly Package[]): string[] =>
    packages.flatMap((found) => listPackageInputs(snapshot, found, start));
  const forBuild = followImports(graph, start, false);
  const forTests = followImports(graph, start, true);
  const buildFiles = new Set([...findCInputs(snapshot, start), ...listInputs(forBuild.packages)]);
  const testFiles = new Set([...findTestInputs(snapshot, start), ...listInputs(forTests.packages)]);
  const scan = {
    buildFiles: [...buildFiles],
    testOnlyFiles: [...testFiles].filter((path) => !buildFiles.has(path)),
    undeclaredDependencies: forTests.units,
  };
  scansByPackage.set(start, scan);
  return scan;
}

/**
 * An imported package is no unit when it is in another project, or when none of its files is built for this platform.
 * Returns such packages at any depth, and the units that they import.
 */
function followImports(
  { allPackages, unitNames }: PackageGraph,
  start: Package,
  withTests: boolean,
): { packages: Package[]; units: string[] } {
  const units = new Set<string>();
  const reached = new Set([start]);
  for (const current of reached) {
    for (const { content, importKind } of current.files) {
      if (importKind === 'test' && (!withTests || current !== start)) continue;
      for (const { importPath } of content.imports) {
        const target = allPackages.resolveImport(start.module, importPath);
        if (typeof target === 'string') continue;
        const unit = unitNames.get(target);
        if (unit === undefined) reached.add(target);
        else if (current !== start) units.add(unit);
      }
    }
  }
  reached.delete(start);
  return { packages: [...reached], units: [...units] };
}

function listPackageInputs(snapshot: Snapshot, found: Package, importer: Package): string[] {
  const { folder, files, module } = found;
  return [
    ...(module === importer.module ? [] : [module.file.path]),
    ...listFilesIn(snapshot, folder).filter((path) => /(?<!_test)\.go$/.test(path)),
    ...files.flatMap(({ content }) =>
      content.embeds.flatMap((pattern) => expandEmbedPattern(snapshot, folder, pattern)),
    ),
    ...findCInputs(snapshot, found),
  ];
}

/** Returns the C and assembly files of a package, with the headers and libraries that they or its cgo comments name. */
function findCInputs(snapshot: Snapshot, { folder, files }: Package): string[] {
  const cgoFiles = files.filter(({ content }) =>
    content.imports.some(({ importPath }) => importPath === 'C'),
  );
  const found = new Set([
    ...cgoFiles.map(({ path }) => path),
    ...listFilesIn(snapshot, folder).filter((path) => C_SOURCE.test(path)),
  ]);
  for (const path of found) {
    if (!path.endsWith('.go') && !C_SOURCE.test(path)) continue;
    const text = snapshot.read(path) ?? '';
    const cgoFlags = text.match(/#cgo\b.*/g)?.join('\n') ?? '';
    const named = [...text.matchAll(C_INCLUDE), ...cgoFlags.matchAll(CGO_FOLDER)];
    for (const match of named) {
      for (const file of expandPath(snapshot, parentFolder(path), match[1] as string)) found.add(file);
    }
  }
  return [...found];
}

/** Tests run in their package's folder, and often read another package's test data by a relative path. */
function findTestInputs(snapshot: Snapshot, { folder, files }: Package): string[] {
  const testFiles = files.filter(({ importKind }) => importKind === 'test');
  const written = testFiles.flatMap(({ path }) =>
    snapshot.once('go-test-paths', path, () =>
      [...(snapshot.read(path) ?? '').matchAll(PATH_OUT_OF_FOLDER)].map(([quoted]) =>
        quoted.slice(1, -1).replace(/",\s*"/g, '/'),
      ),
    ),
  );
  return [...new Set(written)].flatMap((path) => expandPath(snapshot, folder, path));
}

/** Returns the listed files at a relative path. A folder that holds `folder` is only a starting point, and has none. */
function expandPath(snapshot: Snapshot, folder: string, written: string): readonly string[] {
  const path = joinPath(folder, written);
  if (snapshot.isListed(path)) return [path];
  return isInside(path, folder) ? [] : snapshot.filesUnder(path);
}

function listFilesIn(snapshot: Snapshot, folder: string): string[] {
  return snapshot.filesUnder(folder).filter((path) => parentFolder(path) === folder);
}
