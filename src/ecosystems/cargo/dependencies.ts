// Resolves the dependency entries of a manifest to folders, through inheritance and `[patch]`.
import satisfies from 'semver/functions/satisfies.js';
import type { Problem } from '../../model/graph.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import {
  asTable,
  asText,
  type DependencyEntry,
  listDependencyEntries,
  type Manifest,
  readManifest,
  type Table,
  tableAt,
} from './manifest.js';
import { findWorkspaceRoot, locate } from './workspace.js';

export interface Dependency extends DependencyEntry {
  /** The crate's real name, which differs from `key` when it is renamed. */
  readonly name: string;
  readonly isInherited: boolean;
  /** The manifest that a `path` or a patch leads to. An external crate has none. */
  readonly target?: Manifest | undefined;
  /** Only a `path`, and not a patch, can make its target a member of the workspace. */
  readonly hasPath: boolean;
}

/** `buildRoot` is the workspace that is being built, since only its patches apply. Errors go into `problems`. */
export function resolveDependencies(
  snapshot: Snapshot,
  manifest: Manifest,
  buildRoot: Manifest,
  problems: Problem[] = [],
): Dependency[] {
  const ownRoot = findWorkspaceRoot(snapshot, manifest);
  return listDependencyEntries(manifest).map((entry) => {
    const report = (code: string, message: string): void => {
      problems.push({
        severity: 'error',
        code,
        message,
        path: manifest.path,
        line: manifest.lineOf(entry.keyPath),
      });
    };
    const isInherited = asTable(entry.value).workspace === true;
    const value = isInherited
      ? tableAt(ownRoot.content, 'workspace', 'dependencies')[entry.key]
      : entry.value;
    if (value === undefined) {
      report(
        'invalid-manifest',
        `"${entry.key}" is inherited, but ${ownRoot.path} has no such entry. Add it to [workspace.dependencies].`,
      );
    }
    const details = typeof value === 'string' ? { version: value } : asTable(value);
    const name = asText(details.package) ?? entry.key;
    const path = asText(details.path);
    if (path === undefined) {
      return {
        ...entry,
        name,
        isInherited,
        hasPath: false,
        target: findPatch(snapshot, buildRoot, name, details),
      };
    }
    const folder = locate(snapshot, isInherited ? ownRoot : manifest, path);
    const target = readManifest(snapshot, snapshot.realPath(folder) ?? folder);
    if (!target) {
      report(
        'crate-not-found',
        `"${entry.key}" points at "${path}", which has no Cargo.toml. Correct the path, or check out its submodule.`,
      );
    }
    return { ...entry, name, isInherited, hasPath: true, target };
  });
}

/** Returns the local crate that the root's `[patch]` puts in place of an external one, if its version fits. */
function findPatch(snapshot: Snapshot, root: Manifest, name: string, details: Table): Manifest | undefined {
  const source = normalizeSource(asText(details.git) ?? asText(details.registry) ?? 'crates-io');
  for (const [patchedSource, patches] of Object.entries(tableAt(root.content, 'patch'))) {
    if (normalizeSource(patchedSource) !== source) continue;
    for (const [key, value] of Object.entries(asTable(patches))) {
      const patch = asTable(value);
      if ((patch.package ?? key) !== name || typeof patch.path !== 'string') continue;
      const target = readManifest(snapshot, locate(snapshot, root, patch.path));
      if (target && fitsRequirement(readVersion(snapshot, target), asText(details.version))) return target;
    }
  }
  return undefined;
}

/** Cargo treats git URLs as equal when they differ only in case, a final slash or `.git`. */
function normalizeSource(source: string): string {
  return source.toLowerCase().replace(/(?:\.git)?\/?$/, '');
}

export function readVersion(snapshot: Snapshot, manifest: Manifest): string {
  const { version } = tableAt(manifest.content, 'package');
  if (asTable(version).workspace !== true) return asText(version) ?? '0.0.0';
  const { content } = findWorkspaceRoot(snapshot, manifest);
  return asText(tableAt(content, 'workspace', 'package').version) ?? '0.0.0';
}

/** Cargo's requirements are npm's ranges, except that commas join them and a bare version means `^`. */
function fitsRequirement(version: string, requirement: string | undefined): boolean {
  if (requirement === undefined) return true;
  const comparators = requirement.split(',').map((written) => {
    const comparator = written.replace(/\s/g, '');
    return /^\d/.test(comparator) && !/\.[*x]/i.test(comparator) ? `^${comparator}` : comparator;
  });
  return satisfies(version, comparators.join(' '));
}
