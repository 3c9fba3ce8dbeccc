import { sep } from 'node:path';
import { getOrCreate } from '../common/collections.js';
import { baseName, childPath, foldersUpFrom, parentFolder } from '../common/paths.js';
import { sortListing } from './listing.js';
import type { FileSource } from './source.js';

export interface StoredFile {
  /** Two files have the same id exactly when they have the same content. */
  readonly id: string;
  readonly kind: 'file' | 'link';
}

/** Reads the stored files. A link's content is its target. */
export type StoredContent = Pick<FileSource, 'bytesOf' | 'sizeOf'>;

/**
 * Returns a source that is `under`, except that the `stored` files come from `content` and the `removed` ones are gone.
 * Unchanged files are read from the disk, so a partial clone needs only the objects that differ.
 */
export function createOverlaySource(
  under: FileSource,
  content: StoredContent,
  stored: ReadonlyMap<string, StoredFile>,
  removed: ReadonlySet<string> = new Set(),
): FileSource {
  const merged = new Map(under.listed);
  for (const path of removed) if (!stored.has(path)) merged.delete(path);
  const kept = merged.size;
  for (const [path, { kind }] of stored) merged.set(path, kind);
  const listed = merged.size > kept ? sortListing(merged) : merged;
  const storedNames = new Map<string, Set<string>>();
  for (const path of stored.keys()) {
    for (const inner of foldersUpFrom(path).slice(0, -1)) {
      getOrCreate(storedNames, parentFolder(inner), () => new Set<string>()).add(baseName(inner));
    }
  }
  // Where a stored folder has become a link, the disk would show what the link leads to.
  const covered = new Map<string, boolean>();
  const isCovered = (folder: string): boolean =>
    getOrCreate(covered, folder, () =>
      foldersUpFrom(folder).some(
        (ancestor) => ancestor !== '' && storedNames.has(ancestor) && under.kindOf(ancestor) !== 'folder',
      ),
    );
  const source: FileSource = {
    listed,
    kindOf(path) {
      if (storedNames.has(path)) return 'folder';
      return (
        listed.get(path) ??
        (removed.has(path) || isCovered(parentFolder(path)) ? undefined : under.kindOf(path))
      );
    },
    namesIn: (folder) =>
      [...new Set([...under.namesIn(folder), ...(storedNames.get(folder) ?? [])])].filter(
        (name) => source.kindOf(childPath(folder, name)) !== undefined,
      ),
    linkTarget: (path) =>
      stored.has(path) ? content.bytesOf(path).toString().replaceAll(sep, '/') : under.linkTarget(path),
    bytesOf: (path) => (stored.has(path) ? content : under).bytesOf(path),
    sizeOf: (path) => (stored.has(path) ? content : under).sizeOf(path),
    versionOf: (path) => stored.get(path)?.id ?? under.versionOf(path),
  };
  return source;
}
