import { childPath, foldersUpFrom, leavesRoot, parentFolder } from '../../../common/paths.js';
import type { Entry, SearchContext } from '../../shared/ecosystem.js';

/** For an entry that is an Elm file, returns the folder of the nearest elm.json above it. */
export function findOwningProject({ path }: Entry, { snapshot }: SearchContext): string | undefined {
  if (!path.endsWith('.elm') || leavesRoot(path)) return undefined;
  return foldersUpFrom(parentFolder(path)).find((folder) => snapshot.isFile(childPath(folder, 'elm.json')));
}
