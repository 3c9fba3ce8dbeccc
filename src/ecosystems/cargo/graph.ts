// Builds the graph of the crates in a Cargo workspace.
import { groupBy } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import {
  baseName,
  childPath,
  foldersUpFrom,
  isInside,
  relativePath,
  showFolder,
} from '../../common/paths.js';
import type { Edge, Problem, ProjectGraph, Span, Unit } from '../../model/graph.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { limitToEntries } from '../shared/entries.js';
import { asList, MANIFEST, type Manifest, readManifest, tableAt } from './manifest.js';
import { findMembers, type Member } from './members.js';
import { findRootAbove, findWorkspaceRoot } from './workspace.js';

export interface CrateGraph extends ProjectGraph {
  readonly root: Manifest;
  /** The members that are units, by unit name. */
  readonly members: ReadonlyMap<string, Member>;
}

/** Cargo and rustup look for these in the working folder and in every folder above it. */
const TOOLCHAIN_FILES = ['.cargo/config.toml', '.cargo/config', 'rust-toolchain.toml', 'rust-toolchain'];
/** A crate at the workspace's root owns these, and shares the other files with all members. */
const CRATE_PARTS = ['src', 'tests', 'benches', 'examples'];

export function readGraph(context: ProjectContext): ProjectGraph {
  const { snapshot, scope, folder } = context;
  const root = findProjectRoot(snapshot, folder);
  const problems: Problem[] = [];
  const allMembers = findMembers(snapshot, root, problems);
  const isWholeWorkspace = root.folder === folder;
  const inProject = allMembers.filter(({ manifest }) => isWholeWorkspace || isInside(scope, manifest.folder));
  const members = nameMembers(inProject, root, problems);
  const names = new Map([...members].map(([name, { manifest }]) => [manifest, name]));
  const memberFolders = allMembers.map(({ manifest }) => manifest.folder);
  const units = [...members].map(([name, member]): Unit => {
    const { manifest, dependencies } = member;
    return {
      name,
      path: manifest.path,
      folder: manifest.folder,
      edges: listEdges(member, names),
      sources: listSources(snapshot, manifest, memberFolders, manifest.folder === folder),
      externalPackages: dependencies.filter(({ target, isDev }) => !target && !isDev).map(({ name }) => name),
      hasMain: hasBinary(snapshot, manifest),
    };
  });
  const lockFile = childPath(root.folder, 'Cargo.lock');
  const toolchainFiles = foldersUpFrom(folder).flatMap((above) =>
    TOOLCHAIN_FILES.map((file) => childPath(above, file)),
  );
  const graph: CrateGraph = {
    root,
    members,
    units,
    inputs: [root.path, lockFile, ...toolchainFiles],
    lockFiles: [lockFile],
    problems,
  };
  return limitToEntries(graph, context.entries);
}

/** Throws an `InputError` when the root manifest is broken, because then the members are unknown. */
export function findProjectRoot(snapshot: Snapshot, folder: string): Manifest {
  const manifest = readManifest(snapshot, folder);
  const root = manifest ? findWorkspaceRoot(snapshot, manifest) : findRootAbove(snapshot, folder);
  if (!root) {
    const detail =
      'the crates here belong to a workspace outside this folder. Point "path" at a folder that holds it too.';
    throw new InputError(detail, { path: childPath(folder, MANIFEST) });
  }
  if (root.error) throw root.error;
  return root;
}

/** Crates that wrongly share a name are told apart by their folders, so that both stay in the plan. */
function nameMembers(members: readonly Member[], root: Manifest, problems: Problem[]): Map<string, Member> {
  const named = new Map<string, Member>();
  const showMember = ({ manifest }: Member): string => showFolder(relativePath(root.folder, manifest.folder));
  for (const [name, [first, ...others]] of groupBy(
    members,
    ({ manifest }) => manifest.name ?? baseName(manifest.folder),
  )) {
    named.set(name, first as Member);
    for (const other of others) {
      named.set(`${name} (${showMember(other)})`, other);
      problems.push({
        severity: 'error',
        code: 'duplicate-crate',
        message: `Both ${showMember(first as Member)} and ${showMember(other)} hold a crate named "${name}". Rename one.`,
        path: other.manifest.path,
        line: other.manifest.lineOf(['package', 'name']),
      });
    }
  }
  return named;
}

function listEdges({ manifest, dependencies }: Member, names: ReadonlyMap<Manifest, string>): Edge[] {
  const edges: Edge[] = [];
  for (const { target, isDev, keyPath } of dependencies) {
    const to = target && names.get(target);
    // A crate may depend on itself to turn on features for its tests.
    if (to === undefined || (isDev && target === manifest)) continue;
    edges.push({
      to,
      kind: isDev ? 'test' : 'load',
      path: manifest.path,
      // Finding a line means scanning the manifest again, and few lines are ever shown.
      get span(): Span {
        return { line: manifest.lineOf(keyPath) };
      },
    });
  }
  return edges;
}

/** A crate in a folder of its own owns that whole folder, so only its code is listed. */
function listSources(
  snapshot: Snapshot,
  crate: Manifest,
  memberFolders: readonly string[],
  isAtRoot: boolean,
): string[] {
  const nested = memberFolders.filter((other) => other !== crate.folder && isInside(crate.folder, other));
  const buildScript = childPath(crate.folder, 'build.rs');
  const files = isAtRoot
    ? [...CRATE_PARTS.flatMap((part) => snapshot.filesUnder(childPath(crate.folder, part))), buildScript]
    : snapshot.filesUnder(crate.folder).filter((path) => path.endsWith('.rs'));
  return files.filter((path) => snapshot.isListed(path) && !nested.some((other) => isInside(other, path)));
}

function hasBinary(snapshot: Snapshot, { folder, content }: Manifest): boolean {
  if (asList(content.bin).length > 0) return true;
  if (tableAt(content, 'package').autobins === false) return false;
  const binaries = childPath(folder, 'src/bin');
  return (
    snapshot.isListed(childPath(folder, 'src/main.rs')) ||
    snapshot.filesUnder(binaries).some((path) => /^[^/]+(?:\/main)?\.rs$/.test(relativePath(binaries, path)))
  );
}
