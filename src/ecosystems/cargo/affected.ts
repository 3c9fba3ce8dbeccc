// Narrows down which crates a change to a shared file affects.
import { isDeepStrictEqual } from 'node:util';
import { baseName, isInside } from '../../common/paths.js';
import type { ProjectSide } from '../shared/ecosystem.js';
import type { CrateGraph } from './graph.js';
import { scanMember } from './included-files.js';
import { type LockedVersions, readLockedVersions } from './lock-file.js';
import { asTable, type Table, tableAt } from './manifest.js';
import type { Member } from './members.js';

/** These keys of the root manifest describe only the crate at the root. */
const ROOT_CRATE_KEYS =
  /^(?:package|lib|bin|test|bench|example|features|target|lints|badges|.*dependencies)$/;
/** These keys of `[workspace]` change no build. A new or removed member shows in the graph. */
const HARMLESS_WORKSPACE_KEYS = new Set(['members', 'exclude', 'default-members', 'metadata']);
const INHERITED_WORKSPACE_KEYS = new Set(['dependencies', 'package', 'lints']);

type FileKind = 'buildFiles' | 'testFiles';
type Purpose = keyof LockedVersions;

export function findAffectedCrates(path: string, head: ProjectSide, base: ProjectSide): string[] | undefined {
  if (isOwnManifestOrLock(path, head)) return findAffected(path, head, base, 'forBuild');
  if (head.graph.inputs?.includes(path)) return undefined;
  if (isInMemberFolder(path, head) || isInMemberFolder(path, base)) return undefined;
  const findReaders = (kind: FileKind): string[] =>
    [head, base].flatMap((side) => listReaders(path, side, kind));
  const readers = findReaders('buildFiles');
  // The general scan selects the crates that need the file only for their tests.
  if (readers.length > 0 || findReaders('testFiles').length > 0) return readers;
  // The manifests and the lock file of another workspace matter only through the crates that are used from it.
  // One inside this project's folder may be a template or test data, so the general rules decide.
  return /^Cargo\.(?:toml|lock)$/.test(baseName(path)) && !isInside(head.folder, path) ? [] : undefined;
}

export function findAffectedTests(path: string, head: ProjectSide, base: ProjectSide): string[] {
  return (isOwnManifestOrLock(path, head) && findAffected(path, head, base, 'forTests')) || [];
}

function isOwnManifestOrLock(path: string, { graph }: ProjectSide): boolean {
  return path === (graph as CrateGraph).root.path || graph.lockFiles?.includes(path) === true;
}

function isInMemberFolder(path: string, { graph, folder }: ProjectSide): boolean {
  return graph.units.some((unit) =>
    unit.folder === folder ? unit.sources.includes(path) : isInside(unit.folder ?? '', path),
  );
}

function listReaders(path: string, { snapshot, graph }: ProjectSide, kind: FileKind): string[] {
  const names = graph.units.map(({ name }) => name);
  return names.filter((name) => scanMember(snapshot, graph as CrateGraph, name)[kind].includes(path));
}

/** Returns `undefined` when every crate is affected. */
function findAffected(
  path: string,
  head: ProjectSide,
  base: ProjectSide,
  purpose: Purpose,
): string[] | undefined {
  const headGraph = head.graph as CrateGraph;
  const baseGraph = base.graph as CrateGraph;
  if (path === headGraph.root.path) return compareRootManifests(headGraph, baseGraph, purpose);
  if (!head.snapshot.isFile(path) || !base.snapshot.isFile(path)) return undefined;
  const before = readLockedVersions(base.snapshot, baseGraph);
  const after = [...readLockedVersions(head.snapshot, headGraph)];
  return after
    .filter(([unit, versions]) => versions[purpose] !== before.get(unit)?.[purpose])
    .map(([unit]) => unit);
}

function compareRootManifests(head: CrateGraph, base: CrateGraph, purpose: Purpose): string[] | undefined {
  const findChangedKeys = (...keys: string[]): string[] =>
    compareTables(tableAt(head.root.content, ...keys), tableAt(base.root.content, ...keys));
  const topKeys = findChangedKeys().filter((key) => key !== 'workspace');
  const workspaceKeys = findChangedKeys('workspace').filter((key) => !HARMLESS_WORKSPACE_KEYS.has(key));
  const affectsAll =
    topKeys.some((key) => !ROOT_CRATE_KEYS.test(key)) ||
    workspaceKeys.some((key) => !INHERITED_WORKSPACE_KEYS.has(key)) ||
    // The root crate's edition decides which resolver the whole workspace uses.
    findChangedKeys('package').some((key) => key === 'edition' || key === 'resolver');
  if (affectsAll) return undefined;

  const dependencyKeys = findChangedKeys('workspace', 'dependencies');
  const packageKeys = findChangedKeys('workspace', 'package');
  const isAffected = ({ manifest, dependencies }: Member): boolean =>
    (manifest === head.root && topKeys.length > 0) ||
    dependencies.some(
      ({ key, isInherited, isDev }) =>
        isInherited && dependencyKeys.includes(key) && (!isDev || purpose === 'forTests'),
    ) ||
    packageKeys.some((key) => isInheritedValue(tableAt(manifest.content, 'package')[key])) ||
    (workspaceKeys.includes('lints') && isInheritedValue(manifest.content.lints));
  return [...head.members].filter(([, member]) => isAffected(member)).map(([unit]) => unit);
}

function isInheritedValue(value: unknown): boolean {
  return asTable(value).workspace === true;
}

function compareTables(left: Table, right: Table): string[] {
  return Object.keys({ ...left, ...right }).filter((key) => !isDeepStrictEqual(left[key], right[key]));
}
