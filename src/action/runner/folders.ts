import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import nodePath, { join, type PlatformPath } from 'node:path';
import type { Host } from '../../common/host.js';
import { leavesRoot } from '../../common/paths.js';

/** Returns the job's workspace as the runner spells it, which may be through a symbolic link. */
export function getWorkspaceFolder({ env }: Host): string {
  return env.GITHUB_WORKSPACE || process.cwd();
}

/** Returns the job's workspace with all symbolic links resolved. */
export function resolveWorkspaceFolder(host: Host): string {
  const folder = getWorkspaceFolder(host);
  return existsSync(folder) ? realpathSync.native(folder) : folder;
}

/** Returns whether `folder` is `root` or lies below it, and is outside `.git`. Tests pass `path.win32` as `paths`. */
export function isWithin(root: string, folder: string, paths: PlatformPath = nodePath): boolean {
  const relative = paths.relative(root, folder).replaceAll(paths.sep, '/');
  // On Windows, the relative path to another drive is absolute.
  return !leavesRoot(relative) && !paths.isAbsolute(relative) && !/(?:^|\/)\.git(?:\/|$)/i.test(relative);
}

/** Makes a new folder outside the workspace. The runner removes it when the job ends. */
export function makeScratchFolder(): string {
  return mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), 'buildplan-'));
}

export function removeScratchFolder(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // Windows may refuse to delete a read-only or open file. The runner will remove the folder later.
  }
}
