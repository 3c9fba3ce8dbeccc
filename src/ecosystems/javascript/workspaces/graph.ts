// Builds the graph of a workspace: one unit for each member, and one edge for each dependency on another member.
import { childPath, isInside } from '../../../common/paths.js';
import { buildGraph } from '../../../graph/digraph.js';
import { findGroups } from '../../../graph/groups.js';
import type { ProjectGraph, Span, Unit } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { limitToEntries } from '../../shared/entries.js';
import { LOCK_FILES, PNPM_WORKSPACE } from '../npm/manager.js';
import { MANIFEST } from '../npm/manifest.js';
import { LERNA_CONFIG } from '../npm/workspace.js';
import type { PackageEdge } from './edge.js';
import { type NxEdges, readNxEdges } from './nx-projects.js';
import { type Package, type Packages, readPackages } from './packages.js';
import { findProblems } from './problems.js';

const ROOT_INPUTS = new Set([
  MANIFEST,
  PNPM_WORKSPACE,
  LERNA_CONFIG,
  ...Object.values(LOCK_FILES).flat(),
  '.npmrc',
  '.pnpmfile.cjs',
  '.yarnrc',
  '.yarnrc.yml',
  'bunfig.toml',
]);

type CycleTest = (from: string, to: string) => boolean;

export async function readGraph(context: ProjectContext): Promise<ProjectGraph> {
  const { snapshot, folder } = context;
  const packages = await readPackages(context);
  const problems = findProblems(packages);
  const nxEdges = readNxEdges(snapshot, packages, problems);
  const isOnCycle = createCycleTest(packages, context);
  const units = [...packages.members.values()].map((member): Unit => {
    const { name, manifest } = member;
    const nx = nxEdges.get(member);
    const removed = new Set([...(nx?.removed ?? [])].map((other) => other.name));
    const edges = [...listManifestEdges(member, packages, isOnCycle), ...listImplicitEdges(member, nx)];
    return {
      name,
      path: manifest.path,
      folder: manifest.folder,
      sources: [manifest.path],
      inputs: [...listLocalDependencyFiles(snapshot, member), ...listImplicitFiles(snapshot, member, nx)],
      edges: edges.filter(({ to }) => !removed.has(to)),
    };
  });
  const inputs = [...ROOT_INPUTS].map((name) => childPath(folder, name));
  const lockFiles = Object.values(LOCK_FILES).flatMap((names) =>
    names.map((name) => childPath(folder, name)),
  );
  return limitToEntries({ units, inputs, lockFiles, problems }, context.entries);
}

function listManifestEdges(member: Package, { members }: Packages, isOnCycle: CycleTest): PackageEdge[] {
  const { name, manifest, dependencies } = member;
  const edges: PackageEdge[] = [];
  for (const { field, key, link } of dependencies) {
    const to = link.member && members.get(link.member.folder)?.name;
    if (to === undefined) continue;
    edges.push({
      to,
      field,
      // A peer dependency orders the build, unless that would close a cycle.
      kind: field === 'peerDependencies' && isOnCycle(name, to) ? 'deferred' : 'load',
      path: manifest.path,
      // Finding a line means parsing the manifest again, and few lines are ever shown.
      get span(): Span {
        return { line: manifest.lineOf([field, key]) };
      },
    });
  }
  return edges;
}

/** Returns the edges that Nx's `implicitDependencies` add. A glob never makes a package depend on itself. */
function listImplicitEdges(member: Package, nx: NxEdges | undefined): PackageEdge[] {
  return (nx?.added ?? []).flatMap(({ project, file, keys }): PackageEdge[] => {
    if (!project.member || project.member === member) return [];
    const span = { line: file.lineOf(keys) };
    return [{ to: project.member.name, field: 'implicitDependencies', kind: 'load', path: file.path, span }];
  });
}

/** An implicit dependency that is not a member has no unit, so its files are inputs. */
function listImplicitFiles(snapshot: Snapshot, { manifest }: Package, nx: NxEdges | undefined): string[] {
  return (nx?.added ?? [])
    .filter(({ project }) => !project.member && !isInside(project.folder, manifest.folder))
    .flatMap(({ project }) => snapshot.filesUnder(project.folder));
}

/** Returns a test for whether an edge lies on a cycle of dependencies of any kind. */
function createCycleTest({ members }: Packages, { isExcluded }: ProjectContext): CycleTest {
  const listTargets = ({ dependencies }: Package): string[] =>
    dependencies.flatMap(({ link }) => (link.member && members.get(link.member.folder)?.name) ?? []);
  const findGroupsByName = (): Map<string, number | undefined> => {
    const planned = [...members.values()].filter(({ manifest }) => !isExcluded(manifest.path));
    const { names, next } = buildGraph(new Map(planned.map((member) => [member.name, listTargets(member)])));
    const { groupOf } = findGroups(next);
    return new Map(names.map((name, id) => [name, groupOf[id]]));
  };
  // Only peer dependencies need the test, so the search waits for the first of them.
  let groupsByName: Map<string, number | undefined> | undefined;
  return (from, to) => {
    groupsByName ??= findGroupsByName();
    return groupsByName.get(from) === groupsByName.get(to);
  };
}

/** Returns the files of the folders and archives that the package installs by path, and that are not members. */
function listLocalDependencyFiles(snapshot: Snapshot, { manifest, dependencies }: Package): string[] {
  return dependencies.flatMap(({ link: { localPath } }) => {
    // A folder that holds the package itself would tie it to every other member.
    if (localPath === undefined || isInside(localPath, manifest.folder)) return [];
    return snapshot.isFolder(localPath) ? snapshot.filesUnder(localPath) : localPath;
  });
}
