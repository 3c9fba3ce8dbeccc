// Configs compute absolute paths. To get the same result on every machine, they see the repository at a made-up place.
import { posix } from 'node:path';
import { joinPath } from '../../../../common/paths.js';

/** The folders above the repository let a path such as `../../sibling` leave it. */
const REPOSITORY = '/<disk>/<disk>/<disk>/<disk>/<repository>';

export function toAbsolutePath(path: string): string {
  return posix.join(REPOSITORY, path);
}

/** Returns the path in the snapshot, or `undefined` if the text was not computed from the location of a config. */
export function fromAbsolutePath(text: string): string | undefined {
  return text.startsWith('/<disk>') ? posix.relative(REPOSITORY, text) : undefined;
}

/** Returns the path in the snapshot for a path in a config, which is absolute or starts at `folder`. */
export function locatePath(folder: string, text: string): string {
  return fromAbsolutePath(text) ?? joinPath(folder, text);
}
