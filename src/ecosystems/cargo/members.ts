// Finds the members of a workspace: those that `members` names, and the path dependencies that they pull in.
import { matchGlobs } from '../../common/globs/globs.js';
import {
  childPath,
  foldersUpFrom,
  isInside,
  parentFolder,
  relativePath,
  showFolder,
} from '../../common/paths.js';
import type { Problem } from '../../model/graph.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { toProblem } from '../shared/problems.js';
import { type Dependency, resolveDependencies } from './dependencies.js';
import { type Manifest, readManifest } from './manifest.js';
import { findWorkspaceRoot, isExcludedFrom, listWorkspacePaths, locate } from './workspace.js';

export interface Member {
  readonly manifest: Manifest;
  readonly dependencies: readonly Dependency[];
}

const WILDCARD = /[*?[]/;

export function findMembers(snapshot: Snapshot, root: Manifest, problems: Problem[]): Member[] {
  const manifests = new Set(root.name === undefined ? [] : [root]);
  for (const manifest of findListedMembers(snapshot, root, problems)) manifests.add(manifest);

  const members: Member[] = [];
  // The set's iterator also visits the implicit members that are added on the way.
  for (const manifest of manifests) {
    if (manifest.error) problems.push(toProblem('invalid-manifest', manifest.error));
    const dependencies = resolveDependencies(snapshot, manifest, root, problems);
    members.push({ manifest, dependencies });
    for (const { target, hasPath } of dependencies) {
      if (target && hasPath && isImplicitMember(snapshot, root, target)) manifests.add(target);
    }
  }
  return members;
}

function isImplicitMember(snapshot: Snapshot, root: Manifest, crate: Manifest): boolean {
  return root.isWorkspaceRoot && crate !== root && findWorkspaceRoot(snapshot, crate) === root;
}

function findListedMembers(snapshot: Snapshot, root: Manifest, problems: Problem[]): Manifest[] {
  const members: Manifest[] = [];
  for (const [index, written] of listWorkspacePaths(root, 'members').entries()) {
    const report = (code: string, message: string): void => {
      const line = root.lineOf(['workspace', 'members', index]);
      problems.push({ severity: 'error', code, message, path: root.path, line });
    };
    const paths = expandPattern(snapshot, locate(snapshot, root, written));
    if (paths.length === 0) {
      report('crate-not-found', `The member "${written}" matches nothing. Correct it or remove it.`);
    }
    for (const folder of paths) {
      if (snapshot.isFile(folder) || isExcludedFrom(snapshot, root, folder)) continue;
      const manifest = readManifest(snapshot, folder);
      const shown = showFolder(relativePath(root.folder, folder));
      if (!manifest) {
        report(
          'crate-not-found',
          `The member "${shown}" has no Cargo.toml. Add one, or list the folder under "exclude".`,
        );
      } else if (manifest.isWorkspaceRoot && manifest !== root) {
        report(
          'invalid-manifest',
          `The member "${shown}" has its own [workspace]. Remove that, or exclude the folder.`,
        );
      } else if (manifest !== root) members.push(manifest);
    }
  }
  return members;
}

/** Returns the files and folders that an entry of `members` matches. */
function expandPattern(snapshot: Snapshot, pattern: string): string[] {
  const wildcard = pattern.search(WILDCARD);
  if (wildcard === -1) return [pattern];
  const base = parentFolder(pattern.slice(0, wildcard + 1));
  const glob = relativePath(base, pattern);
  // Cargo's globs have no braces, groups or negation.
  const matches = matchGlobs([glob.replace(/[{}()]|^!/g, '\\$&')]);
  const paths = [...snapshot.filesUnder(base), ...snapshot.submodules.filter((path) => isInside(base, path))];
  const candidates = glob.includes('**')
    ? listAllLevels(base, paths)
    : listLevel(base, paths, glob.split('/').length);
  return [...candidates].filter((path) => matches(path)).map((path) => childPath(base, path));
}

/** Returns the distinct beginnings of the paths that are `depth` names long, relative to `base`. */
function listLevel(base: string, paths: readonly string[], depth: number): string[] {
  const found: string[] = [];
  let lastFolder: string | undefined;
  for (const path of paths) {
    if (lastFolder !== undefined && isInside(lastFolder, path)) continue;
    const names = relativePath(base, path).split('/', depth);
    if (names.length < depth) continue;
    found.push(names.join('/'));
    lastFolder = childPath(base, names.join('/'));
  }
  return found;
}

function listAllLevels(base: string, paths: readonly string[]): Set<string> {
  return new Set(paths.flatMap((path) => foldersUpFrom(relativePath(base, path)).slice(0, -1)));
}
