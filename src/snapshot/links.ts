import { isAbsolute, resolve } from 'node:path';
import { MAX_LINK_HOPS } from '../common/limits.js';
import { childPath, fromDiskPath, joinPath, leavesRoot } from '../common/paths.js';
import type { FileSource } from './source.js';

/** Limits where symbolic links and `../` paths may lead. */
export interface Confinement {
  /** The absolute folder that paths must stay in. Without one, they may lead anywhere. */
  readonly boundary?: string | undefined;
  /** A link that git ignores was made by the user and not by a pull request, so it may leave the boundary. */
  readonly trustsIgnoredLinks?: boolean;
}

export const OUT_OF_BOUNDS: unique symbol = Symbol('out of bounds');

/** A path without links, `OUT_OF_BOUNDS`, or `undefined` when the path does not exist or its links loop. */
export type LinkResult = string | typeof OUT_OF_BOUNDS | undefined;

interface Tree {
  readonly root: string;
  readonly source: FileSource;
  readonly confinement: Confinement;
}

/** Resolves a path one name at a time, as the operating system would, but on any `FileSource`. */
export function followLinks(tree: Tree, path: string): LinkResult {
  const { root, source, confinement } = tree;
  const remainingNames = path.split('/').reverse();
  let resolved = '';
  let linksFollowed = 0;
  let isTrusted = false;
  while (remainingNames.length > 0) {
    const name = remainingNames.pop() as string;
    // The repository's own folder can hold credentials.
    if (name.toLowerCase() === '.git') return undefined;
    if (name === '' || name === '.' || name === '..') {
      resolved = joinPath(resolved, name);
      continue;
    }
    const next = childPath(resolved, name);
    const kind = source.kindOf(next);
    if (kind === undefined) {
      const missingPath = joinPath(next, ...remainingNames.reverse());
      return isTrusted || isInBounds(tree, missingPath) ? undefined : OUT_OF_BOUNDS;
    }
    if (kind !== 'link') {
      resolved = next;
      continue;
    }
    if (++linksFollowed > MAX_LINK_HOPS) return undefined;
    isTrusted ||= confinement.trustsIgnoredLinks === true && !leavesRoot(next) && !source.listed.has(next);
    const target = source.linkTarget(next);
    if (target.startsWith('/')) return OUT_OF_BOUNDS;
    remainingNames.push(...target.split('/').reverse());
  }
  if (!leavesRoot(resolved)) return resolved;
  if (!isTrusted && !isInBounds(tree, resolved)) return OUT_OF_BOUNDS;
  return fromDiskPath(root, resolve(root, resolved));
}

function isInBounds({ root, confinement: { boundary } }: Tree, path: string): boolean {
  if (boundary === undefined || !leavesRoot(path)) return true;
  const fromBoundary = fromDiskPath(boundary, resolve(root, path));
  return !leavesRoot(fromBoundary) && !isAbsolute(fromBoundary);
}
