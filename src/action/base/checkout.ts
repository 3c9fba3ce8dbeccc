// Opens the folder that the input `path` names.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { fromDiskPath, joinPath } from '../../common/paths.js';
import { configure, type PlanningContext } from '../../projects/planning-context.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { openWorkingTree, type WorkingTree } from '../../snapshot/working-tree.js';
import type { Inputs } from '../event/inputs.js';
import { getWorkspaceFolder, isWithin } from '../runner/folders.js';
import { createGitEnvironment } from './credentials.js';

/** Opens the checkout as it is on disk, with its config file. The folder must exist. */
export async function openCheckout(host: Host, inputs: Inputs): Promise<PlanningContext> {
  const folder = resolve(getWorkspaceFolder(host), inputs.path);
  return configure(await openFolder(host, folder, inputs.token), inputs.overrides, host);
}

/**
 * Opens the checkout for planning. The folder may be missing on disk, because a sparse checkout leaves it out or
 * because it exists only in the event's commit. Pass the result to `withHead` once that commit is known.
 */
export async function openCheckoutTree(host: Host, { path, token }: Inputs): Promise<WorkingTree> {
  const workspace = getWorkspaceFolder(host);
  const folder = resolve(workspace, path);
  const top = isNonEmptyFolder(folder) ? undefined : findRepositoryAbove(folder, workspace);
  if (top === undefined) return openFolder(host, folder, token);
  refuseLinkOutside(workspace, folder);
  const tree = await openFolder(host, top, token);
  return { ...tree, scope: joinPath(tree.scope, fromDiskPath(top, folder)) };
}

/** Returns the tree with the files of `head`. Throws when neither the checkout nor `head` has the folder. */
export function withHead(checkout: WorkingTree, head: Snapshot): WorkingTree {
  const { scope, snapshot } = checkout;
  const isRealFolder = (files: Snapshot): boolean => files.isFolder(scope) && files.realPath(scope) === scope;
  if (isRealFolder(head) || isRealFolder(snapshot)) return { ...checkout, snapshot: head };
  throw new InputError(
    `${snapshot.diskPath(scope)} is not a folder. Set the input "path" to the folder that holds the project.`,
  );
}

/** The tree's git can fetch with the token. */
function openFolder(host: Host, folder: string, token: string | undefined): Promise<WorkingTree> {
  const workspace = getWorkspaceFolder(host);
  // The workflow may name a folder outside the workspace. A pull request may not, by adding a link.
  const boundary = isWithin(workspace, folder) ? workspace : folder;
  refuseLinkOutside(boundary, folder);
  return openWorkingTree(folder, { ...host, env: createGitEnvironment(host.env, token) }, boundary);
}

function refuseLinkOutside(boundary: string, folder: string): void {
  if (!existsSync(folder) || isWithin(realpathSync.native(boundary), realpathSync.native(folder))) return;
  throw new InputError('The input "path" leads through a link to outside the workspace. Name a real folder.');
}

function isNonEmptyFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory() && readdirSync(path).length > 0;
}

/** Returns the top of the nearest git repository above `folder`, looking no higher than the workspace. */
function findRepositoryAbove(folder: string, workspace: string): string | undefined {
  if (!isWithin(workspace, folder)) return undefined;
  let current = folder;
  while (fromDiskPath(workspace, current) !== '') {
    current = dirname(current);
    if (existsSync(join(current, '.git'))) return current;
  }
  return undefined;
}
