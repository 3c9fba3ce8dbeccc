// What a CI job needs in order to run Cargo: its download cache, and its commands.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { childPath, isInside } from '../../common/paths.js';
import type { Recipe } from '../../model/recipe.js';
import type { PackageCache, ProjectContext } from '../shared/ecosystem.js';
import { findProjectRoot } from './graph.js';
import { MANIFEST } from './manifest.js';

/** Cargo unpacks `registry/src` and `git/checkouts` from these, so those need no caching. */
const DOWNLOAD_FOLDERS = ['registry/index', 'registry/cache', 'git/db'];

export function describePackageCaches({ snapshot, folder, host }: ProjectContext): PackageCache[] {
  const root = findProjectRoot(snapshot, folder).folder;
  const lockFile = childPath(root, 'Cargo.lock');
  const manifests = snapshot.filesNamed(MANIFEST).filter((path) => isInside(root, path));
  const dependencyFiles = snapshot.isFile(lockFile) ? [lockFile] : manifests;
  const home = host.env.CARGO_HOME || join(homedir(), '.cargo');
  return [
    {
      name: 'cargo-registry',
      paths: DOWNLOAD_FOLDERS.map((name) => join(home, name)),
      dependencies: dependencyFiles.map((path) => snapshot.read(path)).join('\0'),
      expects: [],
      onRequest: true,
      store: { bookkeeping: ['.cache'], locationVariable: 'CARGO_HOME' },
    },
  ];
}

export function describeRecipe({ snapshot, folder }: ProjectContext): Recipe {
  const isLocked = snapshot.isListed(childPath(findProjectRoot(snapshot, folder).folder, 'Cargo.lock'));
  return {
    // GitHub's runners come with rustup, which installs the toolchain that the repository asks for.
    tools: [],
    bringsDependencies: true,
    buildTogether: (units) => [
      {
        folder,
        command: [
          'cargo',
          'test',
          ...(isLocked ? ['--locked'] : []),
          ...units.flatMap((unit) => ['-p', unit]),
        ],
      },
    ],
  };
}
