// What a change to a file other than a unit's source affects.

import { isDocumentation } from '../../analysis/affected/unowned-files.js';
import { addTo } from '../../common/collections.js';
import { sortedUnique } from '../../common/order.js';
import { childPath, leavesRoot, relativePath } from '../../common/paths.js';
import type { ProjectGraph } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { MELOS } from './pub/members.js';
import { packageHolding } from './pub/packages.js';
import { isWorkspaceMember, type Project, readProject } from './pub/project.js';
import { OVERRIDES, PUBSPEC, type Pubspec, requirementsOf } from './pub/pubspec.js';
import { LOCK } from './pub/resolution.js';

type Side = ProjectContext & { readonly graph: ProjectGraph };

interface Index {
  readonly project: Project;
  readonly inputs: ReadonlySet<string>;
  readonly sources: ReadonlySet<string>;
  readonly unitsOf: ReadonlyMap<Pubspec | undefined, readonly string[]>;
  /** By package name, the packages whose pubspecs name it. */
  readonly usersOf: ReadonlyMap<string, readonly Pubspec[]>;
}

const PACKAGE_FILES = [PUBSPEC, OVERRIDES, LOCK, 'build.yaml', 'analysis_options.yaml'];
const TEST_FOLDER = /^(?:test|integration_test)\//;
const indexes = new WeakMap<ProjectGraph, Index>();

/** Every package's settings, the code of the neighbours, and `loose` files that are imported but in no unit. */
export function projectInputs(project: Project, loose: Iterable<string>): string[] {
  const { snapshot, root, lockFolder, byFolder, neighbours } = project;
  const folders = [root, lockFolder, ...byFolder.keys()];
  return sortedUnique([
    childPath(root, MELOS),
    ...folders.flatMap((folder) => PACKAGE_FILES.map((name) => childPath(folder, name))),
    ...neighbours.flatMap(({ file, folder }) => [
      file.path,
      ...snapshot.filesUnder(childPath(folder, 'lib')),
    ]),
    ...[...loose].filter((path) => !leavesRoot(path)),
  ]);
}

/** Keeps a member's settings, assets and test data from affecting the whole project. */
export function unitsAffectedBy(path: string, headSide: Side, baseSide: Side): string[] | undefined {
  const [head, base] = [indexOf(headSide), indexOf(baseSide)];
  const owner = packageHolding(head.project, path);
  if (!owner || head.sources.has(path) || base.sources.has(path)) return undefined;
  const inner = relativePath(owner.folder, path);
  const isSetting = PACKAGE_FILES.includes(inner);
  if (!isSetting && (head.inputs.has(path) || base.inputs.has(path))) return undefined;
  const isRoot = owner.folder === head.project.root;
  // Test data may be Dart or prose, which the general rules take for harmless.
  if (TEST_FOLDER.test(inner))
    return isRoot ? headSide.graph.units.map(({ name }) => name) : [...(head.unitsOf.get(owner) ?? [])];
  if (isRoot || isDocumentation(path, owner) || (isSetting && movesVersions(owner, base))) return undefined;
  const affected = new Set([owner]);
  for (const { name } of affected) for (const user of head.usersOf.get(name) ?? []) affected.add(user);
  return [...affected].flatMap((pubspec) => head.unitsOf.get(pubspec) ?? []);
}

/** A pub workspace has one resolution, so what one member asks for can change the versions that all get. */
function movesVersions(now: Pubspec, base: Index): boolean {
  const before = base.project.byFolder.get(now.folder);
  return isWorkspaceMember(now) && (!before || requirementsOf(before) !== requirementsOf(now));
}

function indexOf(side: Side): Index {
  const known = indexes.get(side.graph);
  if (known) return known;
  const { units, inputs } = side.graph;
  const project = readProject(side);
  const [unitsOf, usersOf] = [new Map<Pubspec | undefined, string[]>(), new Map<string, Pubspec[]>()];
  for (const { name, sources } of units)
    for (const owner of new Set(sources.map((path) => packageHolding(project, path))))
      addTo(unitsOf, owner, name);
  for (const pubspec of project.byFolder.values())
    for (const name of pubspec.dependencies.keys()) addTo(usersOf, name, pubspec);
  const sources = new Set(units.flatMap((unit) => unit.sources));
  const index = { project, inputs: new Set(inputs), sources, unitsOf, usersOf };
  indexes.set(side.graph, index);
  return index;
}
