// Writes the workflow steps that install Node and a package manager.
import { childPath } from '../../../common/paths.js';
import type { ToolStep } from '../../../model/recipe.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { findManager, PNPM_WORKSPACE, readDeclaredManager } from './manager.js';
import { readManifest, valueAt } from './manifest.js';

const NODE_VERSION_FILES = ['.nvmrc', '.node-version'];
// Corepack installs the version that `packageManager` names. Node 25 and later come without it.
const ENABLE_COREPACK = 'npm install --global --force corepack && corepack enable';
// Before version 10, pnpm read no other keys from its workspace file.
const PNPM_10_SETTING = /^(?!packages:|catalogs?:)[a-zA-Z]+:/m;
// Version 10 changed the checksums in the lock file from MD5 to SHA-256.
const PNPM_10_CHECKSUM = /^\w+Checksum: sha256-|^ +hash: [0-9a-f]{64}\s*$/m;

export function listToolSteps(snapshot: Snapshot, folder: string): ToolStep[] {
  const versionFile = [folder, '']
    .flatMap((place) => NODE_VERSION_FILES.map((name) => childPath(place, name)))
    .find((path) => snapshot.isFile(path));
  const version: Record<string, string> = versionFile
    ? { 'node-version-file': versionFile }
    : { 'node-version': 'lts/*' };
  // setup-node looks at the repository's root, and would keep a second copy of the cache that the action keeps.
  const cachesByItself = readDeclaredManager(readManifest(snapshot, ''))?.name === 'npm';
  const node = {
    uses: 'actions/setup-node@v6',
    with: cachesByItself ? { ...version, 'package-manager-cache': 'false' } : version,
  };
  return [node, ...listManagerSteps(snapshot, folder)];
}

function listManagerSteps(snapshot: Snapshot, folder: string): ToolStep[] {
  const root = readManifest(snapshot, folder);
  const manager = findManager(snapshot, folder, root);
  if (manager === 'npm') return [];
  if (manager === 'bun') return [{ uses: 'oven-sh/setup-bun@v2' }];
  const isPinned = /^(?:pnpm|yarn)@\d+\.\d+\.\d+/.test(String(root?.fields.packageManager));
  if (isPinned || manager === 'yarn') return [{ run: ENABLE_COREPACK }];

  const read = (name: string): string => snapshot.read(childPath(folder, name)) ?? '';
  const declaredMajor = readDeclaredManager(root)?.major;
  if (manager === 'berry') {
    const major = declaredMajor ?? chooseYarnMajor(read('yarn.lock'));
    return [{ run: `${ENABLE_COREPACK} && corepack install --global yarn@${major}` }];
  }
  const fittingMajor = choosePnpmMajor(read('pnpm-lock.yaml'), read(PNPM_WORKSPACE));
  // pnpm refuses to install when it is older than `engines` allows.
  const oldestAllowed = Number(/\d+/.exec(String(valueAt(root?.fields, 'engines', 'pnpm')))?.[0] ?? 0);
  return [
    { run: `npm install --global --force pnpm@${declaredMajor ?? Math.max(fittingMajor, oldestAllowed)}` },
  ];
}

/** Returns the oldest pnpm that can have written these files. A newer one may refuse them, or skip build scripts. */
function choosePnpmMajor(lockFile: string, workspaceFile: string): number {
  const format = Number(/^lockfileVersion: *['"]?(\d+)/m.exec(lockFile)?.[1] ?? 9);
  // pnpm 6 does not run on a current Node, and pnpm 7 reads its lock files.
  if (format <= 5) return 7;
  if (format === 6) return 8;
  if (lockFile.startsWith('---') || /^allowBuilds:/m.test(workspaceFile)) return 11;
  return PNPM_10_SETTING.test(workspaceFile) || PNPM_10_CHECKSUM.test(lockFile) ? 10 : 9;
}

function chooseYarnMajor(lockFile: string): number {
  const format = Number(/^__metadata:\s+version: *(\d+)/m.exec(lockFile)?.[1] ?? 8);
  if (format <= 4) return 2;
  return format <= 6 ? 3 : 4;
}
