// Says how a CI job installs JavaScript packages and runs their `build` scripts.
import { childPath, foldersUpFrom, parentFolder } from '../../../common/paths.js';
import type { BuildCommand, Recipe } from '../../../model/recipe.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { findManifestFolders } from '../../shared/detection.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { findLockFile, findManager, type Manager } from './manager.js';
import { MANIFEST, readManifest, valueAt } from './manifest.js';
import { listToolSteps } from './tools.js';

interface ManagerCommands {
  readonly program: string;
  /** These arguments install exactly what the lock file says. */
  readonly lockedInstall: readonly string[];
  readonly install: readonly string[];
}

const COMMANDS: Readonly<Record<Manager, ManagerCommands>> = {
  npm: { program: 'npm', lockedInstall: ['ci'], install: ['install'] },
  pnpm: {
    program: 'pnpm',
    lockedInstall: ['install', '--frozen-lockfile'],
    install: ['install', '--no-frozen-lockfile'],
  },
  yarn: { program: 'yarn', lockedInstall: ['install', '--frozen-lockfile'], install: ['install'] },
  berry: {
    program: 'yarn',
    lockedInstall: ['install', '--immutable'],
    install: ['install', '--no-immutable'],
  },
  bun: { program: 'bun', lockedInstall: ['install', '--frozen-lockfile'], install: ['install'] },
};

const TURBO_WARNING =
  'The workflow runs the "build" scripts and does not read turbo.json. ' +
  'To run the tasks of turbo.json, add "--task build" or "--task build,test".';
const NO_SCRIPT_WARNING =
  'No package has a "build" script, so the jobs build no JavaScript yet. ' +
  'Add one, or name other scripts of a workspace with "--task".';

/** A workspace is installed once, and each package is built by its own script. */
export function createWorkspaceRecipe(context: ProjectContext): Recipe {
  const { snapshot, folder } = context;
  const hasTurbo = ['turbo.json', 'turbo.jsonc'].some((name) => snapshot.isFile(childPath(folder, name)));
  const builtPackages = listBuiltPackages(context);
  const scriptWarning = builtPackages.length === 0 ? NO_SCRIPT_WARNING : undefined;
  const setUp = {
    tools: listToolSteps(snapshot, folder),
    install: [createInstallCommand(snapshot, folder)],
    warning: hasTurbo ? TURBO_WARNING : scriptWarning,
  };
  // When only the root has a script, that script builds the packages, as `tsc --build` does.
  if (builtPackages.length === 1 && builtPackages[0] === folder) {
    return {
      ...setUp,
      needsOneJob: true,
      buildTogether: () => [createBuildCommand(snapshot, folder, folder)],
    };
  }
  return {
    ...setUp,
    buildEach({ path }) {
      const packageFolder = parentFolder(path);
      return hasBuildScript(snapshot, packageFolder)
        ? [createBuildCommand(snapshot, folder, packageFolder)]
        : [];
    },
  };
}

/** No usual command builds one module, so a job builds each package that holds one of its modules. */
export function createModulesRecipe(context: ProjectContext): Recipe {
  const { snapshot } = context;
  const findPackage = (folder: string): string | undefined =>
    foldersUpFrom(folder).find((above) => readManifest(snapshot, above));
  const mainPackage = findPackage(context.folder);
  const builtPackages = listBuiltPackages(context);
  const buildsAnything =
    builtPackages.length > 0 || (mainPackage !== undefined && hasBuildScript(snapshot, mainPackage));
  const [node, ...mainManager] = listToolSteps(snapshot, mainPackage ?? context.folder);
  const otherManagers = builtPackages.flatMap((folder) => listToolSteps(snapshot, folder).slice(1));
  return {
    tools: [...(node ? [node] : []), ...mainManager, ...otherManagers],
    install: mainPackage === undefined ? [] : [createInstallCommand(snapshot, mainPackage)],
    buildTogether(units) {
      const packages = new Set(units.flatMap(({ path }) => findPackage(parentFolder(path)) ?? []));
      return [...packages]
        .filter((folder) => hasBuildScript(snapshot, folder))
        .flatMap((folder) => [
          ...(folder === mainPackage ? [] : [createInstallCommand(snapshot, folder)]),
          createBuildCommand(snapshot, folder, folder),
        ]);
    },
    needsOneJob: true,
    warning: buildsAnything ? undefined : NO_SCRIPT_WARNING,
  };
}

/** Lists the folders in the project whose package has a `build` script. */
function listBuiltPackages(context: ProjectContext): string[] {
  return findManifestFolders({ ...context, scope: context.folder }, MANIFEST).filter((folder) =>
    hasBuildScript(context.snapshot, folder),
  );
}

function hasBuildScript(snapshot: Snapshot, folder: string): boolean {
  const manifest = readManifest(snapshot, folder);
  // A manifest that does not parse may have one. The package manager will report the error.
  return Boolean(manifest?.error ?? valueAt(manifest?.fields, 'scripts', 'build'));
}

function createInstallCommand(snapshot: Snapshot, root: string): BuildCommand {
  const manager = findManager(snapshot, root, readManifest(snapshot, root));
  const { program, lockedInstall, install } = COMMANDS[manager];
  return {
    folder: root,
    command: [program, ...(findLockFile(snapshot, root, manager) ? lockedInstall : install)],
  };
}

/** `root` is the folder that decides the package manager. */
function createBuildCommand(snapshot: Snapshot, root: string, folder: string): BuildCommand {
  const { program } = COMMANDS[findManager(snapshot, root, readManifest(snapshot, root))];
  return { folder, command: [program, 'run', 'build'] };
}
