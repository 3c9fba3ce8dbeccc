// Finds the files that a build wrote or deleted, and repeats those changes in another checkout.
import { copyFileSync, lstatSync, mkdirSync, readdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { childPath } from '../../common/paths.js';

const SKIPPED_FOLDER = /(?:^|\/)(?:\.git|\.buildplan|node_modules\/\.cache)$/;

/** For each file or link, a text that changes when the file is written. The paths are relative and use `/`. */
export type FileStates = ReadonlyMap<string, string>;

export interface WrittenFiles {
  readonly written: readonly string[];
  readonly deleted: readonly string[];
}

/** This includes node_modules, because generators such as Prisma write there. It follows no link. */
export function scanFiles(root: string): FileStates {
  const states = new Map<string, string>();
  const scanFolder = (folder: string): void => {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      const path = childPath(folder, entry.name);
      if (SKIPPED_FOLDER.test(path)) continue;
      if (entry.isDirectory()) scanFolder(path);
      if (!entry.isFile() && !entry.isSymbolicLink()) continue;
      const stats = lstatSync(join(root, path), { bigint: true, throwIfNoEntry: false });
      // A tool can set the time of modification back, but not the time of change.
      if (stats) states.set(path, `${stats.ctimeNs} ${stats.mtimeNs} ${stats.size} ${stats.ino}`);
    }
  };
  scanFolder('');
  return states;
}

export function findChanges(before: FileStates, after: FileStates): WrittenFiles {
  return {
    written: [...after.keys()].filter((path) => after.get(path) !== before.get(path)),
    deleted: [...before.keys()].filter((path) => !after.has(path)),
  };
}

/** Makes the changes in `to`, taking the written files from `from`. Files keep their modes, and links stay links. */
export function applyChanges({ written, deleted }: WrittenFiles, from: string, to: string): void {
  for (const path of deleted) rmSync(join(to, path), { force: true, recursive: true });
  for (const path of written) {
    const source = join(from, path);
    const target = join(to, path);
    // Writing into an existing file would also change its hard links, such as the one in pnpm's store.
    rmSync(target, { force: true, recursive: true });
    mkdirSync(dirname(target), { recursive: true });
    if (lstatSync(source).isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else copyFileSync(source, target);
  }
}
