import { existsSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Host } from '../../common/host.js';

/** Returns the job's workspace as the runner spells it, which may be through a symbolic link. */
export function workspaceFolder({ env }: Host): string {
  return env.GITHUB_WORKSPACE || process.cwd();
}

/** Returns the job's workspace with all symbolic links resolved. */
export function realWorkspaceFolder(host: Host): string {
  const folder = workspaceFolder(host);
  return existsSync(folder) ? realpathSync.native(folder) : folder;
}

/** Makes a new folder outside the workspace. The runner removes it when the job ends. */
export function makeScratchFolder(): string {
  return mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), 'buildplan-'));
}
