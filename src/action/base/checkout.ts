import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { fromDiskPath, leavesRoot } from '../../common/paths.js';
import { configure, type PlanningContext } from '../../projects/planning-context.js';
import { openWorkingTree, type WorkingTree } from '../../snapshot/working-tree.js';
import type { Inputs } from '../event/inputs.js';
import { gitEnvironment } from './remote.js';

export function workspaceFolder({ env }: Host): string {
  return env.GITHUB_WORKSPACE || process.cwd();
}

/** The checkout as it is on disk, with its own config. */
export async function openCheckout(host: Host, inputs: Inputs): Promise<PlanningContext> {
  return configure(await openCheckoutTree(host, inputs), inputs.overrides, host);
}

/** Its git can fetch with the token. */
export async function openCheckoutTree(host: Host, { path, token }: Inputs): Promise<WorkingTree> {
  const root = workspaceFolder(host);
  const folder = resolve(root, path);
  // The workflow may name a folder elsewhere. A pull request may not, by putting a link in a folder's place.
  const boundary = isWithin(root, folder) ? root : folder;
  if (existsSync(folder) && !isWithin(realpathSync.native(boundary), realpathSync.native(folder)))
    throw new InputError(
      'The input "path" leads through a link to outside the workspace. Name a real folder.',
    );
  return openWorkingTree(folder, { ...host, env: gitEnvironment(host.env, token) }, boundary);
}

function isWithin(root: string, folder: string): boolean {
  const path = fromDiskPath(root, folder);
  return !leavesRoot(path) && !isAbsolute(path) && !/(?:^|\/)\.git(?:\/|$)/i.test(path);
}
