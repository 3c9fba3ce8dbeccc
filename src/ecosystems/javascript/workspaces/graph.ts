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
import { findProblems } from './faults.js';
import { type Package, type Packages, readPackages } from './packages.js';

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

type LoopTest = (from: string, to: string) => boolean;

export async function readGraph(context: ProjectContext): Promise<ProjectGraph> {
  const packages = await readPackages(context);
  const isOnLoop = loopTest(packages, context);
  const units = [...packages.members.values()].map((member): Unit => {
    const { path, folder } = member.manifest;
    const inputs = localFiles(context.snapshot, member);
    return {
      name: member.name,
      path,
      folder,
      sources: [path],
      inputs,
      edges: edgesOf(member, packages, isOnLoop),
    };
  });
  const inputs = [...ROOT_INPUTS].map((name) => childPath(context.folder, name));
  const lockFiles = Object.values(LOCK_FILES).flatMap((names) =>
    names.map((name) => childPath(context.folder, name)),
  );
  return limitToEntries({ units, inputs, lockFiles, problems: findProblems(packages) }, context.entries);
}

function edgesOf(
  { name, manifest, dependencies }: Package,
  { members }: Packages,
  isOnLoop: LoopTest,
): PackageEdge[] {
  const edges: PackageEdge[] = [];
  for (const { field, key, link } of dependencies) {
    const to = link.member && members.get(link.member.folder)?.name;
    if (to === undefined) continue;
    edges.push({
      to,
      field,
      kind: field === 'peerDependencies' && isOnLoop(name, to) ? 'deferred' : 'load',
      path: manifest.path,
      // Finding a line means parsing the manifest again, and few lines are ever shown.
      get span(): Span {
        return { line: manifest.lineOf([field, key]) };
      },
    });
  }
  return edges;
}

/** Whether an edge lies on a loop of dependencies of any kind. Only peers ask, so the search waits for one. */
function loopTest({ members }: Packages, { isExcluded }: ProjectContext): LoopTest {
  let groupOf: ((name: string) => number | undefined) | undefined;
  const search = (): NonNullable<typeof groupOf> => {
    const targetsOf = ({ dependencies }: Package): string[] =>
      dependencies.flatMap(({ link }) => (link.member && members.get(link.member.folder)?.name) ?? []);
    const planned = [...members.values()].filter(({ manifest }) => !isExcluded(manifest.path));
    const { ids, next } = buildGraph(new Map(planned.map((member) => [member.name, targetsOf(member)])));
    const groups = findGroups(next);
    return (name: string): number | undefined => groups.groupOf[ids.get(name) ?? -1];
  };
  return (from: string, to: string): boolean => {
    groupOf ??= search();
    return groupOf(from) === groupOf(to);
  };
}

/** The files of the folders and archives that it installs by path, where those are no members. */
function localFiles(snapshot: Snapshot, { manifest, dependencies }: Package): string[] {
  return dependencies.flatMap(({ link: { localPath } }) => {
    // A folder that holds the package itself would tie it to every other member.
    if (localPath === undefined || isInside(localPath, manifest.folder)) return [];
    return snapshot.isFolder(localPath) ? snapshot.filesUnder(localPath) : localPath;
  });
}
