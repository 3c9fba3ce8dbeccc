// Finds out which package manager a project uses, and where its lock file is.
import { childPath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { type Manifest, valueAt } from './manifest.js';

export const PNPM_WORKSPACE = 'pnpm-workspace.yaml';

/** `berry` is Yarn 2 and later, which shares little with Yarn 1. */
export type Manager = 'npm' | 'pnpm' | 'yarn' | 'berry' | 'bun';

/** The lock files of each manager, in the order in which it prefers them. */
export const LOCK_FILES: Readonly<Record<Manager, readonly string[]>> = {
  pnpm: ['pnpm-lock.yaml'],
  bun: ['bun.lock', 'bun.lockb'],
  yarn: ['yarn.lock'],
  berry: ['yarn.lock'],
  npm: ['npm-shrinkwrap.json', 'package-lock.json'],
};

export interface DeclaredManager {
  readonly name: string;
  readonly major: number | undefined;
}

/** Reads the manager from `packageManager`, or else from `devEngines`. */
export function readDeclaredManager(root: Manifest | undefined): DeclaredManager | undefined {
  const [engine] = [valueAt(root?.fields, 'devEngines', 'packageManager')].flat();
  const written = root?.fields.packageManager ?? `${valueAt(engine, 'name')}@${valueAt(engine, 'version')}`;
  const match = typeof written === 'string' && /^\^?(npm|pnpm|yarn|bun)(?:@[\^~>=v ]*(\d+)?|$)/.exec(written);
  return match ? { name: match[1] as string, major: match[2] ? Number(match[2]) : undefined } : undefined;
}

/** Returns the manager that the root package.json declares, or else the one whose files exist, or else npm. */
export function findManager(snapshot: Snapshot, folder: string, root: Manifest | undefined): Manager {
  const has = (name: string): boolean => snapshot.isFile(childPath(folder, name));
  const declared = readDeclaredManager(root);
  const name =
    declared?.name ??
    (has(PNPM_WORKSPACE) ? 'pnpm' : undefined) ??
    Object.entries(LOCK_FILES).find(([, files]) => files.some(has))?.[0] ??
    (has('.yarnrc.yml') ? 'yarn' : 'npm');
  if (name !== 'yarn') return name as Manager;
  if (declared?.major !== undefined) return declared.major > 1 ? 'berry' : 'yarn';
  const isBerry =
    has('.yarnrc.yml') || /^__metadata:/m.test(snapshot.read(childPath(folder, 'yarn.lock')) ?? '');
  return isBerry ? 'berry' : 'yarn';
}

/** Returns the path of the lock file that the manager would use, if there is one. */
export function findLockFile(snapshot: Snapshot, folder: string, manager: Manager): string | undefined {
  return LOCK_FILES[manager].map((name) => childPath(folder, name)).find((path) => snapshot.isFile(path));
}
