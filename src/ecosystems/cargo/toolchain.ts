// Describes what a CI job needs in order to run Cargo: its download cache, and its commands.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { childPath, isInside } from '../../common/paths.js';
import type { Unit } from '../../model/graph.js';
import type { Recipe } from '../../model/recipe.js';
import type { PackageCache, ProjectContext } from '../shared/ecosystem.js';
import { readVersion } from './dependencies.js';
import { type CrateGraph, findProjectRoot, readGraph } from './graph.js';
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

export function describeRecipe(context: ProjectContext): Recipe {
  return {
    // GitHub's runners come with rustup, which installs the toolchain that the repository asks for.
    tools: [],
    buildTogether: (units) => [{ folder: context.folder, command: makeTestCommand(context, units) }],
  };
}

function makeTestCommand(context: ProjectContext, units: readonly Unit[]): string[] {
  const { snapshot } = context;
  const { root, members } = readGraph({ ...context, entries: [] }) as CrateGraph;
  const lockFile = childPath(root.folder, 'Cargo.lock');
  const lockText = snapshot.read(lockFile) ?? '';
  const dependencies = [...members.values()].flatMap((member) => member.dependencies);
  // Cargo refuses a bare name when the build holds another crate of that name, such as an older published version.
  const selectCrate = (name: string): string => {
    const manifest = members.get(name)?.manifest;
    const isAmbiguous =
      lockText.split(`\nname = "${name}"\n`).length > 2 ||
      dependencies.some((dependency) => dependency.name === name && dependency.target !== manifest);
    return manifest && isAmbiguous ? `${name}@${readVersion(snapshot, manifest)}` : name;
  };
  const flags = snapshot.isListed(lockFile) ? ['--locked'] : [];
  return ['cargo', 'test', ...flags, ...units.flatMap(({ name }) => ['-p', selectCrate(name)])];
}
