// Decides which units are affected by a changed file that is not a unit's source.

import { addTo } from '../../common/collections.js';
import { isDocumentation } from '../../common/documentation.js';
import { sortedUnique } from '../../common/order.js';
import { childPath, isInside, joinPath, leavesRoot, relativePath } from '../../common/paths.js';
import type { ProjectGraph } from '../../model/graph.js';
import type { ProjectSide } from '../shared/ecosystem.js';
import { MELOS } from './pub/members.js';
import { findOwningPackage } from './pub/packages.js';
import { type Project, readProject } from './pub/project.js';
import { describeRequirements, isWorkspaceMember, OVERRIDES, PUBSPEC, type Pubspec } from './pub/pubspec.js';
import { LOCK } from './pub/resolution.js';
import { asFields, asText } from './pub/yaml-file.js';

interface PackageIndex {
  readonly project: Project;
  readonly inputs: ReadonlySet<string>;
  readonly sources: ReadonlySet<string>;
  readonly unitsByPackage: ReadonlyMap<Pubspec | undefined, readonly string[]>;
  /** For each package, the packages that depend on it directly. */
  readonly dependents: ReadonlyMap<Pubspec | undefined, readonly Pubspec[]>;
}

const SETTINGS_FILES = [PUBSPEC, OVERRIDES, LOCK, 'build.yaml', 'analysis_options.yaml'];
const TEST_FOLDER = /^(?:test|integration_test)\//;
// This only saves work: `findAffectedUnits` is called once for each changed file, with the same two graphs.
const indexCache = new WeakMap<ProjectGraph, PackageIndex>();

/** Returns every package's settings, the code of the neighbours, and the imported files that belong to no unit. */
export function listProjectInputs(project: Project, importedNonUnits: Iterable<string>): string[] {
  const { snapshot, root, groups, byFolder, neighbours } = project;
  const folders = [root, ...groups.map(project.findLockFolder), ...byFolder.keys()];
  return sortedUnique([
    ...groups.map((group) => childPath(group.root, MELOS)),
    ...folders.flatMap((folder) => SETTINGS_FILES.map((name) => childPath(folder, name))),
    ...neighbours.flatMap(({ file, folder }) => [
      file.path,
      ...snapshot.filesUnder(childPath(folder, 'lib')),
    ]),
    ...[...importedNonUnits].filter((path) => !leavesRoot(path)),
  ]);
}

/**
 * Keeps one package's settings, assets and test data from affecting the whole project. Returns `undefined` to leave
 * the file to the general rules.
 */
export function findAffectedUnits(
  path: string,
  headSide: ProjectSide,
  baseSide: ProjectSide,
): string[] | undefined {
  const head = getIndex(headSide);
  const base = getIndex(baseSide);
  const owner = findOwningPackage(head.project.byFolder, path);
  if (!owner || head.sources.has(path) || base.sources.has(path)) return undefined;
  const pathInPackage = relativePath(owner.folder, path);
  const isSettingsFile = SETTINGS_FILES.includes(pathInPackage);
  if (!isSettingsFile && (head.inputs.has(path) || base.inputs.has(path))) return undefined;

  // The files of a workspace's root package may serve all of its members.
  const group = head.project.groups.find(({ root }) => root === owner.folder);
  const packages = group
    ? [...group.byFolder.keys()].flatMap((folder) => head.project.byFolder.get(folder) ?? [])
    : [owner];
  // Test data may be Dart or prose, which the general rules take for harmless.
  if (TEST_FOLDER.test(pathInPackage)) return listUnits(head, packages);
  if (isFlutterAsset(path, owner)) return listUnits(head, addDependents(head, packages));
  if (owner.folder === head.project.root) return undefined;
  if (isDocumentation(path, owner)) return [];
  if (isSettingsFile && changesSharedVersions(owner, base)) return undefined;
  return listUnits(head, addDependents(head, packages));
}

function listUnits({ unitsByPackage }: PackageIndex, packages: readonly Pubspec[]): string[] {
  return packages.flatMap((pubspec) => unitsByPackage.get(pubspec) ?? []);
}

function addDependents({ dependents }: PackageIndex, packages: readonly Pubspec[]): Pubspec[] {
  const reached = new Set(packages);
  for (const pubspec of reached) {
    for (const dependent of dependents.get(pubspec) ?? []) reached.add(dependent);
  }
  return [...reached];
}

/** An app may bundle a file that looks like documentation, such as its changelog. */
function isFlutterAsset(path: string, { file, folder }: Pubspec): boolean {
  const { assets } = asFields(file.fields.flutter);
  if (!Array.isArray(assets)) return false;
  return assets.some((asset) => {
    const written = asText(asset) ?? asText(asFields(asset).path);
    return written !== undefined && isInside(joinPath(folder, written), path);
  });
}

/** A pub workspace has one lock file, so what one member asks for can change the versions that all members get. */
function changesSharedVersions(pubspec: Pubspec, base: PackageIndex): boolean {
  if (!isWorkspaceMember(pubspec)) return false;
  const before = base.project.byFolder.get(pubspec.folder);
  return !before || describeRequirements(before) !== describeRequirements(pubspec);
}

function getIndex(side: ProjectSide): PackageIndex {
  const index = indexCache.get(side.graph) ?? buildIndex(side);
  indexCache.set(side.graph, index);
  return index;
}

function buildIndex(side: ProjectSide): PackageIndex {
  const { units, inputs } = side.graph;
  const project = readProject(side);
  const unitsByPackage = new Map<Pubspec | undefined, string[]>();
  for (const { name, sources } of units) {
    const owners = new Set(sources.map((path) => findOwningPackage(project.byFolder, path)));
    for (const owner of owners) addTo(unitsByPackage, owner, name);
  }
  const dependents = new Map<Pubspec | undefined, Pubspec[]>();
  for (const pubspec of project.byFolder.values()) {
    for (const name of pubspec.dependencies.keys())
      addTo(dependents, project.resolver.resolve(pubspec, name), pubspec);
  }
  const sources = new Set(units.flatMap((unit) => unit.sources));
  return { project, inputs: new Set(inputs), sources, unitsByPackage, dependents };
}
